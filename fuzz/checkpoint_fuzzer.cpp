#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "checkpoint/checkpoint.hpp"
#include "conecut/error.hpp"

namespace {

void load(std::string_view bytes) {
  using namespace conecut;
  checkpoint::Checkpoint loaded;
  try {
    loaded = checkpoint::decode(bytes, "input");
  } catch (const FileError&) {
    return;
  }
  // A resumed search saves again, so what was accepted must load once more.
  checkpoint::decode(checkpoint::encode(loaded), "saved again");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  load(bytes);
  // No mutation would get past the checksum.
  load(conecut::checkpoint::seal(bytes));
  return 0;
}
