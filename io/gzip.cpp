#include "io/gzip.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <new>

#include "conecut/error.hpp"

namespace conecut {
namespace {

// zlib's code for the largest window inside a gzip wrapper.
constexpr int gzip_window_bits = MAX_WBITS + 16;
// zlib's default.
constexpr int memory_level = 8;
// Model files shrink by less than this as a rule. It caps how far the size in the trailer is trusted.
constexpr std::size_t plausible_ratio = 64;
// No data shrink by more.
constexpr std::size_t greatest_ratio = 1032;
// The limits are checked after each step.
constexpr std::size_t step_bytes = mebibyte / 4;

using StreamGuard = std::unique_ptr<z_stream, int (*)(z_stream*)>;

z_stream stream_over(std::string_view input) {
  z_stream stream{};
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = static_cast<uInt>(input.size());
  return stream;
}

// The last four bytes hold the unpacked size of the last member, lowest byte first.
std::size_t stated_size(std::string_view packed) {
  std::size_t size = 0;
  for (std::size_t k = 1; k <= std::min<std::size_t>(4, packed.size()); ++k) {
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - k]);
  }
  return size;
}

void require_within(const SizeLimit& limit, std::size_t packed_bytes, std::size_t bytes, const std::string& file) {
  if (bytes > limit.bytes) {
    throw FileError(file, 0, fmt::format("the file unpacks to more than the limit of {} MiB", limit.bytes / mebibyte));
  }
  if (bytes > limit.growth_allowance + limit.growth * packed_bytes) {
    throw FileError(
        file, 0,
        fmt::format("the gzip data grow more than the limit of {} times: unpack the file first", limit.growth));
  }
}

}  // namespace

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

std::string gunzip(std::string_view packed, const std::string& file, const SizeLimit& limit) {
  // Unpacking that much takes seconds. In a file that is cut short, the last bytes are any.
  const std::size_t stated = stated_size(packed);
  if (stated > limit.bytes && stated <= greatest_ratio * packed.size()) {
    throw FileError(
        file, 0,
        fmt::format("the gzip data are cut short, or unpack to more than the limit of {} MiB", limit.bytes / mebibyte));
  }
  z_stream stream = stream_over(packed);
  if (inflateInit2(&stream, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  const StreamGuard guard(&stream, inflateEnd);

  std::string bytes;
  bytes.reserve(std::min({stated, plausible_ratio * packed.size(), limit.bytes}) + step_bytes);
  std::size_t filled = 0;
  while (true) {
    if (filled == bytes.size()) bytes.resize(filled + step_bytes);
    stream.next_out = reinterpret_cast<Bytef*>(bytes.data() + filled);
    stream.avail_out = static_cast<uInt>(bytes.size() - filled);
    const int outcome = inflate(&stream, Z_NO_FLUSH);
    filled = bytes.size() - stream.avail_out;
    require_within(limit, packed.size() - stream.avail_in, filled, file);
    if (outcome == Z_STREAM_END) {
      const std::string_view rest = packed.substr(packed.size() - stream.avail_in);
      if (rest.find_first_not_of('\0') == std::string_view::npos) break;  // archives may pad with zeros
      inflateReset(&stream);
    } else if (outcome == Z_BUF_ERROR) {
      throw FileError(file, 0, "the gzip data are cut short");
    } else if (outcome != Z_OK) {
      throw FileError(file, 0, fmt::format("the gzip data are damaged: {}", stream.msg ? stream.msg : zError(outcome)));
    }
  }
  bytes.resize(filled);
  return bytes;
}

std::string gzip(std::string_view bytes, const std::string& file) {
  if (bytes.size() > std::numeric_limits<int>::max()) throw FileError(file, 0, "the text is larger than 2 GiB");
  z_stream stream = stream_over(bytes);
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window_bits, memory_level, Z_DEFAULT_STRATEGY) !=
      Z_OK) {
    throw std::bad_alloc();
  }
  const StreamGuard guard(&stream, deflateEnd);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END) throw FileError(file, 0, "cannot compress the text");
  packed.resize(stream.total_out);
  return packed;
}

}  // namespace conecut
