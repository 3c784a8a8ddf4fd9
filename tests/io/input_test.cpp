#include "io/input.hpp"

#include "io/gzip.hpp"
#include "io/words.hpp"
#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST_CASE("a file means the same however it was saved") {
  const std::string clean(full_cbf);
  const std::u16string wide(clean.begin(), clean.end());
  const std::vector<std::string> forms = {
      replaced(clean, "\n", "\r\n"),
      replaced(clean, "\n", "\r"),
      replaced(clean, " ", " \t"),
      replaced(clean, "\n", "  \n\n "),
      replaced(clean, "MAX", "max  # caf\xE9"),
      replaced(replaced(clean, "ACOORD", "acoord"), "QR", "qr"),
      replaced(replaced(clean, "1000", "1D3"), "0.5", "+.5"),
      clean.substr(0, clean.size() - 1),
      "\xEF\xBB\xBF" + clean,
      utf16(wide, false),
      utf16(wide, true),
      utf16(u"\uFEFF" + wide, false),
      gzip(utf16(u"\uFEFF" + wide, true), ""),
      gzip(clean.substr(0, 100), "") + gzip(clean.substr(100), ""),
  };
  const Problem expected = model_from(clean).problem();
  for (std::size_t form = 0; form < forms.size(); ++form) {
    CAPTURE(form);
    CHECK(model_from(forms[form]).problem() == expected);
  }
}

TEST_CASE("UTF-16 beyond ASCII becomes UTF-8") {
  const Scratch scratch;
  const std::string path = scratch.write("text", utf16(u"\uFEFFx\u00E9\u20AC\U0001D465", false));
  CHECK(read_text(path).content == "x\xC3\xA9\xE2\x82\xAC\xF0\x9D\x91\xA5");
}

TEST_CASE("what cannot be read as text is refused") {
  const Scratch scratch;
  check_refused([&] { read_model(scratch.path("absent.cbf")); }, 0, "absent.cbf: cannot open");
  check_refused([&] { read_model(scratch.path(".")); }, 0, "cannot read");
  check_model_refused(std::string_view("VER\n1\0", 6), 2, "zero byte");

  std::string packed = gzip(full_cbf, "");
  check_model_refused(packed.substr(0, packed.size() / 2), 0, "cut short");
  check_refused([&] { gunzip(packed, "file", 100); }, 0, "more than 100 bytes");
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
  CHECK(parse_integer("+12") == 12);
  CHECK_FALSE(parse_integer("1.5").has_value());
}

}  // namespace
}  // namespace conecut::testing
