#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "conecut/solver.hpp"
#include "cuts/polymatroid/inequalities.hpp"
#include "cuts/polymatroid/priced_cut.hpp"
#include "instances/random.hpp"

namespace conecut::cuts {
namespace {

using instances::Random;
using presolve::SwitchedNorm;
using Vector = std::vector<double>;
using Entries = std::vector<Entry>;

SwitchedNorm only_norm(const Problem& problem) {
  std::int64_t work = 0;
  const std::vector<SwitchedNorm> norms =
      presolve::find_switched_norms(presolve::Structure(problem), {problem.lower, problem.upper}, work);
  REQUIRE(norms.size() == 1);
  return norms[0];
}

std::vector<int> shuffled(int count, Random& random) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (int i = 1; i < count; ++i) std::swap(order[i], order[random.integer(0, i)]);
  return order;
}

/// The columns are x, then y, then the head.
Problem paper_example() {
  const Vector weights{22, 18, 21, 19, 17};
  Problem problem;
  for (int j = 0; j < 10; ++j) problem.add_column(0.0, 0.0, 1.0, j < 5);
  problem.add_cone_row(Entries{{problem.add_column(1.0, 0.0, infinity), 1.0}}, 0.0);
  for (int i = 0; i < 5; ++i) {
    problem.add_row(Entries{{i, -1.0}, {5 + i, 1.0}}, -infinity, 0.0);
    problem.add_cone_row(Entries{{5 + i, std::sqrt(weights[i])}}, 0.0);
  }
  problem.finish_cone(ConeKind::quadratic);
  return problem;
}

/// Checks the violation at y = x, and the coefficients of x and y where the head has -1.
void check_example(const Vector& x, double head, const Partition& partition, double violation, const Vector& pi,
                   const Vector& alpha) {
  const Problem problem = paper_example();
  const SwitchedNorm norm = only_norm(problem);
  Vector point = x;
  point.insert(point.end(), x.begin(), x.end());
  point.push_back(head);
  const NormAtPoint at(problem, norm, point);
  CHECK(std::abs(at.bound(partition) - head - violation) < 1e-3);
  const Inequality cut = at.gradient_cut(partition);
  Vector dense(point.size());
  for (const auto& [column, value] : cut.terms) dense[column] = value / -cut.terms.back().value;
  for (const int i : partition.chain) {
    CHECK(std::abs(dense[5 + i] - alpha[i]) < 1e-4);
    CHECK(std::abs(dense[i] + dense[5 + i] - pi[i]) < 1e-4);
  }
}

TEST_CASE("the three families match Atamturk and Jeon's examples") {
  check_example({1, 0.3817, 0.6543, 0.3616, 0.8083}, 6.8705, {{0, 2, 4, 1, 3}, {}}, 0.7844,
                {4.6904, 1.0858, 1.8670, 1.0171, 1.1885}, {4.6904, 2.0381, 3.2025, 1.9292, 2.1947});
  check_example({1, 0, 0, 0, 0.8}, 5.7341, {{0, 4, 1}, {}}, 0.2, {4.6904, 1.3048, 0, 0, 1.5546},
                {4.6904, 2.3842, 0, 0, 2.7222});
  // The head printed for the third example is negative. This one is the norm at the point.
  check_example({0.8, 0.5, 1, 0, 1}, std::sqrt(56.58), {{0, 1}, {2, 4}}, 0.4506, {1.5816, 1.0858}, {2.8402, 2.0381});
}

/// A norm over a binary, three switched columns (one negative, one on a complement), a bounded and a free one.
struct MixedNorm {
  static constexpr int binaries = 4;
  static constexpr int head = 9;

  MixedNorm(Random& random, bool correlated) {
    for (int j = 0; j < binaries; ++j) problem.add_column(random.thousandths(-500, 1500), 0.0, 1.0, true);
    for (int i = 0; i < 3; ++i) {
      const double sign = i == 1 ? -1.0 : 1.0;
      full.push_back(sign * random.thousandths(500, 3000));
      const int y = problem.add_column(-sign * random.thousandths(0, 3000), i == 1 ? -infinity : 0.0, i == 1 ? 0 : 9);
      problem.add_row(Entries{{i, i == 2 ? 2.0 : -2.0}, {y, 2.0 / full[i]}}, -infinity, i == 2 ? 2.0 : 0.0);
    }
    problem.add_column(random.thousandths(-900, 300), 0.0, 2.0);
    problem.add_column(0.0, -infinity, infinity);
    problem.add_cone_row(Entries{{problem.add_column(1.0, 0.0, infinity), 1.0}}, 0.0);
    for (int j = binaries - 1; j < head; ++j) {
      Entries row;
      for (int k = correlated ? binaries - 1 : j; k < j; ++k) row.push_back({k, random.thousandths(-400, 400)});
      row.push_back({j, random.thousandths(500, 2000)});
      problem.add_cone_row(row, j < binaries && !correlated ? random.thousandths(-2000, 1000) : 0.0);
    }
    problem.add_cone_row({}, random.integer(0, 1));
    problem.finish_cone(ConeKind::quadratic);
  }

  /// The head is as low as the cone allows.
  Vector point(Vector x, Random& random) const {
    const auto level = [&random] { return std::clamp(random.thousandths(-300, 1800), 0.0, 1.0); };
    for (int i = 0; i < 3; ++i) x.push_back(full[i] * level() * (i == 2 ? 1.0 - x[i] : x[i]));
    x.push_back(2.0 * level());
    x.push_back(level() - 1.0);
    double squares = 0.0;
    for (int i = 1; i < problem.cone_rows.size(); ++i)
      squares += std::pow(dot(problem.cone_rows[i], x) + problem.cone_offset[i], 2);
    x.push_back(std::sqrt(squares));
    return x;
  }

  double worst_violation(const Inequality& cut, Random& random) const {
    double worst = -infinity;
    for (int k = 0; k < 30 << binaries; ++k) {
      Vector x;
      for (int j = 0; j < binaries; ++j) x.push_back((k >> j) & 1);
      worst = std::max(worst, dot(cut.terms, point(x, random)) - cut.rhs);
    }
    return worst;
  }

  Problem problem;
  Vector full;
};

TEST_CASE("every family holds at all assignments of the binaries, with and without correlation") {
  int separated = 0;
  int priced_cuts = 0;
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const MixedNorm mixed(random, seed % 2 == 1);
    const SwitchedNorm norm = only_norm(mixed.problem);
    CHECK(norm.split_diagonal.empty() == (seed % 2 == 0));
    Vector fractional(MixedNorm::binaries);
    for (double& value : fractional) value = random.thousandths(1, 999);
    const Vector x = mixed.point(fractional, random);
    const NormAtPoint at(mixed.problem, norm, x);

    std::vector<Partition> partitions(4);
    for (Partition& partition : partitions) {
      for (const int i : shuffled(static_cast<int>(norm.squares.size()), random)) {
        const int place = random.integer(0, 3);
        if (place > 0) (place == 1 ? partition.inside : partition.chain).push_back(i);
      }
    }
    for (const std::vector<int>& order : at.orders()) partitions.push_back(at.best_partition(order));
    for (const Partition& partition : partitions) {
      if (at.bound(partition) == 0.0) continue;
      const Inequality cut = at.gradient_cut(partition);
      CHECK(mixed.worst_violation(cut, random) < 1e-9);
      if (at.bound(partition) < at.head() + 1e-6) continue;
      CHECK(dot(cut.terms, x) > cut.rhs);
      ++separated;
    }
    Problem limited = mixed.problem;
    if (seed % 3 == 0) limited.add_row(Entries{{0, 1.0}, {1, 1.0}, {2, -1.0}, {3, 1.0}}, -infinity, 0.5);
    std::int64_t work = 0;
    if (const std::optional<Inequality> priced = priced_cut(presolve::Structure(limited), norm, work)) {
      CHECK(mixed.worst_violation(*priced, random) < 1e-9);
      ++priced_cuts;
    }
  }
  CHECK(separated > 100);
  CHECK(priced_cuts > 100);
}

TEST_CASE("the priced cut alone closes the gap under a cardinality limit") {
  Problem problem = paper_example();
  const Vector revenues{19, 14, 20, 12, 16};
  for (int i = 0; i < 5; ++i) problem.cost[5 + i] = -revenues[i];
  problem.add_row(Entries{{0, -3.0}, {1, -3.0}, {2, -3.0}, {3, -3.0}, {4, -3.0}}, -6.0, infinity);
  std::int64_t work = 0;
  const Inequality cut = priced_cut(presolve::Structure(problem), only_norm(problem), work).value_or(Inequality{});
  problem.add_row(cut.terms, -infinity, cut.rhs);
  problem.integer.assign(problem.integer.size(), false);
  problem.cones.clear();
  problem.cone_rows = {};
  problem.cone_offset.clear();
  CHECK(Solver(Model(problem)).solve().objective.value_or(infinity) == doctest::Approx(std::sqrt(22 + 21) - 19 - 20));
}

TEST_CASE("a cover keeps every point of a conic knapsack") {
  constexpr int items = 8;
  int covers = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Problem problem;
    Entries head;
    Vector x;
    for (int j = 0; j < items; ++j) {
      head.push_back({problem.add_column(0.0, 0.0, 1.0, true), random.integer(-9, 2) - 0.5});
      x.push_back(std::clamp(random.thousandths(-300, 1500), 0.0, 1.0));
    }
    problem.add_cone_row(head, random.integer(20, 40));
    for (int j = 0; j < items; ++j) problem.add_cone_row(Entries{{j, random.thousandths(1000, 9000)}}, 0.0);
    problem.finish_cone(ConeKind::quadratic);
    const SwitchedNorm norm = only_norm(problem);
    const NormAtPoint at(problem, norm, x);
    std::int64_t work = 0;
    const std::optional<Inequality> cover =
        conic_cover(at.gradient_cut({at.orders()[0], {}}), {problem.lower, problem.upper, problem.integer}, x, work);
    if (!cover) continue;
    ++covers;
    CHECK(dot(cover->terms, x) > cover->rhs);
    for (int set = 0; set < 1 << items; ++set) {
      Vector point;
      double squares = 0.0;
      for (int j = 0; j < items; ++j) point.push_back((set >> j) & 1);
      for (int j = 0; j < items; ++j) squares += std::pow(dot(problem.cone_rows[j + 1], point), 2);
      if (std::sqrt(squares) <= dot(head, point) + problem.cone_offset[0])
        CHECK(dot(cover->terms, point) <= cover->rhs);
    }
  }
  CHECK(covers > 30);
}

TEST_CASE("fixed-charge mean-risk is found and solved at the root however it is scaled, permuted and copied") {
  constexpr int assets = 14;
  constexpr double price = 1.645;
  Random data(3);
  Vector variances;
  Vector charges;
  Vector profits;
  for (int i = 0; i < assets; ++i) {
    variances.push_back(data.integer(13, 17));
    charges.push_back(data.integer(5, 20));
    profits.push_back(data.thousandths(1000, 3000));
  }
  // A unit of level earns more than it can add to the risk, so each asset is either off or full.
  double optimum = 0.0;
  for (int set = 0; set < 1 << assets; ++set) {
    double variance = 0.0;
    double profit = 0.0;
    for (int i = 0; i < assets; ++i) {
      variance += ((set >> i) & 1) * variances[i];
      profit += ((set >> i) & 1) * profits[i];
    }
    optimum = std::min(optimum, price * std::sqrt(variance) - profit);
  }
  for (int seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Model model;
    const Variable risk = model.add_variable();
    const double unit = random.thousandths(100, 9000);
    Expression objective = price / unit * risk;
    std::vector<Expression> entries;
    for (const int i : shuffled(assets, random)) {
      const double size = random.thousandths(100, 9000);
      const double row_scale = random.thousandths(100, 9000);
      const Variable y = model.add_variable(0.0);
      const Variable x = model.add_binary();
      const Variable copy = model.add_variable();
      model.add(row_scale * y <= row_scale * size * x);
      model.add(row_scale * copy == -1.0 * y);
      entries.push_back(unit * std::sqrt(variances[i]) / size * row_scale * copy);
      objective += charges[i] * x - (charges[i] + profits[i]) / size * y;
    }
    model.add(norm(entries) <= risk);
    model.minimize(objective);
    Solver solver(model);
    std::string log;
    solver.set_log([&log](std::string_view line) { log += line; });
    for (const char* name : {"heuristics", "cuts"}) solver.set(name, "off");
    solver.set("cuts.polymatroid", "auto");
    const Result result = solver.solve();
    CHECK(log.find("1 norm with 0 binary and 14 switched terms") != std::string::npos);
    CHECK(result.objective.value_or(infinity) == doctest::Approx(optimum).epsilon(1e-4));
    CHECK(result.nodes <= 1);
  }
}

}  // namespace
}  // namespace conecut::cuts
