#include "bcc/branching/risk.hpp"

#include <utility>

#include "bcc/branching/scoring.hpp"
#include "cones/norm_view.hpp"

namespace conecut::branching {
namespace {

// From a cone's entry to the holding that defines it, and on to the integer that switches the holding.
constexpr int inheritance_steps = 2;

double square(double value) { return value * value; }

/// Passes variance through each equation or two-term row in which exactly one column has any.
std::vector<double> inherit(const Problem& problem, const std::vector<double>& variances) {
  std::vector<double> result = variances;
  const auto is_risky = [&](const Entry& entry) { return variances[entry.index] > 0.0; };
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto row = problem.rows[i];
    const bool ties_columns = row.size() == 2 || problem.row_lower[i] == problem.row_upper[i];
    if (!ties_columns || std::ranges::count_if(row, is_risky) != 1) continue;
    const Entry source = *std::ranges::find_if(row, is_risky);
    for (const Entry& entry : row) {
      if (!is_risky(entry)) result[entry.index] += square(entry.value / source.value) * variances[source.index];
    }
  }
  return result;
}

}  // namespace

std::vector<double> column_variances(const Problem& problem) {
  std::vector<double> variances(problem.num_columns());
  for (const Cone& cone : problem.cones) {
    for (int i = norm_of(cone.kind).heads; i < cone.size; ++i) {
      for (const auto& [column, value] : problem.cone_rows[cone.start + i]) variances[column] += square(value);
    }
  }
  for (int step = 0; step < inheritance_steps; ++step) variances = inherit(problem, variances);
  return variances;
}

std::optional<Branching> IdiosyncraticRisk::choose(NodeView& node) {
  if (variances_.empty()) variances_ = column_variances(node.problem());
  return on_highest(node, [this](const Candidate& candidate) {
    return std::pair(variances_[candidate.column], candidate.distance_to_integer);
  });
}

std::vector<Option> PortfolioRisk::options() {
  return {Option::real("far_weight", 2, 0, infinity, "Weight of the farther child's change; the nearer one's is 1.")};
}

PortfolioRisk::PortfolioRisk(const PluginOptions& options) : far_weight_(options.number("far_weight")) {}

std::optional<Branching> PortfolioRisk::choose(NodeView& node) {
  if (variances_.empty()) variances_ = column_variances(node.problem());
  return on_highest(node, [this](const Candidate& candidate) {
    const double near = candidate.distance_to_integer;
    return std::pair(variances_[candidate.column] * (square(near) + far_weight_ * square(1.0 - near)), near);
  });
}

}  // namespace conecut::branching
