#include "certify/ledger/writer.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <array>
#include <charconv>

namespace conecut::certify {
namespace {

constexpr std::size_t piece_bytes = 1 << 20;

void append_number(std::string& text, auto number) {
  std::array<char, 32> digits{' '};
  text.append(digits.data(), std::to_chars(digits.data() + 1, digits.data() + digits.size(), number).ptr);
}

}  // namespace

Writer& Writer::step(std::string_view first_word) {
  if (!text_.empty()) text_ += '\n';
  if (text_.size() >= piece_bytes) flush();
  text_ += first_word;
  return *this;
}

Writer& Writer::operator<<(std::string_view word) {
  text_ += ' ';
  text_ += word;
  return *this;
}

Writer& Writer::operator<<(int number) {
  append_number(text_, number);
  return *this;
}

Writer& Writer::operator<<(double number) {
  append_number(text_, number + 0.0);
  return *this;
}

Writer& Writer::operator<<(const std::vector<Entry>& entries) {
  *this << entries.size();
  for (const auto& [index, value] : entries) *this << index << value;
  return *this;
}

void Writer::flush() {
  checksum_ = crc32_z(checksum_, reinterpret_cast<const Bytef*>(text_.data()), text_.size());
  output_.write(text_);
  text_.clear();
}

void Writer::finish() {
  text_ += '\n';
  flush();
  output_.write(fmt::format("checksum {:08x}\n", checksum_));
  output_.commit();
}

}  // namespace conecut::certify
