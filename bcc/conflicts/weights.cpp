#include "bcc/conflicts/weights.hpp"

#include <cmath>

namespace conecut::bcc {
namespace {

constexpr double growth_of_bump = 1.002;  // for each clause, so the last 500 or so count
constexpr double largest_bump = 1e50;
constexpr double base_activity = 0.2;  // of the average
constexpr double exponent_when_all_idle = 3;
constexpr double idle_gain = 1e-6;  // relative

}  // namespace

void ConflictWeights::add_clause(std::span<const BoundChange> clause) {
  if (clause.empty()) return;
  bump_ *= growth_of_bump;
  total_ += bump_;
  for (const BoundChange& bound : clause) activities_[bound.column] += bump_ / static_cast<double>(clause.size());
  if (bump_ < largest_bump) return;
  for (double& activity : activities_) activity /= bump_;
  total_ /= bump_;
  bump_ = 1.0;
}

void ConflictWeights::add_branching(double parent_objective, double objective) {
  ++branchings_;
  if (objective - parent_objective <= idle_gain * std::abs(parent_objective)) ++idle_branchings_;
}

double ConflictWeights::of(int column) const {
  if (total_ == 0.0) return 1.0;
  const double activity = (base_activity + activities_[column] * integers_ / total_) / (base_activity + 1.0);
  return std::pow(activity, exponent_when_all_idle * idle_branchings_ / branchings_);
}

}  // namespace conecut::bcc
