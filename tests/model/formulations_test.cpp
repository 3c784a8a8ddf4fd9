// Quadratics, indicators, sets and semi-continuity, from the model to its solution.

#include <random>

#include "conecut/conecut.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

void expect_refusal(const Model& model, const char* cause) {
  CHECK_THROWS_WITH_AS(Solver(model).solve(), doctest::Contains(cause), ModelError);
}

TEST_CASE("a point is judged by the model's own form") {
  using Kind = Violation::Kind;
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable(), w = model.add_variable(), z = model.add_binary();
  model.set_semicontinuous(w, 2, 3);
  model.add(x * x + y <= 5);
  model.add_indicator(z, true, y >= 1);
  model.add_sos2({x, y, w});
  model.maximize(3 - square(x - y + 1));
  const auto worst = [&](std::vector<double> point) { return model.violation(point).kind; };
  CHECK(model.objective(std::vector{4.0, 1.0, 0.0, 0.0}) == -13);
  CHECK(worst({2, 1, 0, 1}) == Kind::none);
  CHECK(worst({0, -1, 2, 0}) == Kind::none);
  CHECK(worst({2, 2, 0, 1}) == Kind::quadratic_row);
  CHECK(worst({0, 0, 0, 1}) == Kind::indicator);
  CHECK(worst({1, 0, 2, 0}) == Kind::ordered_set);
  CHECK(worst({0, 0, 1, 0}) == Kind::bound);
  CHECK_THROWS_AS(model.add_indicator(x, true, y >= 1), ModelError);
  CHECK_THROWS_AS(model.add_sos1({x, x}), ModelError);
  CHECK_THROWS_AS(Model().add(x * y <= 1), ModelError);
}

TEST_CASE("convex quadratics of any rank and offset are solved") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable(), n = model.add_integer();
  SUBCASE("a residual that vanishes far from the origin") {
    model.minimize(square(x - 1000) + square(x + y - 3000) + square(n - 0.25));
    expect_optimum(model, 0.0625);
  }
  SUBCASE("a singular matrix") {
    model.maximize(x + y + n - square(0.1 * x + 0.1 * y + 0.1 * n));
    expect_optimum(model, 25);
  }
  SUBCASE("a small ball far away") {
    model.add(square(x - 1000) + square(y + 1000) <= 2);
    model.maximize(x + y);
    expect_optimum(model, 2);
  }
  SUBCASE("a row that is nearly linear") {
    model.add(1e-12 * x * x + x <= 1);
    model.maximize(x);
    expect_optimum(model, 1);
  }
  SUBCASE("an empty ball") {
    model.add(x * x + y * y <= -1);
    expect_status(model, Status::infeasible);
  }
}

TEST_CASE("a cone in quadratic form is recognised only where the sign of its heads is known") {
  Model model;
  const Variable x = model.add_variable(3, 3), u = model.add_variable(), v = model.add_variable();
  model.minimize(u + v);
  SUBCASE("a norm, with the sign from a row") {
    model.add(x * x + 16 <= square(u + v), "norm");
    expect_refusal(model, "row 'norm' is not convex");
    model.add(u >= x);
    model.add(v >= -3);
    expect_optimum(model, 5);
  }
  SUBCASE("the negative nappe") {
    model.add(x * x <= u * v);
    model.set_bounds(u, -infinity, 0);
    expect_refusal(model, "row 0 is not convex");
    model.set_bounds(v, -infinity, 0);
    model.maximize(u + 4 * v);
    expect_optimum(model, -12);
  }
  SUBCASE("a hyperbola, for which one sign is enough") {
    model.add((u + 1) * v >= 4);
    model.set_bounds(v, 0, infinity);
    expect_optimum(model, 3);
  }
  SUBCASE("a head whose own square is positive") {
    model.add(square(v - 2 * u) + x * x <= u * u);
    model.set_bounds(u, 0, infinity);
    expect_optimum(model, 3 * std::sqrt(8.0));
  }
  SUBCASE("what is not convex") {
    model.set_bounds(u, 0, 1);
    model.set_bounds(v, 0, 1);
    model.minimize(u * v);
    expect_refusal(model, "objective is minimised but is not convex");
    model.add(u * v <= 0.5, "under");
    expect_refusal(model, "'under'");
  }
}

TEST_CASE("logic on unbounded variables needs no big M") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable(), z = model.add_binary();
  for (const double far : {3.0, 300.0}) {
    CAPTURE(far);
    Model indicator = model, set = model, semi = model;
    indicator.add_indicator(z, false, x <= 1);
    indicator.minimize(square(x - far) + z);
    expect_optimum(indicator, 1);
    indicator.minimize(square(x - far) + far * far * z);
    expect_optimum(indicator, (far - 1) * (far - 1));

    set.add_sos1({x, y});
    set.minimize(square(x - 2) + square(y + far));
    expect_optimum(set, 4);

    semi.set_semicontinuous(x, 2 * far, infinity);
    semi.minimize(square(x - far - 1));
    expect_optimum(semi, (far - 1) * (far - 1));
  }
}

TEST_CASE("logic on unbounded variables neither hides a ray nor loses far points") {
  Model model;
  const Variable x = model.add_variable(0, infinity), y = model.add_variable(0, infinity);
  model.add_sos1({x, y});
  SUBCASE("a ray") {
    model.maximize(x + y);
    expect_status(model, Status::unbounded);
  }
  SUBCASE("a far point") {
    model.add(x + 2 * y >= 1e8);
    model.minimize(x + 3 * y);
    expect_optimum(model, 1e8);
  }
  SUBCASE("no point") {
    model.add(x - y == 0);
    model.add(x + y >= 1);
    expect_status(model, Status::infeasible);
  }
}

TEST_CASE("starts, results and the continuous solver speak of the model's variables only") {
  Model model;
  const Variable x = model.add_variable(0, 4), y = model.add_variable(0, 4);
  const int row = model.add(x + y <= 2);
  model.add_sos1({x, y});
  model.minimize(square(x - 3) + square(y - 2));
  Solver solver(model);
  solver.set_start({0, 1});
  solver.set_debug_solution({2, 0});
  CHECK(expect_optimum(solver, 5).x.size() == 2);

  const ContinuousResult relaxed = ContinuousSolver(model).solve();
  CHECK(*relaxed.objective == doctest::Approx(4.5));
  CHECK(relaxed.reduced_costs.size() == 2);
  CHECK(relaxed.row_duals.at(row) == doctest::Approx(-3).epsilon(1e-3));
}

// Four integers in [-2, 3] and two binaries, under a random choice of every feature.
Model random_model(unsigned seed) {
  std::mt19937 random(seed);
  const auto pick = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  Model model;
  std::vector<Variable> v;
  v.reserve(6);
  for (int j = 0; j < 6; ++j) v.push_back(j < 4 ? model.add_integer(pick(-2, 0), pick(1, 3)) : model.add_binary());
  const auto linear = [&] {
    Expression total = pick(-2, 2);
    for (const Variable each : v) total += pick(-2, 2) * each;
    return total;
  };
  const Expression a = linear(), b = linear(), c = linear(), d = linear(), e = linear();
  if (pick(0, 1) == 0) model.set_semicontinuous(v[0], 2, 3);
  if (pick(0, 1) == 0) model.add(between(-3.1, linear(), 4.3));
  if (pick(0, 1) == 0) model.add(square(a) + square(b) <= c + 20.5);
  if (pick(0, 1) == 0) model.add(square(b) <= (v[1] + 2) * (v[2] + 2.5));
  if (pick(0, 1) == 0) model.add(norm({a, v[3], 1}) <= d + 6.1);
  if (pick(0, 2) == 0) model.add(rotated_cone(v[4] + 0.3, 2, {v[2]}));
  if (pick(0, 2) == 0) model.add(v[4] * v[1] - v[4] * v[5] <= 0.5);
  if (pick(0, 1) == 0) model.add_indicator(v[4], seed % 2 == 0, between(-1, linear(), 1));
  if (pick(0, 1) == 0) model.add_sos1({v[1], v[5], v[2]});
  if (pick(0, 1) == 0) model.add_sos2({v[3], v[0], v[2], v[1]});
  const QuadraticExpression cost = square(d) + square(e) + c + pick(-3, 3) * v[4] * v[5];
  seed % 3 == 0 ? model.maximize(-cost) : model.minimize(cost);
  return model;
}

// As a minimisation.
double optimum_by_enumeration(const Model& model) {
  const Problem& problem = model.problem();
  double best = infinity;
  std::vector<double> x = problem.lower;
  for (std::size_t j = 0; j < x.size();) {
    if (model.violation(x).amount < 1e-9) best = std::min(best, model.objective_sign() * model.objective(x));
    for (j = 0; j < x.size() && ++x[j] > problem.upper[j]; ++j) x[j] = problem.lower[j];
  }
  return best;
}

TEST_CASE("random models agree with enumeration, as they are and through every format" * doctest::test_suite("long")) {
  const Scratch scratch;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Model model = random_model(seed);
    const double best = optimum_by_enumeration(model);
    for (const std::string file : {"", "m.mps", "m.lp", "m.cbf"}) {
      CAPTURE(seed);
      CAPTURE(file);
      if (!file.empty()) write_model(model, scratch.path(file));
      Solver solver(file.empty() ? model : read_model(scratch.path(file)));
      if (best == infinity) {
        CHECK(to_string(solver.solve().status) == "infeasible");
        continue;
      }
      Result result = expect_optimum(solver, model.objective_sign() * best);
      result.x.resize(model.num_variables());
      CHECK(model.violation(result.x).amount <= 1e-6);
    }
  }
}

}  // namespace
}  // namespace conecut::testing
