#include "solver/duals/duals_check.hpp"

#include <algorithm>
#include <cmath>

namespace conecut {
namespace {

// On the equation of a column against its largest term, and on complementarity against the objective's.
constexpr double dual_tolerance = 1e-5;

template <class Visit>
void for_each_dual(Duals& duals, Visit visit) {
  for (auto* list : {&duals.rows, &duals.quadratic_rows, &duals.indicators, &duals.reduced_costs}) {
    std::ranges::for_each(*list, visit);
  }
  for (auto* blocks : {&duals.cones, &duals.norms, &duals.power_cones}) {
    for (std::vector<double>& block : *blocks) std::ranges::for_each(block, visit);
  }
}

/// Infinite when the side that the sign of the dual names is missing.
double dual_times_slack(double dual, double value, double lower, double upper) {
  return dual == 0.0 ? 0.0 : dual * (value - (dual > 0.0 ? lower : upper));
}

/// The objective less each constraint times its dual, at a point.
class Lagrangian {
 public:
  explicit Lagrangian(std::span<const double> x) : x_(x), slopes_(x.size()), scales_(x.size(), 1.0) {}

  /// Returns the size of the objective.
  double add_objective(const Model& model) {
    double size = 1.0;
    for (int j = 0; j < model.num_variables(); ++j) {
      add_slope(j, model.problem().cost[j]);
      size = std::max(size, std::abs(model.problem().cost[j] * x_[j]));
    }
    for (const auto& [first, second, value] : model.extensions().objective_products) {
      add_slope(first, value * x_[second]);
      add_slope(second, value * x_[first]);
    }
    return std::max(size, std::abs(model.objective(x_)));
  }

  /// Zeroes the duals that belong to a missing side.
  void subtract_constraints(const Model& model, Duals& duals) {
    const Problem& problem = model.problem();
    const Extensions& extensions = model.extensions();
    for (int i = 0; i < problem.num_rows(); ++i) {
      subtract_row(problem.rows[i], dot(problem.rows[i], x_), {problem.row_lower[i], problem.row_upper[i]},
                   duals.rows[i]);
    }
    for (auto dual = duals.quadratic_rows.begin(); const QuadraticRow& row : extensions.quadratic_rows) {
      subtract_row(gradient_of(row, x_), value_of(row, x_), {row.lower, row.upper}, *dual++);
    }
    for (auto dual = duals.indicators.begin(); const IndicatorRow& row : extensions.indicators) {
      subtract_row(row.terms, dot(row.terms, x_), {row.lower, row.upper}, *dual++);
    }
    for (auto dual = duals.cones.begin(); const Cone& cone : problem.cones) {
      subtract_cone(problem.cone_rows, problem.cone_offset, cone.start, *dual++);
    }
    for (auto dual = duals.norms.begin(); const NormCone& cone : extensions.norms) {
      subtract_cone(cone.rows, cone.offset, 0, *dual++);
    }
    for (auto dual = duals.power_cones.begin(); const PowerCone& cone : extensions.power_cones) {
      subtract_cone(cone.rows, cone.offset, 0, *dual++);
    }
  }

  /// Takes the slopes that are left as reduced costs. One whose product with its slack would pass `most_product`
  /// becomes zero. Returns whether all of those were negligible.
  bool subtract_bounds(const Problem& settled, double most_product, std::vector<double>& reduced_costs) {
    reduced_costs = slopes_;
    for (int j = 0; j < std::ssize(x_); ++j) {
      const double product = dual_times_slack(slopes_[j], x_[j], settled.lower[j], settled.upper[j]);
      if (product < most_product) {
        record(product);
      } else if (std::abs(slopes_[j]) <= dual_tolerance * scales_[j]) {
        reduced_costs[j] = 0.0;
      } else {
        return false;
      }
    }
    return true;
  }

  /// Of the products of duals and slacks.
  double sum() const { return sum_; }
  double largest() const { return largest_; }

 private:
  void add_slope(int column, double slope) {
    slopes_[column] += slope;
    scales_[column] = std::max(scales_[column], std::abs(slope));
  }

  void record(double product) {
    sum_ += product;
    largest_ = std::max(largest_, product);
  }

  void subtract_row(std::span<const Entry> gradient, double value, Interval sides, double& dual) {
    if (std::isinf(dual > 0.0 ? sides.lower : sides.upper)) dual = 0.0;
    for (const auto& [column, slope] : gradient) add_slope(column, -dual * slope);
    record(dual_times_slack(dual, value, sides.lower, sides.upper));
  }

  void subtract_cone(const SparseRows& rows, std::span<const double> offset, int row, std::span<const double> duals) {
    double product = 0.0;
    for (const double dual : duals) {
      for (const auto& [column, slope] : rows[row]) add_slope(column, -dual * slope);
      product += dual * (offset[row] + dot(rows[row], x_));
      ++row;
    }
    record(product);
  }

  std::span<const double> x_;
  std::vector<double> slopes_;
  std::vector<double> scales_;
  double sum_ = 0.0;
  double largest_ = 0.0;
};

}  // namespace

double value_of(const QuadraticRow& row, std::span<const double> x) {
  double total = dot(row.terms, x);
  for (const auto& [first, second, value] : row.products) total += value * x[first] * x[second];
  return total;
}

std::vector<Entry> gradient_of(const QuadraticRow& row, std::span<const double> x) {
  std::vector<Entry> gradient = row.terms;
  for (const auto& [first, second, value] : row.products) {
    gradient.push_back({first, value * x[second]});
    gradient.push_back({second, value * x[first]});
  }
  normalize(gradient);
  return gradient;
}

bool complete_optimal_duals(const Model& model, const Problem& settled, std::span<const double> x, Duals& duals) {
  Lagrangian lagrangian(x);
  const double most_product = dual_tolerance * lagrangian.add_objective(model);
  lagrangian.subtract_constraints(model, duals);
  return lagrangian.subtract_bounds(settled, most_product, duals.reduced_costs) &&
         lagrangian.largest() <= most_product && std::isfinite(lagrangian.sum());
}

// The weighted sum of the slacks is the same at every point, and would be nonnegative at a feasible one.
bool complete_farkas_ray(const Model& model, const Problem& settled, Duals& ray) {
  double largest = 0.0;
  for_each_dual(ray, [&largest](double dual) { largest = std::max(largest, std::abs(dual)); });
  if (largest == 0.0) return false;
  scale(ray, 1.0 / largest);
  const std::vector<double> origin(model.num_variables());
  Lagrangian lagrangian(origin);
  lagrangian.subtract_constraints(model, ray);
  return lagrangian.subtract_bounds(settled, infinity, ray.reduced_costs) && lagrangian.sum() < 0.0;
}

void scale(Duals& duals, double factor) {
  // Adding zero turns -0 into 0.
  for_each_dual(duals, [factor](double& dual) { dual = factor * dual + 0.0; });
}

}  // namespace conecut
