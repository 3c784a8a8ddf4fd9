#include "verify/input.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <charconv>
#include <cmath>

#include "conecut/error.hpp"

namespace conecut::verify {
namespace {

constexpr std::size_t longest_word = 64, longest_comment = 200;
constexpr std::string_view signature = "conecut-certificate ", trailer = "\nchecksum ";

bool is_blank(int character) { return character == ' ' || character == '\t' || character == '\r'; }
bool is_visible(int character) { return character > ' ' && character < 127; }

void require_intact(const std::filesystem::path& path) {
  ChunkReader file(path);
  std::string rest(file.next());
  if (!rest.starts_with(signature)) throw FileError(path, 0, "this is not a certificate of conecut");
  uLong sum = 0;
  const auto count = [&](std::size_t size) {
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(rest.data()), size);
    rest.erase(0, size);
  };
  for (std::string_view chunk = file.next(); !chunk.empty(); chunk = file.next()) {
    if (rest.size() > longest_word) count(rest.size() - longest_word);
    rest += chunk;
  }
  const std::size_t last = rest.rfind(trailer);
  if (last == std::string::npos || !rest.ends_with('\n'))
    throw FileError(path, 0, "the certificate is cut off: it does not end with its checksum");
  count(last + 1);
  if (rest != "checksum none\n" && rest != fmt::format("checksum {:08x}\n", sum))
    throw FileError(path, 0, "the certificate is garbled: its checksum does not match");
}

template <class Number>
bool parse(std::string_view word, Number& value) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size();
}

}  // namespace

Input::Input(const std::filesystem::path& path) : name_(path.string()), file_(path) { require_intact(path); }

void Input::fail(const std::string& cause) const { throw FileError(name_, line_, cause); }

int Input::peek() {
  if (chunk_.empty()) chunk_ = file_.next();
  return chunk_.empty() ? end_of_file : static_cast<unsigned char>(chunk_.front());
}

bool Input::line_is_over() {
  while (is_blank(peek())) chunk_.remove_prefix(1);
  return peek() == '\n' || peek() == end_of_file;
}

void Input::end_step() {
  if (!line_is_over()) fail(fmt::format("'{}' follows the end of the step", word()));
  if (file_is_over()) fail("the file ends early");
  chunk_.remove_prefix(1);
  ++line_;
}

std::string_view Input::begin_step() {
  comment_.clear();
  for (; line_is_over() || peek() == '#'; end_step()) {
    comment_.clear();
    for (; peek() != '\n' && peek() != end_of_file; chunk_.remove_prefix(1)) {
      const bool is_kept = comment_.empty() ? is_visible(peek()) && peek() != '#' : is_visible(peek()) || peek() == ' ';
      if (is_kept && comment_.size() < longest_comment) comment_ += chunk_.front();
    }
  }
  return word();
}

std::string_view Input::word() {
  if (line_is_over()) fail("the step ends early");
  for (word_.clear(); is_visible(peek());) {
    std::size_t size = 1;
    while (size < chunk_.size() && is_visible(chunk_[size])) ++size;
    word_ += chunk_.substr(0, size);
    chunk_.remove_prefix(size);
    if (word_.size() > longest_word) fail("a word is too long");
  }
  if (word_.empty()) fail("a character is not printable ASCII");
  return word_;
}

double Input::number_or_infinity() {
  double value = 0.0;
  if (!parse(word(), value) || std::isnan(value)) fail(fmt::format("'{}' is not a number", word_));
  return value;
}

double Input::number() {
  const double value = number_or_infinity();
  if (std::isinf(value)) fail("a number here must be finite");
  return value;
}

std::int64_t Input::natural() {
  std::int64_t value = 0;
  if (!parse(word(), value) || value < 0) fail(fmt::format("'{}' is not a count or an index", word_));
  return value;
}

}  // namespace conecut::verify
