#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "io/text/chunks.hpp"

namespace conecut::verify {

/// The words of a certificate, a line at a time. Whatever breaks the grammar is a FileError.
class Input {
 public:
  /// Reads the file through once, so that one which is cut off or garbled is refused before any step is checked.
  explicit Input(const std::filesystem::path& path);

  /// Moves past empty lines and comments, and returns the first word of the next step.
  std::string_view begin_step();
  /// Valid until the next word is read.
  std::string_view word();
  bool line_is_over();
  void end_step();
  bool file_is_over() { return peek() == end_of_file; }

  double number();
  double number_or_infinity();
  /// A count or an index.
  std::int64_t natural();

  long line() const { return line_; }
  /// The comment just before this step.
  const std::string& comment() const { return comment_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  static constexpr int end_of_file = -1;
  int peek();

  std::string name_;
  ChunkReader file_;
  std::string_view chunk_;
  std::string word_;
  std::string comment_;
  long line_ = 1;
};

}  // namespace conecut::verify
