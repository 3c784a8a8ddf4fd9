#include "conecut/options.hpp"

#include <doctest/doctest.h>

#include "conecut/error.hpp"

namespace conecut {
namespace {

TEST_CASE("a value that is not allowed is refused and changes nothing") {
  Options options;
  for (const char* value : {"", "abc", "0.1x", "-1", "2", "nan"})
    CHECK_THROWS_AS(options.set("gap", value), OptionError);
  CHECK(options.number("gap") == 1e-4);
  CHECK_THROWS_AS(options.set("node_limit", 1.5), OptionError);
  CHECK_THROWS_AS(options.set("threads", -1), OptionError);
  CHECK_THROWS_WITH(options.set("presolve", "yes"), "option 'presolve' takes on|off, not 'yes'");
  CHECK_THROWS_WITH(options.set("gaps", 0.1), "unknown option 'gaps'; did you mean 'gap'?");
}

TEST_CASE("a group sets its members, from left to right") {
  Options options;
  options.set("heuristics.fix_and_solve", "on");
  options.set("heuristics", "off");
  options.set("heuristics.dive", "on");
  CHECK(options.text("heuristics.fix_and_solve") == "off");
  CHECK(options.text("heuristics.dive") == "on");
  CHECK(options.number("heuristics.dive.effort") == Options().number("heuristics.dive.effort"));
}

TEST_CASE("every option takes its default and is in both listings") {
  Options options;
  for (const Option& option : options.declared()) {
    CHECK_NOTHROW(options.set(option.name, option.default_value));
    CHECK(options.listing().find(option.name + " = ") != std::string::npos);
    CHECK(options.markdown().find("`" + option.name + "`") != std::string::npos);
  }
}

}  // namespace
}  // namespace conecut
