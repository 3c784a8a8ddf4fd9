// The candidates of a node as arrays of numbers, from which a branching rule can be learnt.

#include <array>
#include <cmath>

#include "bcc/branching/scoring.hpp"
#include "model/size.hpp"

namespace conecut {
namespace {

constexpr std::array<std::string_view, 11> feature_names{
    "fraction",          "distance_to_integer", "is_binary", "cost",       "down_estimate", "up_estimate",
    "down_observations", "up_observations",     "rows",      "tight_rows", "cone_weight"};

constexpr double slack_of_a_tight_row = 1e-6;  // relative to the row's value
constexpr std::int64_t work_per_feature_term = 4;

struct ColumnUse {
  double rows = 0.0;
  double tight_rows = 0.0;
  double cone_squares = 0.0;
};

std::vector<ColumnUse> uses_of_columns(const Problem& problem, std::span<const double> x) {
  std::vector<ColumnUse> uses(problem.num_columns());
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double value = dot(problem.rows[i], x);
    const double slack = std::min(value - problem.row_lower[i], problem.row_upper[i] - value);
    const bool is_tight = slack <= slack_of_a_tight_row * (1.0 + std::abs(value));
    for (const Entry& term : problem.rows[i]) {
      uses[term.index].rows += 1.0;
      uses[term.index].tight_rows += is_tight ? 1.0 : 0.0;
    }
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    for (const auto& [j, a] : problem.cone_rows[i]) uses[j].cone_squares += a * a;
  }
  return uses;
}

}  // namespace

std::span<const std::string_view> CandidateFeatures::names() { return feature_names; }

CandidateFeatures NodeView::candidate_features() {
  CandidateFeatures features;
  if (fractional().empty()) return features;
  const Problem& own = problem();
  const std::vector<ColumnUse> uses = uses_of_columns(own, x());
  charge(work_per_feature_term * size_of(own));
  for (const Candidate& candidate : fractional()) {
    const int j = candidate.column;
    const Pseudocost down = pseudocost(j, Direction::down), up = pseudocost(j, Direction::up);
    const std::array<double, feature_names.size()> row{branching::distance_down(candidate),
                                                       candidate.distance_to_integer,
                                                       own.lower[j] == 0.0 && own.upper[j] == 1.0 ? 1.0 : 0.0,
                                                       own.cost[j],
                                                       down.gain * branching::distance_down(candidate),
                                                       up.gain * branching::distance_up(candidate),
                                                       static_cast<double>(down.observations),
                                                       static_cast<double>(up.observations),
                                                       uses[j].rows,
                                                       uses[j].tight_rows,
                                                       std::sqrt(uses[j].cone_squares)};
    features.values.insert(features.values.end(), row.begin(), row.end());
  }
  return features;
}

StrongBranchingScores NodeView::strong_branching_scores() {
  StrongBranchingScores scores;
  for (const Candidate& candidate : fractional()) {
    const double up = scores.up.emplace_back(should_stop() ? 0.0 : try_branch(candidate, Direction::up));
    const double down = scores.down.emplace_back(should_stop() ? 0.0 : try_branch(candidate, Direction::down));
    scores.score.push_back(branching::product_score(*this, down, up));
  }
  return scores;
}

}  // namespace conecut
