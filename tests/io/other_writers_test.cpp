// MPS and LP as people and modelling tools write them.

#include "tests/io/reading.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("PuLP's comment gives the sense, unless a section does") {
  const Reading commented("m.mps", mps_with("", "* a note\r\n*SENSE:Maximize\r\nNAME t\n"));
  CHECK(commented.model.sense() == Sense::maximize);
  CHECK(commented.warns("m.mps:2: the objective is maximised"));
  for (const char* head : {"*SENSE:Minimize\nNAME t\n", "*SENSE:Maximize\nOBJSENSE\n MIN\n", "* Maximize it\n"}) {
    CHECK(Reading("m.mps", mps_with("", head)).model.sense() == Sense::minimize);
  }
}

TEST_CASE("the name of a row may start with a digit, and hold signs") {
  for (const std::string name : {"0_need", "7", "2e3", "1.2.3", "1,5", "1e5x", ".5a", "max-flow", "1-2", "c(1,-2)"}) {
    const Reading reading = lp(" x <= 1\n" + name + ": 2 x + y >= 3");
    CHECK(reading.model.row_name(1) == name);
    CHECK(reading.sides(1) == Numbers{3, infinity});
    CHECK(reading.warnings.empty());
  }
  CHECK(Reading("m.lp", "min 1st: 2 x\nst 2nd : x >= 1\nend").model.row_name(0) == "2nd");
}

TEST_CASE("signs within brackets belong to the name, and those between brackets do not") {
  const Reading reading("m.lp", "max\n x(1,-2)-2x(-1,(a-b))+4y{a->b}-8(3,-4)\nBounds\n x(1,-2)<=5\nend");
  REQUIRE(reading.model.num_variables() == 4);
  CHECK(reading.model.name(reading.model.variable(1)) == "x(-1,(a-b))");
  CHECK(reading.objective({1, 1, 1, 1}) == -5);
  CHECK(reading.bounds(0) == Numbers{0, 5});
  CHECK(reading.warnings.empty());
}

TEST_CASE("a formula is not taken for a name in silence") {
  for (const char* row : {"2 (x + y) <= 1", "2(x+y) <= 1", "n - (x) <= 1", "( x - y ) <= 1", "(x-y) <= 1"}) {
    check_refused([&] { lp(row); }, 4, "multiply the terms out");
  }
  for (const char* row : {"abs(x - y) <= 1", "sqrt(x) <= 1", "n(x+y) <= 1", "x + y) <= 1"}) {
    CHECK(lp(row).warns("a parenthesis is read as a part of a name"));
  }
  CHECK(lp("x/2 <= 1").warns("not as a division ('x/2')"));
}

TEST_CASE("a row may have no variable") {
  for (const char* row : {"e:0 <= 0", "e: <= 1", "e: 3 >= -2", "e: -1 <= 0 <= 1", "e: 2 = 2", "0 <= inf"}) {
    const Reading reading = lp(row + std::string("\n next: x <= 3"));
    CHECK(reading.allows({3, 0, 0}));
    CHECK_FALSE(reading.allows({4, 0, 0}));
    CHECK(reading.warnings.empty());
  }
  for (const char* row : {"e: 0 >= 1", "e: >= 1", "3 <= 2", "0 = 1"}) CHECK_FALSE(lp(row).allows({0, 0, 0}));
  const Reading unlabelled = lp("0 <= 5\n x <= 3");
  CHECK(unlabelled.allows({3, 0, 0}));
  CHECK(unlabelled.warns("is a whole row"));
}

TEST_CASE("headings may end in a colon") {
  for (const std::string rows : {"Subject To:", "subject to :", "s.t.:", "st:"}) {
    const Reading reading("unnamed",
                          "Maximize:\n x\n" + rows + "\n bounds: x <= 4\nBounds:\n x >= -2\nGenerals:\n x\nEnd");
    CHECK(reading.model.row_name(0) == "bounds");
    CHECK(reading.bounds(0) == Numbers{-2, infinity});
    CHECK(reading.model.problem().integer[0]);
  }
  const Reading labels("m.lp", "min\nmax:\n x\nst\nbounds:\n x >= -2\nend");
  CHECK(labels.sides(0) == Numbers{-2, infinity});
  CHECK(labels.warns("read as the name of a row, not as a section ('bounds')"));
}

TEST_CASE("a name that is new under Bounds or SOS gets a warning") {
  for (const char* section : {"Bounds\n X <= 5", "Bounds\n 1 <= X", "Bounds\n X free", "SOS\n S1:: x:1 X:2"}) {
    CHECK(lp(section).warns("m.lp:5: a variable that is in no row and not in the objective is created ('X')"));
  }
}

TEST_CASE("Integers are general, with a warning where CPLEX makes them binary") {
  const Reading reading = lp("Bounds\n y >= 2\nIntegers\n x y\nGenerals\n n");
  CHECK(reading.bounds(0) == Numbers{0, infinity});
  CHECK(reading.warns("binary to CPLEX ('x')"));
}

}  // namespace
}  // namespace conecut::testing
