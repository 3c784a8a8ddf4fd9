#include "io/compression/compression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

#include "conecut/error.hpp"
#include "io/compression/codec.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

constexpr std::array codecs = {&gzip_codec, &bzip2_codec, &xz_codec};
// Model files shrink by less than this as a rule. It caps how far a stated size is trusted.
constexpr std::size_t plausible_ratio = 64;
// The limits are checked after each step.
constexpr std::size_t step_bytes = mebibyte / 4;

const Codec* codec_named(const std::filesystem::path& path) {
  const auto found = std::ranges::find(codecs, upper_case(path.extension().string()), &Codec::extension);
  return found == codecs.end() ? nullptr : *found;
}

std::string unpack_with(const Codec& codec, std::string_view packed, const std::string& file, const SizeLimit& limit) {
  const auto refuse = [&](const std::string& cause) {
    throw FileError(file, 0, fmt::format("the {} data {}", codec.name, cause));
  };
  const std::string too_large = fmt::format("unpack to more than the limit of {} MiB", limit.bytes / mebibyte);
  // Unpacking that much takes seconds. In a file that is cut short, the stated size is any.
  const std::size_t stated = codec.stated_size(packed);
  if (stated > limit.bytes) refuse("are cut short, or " + too_large);

  std::string bytes;
  bytes.reserve(std::min(stated, plausible_ratio * packed.size()) + step_bytes);
  std::size_t filled = 0;
  std::unique_ptr<Decoder> decoder = codec.make_decoder();
  for (std::string_view rest = packed;;) {
    if (filled == bytes.size()) bytes.resize(filled + step_bytes);
    std::span<char> room = std::span(bytes).subspan(filled);
    const Decoder::State state = decoder->decode(rest, room);
    filled = bytes.size() - room.size();
    if (state == Decoder::State::damaged) refuse("are damaged");
    if (state == Decoder::State::too_demanding) refuse("need too much memory: unpack the file first");
    if (filled > limit.bytes) refuse(too_large);
    if (filled > limit.growth_allowance + limit.growth * (packed.size() - rest.size())) {
      refuse(fmt::format("grow more than the limit of {} times: unpack the file first", limit.growth));
    }
    if (state == Decoder::State::going) {
      if (rest.empty() && !room.empty()) refuse("are cut short");
      continue;
    }
    rest.remove_prefix(std::min(rest.find_first_not_of('\0'), rest.size()));  // archives may pad with zeros
    if (rest.empty()) break;
    decoder = codec.make_decoder();
  }
  bytes.resize(filled);
  return bytes;
}

}  // namespace

const Codec* codec_of_content(std::string_view bytes) {
  const auto found = std::ranges::find_if(codecs, [bytes](const Codec* codec) { return codec->starts(bytes); });
  return found == codecs.end() ? nullptr : *found;
}

bool names_packed_file(const std::filesystem::path& path) { return codec_named(path) != nullptr; }

std::string pack(std::string_view bytes, const std::filesystem::path& path) {
  if (bytes.size() > std::numeric_limits<int>::max()) throw FileError(path, 0, "the text is larger than 2 GiB");
  // Data that do not shrink grow most under bzip2: by a hundredth and 600 bytes.
  std::string packed(bytes.size() + bytes.size() / 64 + 1024, '\0');
  const std::optional<std::size_t> size = codec_named(path)->encode(bytes, packed);
  if (!size) throw FileError(path, 0, "cannot compress the text");
  packed.resize(*size);
  return packed;
}

std::string unpack(std::string bytes, const std::string& file, const SizeLimit& limit) {
  if (const Codec* codec = codec_of_content(bytes)) return unpack_with(*codec, bytes, file, limit);
  return bytes;
}

}  // namespace conecut
