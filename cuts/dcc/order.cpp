#include "cuts/dcc/order.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "cones/norm_view.hpp"

namespace conecut::cuts::dcc {
namespace {

constexpr double far_weight = 2.0;  // as in the branching rule portfolio_risk

std::vector<double> variances_of(const Problem& problem) {
  std::vector<double> variances(problem.num_columns());
  for (const Cone& cone : problem.cones) {
    for (int i = norm_of(cone.kind).heads; i < cone.size; ++i) {
      for (const auto& [column, value] : problem.cone_rows[cone.start + i]) variances[column] += value * value;
    }
  }
  return variances;
}

/// The sizes of the costs. Where no integer column has one, returns are a constraint: the rows' coefficients serve.
std::vector<double> returns_of(const Problem& problem) {
  std::vector<double> returns(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) returns[j] = problem.integer[j] ? std::abs(problem.cost[j]) : 0.0;
  if (std::ranges::max(returns) > 0.0) return returns;
  for (int i = 0; i < problem.num_rows(); ++i) {
    double largest = 0.0;
    for (const Entry& term : problem.rows[i]) largest = std::max(largest, std::abs(term.value));
    for (const auto& [column, value] : problem.rows[i]) returns[column] += std::abs(value) / largest;
  }
  return returns;
}

}  // namespace

Option Order::option() {
  return Option::choice("order", "most_fractional",
                        {"most_fractional", "highest_cost", "idiosyncratic_risk", "portfolio_risk"},
                        "Which column gets a disjunctive cut first, in the strategies fixed and improving.");
}

Order::Order(const PluginOptions& options) {
  const std::vector<std::string> names = option().choices;
  rule_ = static_cast<Rule>(std::ranges::find(names, options.text("order")) - names.begin());
}

std::vector<int> Order::columns(const NodeView& node) {
  weights_ = rule_ == Rule::highest_cost ? returns_of(node.problem()) : variances_of(node.problem());
  std::vector<Candidate> candidates(node.fractional().begin(), node.fractional().end());
  std::ranges::stable_sort(candidates, std::greater(), [this](const Candidate& c) { return score(c); });
  std::vector<int> columns(candidates.size());
  std::ranges::transform(candidates, columns.begin(), &Candidate::column);
  return columns;
}

double Order::score(const Candidate& candidate) const {
  const double near = candidate.distance_to_integer;
  if (rule_ == Rule::most_fractional) return near;
  const double weight = weights_[candidate.column];
  return rule_ == Rule::portfolio_risk ? weight * (near * near + far_weight * (1.0 - near) * (1.0 - near)) : weight;
}

}  // namespace conecut::cuts::dcc
