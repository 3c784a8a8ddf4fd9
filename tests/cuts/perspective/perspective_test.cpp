#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "conecut/continuous.hpp"
#include "conecut/solver.hpp"
#include "presolve/structure/diagonal_split.hpp"
#include "presolve/structure/perspective/reformulation.hpp"

namespace conecut::presolve::perspective {
namespace {

enum Shape { squares, norms, balls, separable, separable_ball, dense, shapes };
enum Link { one_row, two_rows, long_row, links };
constexpr int units = 4;

double uniform(std::mt19937& random, double low, double high) { return low + (high - low) * (random() % 1001) / 1000; }

/// Unit j has the binary j, the switched column units + j, and the cost column 2 units + j. Some binaries switch off
/// at one, and some columns rest away from zero.
void add_units(Problem& problem, Link link, std::mt19937& random) {
  for (int j = 0; j < units; ++j) problem.add_column(uniform(random, 0.1, 0.8), 0, 1, true);
  for (int j = 0; j < units; ++j) problem.add_column(uniform(random, -2, -0.5), -infinity, infinity);
  for (int j = 0; j < units; ++j) problem.add_column(1, 0, 100);
  for (int z = 0; z < units; ++z) {
    const int x = units + z;
    const double rest = 0.125 * static_cast<double>(random() % 3);
    const double off = static_cast<double>(random() % 2);
    const double reach = off == 0 ? 3.0 : -3.0;
    problem.cost[z] *= reach / 3.0;
    std::vector<Entry> row{{z, -reach}, {x, 1.0}};
    if (link == long_row) row.push_back({problem.add_column(-0.01, 0, 1), 1.0});
    problem.add_row(row, -infinity, rest + 3.0 * off);
    if (link == two_rows) {
      problem.add_row({{{z, reach}, {x, 1.0}}}, rest - 3.0 * off, infinity);
      problem.cost[x] *= z % 2 == 0 ? 1.0 : -1.0;
    } else {
      problem.lower[x] = rest;
    }
  }
}

Problem random_problem(unsigned seed) {
  std::mt19937 random(seed);
  const auto shape = static_cast<Shape>(seed % shapes);
  Problem problem;
  add_units(problem, static_cast<Link>(seed / shapes % links), random);
  const bool is_ball = shape == balls || shape == separable_ball;
  const bool is_rotated = !is_ball && shape != norms;
  for (int j = 0; j < units; ++j) {
    if (shape < separable || j == 0) {
      if (is_ball) problem.add_cone_row({}, 1.5);
      if (!is_ball) problem.add_cone_row({{{2 * units + j, 1.0}}}, 0.0);
      if (is_rotated) problem.add_cone_row({}, 0.5);
    }
    std::vector<Entry> terms;
    for (int k = 0; k < units; ++k) {
      if (k == j || shape == dense)
        terms.push_back({units + k, k == j ? uniform(random, 1, 1.5) : uniform(random, -0.2, 0.2)});
    }
    problem.add_cone_row(terms, uniform(random, -0.5, 0.1));
    if (shape == norms || shape == balls) problem.add_cone_row({}, 0.7);
    if (shape < separable || j == units - 1) problem.finish_cone(is_rotated ? ConeKind::rotated : ConeKind::quadratic);
  }
  problem.add_row({{{units, 1.0}, {units + 1, 1.0}, {units + 2, 1.0}}}, -infinity, 1.5);
  return problem;
}

/// The same problem with its columns permuted, its rows and continuous columns scaled, and its cones on copies.
Problem disguised(const Problem& problem, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<int> order(problem.num_columns());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, random);
  Problem other;
  std::vector<Entry> image(order.size());
  for (const int j : order) {
    const double scale = problem.integer[j] ? 1.0 : uniform(random, 0.2, 5);
    image[j] = {other.add_column(problem.cost[j] * scale, problem.lower[j] / scale, problem.upper[j] / scale,
                                 problem.integer[j]),
                scale};
  }
  const auto mapped = [&](std::span<const Entry> row, double scale) {
    std::vector<Entry> terms;
    for (const auto& [j, value] : row) terms.push_back({image[j].index, scale * value * image[j].value});
    normalize(terms);
    return terms;
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double scale = uniform(random, 0.1, 10);
    other.add_row(mapped(problem.rows[i], scale), scale * problem.row_lower[i], scale * problem.row_upper[i]);
  }
  for (const Cone& cone : problem.cones) {
    const double scale = uniform(random, 0.3, 3);
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      std::vector<Entry> terms = mapped(problem.cone_rows[i], scale);
      const int copy = other.add_column(0, -infinity, infinity);
      terms.push_back({copy, -1.0});
      other.add_row(terms, -scale * problem.cone_offset[i], -scale * problem.cone_offset[i]);
      other.add_cone_row({{{copy, 1.0}}}, 0.0);
    }
    other.finish_cone(cone.kind);
  }
  return other;
}

ContinuousResult solve_assignment(Problem problem, int code) {
  for (int j = 0; j < units; ++j) problem.lower[j] = problem.upper[j] = (code >> j) & 1;
  return ContinuousSolver(Model(problem)).solve();
}

ContinuousResult enumerated_optimum(const Problem& problem) {
  ContinuousResult best;
  for (int code = 0; code < 1 << units; ++code) {
    ContinuousResult result = solve_assignment(problem, code);
    if (result.objective.value_or(infinity) < best.objective.value_or(infinity)) best = std::move(result);
  }
  return best;
}

std::string finds_in_log(const Problem& problem) {
  Solver solver{Model(problem)};
  std::string finds;
  solver.set_log([&finds](std::string_view line) {
    if (line.starts_with("Perspective") && finds.empty()) finds = line;
  });
  for (const char* option : {"heuristics", "cardinality"}) solver.set(option, "off");
  solver.solve();
  return finds;
}

TEST_CASE("the reformulation keeps the optimum of every assignment, and maps its points both ways") {
  for (unsigned seed = 0; seed < 18; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed);
    Problem stronger = problem;
    Postsolve postsolve(problem.num_columns());
    for (int j = 0; j < problem.num_columns(); ++j) postsolve.keep(j);
    CHECK(reformulate(stronger, postsolve).cones == units);
    for (int code = 0; code < 1 << units; ++code) {
      const ContinuousResult plain = solve_assignment(problem, code);
      CHECK(solve_assignment(stronger, code).objective.value() ==
            doctest::Approx(plain.objective.value()).epsilon(1e-4));
      CHECK(postsolve.restore(postsolve.reduce(plain.x)) == plain.x);
    }
    if (seed % shapes != dense) CHECK(reformulate(stronger, postsolve).cones == 0);
  }
}

TEST_CASE("neither the reformulation nor the cuts lose the enumerated optimum") {
  for (unsigned seed = 0; seed < 72; ++seed) {
    const Problem problem = random_problem(seed);
    const ContinuousResult best = enumerated_optimum(problem);
    for (const std::string engine : {"ipm", "lp"}) {
      for (const std::string presolve : {"on", "off"}) {
        INFO(seed, " ", engine, " ", presolve);
        Solver solver{Model(problem)};
        solver.set("engine", engine);
        solver.set("presolve", presolve);
        solver.set("heuristics", "off");
        solver.set("cuts", "off");
        solver.set("cuts.perspective", "on");
        solver.set_debug_solution(best.x);
        const auto result = solver.solve();
        CHECK(result.status == Status::optimal);
        CHECK(result.objective.value_or(infinity) == doctest::Approx(best.objective.value()).epsilon(2e-4));
      }
    }
  }
}

TEST_CASE("scaling, permuting and copying change neither the finds nor the optimum") {
  for (unsigned seed = 0; seed < 18; ++seed) {
    if (seed % shapes == balls) continue;  // presolve makes bounds of them
    CAPTURE(seed);
    const Problem problem = random_problem(seed);
    const Problem other = disguised(problem, seed);
    CHECK_FALSE(finds_in_log(problem).empty());
    CHECK(finds_in_log(other) == finds_in_log(problem));
    CHECK(Solver(Model(other)).solve().objective.value() ==
          doctest::Approx(enumerated_optimum(problem).objective.value()).epsilon(2e-4));
  }
}

TEST_CASE("the perspectives of switched squares close the root, and cuts=off leaves them alone") {
  Model model;
  Expression cost;
  double optimum = 0.0;
  for (int j = 0; j < 6; ++j) {
    const double target = 0.5 * j, charge = 1.5;
    const Variable on = model.add_binary(), x = model.add_variable(0), loss = model.add_variable();
    model.add(x <= 10 * on);
    model.add(rotated_cone(loss, 0.5, {x - target}));
    cost += loss + charge * on;
    optimum += std::min(target * target, charge);
  }
  model.minimize(cost);
  for (const char* presolve : {"on", "off"}) {
    Solver solver(model);
    for (const char* name : {"heuristics", "cuts"}) solver.set(name, "off");
    solver.set("presolve", presolve);
    solver.set("branching", "most_fractional");
    solver.set("engine", "ipm");
    solver.set("node_limit", 1);
    CHECK(solver.solve().bound < optimum - 1.0);
    solver.set("cuts.perspective", "on");
    CHECK(solver.solve().bound == doctest::Approx(optimum).epsilon(1e-3));
  }
}

TEST_CASE("the diagonal of an equicorrelated matrix is its idiosyncratic part, and a singular one has none") {
  constexpr int order = 12;
  std::vector<double> matrix;
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < order; ++j) matrix.push_back((i + 1.0) * (j + 1.0) * (i == j ? 1.0 : 0.3));
  }
  const std::vector<double> d = large_diagonal(matrix, order);
  double share = 0.0;
  for (int i = 0; i < order; ++i) share += d[i] / ((i + 1.0) * (i + 1.0)) / order;
  CHECK(share > 0.69);
  CHECK(share <= 0.7);
  CHECK(large_diagonal(std::vector{1.0, 2.0, 2.0, 4.0}, 2) == std::vector{0.0, 0.0});
  CHECK(large_diagonal(std::vector{0.0, 0.0, 0.0, 4.0}, 2)[1] == doctest::Approx(4.0).epsilon(2e-3));
}

}  // namespace
}  // namespace conecut::presolve::perspective
