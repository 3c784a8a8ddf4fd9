#pragma once

#include <filesystem>
#include <memory>

#include "conecut/plugins.hpp"

namespace conecut {

/// Writes the events of one solve as CSV. A line is in the file when its call returns. Copies share the file.
///
///     solver.on_progress(TraceWriter("trace.csv"));
class TraceWriter {
 public:
  /// Empties the file and writes the heading, or throws FileError. The path "-" is standard output.
  explicit TraceWriter(const std::filesystem::path& path);

  /// Throws FileError when the line cannot be written.
  void operator()(const Event& event) const;

 private:
  class File;
  std::shared_ptr<File> file_;
};

}  // namespace conecut
