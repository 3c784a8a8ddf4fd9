#include <zlib.h>

#include <algorithm>
#include <new>

#include "io/compression/codec.hpp"

namespace conecut {
namespace {

// zlib's code for the largest window inside a gzip wrapper.
constexpr int gzip_window_bits = MAX_WBITS + 16;
// zlib's default.
constexpr int memory_level = 8;
// No data shrink by more.
constexpr std::size_t greatest_ratio = 1032;

class GzipDecoder final : public Decoder {
 public:
  GzipDecoder() {
    if (inflateInit2(&stream_, gzip_window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecoder() override { inflateEnd(&stream_); }

  State decode(std::string_view& input, std::span<char>& room) override {
    const int outcome = advance_stream(stream_, input, room, [this] { return inflate(&stream_, Z_NO_FLUSH); });
    if (outcome == Z_MEM_ERROR) throw std::bad_alloc();
    if (outcome == Z_STREAM_END) return State::ended;
    return outcome == Z_OK || outcome == Z_BUF_ERROR ? State::going : State::damaged;
  }

 private:
  z_stream stream_{};
};

std::optional<std::size_t> encode_gzip(std::string_view bytes, std::span<char> room) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window_bits, memory_level, Z_DEFAULT_STRATEGY) !=
      Z_OK) {
    return std::nullopt;
  }
  const int outcome = advance_stream(stream, bytes, room, [&] { return deflate(&stream, Z_FINISH); });
  deflateEnd(&stream);
  return outcome == Z_STREAM_END ? std::optional(stream.total_out) : std::nullopt;
}

// The last four bytes hold the unpacked size of the last member, lowest byte first.
std::size_t size_in_trailer(std::string_view packed) {
  std::size_t size = 0;
  for (std::size_t k = 1; k <= std::min<std::size_t>(4, packed.size()); ++k) {
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - k]);
  }
  return size <= greatest_ratio * packed.size() ? size : 0;
}

}  // namespace

const Codec gzip_codec{"gzip",
                       ".GZ",
                       [](std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); },
                       []() -> std::unique_ptr<Decoder> { return std::make_unique<GzipDecoder>(); },
                       encode_gzip,
                       size_in_trailer};

}  // namespace conecut
