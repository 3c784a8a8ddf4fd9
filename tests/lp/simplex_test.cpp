#include "lp/simplex.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "tests/lp/audit.hpp"

namespace conecut::lp::testing {
namespace {

using doctest::Approx;
using Row = std::vector<Entry>;

/// Makes each random change to a problem and to its engine alike.
class Exercise {
 public:
  Exercise(unsigned seed, int size)
      : random_(seed),
        problem_(random_.problem(random_.integer(0, size), random_.integer(1, size), random_.integer(2, 6),
                                 static_cast<int>(seed % 3))),
        simplex_(problem_) {}

  void change() {
    const int kind = random_.integer(0, 11);
    if (kind < 3) change_bounds();
    if (kind == 3 && problem_.num_rows() > 0) change_sides();
    if (kind == 4 || kind == 5) add_rows();
    if (kind == 6 && !saved_) remove_rows();
    if (kind == 7 && !saved_) change_cost();
    if (kind == 8 && random_.integer(0, 2) == 0) scramble_basis();
    if (kind == 9) save_or_discard();
    if (kind >= 10 && saved_) {
      simplex_.restore();
      problem_ = *saved_;
    }
  }

  Status solve() {
    Limits limits;
    if (random_.integer(0, 5) == 0) limits.iterations = random_.integer(0, 3);
    if (random_.integer(0, 5) == 0) limits.cutoff = random_.integer(-30, 10);
    const std::int64_t before = simplex_.iterations();
    const Status status = simplex_.solve(limits);
    audit(problem_, simplex_, status);
    REQUIRE(simplex_.iterations() - before <= limits.iterations);
    if (status == Status::cutoff) REQUIRE(simplex_.bound().value() >= limits.cutoff);
    return status;
  }

 private:
  void change_bounds() {
    const int j = random_.integer(0, problem_.num_columns() - 1);
    std::tie(problem_.lower[j], problem_.upper[j]) = random_.bounds(j);
    simplex_.set_bounds(j, problem_.lower[j], problem_.upper[j]);
  }
  void change_sides() {
    const int i = random_.integer(0, problem_.num_rows() - 1);
    std::tie(problem_.row_lower[i], problem_.row_upper[i]) =
        random_.sides(Row(problem_.rows[i].begin(), problem_.rows[i].end()));
    simplex_.set_row_bounds(i, problem_.row_lower[i], problem_.row_upper[i]);
  }
  void change_cost() {
    const int j = random_.integer(0, problem_.num_columns() - 1);
    problem_.cost[j] = problem_.cost[j] == 0.0 ? 1.0 : random_.integer(-1, 1) * problem_.cost[j];
    simplex_.set_cost(j, problem_.cost[j]);
  }
  void add_rows() {
    for (int count = random_.integer(1, 3); count > 0; --count) {
      const Row entries = random_.row(3);
      const auto [lower, upper] = random_.sides(entries);
      REQUIRE(simplex_.add_row(entries, lower, upper) == problem_.add_row(entries, lower, upper));
    }
  }
  void remove_rows() {
    const Problem old = problem_;
    problem_.rows = {};
    problem_.row_lower.clear();
    problem_.row_upper.clear();
    std::vector<int> removed;
    for (int i = 0; i < old.num_rows(); ++i) {
      if (random_.integer(0, old.num_rows()) < 4) {
        removed.push_back(i);
      } else {
        problem_.add_row(old.rows[i], old.row_lower[i], old.row_upper[i]);
      }
    }
    simplex_.remove_rows(removed);
    for (int i = 0; i < problem_.num_rows(); ++i) REQUIRE(std::ranges::equal(simplex_.row(i), problem_.rows[i]));
  }
  void scramble_basis() {
    std::vector<Position> columns(problem_.num_columns());
    std::vector<Position> rows(problem_.num_rows());
    for (auto* positions : {&columns, &rows}) {
      for (Position& position : *positions) position = static_cast<Position>(random_.integer(0, 5) % 4);
    }
    simplex_.set_basis(columns, rows);
  }
  void save_or_discard() {
    if (saved_) {
      simplex_.discard();
      saved_.reset();
    } else {
      simplex_.save();
      saved_ = problem_;
    }
  }

  Generator random_;
  Problem problem_;
  Simplex simplex_;
  std::optional<Problem> saved_;
};

/// Maximise 3x + 5y with x <= 4, 2y <= 12 and 3x + 2y <= 18: 36 at (2, 6).
Problem two_products() {
  Problem problem;
  problem.add_column(-3.0, 0.0, infinity);
  problem.add_column(-5.0, 0.0, infinity);
  problem.add_row(Row{{0, 1.0}}, -infinity, 4.0);
  problem.add_row(Row{{1, 2.0}}, -infinity, 12.0);
  problem.add_row(Row{{0, 3.0}, {1, 2.0}}, -infinity, 18.0);
  return problem;
}

TEST_CASE("a small program has its known optimum, duals and tableau") {
  Simplex simplex(two_products());
  REQUIRE(simplex.solve() == Status::optimal);
  CHECK(simplex.bound().value() == Approx(-36.0));
  CHECK(simplex.x()[0] == Approx(2.0));
  CHECK(simplex.row_duals()[1] == Approx(-1.5));
  CHECK(simplex.row_duals()[2] == Approx(-1.0));
  CHECK(simplex.row_position(0) == Position::basic);
  CHECK(simplex.row_position(2) == Position::at_upper);
  Row weights;
  REQUIRE(simplex.tableau_row(0, weights));
  REQUIRE(weights.size() == 2);
  CHECK(weights[0].value == Approx(-1.0 / 3.0));
  CHECK(weights[1].value == Approx(1.0 / 3.0));
}

TEST_CASE("restore brings back the bounds, rows and result, and the next solve takes no step") {
  Simplex simplex(two_products());
  simplex.solve();
  simplex.save();
  for (int repeat = 0; repeat < 2; ++repeat) {
    simplex.set_bounds(0, 3.0, 4.0);
    simplex.add_row(Row{{0, 1.0}, {1, 1.0}}, -infinity, 7.0);
    REQUIRE(simplex.solve() == Status::optimal);
    CHECK(simplex.objective() == Approx(-29.0));
    simplex.restore();
    CHECK(simplex.num_rows() == 3);
    CHECK(simplex.lower()[0] == 0.0);
    CHECK(simplex.x()[1] == Approx(6.0));
  }
  CHECK(simplex.solve({.iterations = 0}) == Status::optimal);
}

TEST_CASE("programs without rows or columns, and crossing bounds, are settled") {
  Problem problem;
  problem.cost_offset = 2.0;
  Simplex empty(problem);
  CHECK(empty.solve() == Status::optimal);
  CHECK(empty.bound().value() == 2.0);
  empty.add_row({}, 1.0, 2.0);
  CHECK(empty.solve() == Status::infeasible);

  problem.add_column(-1.0, 0.0, 3.0);
  Simplex column(problem);
  column.set_bounds(0, 2.0, 1.0);
  CHECK(column.solve() == Status::infeasible);
  CHECK(column.solve() == Status::infeasible);
  column.set_bounds(0, 0.0, infinity);
  CHECK(column.solve() == Status::unbounded);
  column.set_bounds(0, 0.0, 5.0);
  CHECK(column.solve() == Status::optimal);
  CHECK(column.bound().value() == -3.0);
}

TEST_CASE("a huge bound is never taken for a ray") {
  Problem problem;
  problem.add_column(-1.0, 0.0, 1e25);
  CHECK(Simplex(problem).solve() != Status::unbounded);
}

TEST_CASE("a solve stops when asked, and can be resumed") {
  bool stop = true;
  Simplex simplex(two_products(), [&] { return stop; });
  CHECK(simplex.solve() == Status::interrupted);
  CHECK(simplex.bound().value() <= -36.0);
  stop = false;
  CHECK(simplex.solve() == Status::optimal);
  CHECK(simplex.bound().value() == Approx(-36.0));
}

TEST_CASE("nearly parallel tangents close in on a ball") {
  constexpr int size = 20;
  Problem problem;
  Row budget;
  for (int j = 0; j < size; ++j) problem.add_column(-(j + 1.0), -1.0, 1.0);
  for (int j = 0; j < size; ++j) budget.push_back({problem.add_column(0.0, 0.0, infinity), 1.0});
  problem.add_row(budget, -infinity, 1.0);
  Simplex simplex(problem);
  for (int round = 0, added = 1; added > 0; ++round) {
    REQUIRE(round < 100);
    REQUIRE(simplex.solve() == Status::optimal);
    const std::vector<double> x(simplex.x().begin(), simplex.x().end());
    added = 0;
    for (int j = 0; j < size; ++j) {
      if (x[j] * x[j] - x[size + j] < 2e-7) continue;
      simplex.add_row(Row{{j, 2.0 * x[j]}, {size + j, -1.0}}, -infinity, x[j] * x[j]);
      ++added;
    }
  }
  CHECK(simplex.bound().value() == Approx(-std::sqrt(size * (size + 1.0) * (2.0 * size + 1.0) / 6.0)).epsilon(1e-5));
}

TEST_CASE("random programs end with a proof, from sparse to dense") {
  std::map<Status, int> seen;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Generator random(seed);
    const int size = seed % 10 == 0 ? 150 : 25;
    const Problem problem = random.problem(random.integer(0, size), random.integer(0, size), seed % 4 == 0 ? size : 4,
                                           static_cast<int>(seed % 3));
    Simplex simplex(problem);
    const Status status = simplex.solve();
    audit(problem, simplex, status);
    ++seen[status];
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) CHECK(seen[status] > 10);
}

TEST_CASE("a full block of rows is solved, also after some of them have gone") {
  constexpr int size = 60;
  Generator random(1);
  Problem problem;
  for (int j = 0; j < 2 * size; ++j) problem.add_column(random.real(-1.0, 1.0), -1.0, 1.0);
  Problem rest = problem;
  for (int i = 0; i < size; ++i) {
    Row entries{{i % 3, 1.0}};
    for (int j = 5 + i % 7; j < size; ++j) entries.push_back({j, random.real(-1.0, 1.0)});
    entries.push_back({size + i, -1.0});
    problem.add_row(entries, 0.0, 0.0);
    if (i != 3 && i != 20) rest.add_row(entries, 0.0, 0.0);
  }
  Simplex simplex(problem);
  REQUIRE(simplex.solve() == Status::optimal);
  audit(problem, simplex, Status::optimal);
  simplex.remove_rows(std::vector{3, 20});
  REQUIRE(simplex.solve() == Status::optimal);
  audit(rest, simplex, Status::optimal);
}

TEST_CASE("every solve in a random sequence of changes ends with a proof") {
  std::map<Status, int> seen;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Exercise exercise(seed, seed % 5 == 0 ? 60 : 15);
    for (int step = 0; step < 60; ++step) {
      CAPTURE(step);
      for (int change = 0; change <= step % 3; ++change) exercise.change();
      ++seen[exercise.solve()];
    }
  }
  CHECK(seen.size() == 5);
}

}  // namespace
}  // namespace conecut::lp::testing
