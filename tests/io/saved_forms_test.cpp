// Every kind of input, as editors, other programs and other countries save it.

#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <locale>
#include <map>

#include "conecut/options.hpp"
#include "io/compression/compression.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "tests/io/fixtures.hpp"

namespace conecut {

namespace testing {
namespace {

/// A file, and what reading it gives, as a text to compare.
struct Sample {
  std::string name;
  std::string latin_1;
  std::string comment_mark;
  std::function<std::string(const std::string& path)> meaning;
};

std::string meaning_of_model(const std::string& path) {
  const Scratch scratch;
  write_model(read_model(path), scratch.path("copy.lp"));
  return upper_case(content_of(scratch.path("copy.lp")));
}

std::string meaning_of_point(std::vector<double> (*read)(const Model&, const std::filesystem::path&),
                             const std::string& path) {
  Model model;
  for (const char* name : {"é", "", "1 2"}) model.add_variable(0.0, 1.0, name);
  const Scratch scratch;
  write_solution(model, read(model, path), scratch.path("copy"));
  return content_of(scratch.path("copy"));
}

std::string meaning_of_options(const std::string& path) {
  Options options;
  options.read(path);
  CHECK(options.number("gap") == 0.5);
  CHECK(options.number("node_limit") == 1000);
  CHECK(options.number("time_limit") == infinity);
  return options.text("cuts");
}

std::vector<Sample> samples() {
  const std::string point = "conecut-solution 1\n\xE9 0.5\n[1] 1000\n[2] 3\n";
  return {
      {"m.cbf", std::string(full_cbf), "#", meaning_of_model},
      {"m.mps",
       "OBJSENSE\n MAX\nROWS\n N gain\n L caf\xE9\nCOLUMNS\n \xE9t\xE9 gain 0.5 caf\xE9 1000\n m 'MARKER' 'INTORG'\n"
       " n gain 1\n m 'MARKER' 'INTEND'\nRHS\n b caf\xE9 1000\nBOUNDS\n UP b n Inf\nSOS\n S1 SOS pair\n n 1\nENDATA\n",
       "*", meaning_of_model},
      {"m.lp",
       "Maximize\n gain: 1000 \xE9t\xE9 + 0.5 n - [ 1000 n^2 ] / 2\nSubject To\n caf\xE9: n + \xE9t\xE9 <= 1000\n"
       " r: -1000 <= 2 n <= 1000\nBounds\n -1000 <= n <= Inf\nGenerals\n n\nEnd\n",
       "\\", meaning_of_model},
      {"p.sol", point, "#", [](const std::string& path) { return meaning_of_point(read_solution, path); }},
      {"p.start", point, "#", [](const std::string& path) { return meaning_of_point(read_start, path); }},
      {"o.opt", "conecut-options 1\ngap = 0.5\nnode_limit = 1000\ntime_limit = Inf\ncuts = off\n", "#",
       meaning_of_options},
  };
}

std::map<std::string, std::string> forms_of(const Sample& sample) {
  const std::string clean = as_utf8(sample.latin_1);
  std::u16string wide;
  for (const unsigned char letter : sample.latin_1) wide += letter;
  std::string lower = clean;
  for (char& letter : lower) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return {
      {"CRLF", replaced(clean, "\n", "\r\n")},
      {"CR", replaced(clean, "\n", "\r")},
      {"CR, and LF at the end", replaced(clean, "\n", "\r") + "\n"},
      {"byte-order mark", "\xEF\xBB\xBF" + clean},
      {"UTF-16LE", utf16(wide, false)},
      {"UTF-16BE", utf16(wide, true)},
      {"UTF-16LE with a mark", utf16(u"\uFEFF" + wide, false)},
      {"gzipped UTF-16BE with a mark", pack(utf16(u"\uFEFF" + wide, true), "a.gz")},
      {"two gzip members", pack(clean.substr(0, 20), "a.gz") + pack(clean.substr(20), "a.gz")},
      {"Latin-1", sample.latin_1},
      {"Latin-1 comment", sample.comment_mark + " caf\xE9\n" + clean},
      {"tabs", replaced(clean, " ", "\t")},
      {"no-break spaces", replaced(clean, " ", "\xC2\xA0")},
      {"trailing blanks", replaced(clean, "\n", " \t\n")},
      {"blank lines", "\n" + replaced(clean, "\n", "\n\n \n")},
      {"no final newline", clean.substr(0, clean.size() - 1)},
      {"upper case", upper_case(clean)},
      {"lower case", lower},
      {"1D3 and +.5", replaced(replaced(clean, "1000", "1D3"), "0.5", "+.5")},
      {"1.0d+03", replaced(clean, "1000", "1.0d+03")},
      {"long lines", replaced(clean, " ", std::string(5000, ' '))},
  };
}

TEST_CASE("a file means the same however it was saved") {
  const Scratch scratch;
  for (const Sample& sample : samples()) {
    const std::string expected = sample.meaning(scratch.write(sample.name, as_utf8(sample.latin_1)));
    for (const auto& form : forms_of(sample)) {
      INFO(sample.name, ", ", form.first);
      CHECK(sample.meaning(scratch.write(upper_case(sample.name), form.second)) == expected);
      REQUIRE(std::freopen(scratch.write("piped", form.second).c_str(), "rb", stdin) != nullptr);
      CHECK(sample.meaning("-") == expected);
    }
  }
}

TEST_CASE("a decimal comma is named as the cause in every kind of file") {
  for (const Sample& sample : samples()) {
    const std::string_view before = std::string_view(sample.latin_1).substr(0, sample.latin_1.find("0.5"));
    check_refused([&] { sample.meaning(Scratch().write(sample.name, replaced(sample.latin_1, "0.5", "0,5"))); },
                  1 + std::ranges::count(before, '\n'), "'0,5' has a decimal comma");
  }
}

struct GermanNumbers : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

// Few machines have the locale compiled, but most have its source.
bool use_german_c_locale(const Scratch& scratch) {
  if (std::setlocale(LC_NUMERIC, "de_DE.UTF-8") != nullptr) return true;
  const std::string command = "localedef -i de_DE -f ISO-8859-1 '" + scratch.path("comma") + "' 2>/dev/null";
  if (std::system(command.c_str()) != 0) return false;
  setenv("LOCPATH", scratch.path("").c_str(), 1);
  const bool is_set = std::setlocale(LC_NUMERIC, "comma") != nullptr;
  unsetenv("LOCPATH");
  return is_set;
}

TEST_CASE("reading and writing do not depend on the locale") {
  const Scratch scratch;
  const auto all_meanings = [&] {
    Result result;
    result.objective = 1234.5;
    result.nodes = 1234567;
    write_result(result, scratch.path("result"));
    std::string all = content_of(scratch.path("result"));
    for (const char* name : {"out.cbf", "out.mps"}) {
      write_model(model_from(full_cbf), scratch.path(name));
      all += content_of(scratch.path(name));
    }
    for (const Sample& sample : samples()) all += sample.meaning(scratch.write(sample.name, sample.latin_1));
    return all;
  };
  const std::string expected = all_meanings();

  std::locale::global(std::locale(std::locale::classic(), new GermanNumbers));
  const bool has_c_locale = use_german_c_locale(scratch);
  WARN_MESSAGE(has_c_locale, "only the C++ locale is tested: install the package locales");
  CHECK(std::to_string(0.5)[1] == (has_c_locale ? ',' : '.'));
  CHECK(all_meanings() == expected);
  std::locale::global(std::locale::classic());
}

TEST_CASE("the columns of fixed MPS count characters or bytes") {
  for (const char* name : {"\xE9t\xE9 1     ", "été 1     ", "été 1   "}) {
    const std::string text =
        "ROWS\n N  cost\nCOLUMNS\n    " + std::string(name) + "cost      2.5            cost      1\nENDATA\n";
    const Model model = read_model(Scratch().write("m.mps", text));
    CHECK(model.name(model.variable(0)) == "été 1");
    CHECK(model.problem().cost == std::vector{3.5});
  }
}

TEST_CASE("a blank in the name of a bound set does not make a column") {
  const Model model = read_model(
      Scratch().write("m.mps", "ROWS\n N  c\nCOLUMNS\n    x         c         1\nBOUNDS\n FR my set    x\nENDATA\n"));
  CHECK(model.problem().lower == std::vector{-infinity});
}

TEST_CASE("a solution may use names with blanks") {
  const Scratch scratch;
  CHECK(meaning_of_point(read_solution, scratch.write("p", "conecut-solution 1\n1 2  7 # a name\n1 2\né 3\n"))
            .ends_with("é 3\n[1] 2\n[2] 7\n"));
}

TEST_CASE("in LP, a D that may be a variable or an exponent gets a warning") {
  std::string warnings;
  const auto read = [&](const std::string& rows) {
    warnings.clear();
    const std::string text = "min\n 0 x\nst\n" + rows + "\nend\n";
    return read_model(Scratch().write("m.lp", text), [&](std::string_view line) { warnings += line; }).problem();
  };
  CHECK(read(" 2d1 <= 5\n c: x >= 1").rows[0][0] == Entry{1, 2.0});
  CHECK(warnings.ends_with("m.lp:4: a D after a coefficient is read as a variable, not as an exponent ('2d1')"));
  CHECK(read(" 2d+1 x <= 5").rows[0][0] == Entry{0, 20.0});
  CHECK(warnings.ends_with("is read as an exponent, not as a variable ('2d+1')"));
  CHECK(read(" 2d+3x <= 5").rows[0].size() == 2);
  CHECK(warnings.empty());
}

TEST_CASE("a typographic minus does not pass for part of a name") {
  check_refused([] { read_model(Scratch().write("m.lp", "min\n \xE2\x88\x92x\nend\n")); }, 2, "typographic minus");
}

}  // namespace
}  // namespace testing
}  // namespace conecut
