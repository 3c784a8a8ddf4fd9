#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace conecut {

inline bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// The one place where words become numbers. Nothing here depends on the locale.

/// Takes a leading plus, an exponent marked E or D, and Inf or Infinity in any case. It refuses NaN.
std::optional<double> parse_number(std::string_view word);

std::optional<long long> parse_integer(std::string_view word);

/// As in 1,5 or 1.234,5 or 1'234.
bool is_number_with_separators(std::string_view word);

/// The cause, for a message, of parse_number's refusal.
std::string why_not_a_number(std::string_view word);

std::string upper_case(std::string_view word);

/// The word in quotes, shortened and with control characters escaped, so that a message stays one readable line.
std::string in_quotes(std::string_view word);

}  // namespace conecut
