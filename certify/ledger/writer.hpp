#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "certify/ledger/facts.hpp"
#include "io/text/output.hpp"

namespace conecut::certify {

/// The words of a certificate, streamed to its file. Nothing is replaced before finish().
class Writer {
 public:
  explicit Writer(const std::filesystem::path& path) : output_(path) {}

  /// Ends the line before, if there is one.
  Writer& step(std::string_view first_word);
  Writer& operator<<(std::string_view word);
  Writer& operator<<(int number);
  Writer& operator<<(std::size_t count) { return *this << static_cast<int>(count); }
  Writer& operator<<(double number);
  Writer& operator<<(Side side) { return *this << (side == Side::upper ? "<=" : ">="); }
  Writer& operator<<(BoundChange bound) { return *this << bound.column << bound.side << bound.value; }
  Writer& operator<<(const std::vector<Entry>& entries);
  Writer& operator<<(const Affine& form) { return *this << form.terms << form.constant; }

  /// Adds the checksum, and puts the file in place.
  void finish();

 private:
  void flush();

  PiecewiseOutput output_;
  std::string text_;
  unsigned long checksum_ = 0;
};

}  // namespace conecut::certify
