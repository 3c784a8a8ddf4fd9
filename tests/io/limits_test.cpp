#include "io/limits.hpp"

#include "io/compression/compression.hpp"
#include "io/text/encoding.hpp"
#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("a file beyond the size limit is refused unread") {
  const Scratch scratch;
  const std::string path = scratch.write("huge.cbf", "");
  std::filesystem::resize_file(path, text_limit.bytes + 1);
  check_refused([&] { read_model(path); }, 0, "larger than the limit of 1024 MiB");
}

TEST_CASE("packed data are held to the limits, whatever size they state") {
  for (const char* name : {"a.gz", "a.bz2", "a.xz"}) {
    const std::string member = pack(std::string(mebibyte, ' '), name);
    CHECK(unpack(member, "file", {.bytes = mebibyte, .growth = 1032}).size() == mebibyte);
    check_refused([&] { unpack(member, "file", {.bytes = mebibyte / 2, .growth = 1032}); }, 0, "more than the limit");
    check_refused([&] { unpack(member + member, "file", {.bytes = mebibyte, .growth = 1032}); }, 0, "limit of 1 MiB");
    std::string bomb;
    for (int k = 0; k < 2000; ++k) bomb += member;
    check_model_refused(bomb, 0, "grow more than the limit of 200 times");
  }
}

TEST_CASE("a line may be as long as the limit and no longer") {
  std::string text = "VER\n" + std::string(max_line_bytes, ' ') + "\n1";
  CHECK_NOTHROW(decode(text, "file"));
  text[text.size() - 2] = ' ';
  check_refused([&] { decode(text, "file"); }, 2, "longer than the limit of 128 MiB");
}

TEST_CASE("a large file cannot declare more than the limit, or more lines than it has") {
  const std::string padding = "#" + std::string(max_dimension, ' ');
  check_model_refused("VER\n1\nVAR\n10000001 1\nF 10000001\n" + padding, 4, "at most 10000000");
  check_model_refused("VER\n1\nCON\n10000001 1\nF 10000001\n" + padding, 4, "at most 10000000");
  check_model_refused("VER\n1\nVAR\n1 1\nF 1\nINT\n200000\n0\n" + padding, 7, "is 200000, but only 2 lines follow");
}

}  // namespace
}  // namespace conecut::testing
