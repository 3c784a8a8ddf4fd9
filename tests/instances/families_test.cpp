#include "instances/families.hpp"

#include <doctest/doctest.h>

#include <string>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "instances/random.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::instances {
namespace {

TEST_CASE("random numbers follow the sequence that the C++ standard fixes") {
  // The standard gives 9981545732273789042 as the 10000th output of mt19937_64 from its default seed.
  Random random(5489);
  for (int draw = 1; draw < 10000; ++draw) random.integer(0, 1);
  CHECK(random.integer(0, 999'999) == 789'042);
}

TEST_CASE("the seed decides the model, and the size its number of integers") {
  for (const Family& family : families()) {
    const int integers = family.name == "steiner" ? 7 * 5 + 10 : (family.name == "turbine" ? 7 * 7 : 7);
    CHECK(family.generate(7, 3).problem().num_integers() == integers);
    CHECK(family.generate(7, 3).problem() == family.generate(7, 3).problem());
    CHECK(family.generate(7, 3).problem() != family.generate(7, 4).problem());
  }
  CHECK_THROWS_AS(find_family("sudoku"), ModelError);
}

TEST_CASE("a knapsack may be empty but not full") {
  const Model model = conic_knapsack(10, 1);
  CHECK(model.violation(std::vector(10, 0.0)).amount == 0.0);
  CHECK(model.violation(std::vector(10, 1.0)).kind == Violation::Kind::cone);
}

TEST_CASE("a portfolio of six assets holds one, and pays for its risk") {
  const Model model = portfolio(6, 1);
  CHECK(model.violation(std::vector<double>{1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1}).amount == 0.0);
  CHECK(model.violation(std::vector<double>{1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0}).kind == Violation::Kind::cone);
  CHECK(model.violation(std::vector<double>{1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1}).kind == Violation::Kind::row);
}

TEST_CASE("a single facility must open, and pays the square of each share") {
  const Model model = facility_location(1, 1);
  CHECK(model.violation(std::vector<double>{1, 1, 1, 1, 1, 1, 1}).amount <= 1e-12);
  CHECK(model.violation(std::vector<double>{1, 1, 1, 1, 1, 1, 0.99}).kind == Violation::Kind::cone);
  CHECK(model.violation(std::vector<double>{0, 1, 1, 1, 1, 1, 1}).amount > 0.1);
}

TEST_CASE("each sample is what its generator makes by default") {
  for (const char* sampled : {"portfolio", "facility", "knapsack"}) {
    const Family& family = find_family(sampled);
    const std::string name = std::string(family.name) + '_' + std::to_string(family.default_size) + ".cbf";
    CAPTURE(name);
    const testing::Scratch scratch;
    write_model(family.generate(family.default_size, 0), scratch.path(name));
    CHECK(read_model(scratch.path(name)).problem() == read_model(CONECUT_SAMPLES "/" + name).problem());
  }
}

}  // namespace
}  // namespace conecut::instances
