#include "io/text/input.hpp"

#include "io/compression/compression.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("UTF-16 beyond ASCII becomes UTF-8") {
  const Scratch scratch;
  const std::string path = scratch.write("text", utf16(u"\uFEFFx\u00E9\u20AC\U0001D465", false));
  CHECK(read_text(path).content == "x\xC3\xA9\xE2\x82\xAC\xF0\x9D\x91\xA5");
}

TEST_CASE("bytes that are not UTF-8 are Windows-1252") {
  CHECK(as_utf8("\xE9 \xC3\xA9 \x80\x9F") == "é é €Ÿ");
  CHECK(as_utf8("\xC0\xAF") == "À¯");       // too long a form
  CHECK(as_utf8("\xED\xB0\xB0") == "í°°");  // half of a surrogate pair
  CHECK(as_utf8("\xE2\x82") == "â‚");       // cut short
}

TEST_CASE("a long word is shortened between characters") {
  CHECK(in_quotes(std::string(59, 'x') + "éé") == "'" + std::string(59, 'x') + "...'");
}

TEST_CASE("what cannot be read as text is refused") {
  const Scratch scratch;
  check_refused([&] { read_model(scratch.path("absent.cbf")); }, 0, "absent.cbf: cannot open");
  check_refused([&] { read_model(scratch.path(".")); }, 0, "cannot read");
  check_model_refused(std::string_view("VER\n1\0", 6), 2, "zero byte");
}

TEST_CASE("what the bzip2 and xz programs write is read, whatever its name") {
  using namespace std::string_view_literals;
  const Scratch scratch;
  const auto bzip2 =
      "\x42\x5A\x68\x39\x31\x41\x59\x26\x53\x59\xFB\x8B\x6B\x56\x00\x00\x01\xD8\x80\x00\x10\x40\x00\x20"
      "\x00\x00\x40\x20\x00\x21\x9A\x68\x33\x4D\x32\xBC\x5D\xC9\x14\xE1\x42\x43\xEE\x2D\xAD\x58"sv;
  const auto xz =
      "\xFD\x37\x7A\x58\x5A\x00\x00\x04\xE6\xD6\xB4\x46\x02\x00\x21\x01\x16\x00\x00\x00\x74\x2F\xE5\xA3"
      "\x01\x00\x03\x78\x20\x31\x0A\x00\x66\x4F\xA4\x45\xEC\x31\x5F\x62\x00\x01\x1C\x04\x6F\x2C\x9C\xC1"
      "\x1F\xB6\xF3\x7D\x01\x00\x00\x00\x00\x04\x59\x5A"sv;
  for (const std::string_view packed : {bzip2, xz}) CHECK(read_text(scratch.write("plain", packed)).content == "x 1\n");
}

TEST_CASE("packed data may come in several streams, and their faults are named") {
  for (const char* name : {"a.gz", "a.bz2", "A.XZ"}) {
    const std::string front = pack(full_cbf.substr(0, 50), name), back = pack(full_cbf.substr(50), name);
    CHECK(unpack(front + pack("", name).append(back).append(4, '\0'), "file", text_limit) == full_cbf);
    std::string packed = pack(full_cbf, name);
    for (const std::size_t cut : {packed.size() / 2, packed.size() - 1}) {
      check_model_refused(packed.substr(0, cut), 0, "cut short");
    }
    check_model_refused(packed + "and some text after the end", 0, "damaged");
    packed[packed.size() - 6] ^= 1;  // in the trailer
    check_model_refused(packed, 0, "damaged");
  }
}

TEST_CASE("numbers are read in their usual spellings and no others") {
  CHECK(parse_number("+.5") == 0.5);
  CHECK(parse_number("-2.") == -2.0);
  CHECK(parse_number("1D3") == 1000.0);
  CHECK(parse_number("2.5d-1") == 0.25);
  CHECK(parse_number("1E+2") == 100.0);
  CHECK(parse_number("Inf") == infinity);
  CHECK(parse_number("-INFINITY") == -infinity);
  for (const char* word : {"", "+", "+-1", "1e", "1,5", "0x10", "nan", "nan(d)", "1.2.3", "1e999"}) {
    CHECK_FALSE(parse_number(word).has_value());
  }
  CHECK(why_not_a_number("1e999").find("range") != std::string::npos);
  for (const char* word : {"1,5", "-1.234,5", "1,234.5", "1.234.567", "1'234", "1,5e3"}) {
    CHECK(why_not_a_number(word).find("decimal comma or a thousands separator") != std::string::npos);
  }
  CHECK(parse_integer("+12") == 12);
  CHECK_FALSE(parse_integer("1.5").has_value());
}

}  // namespace
}  // namespace conecut::testing
