#include "cuts/conic_mir.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "conecut/solver.hpp"
#include "instances/random.hpp"

namespace conecut::cuts {
namespace {

using instances::Random;
using Vector = std::vector<double>;

constexpr ConicMirTargets entries_alone{.entries = true, .dual_rows = false};
constexpr ConicMirTargets dual_rows_alone{.entries = false, .dual_rows = true};

/// Keeps the cuts of the root. Without heuristics no incumbent tightens its bounds, so they hold at all feasible
/// points.
class Recorder final : public Separator {
 public:
  static std::vector<Option> options() { return ConicMir::options(); }
  Recorder(const PluginOptions& options, ConicMirTargets targets, std::vector<Row>* cuts)
      : family_(options, targets), cuts_(*cuts) {}

  void separate(NodeView& node) override {
    if (node.incumbent_objective() < infinity) return;
    for (const Row& cut : family_.find_cuts(node)) {
      CHECK(dot(cut.terms, node.x()) > cut.upper);
      cuts_.push_back(cut);
      node.add_cut(cut, Scope::global);
    }
  }

 private:
  ConicMir family_;
  std::vector<Row>& cuts_;
};

std::vector<Row> root_cuts(const Model& model, ConicMirTargets targets, const char* engine) {
  std::vector<Row> cuts;
  Solver solver(model);
  for (const char* name : {"presolve", "heuristics", "cuts"}) solver.set(name, "off");
  solver.add_separator<Recorder>("recorder", targets, &cuts);
  solver.set("cuts.recorder", "on");
  solver.set("engine", engine);
  solver.set("branching", "most_fractional");
  solver.set("node_limit", "1");
  solver.solve();
  return cuts;
}

constexpr int integers = 3;

/// Three bounded integers and one continuous column, in a cone that holds the origin.
Model random_cone(unsigned seed) {
  Random random(seed);
  Model model;
  std::vector<Variable> x;
  for (int j = 0; j < integers; ++j) {
    const int lower = random.integer(-2, 0);
    x.push_back(model.add_integer(lower, random.integer(1, 3)));
  }
  x.push_back(model.add_variable(-random.thousandths(0, 500), 4.0));
  std::vector<Expression> tail(random.integer(1, 3));
  Expression objective;
  double squares = 0.0;
  for (Expression& entry : tail) {
    entry = random.thousandths(-1500, 1500);
    squares += entry.constant() * entry.constant();
    for (const Variable& each : x) {
      if (random.integer(0, 1) == 0) entry += random.thousandths(-3000, 3000) * each;
    }
  }
  for (int j = 0; j < integers; ++j) objective += random.thousandths(-500, 500) * x[j];
  const Expression head = std::sqrt(squares) + 0.6 + random.integer(0, 1) * x.back();
  model.add(seed % 3 == 0 ? rotated_cone(head, head.constant() / 2.0, tail) : norm(tail) <= head);
  model.minimize(objective + x.back());
  return model;
}

/// Positive inside the problem's only cone, and concave.
double room_in_cone(const Problem& problem, const Vector& x) {
  Vector v = problem.cone_offset;
  for (int i = 0; i < std::ssize(v); ++i) v[i] += dot(problem.cone_rows[i], x);
  const bool rotated = problem.cones[0].kind == ConeKind::rotated;
  double squares = 0.0;
  for (int i = rotated ? 2 : 1; i < std::ssize(v); ++i) squares += v[i] * v[i];
  return (rotated ? std::sqrt(2.0 * v[0] * v[1]) : v[0]) - std::sqrt(squares);
}

/// Appends both ends of the continuous column's feasible interval, for each assignment of the integers from `column`
/// on. A linear cut is violated most at one of them.
void enumerate_extremes(const Problem& problem, int column, Vector x, std::vector<Vector>& points) {
  if (column < integers) {
    for (x[column] = problem.lower[column]; x[column] <= problem.upper[column]; ++x[column]) {
      enumerate_extremes(problem, column + 1, x, points);
    }
    return;
  }
  const auto room = [&](double value) {
    x[column] = value;
    return room_in_cone(problem, x);
  };
  double low = problem.lower[column], high = problem.upper[column];
  while (high - low > 1e-7) {
    const double third = (high - low) / 3.0;
    room(low + third) < room(high - third) ? low += third : high -= third;
  }
  if (room(low) < 0.0) return;
  for (double outside : {problem.lower[column], problem.upper[column]}) {
    double inside = low;
    while (std::abs(outside - inside) > 1e-10) {
      const double middle = (inside + outside) / 2.0;
      (room(middle) >= 0.0 ? inside : outside) = middle;
    }
    x[column] = inside;
    points.push_back(x);
  }
}

TEST_CASE("no cut removes a feasible point of any integer assignment") {
  for (const ConicMirTargets targets : {entries_alone, dual_rows_alone}) {
    int count = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
      CAPTURE(seed);
      const Model model = random_cone(seed);
      const std::vector<Row> cuts = root_cuts(model, targets, seed % 2 == 0 ? "lp" : "ipm");
      if (cuts.empty()) continue;
      std::vector<Vector> points;
      enumerate_extremes(model.problem(), 0, Vector(integers + 1), points);
      REQUIRE(!points.empty());
      for (const Row& cut : cuts) {
        ++count;
        CHECK(std::ranges::all_of(points, [&](const Vector& x) { return dot(cut.terms, x) <= cut.upper + 1e-7; }));
      }
    }
    CHECK(count >= 50);
  }
}

TEST_CASE("a rounded entry stays below the absolute value at integers, with or without bounds") {
  const std::vector<bool> integer{true, true};
  int count = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    const Vector lower{seed % 2 == 0 ? -infinity : -4.0, -4.0}, upper{seed % 2 == 0 ? infinity : 4.0, 4.0};
    const std::vector<Entry> entry{{0, 1.0 * random.integer(1, 3)}, {1, random.thousandths(-4000, 4000)}};
    const Vector x{random.thousandths(-4000, 4000), 4.0 * random.integer(-1, 1)};
    const double offset = random.thousandths(-300, 300) - dot(entry, x);
    AbsoluteMir mir;
    std::int64_t work = 0;
    if (!mir.separate(entry, offset, {lower, upper, integer}, x, work)) continue;
    ++count;
    double excess = -infinity;
    for (int k = 0; k < 81; ++k) {
      const auto [first, second] = std::div(k, 9);
      const Vector z{first - 4.0, second - 4.0};
      excess = std::max(excess, dot(mir.terms(), z) + mir.constant() - std::abs(dot(entry, z) + offset));
    }
    CHECK(excess <= 1e-9);
  }
  CHECK(count >= 500);
}

TEST_CASE("the distance of an integer from 4/3 is rounded to the line through its two nearest values") {
  const Vector lower{-infinity}, upper{infinity}, x{4.0 / 3.0};
  const std::vector<bool> integer{true};
  AbsoluteMir mir;
  std::int64_t work = 0;
  REQUIRE(mir.separate(std::vector<Entry>{{0, 1.0}}, -4.0 / 3.0, {lower, upper, integer}, x, work));
  CHECK(mir.terms()[0].value == doctest::Approx(1.0 / 3.0));
  CHECK(mir.constant() == doctest::Approx(0.0));
}

TEST_CASE("rounded entries prove the distance from the middle of a square to its corners") {
  Model model;
  const Variable x = model.add_integer(-5, 5), y = model.add_integer(-5, 5), distance = model.add_variable();
  model.add(norm({x - 0.5, y - 0.5}) <= distance);
  model.minimize(distance);
  const std::vector<Row> cuts = root_cuts(model, entries_alone, "ipm");
  REQUIRE(!cuts.empty());
  REQUIRE(cuts[0].terms.size() == 1);
  CHECK(cuts[0].upper / cuts[0].terms[0].value == doctest::Approx(std::sqrt(0.5)));
}

TEST_CASE("a dual row of a disc is rounded to a side of its integer hull") {
  Model model;
  const Variable x = model.add_integer(0, 5), y = model.add_integer(0, 5);
  model.add(norm({x, y}) <= 2.7);  // its tangent is x + y <= 3.82
  model.maximize(x + y);
  CHECK(std::ranges::any_of(root_cuts(model, dual_rows_alone, "ipm"), [](const Row& cut) {
    return cut.terms == std::vector<Entry>{{0, 1.0}, {1, 1.0}} && cut.upper == 3.0;
  }));
}

}  // namespace
}  // namespace conecut::cuts
