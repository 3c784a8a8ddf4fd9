#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace conecut {

enum class Flush {
  later,
  before_replacing,  ///< slower, but a power cut then leaves the old file or the new one
};

/// The one way out for every writer. It packs if the name's ending says so, replaces a regular file atomically, and
/// writes to a device or pipe in place. The path "-" is standard output.
void write_text(const std::filesystem::path& path, std::string_view text, Flush flush = Flush::later);

/// The same for a text too long to hold. Each piece is packed by itself, and nothing is replaced before commit().
class PiecewiseOutput {
 public:
  explicit PiecewiseOutput(std::filesystem::path path);
  PiecewiseOutput(const PiecewiseOutput&) = delete;
  PiecewiseOutput& operator=(const PiecewiseOutput&) = delete;
  ~PiecewiseOutput();

  void write(std::string_view piece);
  void commit(Flush flush = Flush::later);

 private:
  struct Target;
  std::filesystem::path path_;
  std::unique_ptr<Target> target_;
};

}  // namespace conecut
