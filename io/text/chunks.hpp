#pragma once

#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

#include "io/compression/codec.hpp"

namespace conecut {

/// Reads a regular file of any size a piece at a time, and unpacks it if its content is packed. Throws FileError.
class ChunkReader {
 public:
  explicit ChunkReader(const std::filesystem::path& path);
  /// Empty at the end. Valid until the next call.
  std::string_view next();

 private:
  bool refill();

  std::string name_;
  std::ifstream file_;
  std::string read_, unpacked_;
  std::string_view unread_;
  const Codec* codec_ = nullptr;
  std::unique_ptr<Decoder> decoder_;  // null between streams
};

}  // namespace conecut
