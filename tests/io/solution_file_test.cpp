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

TEST_CASE("a faulty solution file is refused") {
  const auto refused = [](std::string_view text, long line, std::string_view cause) {
    check_refused([&] { solution_from(text); }, line, cause);
  };
  refused("width 1\n", 1, "starts with the line 'conecut-solution 1'");
  refused("conecut-solution 2\n", 1, "version 2");
  refused("conecut-solution 1\nheight 1\n", 2, "no variable 'height'");
  refused("conecut-solution 1\n[3] 1\n", 2, "no variable '[3]'");
  refused("conecut-solution 1\nwidth 1\n[0] 1\n", 3, "width has a value already");
  refused("conecut-solution 1\nwidth 1,5\n", 2, "decimal comma");
  refused("conecut-solution 1\nwidth 1\n[1] 1\n", 3, "without a value for the variable [2]");
}

}  // namespace
}  // namespace conecut::testing
