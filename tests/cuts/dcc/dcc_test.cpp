#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "conecut/continuous.hpp"
#include "conecut/solver.hpp"
#include "cuts/dcc/source.hpp"

namespace conecut::cuts::dcc {
namespace {

enum Shape { ellipsoid, paraboloid, cone, hyperboloid, integer_head, switched, shapes };

double uniform(std::mt19937& random, double low, double high) { return low + (high - low) * (random() % 1001) / 1000; }

/// Columns 0 to 2 are integers, 3 to 5 are continuous, and 6 is the cone's head.
Problem random_problem(unsigned seed) {
  std::mt19937 random(seed);
  const auto shape = static_cast<Shape>(seed % shapes);
  const bool is_dense = seed / shapes % 2 == 0;
  const double scale = std::pow(10.0, static_cast<int>(random() % 3) - 1);
  Problem problem;
  for (int j = 0; j < 3; ++j) problem.add_column(uniform(random, 0, 1), 0, shape == switched ? 1 : 2, true);
  for (int j = 0; j < 3; ++j) problem.add_column(uniform(random, -2, 0), 0, 2);
  problem.add_column(1, 0, 100);
  const auto add_entry = [&](std::vector<Entry> terms, double offset) {
    for (Entry& term : terms) term.value *= scale;
    problem.add_cone_row(terms, scale * offset);
  };
  const bool is_rotated = shape == paraboloid || shape == switched;
  if (shape == ellipsoid) {
    add_entry({}, 1.5);
  } else {
    add_entry({{shape == integer_head ? 0 : 6, shape == integer_head ? 0.3 : 1.0}}, shape == integer_head ? 1.2 : 0.0);
  }
  if (is_rotated) add_entry({}, 0.5);
  if (shape == hyperboloid) add_entry({}, 0.3);
  for (int i = shape == switched ? 3 : 0; i < 6; ++i) {
    std::vector<Entry> terms;
    for (int j = shape == switched ? 3 : 0; j < 6; ++j) {
      if (i == j || is_dense) terms.push_back({j, i == j ? uniform(random, 1, 1.5) : uniform(random, -0.2, 0.2)});
    }
    add_entry(terms, uniform(random, -1.2, -0.2));
  }
  problem.finish_cone(is_rotated ? ConeKind::rotated : ConeKind::quadratic);
  for (int j = 0; j < 3 && shape == switched; ++j) problem.add_row({{{j, -2.0}, {j + 3, 1.0}}}, -infinity, 0);
  return problem;
}

/// The least value of a form over the problem, with each assignment of its integers fixed in turn.
double enumerated_minimum(Problem problem, const Affine& form) {
  problem.cost.assign(problem.cost.size(), 0.0);
  for (const auto& [column, value] : form.terms) problem.cost[column] = value;
  const int values = static_cast<int>(problem.upper[0]) + 1;
  double least = infinity;
  for (int code = 0; code < values * values * values; ++code) {
    for (int j = 0, rest = code; j < 3; ++j, rest /= values) problem.lower[j] = problem.upper[j] = rest % values;
    least = std::min(least, ContinuousSolver(Model(problem)).solve().objective.value_or(infinity));
  }
  return least + form.constant;
}

Solver plain_solver(const Model& model) {
  Solver solver(model);
  for (const char* name : {"presolve", "heuristics", "cuts"}) solver.set(name, "off");
  solver.set("branching", "most_fractional");
  return solver;
}

/// The plane that supports a cone where it is nearest to x.
Affine supporting_plane(const Quadric& quadric, std::span<const double> x) {
  const ConeBlock block = cone_of(quadric);
  std::vector<Affine> forms;
  forms.reserve(block.rows.size());
  for (int i = 0; i < block.rows.size(); ++i)
    forms.push_back({{block.rows[i].begin(), block.rows[i].end()}, block.offset[i]});
  if (block.kind == ConeKind::rotated) {
    const Affine difference = forms[0].plus(-1, forms[1]).times(std::sqrt(0.5));
    forms[0] = forms[0].plus(1, forms[1]).times(std::sqrt(0.5));
    forms[1] = difference;
  }
  double length = 1e-12;
  for (std::size_t i = 1; i < forms.size(); ++i) length = std::hypot(length, forms[i].at(x));
  Affine plane = forms[0];
  for (std::size_t i = 1; i < forms.size(); ++i) plane = plane.plus(-forms[i].at(x) / length, forms[i]);
  return plane;
}

/// Collects, for every cut at the root, the plane that cuts off the point.
class Collector final : public Separator {
 public:
  explicit Collector(std::vector<Affine>* planes) : planes_(*planes) {}

  void separate(NodeView& node) override {
    if (node.depth() > 0) return;
    const auto collect = [&](const std::optional<ConicCut>& cut) {
      if (cut && relative_excess(cut->quadric, node.x()) > 1e-4)
        planes_.push_back(supporting_plane(cut->quadric, node.x()));
    };
    const Sources sources = find_sources(node);
    for (const Source& source : sources.cones) {
      collect(source.joint_cut(node));
      for (const Candidate& candidate : node.fractional()) collect(source.cut_on(candidate.column, node));
    }
  }

 private:
  std::vector<Affine>& planes_;
};

TEST_CASE("no integer assignment has a point that violates a disjunctive cut") {
  std::vector<int> counts(shapes);
  for (unsigned seed = 0; seed < 48; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed);
    std::vector<Affine> planes;
    Solver solver = plain_solver(Model(problem));
    solver.add_separator<Collector>("collector", &planes);
    solver.set("cuts.collector", "on");
    solver.set("engine", "ipm");
    solver.set("node_limit", 1);
    solver.solve();
    for (const Affine& plane : planes) CHECK(enumerated_minimum(problem, plane) > -1e-5);
    counts[seed % shapes] += static_cast<int>(planes.size());
  }
  CHECK(std::ranges::min(std::span(counts).first(switched)) >= 4);
}

TEST_CASE("every strategy and order finds the enumerated optimum") {
  const std::vector<const char*> orders{"most_fractional", "highest_cost", "idiosyncratic_risk", "portfolio_risk"};
  for (unsigned seed = 0; seed < 48; ++seed) {
    const Problem problem = random_problem(seed);
    Affine objective;
    for (int j = 0; j < problem.num_columns(); ++j) objective.terms.push_back({j, problem.cost[j]});
    const double optimum = enumerated_minimum(problem, objective);
    for (const std::string strategy : {"auto", "fixed", "improving", "root", "depth", "preprocess"}) {
      for (const std::string engine : {"ipm", "lp"}) {
        INFO(seed, " ", strategy, " ", engine);
        Solver solver = plain_solver(Model(problem));
        solver.set("engine", engine);
        solver.set("cuts.dcc", "on");
        solver.set("cuts.dcc.strategy", strategy);
        solver.set("cuts.dcc.order", orders[seed / (2 * shapes)]);
        CHECK(solver.solve().objective.value_or(infinity) == doctest::Approx(optimum).epsilon(2e-4));
      }
    }
  }
}

TEST_CASE("the cylinder of the thesis's round-lot example is reproduced") {
  Quadric risk{{{{2, 1.0}}}, {.constant = 1.0}, false, {}, {}, 0.0};
  const double pivot = std::sqrt(8.529);
  risk.rest = {{{{0, pivot}, {1, 5.850 / pivot}}}, {{{1, std::sqrt(8.805 - 5.850 * 5.850 / 8.529)}}}};
  std::int64_t work = 1000;
  const Split split{0, 0.0};
  const Quadric exposed = HiddenSquares::of(risk, {true, true, false}, work).value().expose(0).value();
  const Quadric cut = square_cut(exposed, {&split, 1}).value();
  for (const std::vector<double>& x : {std::vector{0.286, 0.0, 0.0}, {1.0, 2.0, 0.0}, {-3.0, 0.5, 0.0}}) {
    double height = -cut.first.at(x);
    for (const Affine& form : cut.rest) height += form.at(x) * form.at(x);
    const double printed = 3.887 * x[0] * x[0] + 2 * 5.850 * x[0] * x[1] + 8.805 * x[1] * x[1] + 4.642 * x[0];
    CHECK(height == doctest::Approx(printed).epsilon(1e-3));
  }
}

TEST_CASE("the cardinality cone has the thesis's parameter, and a quadratic bound becomes linear") {
  const double k = 2.0;
  const Affine radius{.constant = std::sqrt(k)};
  const Quadric ball{radius, radius, true, {}, {{0, 1.0, 0.0}, {1, 1.0, 0.0}, {2, 1.0, 0.0}}, 0.0};
  const double tau = 2.0 * k * (std::sqrt(1.0 - 1.0 / k) - 1.0);
  const double z = 0.3;
  CHECK(std::pow(slice_cut(ball, {0, 0.0}).value().first.along(z), 2) ==
        doctest::Approx(k - (1 + tau) * z * z + tau * z));

  const Quadric bound{{{{0, 1.0}}}, {.constant = 1.0}, false, {{{{1, 1.0}}}}, {}, 0.0};
  const std::vector<Affine> facets = facets_of(slice_cut(bound, {0, 0.0}).value());
  REQUIRE(facets.size() == 2);
  CHECK(facets[0].terms == std::vector<Entry>{{0, 1.0}, {1, -1.0}});
  CHECK(facets[1].terms == std::vector<Entry>{{0, 1.0}, {1, 1.0}});
}

TEST_CASE("a split that misses the apex of a cone gives no cut") {
  const Affine head{{{2, 1.0}}};
  const Split split{0, 1.0};
  CHECK_FALSE(square_cut({head, head, true, {{{{1, 1.0}}}}, {{0, 1.0, 0.5}}, 0.0}, {&split, 1}));
}

TEST_CASE("secants close the root of hyperbolas and of the distance to a cube's centre") {
  Model model;
  Expression cost;
  double optimum = 2.0;
  for (int j = 0; j < 8; ++j) {
    const double demand = 0.1 + 3.7 * j;
    const Variable batches = model.add_integer(0, 50), size = model.add_variable(0);
    model.add(rotated_cone(batches, size, {Expression(std::sqrt(2.0))}));
    cost += batches + demand * size;
    double least = infinity;
    for (int n = 1; n <= 50; ++n) least = std::min(least, n + demand / n);
    optimum += least;
  }
  std::vector<Expression> offsets(16);
  for (Expression& offset : offsets) offset = model.add_binary() - 0.5;
  const Variable distance = model.add_variable();
  model.add(norm(offsets) <= distance);
  model.minimize(cost + distance);
  Solver solver = plain_solver(model);
  solver.set("cuts.dcc", "on");
  solver.set("node_limit", 1);
  CHECK(solver.solve().bound == doctest::Approx(optimum).epsilon(1e-5));
}

}  // namespace
}  // namespace conecut::cuts::dcc
