#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace conecut {

/// Unpacks one stream. A file may hold several, one after the other.
class Decoder {
 public:
  enum class State { going, ended, damaged, too_demanding };

  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  /// Takes what it has read off the front of `input`, and what it has filled off the front of `room`.
  virtual State decode(std::string_view& input, std::span<char>& room) = 0;
};

/// A format of compression. The data in and out have less than 2 GiB, which is what the libraries count to.
struct Codec {
  std::string_view name;
  std::string_view extension;  ///< in upper case
  bool (*starts)(std::string_view bytes);
  std::unique_ptr<Decoder> (*make_decoder)();
  /// Returns the size of the packed data, which `room` can hold.
  std::optional<std::size_t> (*encode)(std::string_view bytes, std::span<char> room);
  /// What the data say that they unpack to, if they can be believed, and otherwise 0.
  std::size_t (*stated_size)(std::string_view packed) = [](std::string_view) { return std::size_t{0}; };
};

extern const Codec gzip_codec, bzip2_codec, xz_codec;

/// Points a stream of zlib, libbz2 or liblzma at the data, runs a step of it, and moves the data on.
template <class Stream, class Step>
auto advance_stream(Stream& stream, std::string_view& input, std::span<char>& room, Step step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
  stream.avail_in = input.size();
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(room.data());
  stream.avail_out = room.size();
  const auto outcome = step();
  input.remove_prefix(input.size() - stream.avail_in);
  room = room.last(stream.avail_out);
  return outcome;
}

}  // namespace conecut
