#include <doctest/doctest.h>

#include "tests/cli/program.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("the program tells its version and its commands") {
  CHECK(run_conecut({"--version"}).output == "conecut " CONECUT_PROJECT_VERSION "\n");
  const Ending help = run_conecut({"--help"});
  CHECK(help.status == 0);
  for (const char* command : {"solve", "check", "convert", "generate", "options"})
    CHECK(contains(help.output, command));
}

TEST_CASE("bad usage gets one message and status 2") {
  check_bad_input({}, "no command");
  check_bad_input({"model.cbf"}, "'model.cbf' is not a command");
  check_bad_input({"solve"}, "FILE");
  check_bad_input({"solve", "model.cbf", "--fast"}, "--fast");
  check_bad_input({"generate", "sudoku"}, "the families are");
  check_bad_input({"generate", "knapsack", "--size", "0"}, "--size is 0");
  check_bad_input({"generate", "knapsack", "--confidence", "0.9"}, "knapsack takes no --confidence");
  check_bad_input({"generate", "mean_risk_fixed", "--confidence", "0.5"}, "0.9, 0.95 or 0.975");
}

TEST_CASE("convert keeps the optimum through every format") {
  const Scratch scratch;
  std::string from = scratch.write("disc.cbf", disc_cbf);
  for (const char* name : {"disc.mps.gz", "disc.lp", "again.cbf"}) {
    CHECK(run_conecut({"convert", from, scratch.path(name)}).status == 0);
    from = scratch.path(name);
    const std::string json = run_conecut({"solve", from, "--quiet", "--json", "-"}).output;
    CHECK(std::stod(json.substr(json.find(':', json.find("objective")) + 1)) == doctest::Approx(5.5));
  }
  check_bad_input({"convert", from, from}, "would replace the model");
  check_bad_input({"convert", from, scratch.path("disc.txt")}, "names no model format");
}

constexpr std::string_view short_lp =
    "min\n x\nst\n demand: x + y >= 5\n spare: x - y <= 7\nbounds\n x <= 1\n y <= 2\nend\n";

TEST_CASE("iis lists the set, and writes it as a model and as JSON") {
  const Scratch scratch;
  const std::string model = scratch.write("short.lp", short_lp), set = scratch.path("set.lp");
  const Ending found = run_conecut({"iis", model, set, "--json", "-"});
  CHECK(found.status == 0);
  CHECK(contains(found.errors, "demand >= 5"));
  CHECK(contains(found.output, R"("name": "y", "part": "upper", "necessity": "needed")"));
  CHECK(!contains(content_of(set), "spare"));
  CHECK(contains(run_conecut({"solve", set, "--json", "-"}).output, R"("status": "infeasible")"));
  CHECK(contains(run_conecut({"iis", "-"}, disc_cbf).output, "The model is feasible"));
  CHECK(run_conecut({"iis", model, "--time-limit", "0"}).status == 1);
  check_bad_input({"iis", model, "-o", scratch.path("set.txt")}, "names no model format");
  check_bad_input({"iis", model, "-o", model}, "the model");
}

TEST_CASE("feasrelax moves the cheapest side") {
  const Scratch scratch;
  const std::string model = scratch.write("short.lp", short_lp), point = scratch.path("x.sol");
  const std::string relaxed = scratch.path("relaxed.mps");
  CHECK(contains(run_conecut({"feasrelax", model}).output, "demand >= 5 becomes 3"));
  const Ending moved = run_conecut({"feasrelax", model, "--bound", "y=inf,0.5", "-o", relaxed, "--solution", point});
  CHECK(contains(moved.output, "y <= 2 becomes 4"));
  CHECK(run_conecut({"check", relaxed, point}).status == 0);
  check_bad_input({"feasrelax", model, "--row", "supply=1"}, "no row 'supply'");
  check_bad_input({"feasrelax", model, "--rows", "0"}, "a weight is a positive number");
}

TEST_CASE("doubts about a file go to standard error, and a nonconvex row is refused by name") {
  const Ending doubtful = run_conecut({"solve", "-", "--quiet"}, "max\n x\nbounds\n x <= -1\nend\n");
  CHECK(doubtful.status == 0);
  CHECK(contains(doubtful.errors, "warning: standard input:2: a negative upper bound"));
  const std::string nonconvex = "min\n x\nst\n ring: [ x^2 + y^2 ] >= 1\nend\n";
  check_bad_input({"solve", Scratch().write("m.lp", nonconvex)}, "m.lp: the quadratic row 'ring' is not convex");
}

TEST_CASE("check names the worst violation") {
  const Scratch scratch;
  const std::string model = scratch.write("disc.cbf", disc_cbf);
  const Ending inside = run_conecut({"check", model, "-"}, "conecut-solution 1\n0 0.25\n1 2\n");
  CHECK(inside.status == 0);
  CHECK(contains(inside.output, " 4.25\n"));

  const Ending outside = run_conecut({"check", model, "-"}, "conecut-solution 1\n0 2\n1 2\n");
  CHECK(outside.status == 1);
  CHECK(contains(outside.output, "in cone 0"));

  const std::string fractional = "conecut-solution 1\n0 0\n1 1.25\n";
  CHECK(contains(run_conecut({"check", model, "-"}, fractional).output, "0.25 in the integrality of variable 1"));
  CHECK(run_conecut({"check", model, "-", "--tolerance", "0.3"}, fractional).status == 0);
}

TEST_CASE("what generate writes, solve solves") {
  for (const char* family : {"portfolio", "facility", "knapsack"}) {
    const Ending generated = run_conecut({"generate", family, "--size", "4", "--seed", "2"});
    CHECK(contains(generated.output, "INT\n4\n"));
    CHECK(contains(run_conecut({"solve", "-", "--json", "-"}, generated.output).output, R"("status": "optimal")"));
  }
}

TEST_CASE("the manual lists the program's options") {
  CHECK(contains(run_conecut({"options"}).output, "time_limit"));
  const bool current =
      run_conecut({"options", "--markdown"}).output == content_of(CONECUT_SOURCE_FOLDER "/docs/reference/options.md");
  CHECK_MESSAGE(current, "docs/reference/options.md is out of date: run ./dev docs");
}

}  // namespace
}  // namespace conecut::testing
