#include "io/text/chunks.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "conecut/error.hpp"
#include "io/compression/compression.hpp"

namespace conecut {
namespace {

constexpr std::size_t chunk_bytes = 1 << 16;

}  // namespace

ChunkReader::ChunkReader(const std::filesystem::path& path) : name_(path.string()), read_(chunk_bytes, '\0') {
  std::error_code missing;
  if (const auto status = std::filesystem::status(path, missing); !std::filesystem::is_regular_file(status))
    throw FileError(name_, 0, "cannot read: " + (missing ? missing.message() : "it is not a regular file"));
  file_.open(path, std::ios::binary);
  if (!file_) throw FileError(name_, 0, "cannot read: " + std::generic_category().message(errno));
  refill();
  codec_ = codec_of_content(unread_);
}

bool ChunkReader::refill() {
  if (!unread_.empty()) return true;
  file_.read(read_.data(), std::ssize(read_));
  if (file_.bad()) throw FileError(name_, 0, "cannot read the file to its end");
  unread_ = std::string_view(read_).substr(0, file_.gcount());
  return !unread_.empty();
}

std::string_view ChunkReader::next() {
  if (codec_ == nullptr) return refill() ? std::exchange(unread_, {}) : std::string_view();
  unpacked_.resize(chunk_bytes);
  std::span<char> room = unpacked_;
  while (!room.empty()) {
    const bool has_input = refill();
    if (!has_input && !decoder_) break;
    if (!decoder_) decoder_ = codec_->make_decoder();
    const Decoder::State state = decoder_->decode(unread_, room);
    if (state == Decoder::State::ended) {
      decoder_.reset();
    } else if (state != Decoder::State::going || (!has_input && !room.empty())) {
      throw FileError(name_, 0, fmt::format("the {} data are damaged or cut off", codec_->name));
    }
  }
  return std::string_view(unpacked_).substr(0, chunk_bytes - room.size());
}

}  // namespace conecut
