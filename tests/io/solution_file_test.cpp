#include <algorithm>
#include <cmath>

#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

Model model_with_names(std::initializer_list<const char*> names) {
  Model model;
  for (const char* name : names) model.add_variable(-infinity, infinity, name);
  return model;
}

std::vector<double> solution_from(std::string_view text) {
  return read_solution(model_with_names({"width", "", ""}), Scratch().write("point.sol", text));
}

TEST_CASE("a point survives to the last bit, whatever its variables are named") {
  const Model model = model_with_names({"x[1]", "", "two words", "twin", "twin", "#5", "[0]", "1"});
  const std::vector<double> x = {0.1, 1.0 / 3, -2e-310, 1e300, 4, 5, 6, 7};
  const Scratch scratch;
  write_solution(model, x, scratch.path("point.sol"));
  CHECK(read_solution(model, scratch.path("point.sol")) == x);
  CHECK(content_of(scratch.path("point.sol")).find("\nx[1] 0.1\n[1] 0.33") != std::string::npos);
  CHECK_THROWS_AS(write_solution(model, {}, scratch.path("point.sol")), ModelError);
}

TEST_CASE("variables go by name or index, in any order") {
  CHECK(solution_from("conecut-solution 1\n2 30\nwidth 10 # metres\n[1] 20") == std::vector<double>{10, 20, 30});
}

std::string cplex_point(const std::string& level, const std::string& variables) {
  return "<?xml version = \"1.0\"?>\n<!-- <variable> -->\n<CPLEXSolutions>\n<CPLEXSolution version=\"1.2\">\n"
         "<header\n problemName=\"a>b\"\n writeLevel=\"" +
         level + "\"/>\n<constraint name=\"n\" slack=\"9\"/>\n<variables>\n" + variables +
         "</variables>\n</CPLEXSolution>\n<CPLEXSolution>\n<variable name=\"n\" value=\"8\"/>\n</CPLEXSolution>\n";
}

struct ForeignPoints {
  ForeignPoints() {
    model.add_variable(0, 9, "x<1>");
    model.add_integer(0, 9, "n");
    model.add_variable(0, 9, "idle");
  }

  // With -1 for a value that is left open.
  std::vector<double> start(const std::string& text) const {
    std::vector<double> x = read_start(model, Scratch().write("point", text));
    std::ranges::replace_if(
        x, [](double value) { return std::isnan(value); }, -1.0);
    return x;
  }

  Model model;
  std::string highs = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 4\n";
  std::string x_tag = "<variable name=\"x&lt;1&gt;\" index=\"2\" value=\"1.5\"/>\n";
};

TEST_CASE_FIXTURE(ForeignPoints, "the solutions of other solvers are read") {
  const std::string scip =
      "solution status: optimal solution found\nobjective value: 4\nn  2 \t(obj:1)\nx<1> 1.5 "
      "\t(obj:-2)\nindslack_a 3 (obj:0)\n";
  const std::string highs_table =
      "Columns\n Index Status Lower Upper Primal Dual Type Name\n 0 BS -inf inf 1.5 -0 Continuous x<1>\n"
      " 1 0 9 2 Integer n\n 2 LB 0 9 0 3 idle\nRows\n";
  for (const std::string& text : std::vector<std::string>{
           "# Objective value = 4\nx<1> 1.5\nn 2\nidle 0\nRgrow 7\n", "=obj= 4\nn 2\nx<1> 1.5\n", scip,
           highs + "# Columns 3\nx<1> 1.5\nn 2\nidle 0\n# Rows 1\nn 9\n\n# Dual solution values\n# Columns 3\n",
           highs + "# Columns -2\nx<1> 1.5 0\nn 2 1\n", highs_table,
           cplex_point("1", x_tag + "<variable value='2' name='n'/><variable index=\"2\" value=\"-0\"/>"),
           cplex_point("3", x_tag + "<variable name=\"n\" value=\"2\"/>")}) {
    CAPTURE(text);
    CHECK(read_solution(model, Scratch().write("point", text)) == std::vector{1.5, 2.0, 0.0});
    CHECK(start(text) == std::vector{1.5, 2.0, 0.0});
  }
}

TEST_CASE_FIXTURE(ForeignPoints, "the starts of other solvers leave open what they do not list") {
  CHECK(start("# MIP start\nn 2\n") == std::vector{-1.0, 2.0, -1.0});
  CHECK(start(cplex_point("2", x_tag)) == std::vector{1.5, -1.0, -1.0});
  CHECK(start(cplex_point("4", "")) == std::vector{-1.0, 0.0, -1.0});
  check_refused([&] { read_solution(model, Scratch().write("point", "n 2\n")); }, 1, "without a value");
}

TEST_CASE("a point for the file that a nameless model was written to fits the model") {
  CHECK(solution_from("width 1\nx2 3\nx1 2\nx3 9\n") == std::vector<double>{1, 2, 3});
  check_refused([] { solution_from("x0 1\n"); }, 1, "no variable 'x0'");
}

TEST_CASE_FIXTURE(ForeignPoints, "a file of another solver with no point of this model is refused") {
  const auto refused = [&](const std::string& text, long line, std::string_view cause) {
    check_refused([&] { start(text); }, line, cause);
  };
  refused("solution status: infeasible\nno solution available\n", 2, "found no point");
  refused("=infeas=\n", 1, "found no point");
  refused("Model status\nInfeasible\n# Primal solution values\nNone\n# Dual solution values\n# Columns 1\nn 2\n", 5,
          "found no point");
  refused(highs + "# Columns 3\nn 2\n", 8, "the end of the file");
  refused("=obj= 4\nm 2\n", 2, "no variable 'm'");
  refused(cplex_point("1", "<variable name=\"n\" value=\"1,5\"/>"), 10, "decimal comma");
  refused("<CPLEXSolution>\n" + x_tag, 2, "ends before");
  refused("{ \"SolutionInfo\": {} }", 1, "JSON");
}

TEST_CASE("a faulty solution file is refused") {
  const auto refused = [](std::string_view text, long line, std::string_view cause) {
    check_refused([&] { solution_from(text); }, line, cause);
  };
  refused("", 0, "lists no variable");
  refused("width\n", 1, "expected a variable and its value");
  refused("conecut-solution 2\n", 1, "version 2");
  refused("conecut-solution 1\nheight 1\n", 2, "no variable 'height'");
  refused("conecut-solution 1\n[3] 1\n", 2, "no variable '[3]'");
  refused("conecut-solution 1\nwidth 1\n[0] 1\n", 3, "width has a value already");
  refused("conecut-solution 1\nwidth 1,5\n", 2, "decimal comma");
  refused("conecut-solution 1\nwidth 1\n[1] 1\n", 3, "without a value for the variable [2]");
}

}  // namespace
}  // namespace conecut::testing
