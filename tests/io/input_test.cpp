#include "io/input.hpp"

#include "io/gzip.hpp"
#include "io/unicode.hpp"
#include "io/words.hpp"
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

  std::string packed = gzip(full_cbf, "");
  check_model_refused(packed.substr(0, packed.size() / 2), 0, "cut short");
  packed[packed.size() - 6] ^= 1;  // in the checksum
  check_model_refused(packed, 0, "damaged");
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
