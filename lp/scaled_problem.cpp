#include "lp/scaled_problem.hpp"

#include "lp/scaling.hpp"

namespace conecut::lp {
namespace {

/// It holds in the caller's scale as well as in ours, down to what rounding allows.
constexpr double usual_primal_tolerance = 1e-7;
constexpr double least_primal_tolerance = 1e-11;
constexpr double usual_dual_tolerance = 1e-8;
/// The relative rounding error of a reduced cost.
constexpr double cost_noise = 1e-15;
/// Bounds may cross by this much through the caller's rounding.
constexpr double crossing_tolerance = 1e-9;
/// Files write a missing bound as a number from this size up.
constexpr double endless = 1e20;

}  // namespace

ScaledProblem::ScaledProblem(const Problem& problem, LimitCheck check)
    : column_lower_(problem.lower),
      column_upper_(problem.upper),
      given_cost_(problem.cost),
      cost_offset_(problem.cost_offset),
      cost_(problem.cost),
      unit_(choose_column_scales(problem.rows, problem.num_columns(), check)) {
  Lists scaled;
  scaled.entries.reserve(problem.rows.nonzeros());
  rows_.entries.reserve(problem.rows.nonzeros());
  for (int i = 0; i < problem.num_rows(); ++i) {
    check.spend(30 + 20 * problem.rows[i].size());
    scaled.append(record_row(problem.rows[i], problem.row_lower[i], problem.row_upper[i]));
  }
  matrix_ = Matrix(std::move(scaled), problem.num_columns(), check);
  scale_costs();
}

bool ScaledProblem::bounds_cross(int variable) const {
  return given_lower(variable) > given_upper(variable) + crossing_tolerance || given_lower(variable) == infinity ||
         given_upper(variable) == -infinity;
}

void ScaledProblem::scale_costs() {
  const double scale = choose_cost_scale(given_cost_, unit_);
  cost_unit_ = 1.0 / scale;
  dual_tolerance_ = usual_dual_tolerance;
  for (int j = 0; j < num_columns(); ++j) {
    cost_[j] = given_cost_[j] * unit_[j] * scale;
    dual_tolerance_ = std::max(dual_tolerance_, cost_noise * std::abs(cost_[j]));
  }
}

/// Returns the scaled entries.
std::span<const Entry> ScaledProblem::record_row(std::span<const Entry> entries, double lower, double upper) {
  // The entries may be those of one of our own rows, so they are copied before anything grows.
  scaled_row_.assign(entries.begin(), entries.end());
  rows_.append(scaled_row_);
  const double scale = choose_row_scale(scaled_row_, unit_);
  for (auto& [j, value] : scaled_row_) value *= unit_[j] * scale;
  unit_.push_back(1.0 / scale);
  row_lower_.push_back(lower);
  row_upper_.push_back(upper);
  return scaled_row_;
}

void ScaledProblem::add_row(std::span<const Entry> entries, double lower, double upper) {
  matrix_.add_row(record_row(entries, lower, upper));
}

void ScaledProblem::remove_rows(std::span<const int> rows, std::span<const int> new_rows) {
  remove_at(row_lower_, rows);
  remove_at(row_upper_, rows);
  remove_at(unit_, rows, num_columns());
  rows_.remove(rows);
  matrix_.remove_rows(rows, new_rows);
}

void ScaledProblem::truncate(int rows) {
  row_lower_.resize(rows);
  row_upper_.resize(rows);
  unit_.resize(num_columns() + rows);
  rows_.truncate(rows);
  matrix_.truncate(rows);
}

double ScaledProblem::lower(int variable) const {
  return given_lower(variable) <= -endless ? -infinity
                                           : std::min(given_lower(variable), given_upper(variable)) / unit_[variable];
}

double ScaledProblem::upper(int variable) const {
  return given_upper(variable) >= endless ? infinity : given_upper(variable) / unit_[variable];
}

double ScaledProblem::primal_tolerance(int variable) const {
  return std::clamp(usual_primal_tolerance / unit_[variable], least_primal_tolerance, usual_primal_tolerance);
}

}  // namespace conecut::lp
