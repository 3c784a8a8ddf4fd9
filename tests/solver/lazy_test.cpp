#include <algorithm>
#include <numeric>
#include <random>

#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"

namespace conecut::testing {
namespace {

/// A shortest round trip through cities in two far clusters, so that the best assignment has subtours.
struct RoundTrip {
  static constexpr int cities = 7;

  explicit RoundTrip(unsigned seed) {
    std::mt19937 generator(seed);
    Expression length;
    for (int i = 0; i < cities; ++i) {
      for (int j = 0; j < cities; ++j) {
        distance.push_back(static_cast<double>(1 + generator() % 9 + ((i < 3) != (j < 3) ? 20 : 0)));
        length += distance.back() * model.add_integer(0, i == j ? 0 : 1);
      }
    }
    for (int i = 0; i < cities; ++i) {
      Expression out, in;
      for (int j = 0; j < cities; ++j) {
        out += arc(i, j);
        in += arc(j, i);
      }
      model.add(out == 1);
      model.add(in == 1);
    }
    model.minimize(length);
  }

  Variable arc(int from, int to) const { return model.variable(from * cities + to); }

  double shortest() const {
    std::vector<int> order(cities);
    std::iota(order.begin(), order.end(), 0);
    double best = infinity;
    do {
      double length = 0;
      for (int k = 0; k < cities; ++k) length += distance[order[k] * cities + order[(k + 1) % cities]];
      best = std::min(best, length);
    } while (std::next_permutation(order.begin() + 1, order.end()));
    return best;
  }

  std::vector<LinearConstraint> subtour_cuts(std::span<const double> x) const {
    std::vector<int> tour;
    for (int city = 0; tour.empty() || city != 0;) {
      tour.push_back(city);
      const auto arcs = x.subspan(city * cities, cities);
      city = static_cast<int>(std::ranges::max_element(arcs) - arcs.begin());
    }
    if (tour.size() == cities) return {};
    Expression inside;
    for (const int i : tour) {
      for (const int j : tour) inside += arc(i, j);
    }
    return {inside <= static_cast<double>(tour.size()) - 1};
  }

  Model model;
  std::vector<double> distance;
};

TEST_CASE("lazy constraints rule out subtours") {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const RoundTrip trip(seed);
    REQUIRE(Solver(trip.model).solve().objective < trip.shortest());
    for_each_setting(trip.model, [&](Solver& solver) {
      solver.set_lazy_constraints([&](std::span<const double> x) { return trip.subtour_cuts(x); });
      solver.on_incumbent([&](const Event& event) { CHECK(trip.subtour_cuts(event.x).empty()); });
      expect_optimum(solver, trip.shortest());
    });
  }
}

TEST_CASE("rows that are held back as lazy constraints give the same answer") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomModel known = random_model(seed);
    Model model = known.model;
    const Problem& problem = known.model.problem();
    std::vector<LinearConstraint> rows;
    for (int i = 0; i < problem.num_rows(); ++i) {
      Expression sum;
      for (const auto& [column, value] : problem.rows[i]) sum += value * model.variable(column);
      rows.push_back(between(problem.row_lower[i], sum, problem.row_upper[i]));
      model.set_row_bounds(i, -infinity, infinity);
    }
    if (Solver(model).solve().status == Status::unbounded) continue;
    for_each_setting(model, [&](Solver& solver) {
      solver.set_lazy_constraints([&](std::span<const double>) { return rows; });
      if (!known.optimum) return void(CHECK(to_string(solver.solve().status) == "infeasible"));
      CHECK(known.model.violation(expect_optimum(solver, *known.optimum).x).amount <= 1e-6);
    });
  }
}

TEST_CASE("lazy tangents solve a continuous problem over a disc") {
  Model model;
  const Variable x = model.add_variable(-2, 2), y = model.add_variable(-2, 2);
  model.maximize(3 * x + 4 * y);
  for_each_setting(model, [&](Solver& solver) {
    solver.set_lazy_constraints([&](std::span<const double> point) -> std::vector<LinearConstraint> {
      return {point[0] * x + point[1] * y <= std::hypot(point[0], point[1])};
    });
    expect_optimum(solver, 5);
  });
}

TEST_CASE("lazy constraints cannot bound an unbounded model") {
  Model model;
  const Variable n = model.add_integer(0, infinity);
  model.maximize(n);
  Solver solver(model);
  solver.set_lazy_constraints([&](std::span<const double>) -> std::vector<LinearConstraint> { return {n <= 1e9}; });
  CHECK_THROWS_AS(solver.solve(), ModelError);
}

}  // namespace
}  // namespace conecut::testing
