#include "io/text/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/text/unicode.hpp"

namespace conecut {
namespace {

// Enough for any keyword or number.
constexpr std::size_t max_quoted_length = 60;

// Text that is left over counts as an invalid argument.
template <typename Number>
std::errc convert(std::string_view word, Number& value) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return end == word.data() + word.size() ? error : std::errc::invalid_argument;
}

}  // namespace

std::optional<double> parse_number(std::string_view word) {
  double value = 0.0;
  if (convert(word, value) == std::errc()) return std::isnan(value) ? std::nullopt : std::optional(value);
  const std::size_t fortran_exponent = word.find_first_of("dD");
  if (fortran_exponent == std::string_view::npos) return std::nullopt;
  std::string respelt(word);
  respelt[fortran_exponent] = 'e';
  return convert(respelt, value) == std::errc() && !std::isnan(value) ? std::optional(value) : std::nullopt;
}

std::optional<long long> parse_integer(std::string_view word) {
  long long value = 0;
  return convert(word, value) == std::errc() ? std::optional(value) : std::nullopt;
}

bool is_number_with_separators(std::string_view word) {
  std::string bare(word);
  std::erase_if(bare, [](char letter) { return letter == ',' || letter == '.' || letter == '\''; });
  const bool has_separator = word.find_first_of(",'") != std::string_view::npos || std::ranges::count(word, '.') > 1;
  return has_separator && parse_number(bare);
}

std::string why_not_a_number(std::string_view word) {
  double value = 0.0;
  if (convert(word, value) == std::errc::result_out_of_range) {
    return in_quotes(word) + " is beyond the range of double precision";
  }
  if (is_number_with_separators(word)) {
    return in_quotes(word) + " has a decimal comma or a thousands separator: write numbers as in 1234.5";
  }
  return in_quotes(word) + " is not a number";
}

std::string upper_case(std::string_view word) {
  std::string result(word);
  for (char& letter : result) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return result;
}

std::string in_quotes(std::string_view word) {
  std::string result = "'";
  std::size_t length = std::min(word.size(), max_quoted_length);
  while (length > 0 && length < word.size() && is_utf8_continuation(word[length])) --length;
  for (const char letter : word.substr(0, length)) {
    const auto code = static_cast<unsigned char>(letter);
    result += code < ' ' || code == 0x7F ? fmt::format("\\x{:02X}", code) : std::string(1, letter);
  }
  return result + (word.size() > max_quoted_length ? "...'" : "'");
}

}  // namespace conecut
