#include "fuzz/model_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  conecut::fuzz::read_and_write(data, size, conecut::parse_cbf);
  return 0;
}
