#include <lzma.h>

#include <cstdint>
#include <new>

#include "io/compression/codec.hpp"

namespace conecut {
namespace {

// Four times what xz -9 needs. A header may ask for gigabytes.
constexpr std::uint64_t most_decoder_bytes = std::uint64_t{256} << 20;

class XzDecoder final : public Decoder {
 public:
  XzDecoder() {
    if (lzma_stream_decoder(&stream_, most_decoder_bytes, 0) != LZMA_OK) throw std::bad_alloc();
  }
  ~XzDecoder() override { lzma_end(&stream_); }

  State decode(std::string_view& input, std::span<char>& room) override {
    const lzma_ret outcome = advance_stream(stream_, input, room, [this] { return lzma_code(&stream_, LZMA_RUN); });
    if (outcome == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (outcome == LZMA_MEMLIMIT_ERROR) return State::too_demanding;
    if (outcome == LZMA_STREAM_END) return State::ended;
    return outcome == LZMA_OK || outcome == LZMA_BUF_ERROR ? State::going : State::damaged;
  }

 private:
  lzma_stream stream_{};
};

std::optional<std::size_t> encode_xz(std::string_view bytes, std::span<char> room) {
  std::size_t size = 0;
  const lzma_ret outcome = lzma_easy_buffer_encode(LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64, nullptr,
                                                   reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                                                   reinterpret_cast<std::uint8_t*>(room.data()), &size, room.size());
  return outcome == LZMA_OK ? std::optional(size) : std::nullopt;
}

}  // namespace

const Codec xz_codec{"xz", ".XZ", [](std::string_view bytes) { return bytes.starts_with("\3757zXZ"); },
                     []() -> std::unique_ptr<Decoder> { return std::make_unique<XzDecoder>(); }, encode_xz};

}  // namespace conecut
