#include <bzlib.h>

#include <new>

#include "io/compression/codec.hpp"

namespace conecut {
namespace {

// In units of 100 kB; the default of the bzip2 program.
constexpr int block_size = 9;

class Bzip2Decoder final : public Decoder {
 public:
  Bzip2Decoder() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

  State decode(std::string_view& input, std::span<char>& room) override {
    const int outcome = advance_stream(stream_, input, room, [this] { return BZ2_bzDecompress(&stream_); });
    if (outcome == BZ_MEM_ERROR) throw std::bad_alloc();
    return outcome == BZ_OK ? State::going : outcome == BZ_STREAM_END ? State::ended : State::damaged;
  }

 private:
  bz_stream stream_{};
};

// A text may start with "BZh" too, so the mark of the first block, or of an empty stream's end, must follow.
bool starts_bzip2(std::string_view bytes) {
  return bytes.size() > 4 && bytes.starts_with("BZh") &&
         (bytes.substr(4).starts_with("1AY&SY") || bytes.substr(4).starts_with("\x17rE8P\x90"));
}

std::optional<std::size_t> encode_bzip2(std::string_view bytes, std::span<char> room) {
  bz_stream stream{};
  if (BZ2_bzCompressInit(&stream, block_size, 0, 0) != BZ_OK) return std::nullopt;
  const std::size_t capacity = room.size();
  const int outcome = advance_stream(stream, bytes, room, [&] { return BZ2_bzCompress(&stream, BZ_FINISH); });
  BZ2_bzCompressEnd(&stream);
  return outcome == BZ_STREAM_END ? std::optional(capacity - room.size()) : std::nullopt;
}

}  // namespace

const Codec bzip2_codec{"bzip2", ".BZ2", starts_bzip2,
                        []() -> std::unique_ptr<Decoder> { return std::make_unique<Bzip2Decoder>(); }, encode_bzip2};

}  // namespace conecut
