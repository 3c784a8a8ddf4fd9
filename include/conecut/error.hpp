#pragma once

#include <stdexcept>
#include <string>

namespace conecut {

/// The base of all that conecut throws. Errors report bad input; the outcome of a solve is a status.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument that cannot be part of a model. The model is left as it was.
class ModelError : public Error {
 public:
  using Error::Error;
};

/// An unknown option, or a value that an option does not take.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// A file that cannot be read or written. The message reads "file:line: cause".
class FileError : public Error {
 public:
  FileError(const std::string& file, long line, const std::string& cause)
      : Error(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause), line_(line) {}

  /// Counted from 1; 0 when the fault is with the file as a whole.
  long line() const { return line_; }

 private:
  long line_;
};

}  // namespace conecut
