#include "io/input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "conecut/error.hpp"
#include "io/encoding.hpp"
#include "io/gzip.hpp"

namespace conecut {
namespace {

// Keeps every count of lines or entries within an int, and stops an endless input.
constexpr std::size_t max_text_bytes = (std::size_t{1} << 31) - 1;
// The first read from a pipe, whose size is unknown.
constexpr std::size_t first_read_bytes = std::size_t{1} << 16;

std::string read_all(std::FILE* file, const std::string& name, std::size_t expected_bytes) {
  std::string bytes;
  std::size_t filled = 0;
  for (std::size_t room = std::max(expected_bytes + 1, first_read_bytes); filled == bytes.size(); room *= 2) {
    if (std::max(filled, expected_bytes) > max_text_bytes) throw FileError(name, 0, "the file is larger than 2 GiB");
    bytes.resize(std::min(room, max_text_bytes + 1));
    filled += std::fread(bytes.data() + filled, 1, bytes.size() - filled, file);
  }
  if (std::ferror(file) != 0) throw FileError(name, 0, "cannot read: " + std::generic_category().message(errno));
  bytes.resize(filled);
  return bytes;
}

Text read_bytes(const std::filesystem::path& path) {
  if (path == "-") return {"standard input", read_all(stdin, "standard input", 0)};
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) throw FileError(path, 0, "cannot open: " + std::generic_category().message(errno));
  std::error_code size_unknown;
  const std::size_t size = std::filesystem::file_size(path, size_unknown);
  return {path, read_all(file.get(), path, size_unknown ? 0 : size)};
}

}  // namespace

Text read_binary(const std::filesystem::path& path) {
  Text text = read_bytes(path);
  if (is_gzip(text.content)) text.content = gunzip(text.content, text.name, max_text_bytes);
  return text;
}

Text read_text(const std::filesystem::path& path) {
  Text text = read_binary(path);
  decode(text.content, text.name);
  return text;
}

}  // namespace conecut
