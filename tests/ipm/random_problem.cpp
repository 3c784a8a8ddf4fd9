#include "tests/ipm/random_problem.hpp"

#include <cmath>

#include "cones/norm_view.hpp"
#include "instances/random.hpp"

namespace conecut::testing {
namespace {

// Each constraint gets a dual that is complementary to the point, and adds its share to the costs.
class Planter {
 public:
  Planter(const Shape& shape, std::uint64_t seed) : shape_(shape), random_(seed) {}

  Planted plant() {
    for (int j = 0; j < shape_.columns; ++j) add_column(j);
    for (int i = 0; i < shape_.rows; ++i) add_row(shape_.dense_lines && i == 0);
    for (int i = 0; i < shape_.dependent_rows; ++i) add_dependent_equalities();
    for (int k = 0; k < shape_.cones; ++k) add_cone();
    for (int k = 0; k < shape_.dead_cones; ++k) add_dead_cone();
    problem_.cost_offset = number();
    return {problem_, x_, problem_.objective(x_)};
  }

 private:
  struct Sides {
    double lower, upper, dual;
  };

  double number() { return random_.thousandths(-2000, 2000); }
  double positive() { return random_.thousandths(100, 2000); }

  Sides sides_around(double value) {
    const double room = positive(), dual = positive();
    const Sides choices[] = {{value, infinity, dual},       {-infinity, value, -dual},
                             {value, value + room, dual},   {value - room, value + dual, 0.0},
                             {value - room, infinity, 0.0}, {value - room, value, -dual}};
    return choices[random_.integer(0, 5)];
  }

  std::vector<Entry> random_terms(bool full = false) {
    std::vector<Entry> terms(full ? shape_.columns : 3);
    for (int k = 0; k < std::ssize(terms); ++k)
      terms[k] = {full ? k : random_.integer(0, shape_.columns - 1), number()};
    if (shape_.dense_lines) terms.push_back({0, number()});
    normalize(terms);
    return terms;
  }

  void charge(const std::vector<Entry>& terms, double dual) {
    for (const auto& [j, value] : terms) problem_.cost[j] += dual * value;
  }

  void add_column(int j) {
    x_.push_back(number());
    Sides sides = sides_around(x_[j]);
    if (j < shape_.free_columns) sides = {-infinity, infinity, 0.0};
    if (j >= shape_.columns - shape_.fixed_columns) sides = {x_[j], x_[j], number()};
    problem_.add_column(sides.dual, sides.lower, sides.upper);
  }

  void add_row(bool full) {
    const std::vector<Entry> terms = random_terms(full);
    const double value = dot(terms, x_);
    const Sides sides = random_.integer(0, 3) == 0 ? Sides{value, value, number()} : sides_around(value);
    problem_.add_row(terms, sides.lower, sides.upper);
    charge(terms, sides.dual);
  }

  void add_dependent_equalities() {
    const std::vector<Entry> first = random_terms(), second = random_terms();
    std::vector<Entry> sum = first;
    sum.insert(sum.end(), second.begin(), second.end());
    normalize(sum);
    for (const auto& terms : {first, second, sum}) {
      problem_.add_row(terms, dot(terms, x_), dot(terms, x_));
      charge(terms, number());
    }
  }

  void add_cone_entry(double value, double dual) {
    const std::vector<Entry> terms = random_terms();
    problem_.add_cone_row(terms, value - dot(terms, x_));
    charge(terms, dual);
  }

  // The normal at a point of the boundary is that point with its heads reversed and its tail negated.
  void add_cone() {
    const int heads = norm_of(shape_.kind).heads;
    std::vector<double> v(shape_.cone_size);
    for (int k = heads; k < shape_.cone_size; ++k) v[k] = number();
    const double tail = length(v);
    v[0] = heads == 1 ? tail : positive();
    if (heads == 2) v[1] = tail * tail / (2.0 * v[0]);
    const bool active = random_.integer(0, 2) > 0;
    const double weight = active ? positive() : 0.0;
    for (int k = 0; k < heads; ++k) add_cone_entry(active ? v[k] : v[k] + positive(), weight * v[heads - 1 - k]);
    for (int k = heads; k < shape_.cone_size; ++k) add_cone_entry(v[k], -weight * v[k]);
    problem_.finish_cone(shape_.kind);
  }

  void add_dead_cone() {
    x_.push_back(0.0);
    const std::vector<Entry> head{{problem_.add_column(number(), 0.0, 0.0), 1.0}};
    problem_.add_cone_row(head, 0.0);
    if (shape_.kind == ConeKind::rotated) add_cone_entry(positive(), 0.0);
    add_cone_entry(0.0, number());
    problem_.finish_cone(shape_.kind);
  }

  Shape shape_;
  instances::Random random_;
  Problem problem_;
  std::vector<double> x_;
};

}  // namespace

const std::vector<Shape>& shapes() {
  static const std::vector<Shape> all{
      {.name = "linear"},
      {.name = "more rows than columns", .columns = 8, .rows = 40},
      {.name = "small cones", .cones = 12},
      {.name = "large cones", .columns = 60, .cones = 2, .cone_size = 50},
      {.name = "rotated cones", .cones = 9, .cone_size = 4, .kind = ConeKind::rotated},
      {.name = "free columns", .rows = 20, .cones = 4, .free_columns = 10},
      {.name = "dense lines", .columns = 120, .rows = 60, .cones = 8, .dense_lines = true},
      {.name = "dependent equalities", .cones = 3, .dependent_rows = 3},
      {.name = "fixed columns", .cones = 5, .fixed_columns = 12},
      {.name = "dead cones", .cones = 3, .dead_cones = 3},
      {.name = "dead rotated cones", .cones = 3, .kind = ConeKind::rotated, .dead_cones = 3},
  };
  return all;
}

Planted planted_problem(const Shape& shape, std::uint64_t seed) { return Planter(shape, seed).plant(); }

Problem made_infeasible(const Planted& planted, double margin) {
  Problem problem = planted.problem;
  std::vector<Entry> costs(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) costs[j] = {j, problem.cost[j]};
  normalize(costs);
  problem.add_row(costs, -infinity, planted.optimum - problem.cost_offset - margin);
  return problem;
}

Problem made_unbounded(const Planted& planted) {
  const Problem& original = planted.problem;
  Problem problem = original;
  const int column = problem.add_column(-1.0, 0.0, infinity);
  problem.rows.truncate(0);
  for (int i = 0; i < original.num_rows(); ++i) {
    for (const auto& [j, value] : original.rows[i]) problem.rows.push(j, value);
    if (original.row_upper[i] == infinity) problem.rows.push(column, 1.0);
    if (original.row_lower[i] == -infinity) problem.rows.push(column, -1.0);
    problem.rows.finish_row();
  }
  problem.cone_rows.truncate(0);
  for (const Cone& cone : original.cones) {
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      for (const auto& [j, value] : original.cone_rows[i]) problem.cone_rows.push(j, value);
      if (i == cone.start && cone.kind == ConeKind::quadratic) problem.cone_rows.push(column, 1.0);
      problem.cone_rows.finish_row();
    }
  }
  return problem;
}

}  // namespace conecut::testing
