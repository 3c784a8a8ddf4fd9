#include "relaxations/outer/feasibility_problem.hpp"

#include <algorithm>
#include <cmath>

#include "cones/cone_type.hpp"

namespace conecut::bcc {
namespace {

Problem with_elastic_heads(const Problem& problem) {
  Problem elastic = problem;
  std::ranges::fill(elastic.cost, 0.0);
  const int rise = elastic.add_column(1.0, 0.0, infinity);
  elastic.cone_rows = {};
  for (const Cone& cone : problem.cones) {
    for (int i = 0; i < cone.size; ++i) {
      for (const auto& [column, value] : problem.cone_rows[cone.start + i]) elastic.cone_rows.push(column, value);
      const Monotony monotony = ConeShape(problem, cone).monotony(i);
      if (monotony != Monotony::none) elastic.cone_rows.push(rise, monotony == Monotony::rising ? 1.0 : -1.0);
      elastic.cone_rows.finish_row();
    }
  }
  return elastic;
}

}  // namespace

FeasibilityProblem::FeasibilityProblem(const Context& context, Stats& stats)
    : problem_(context.problem), driver_(context, stats) {}

std::span<const double> FeasibilityProblem::cone_duals(std::span<const double> columns) {
  if (!elastic_) elastic_ = with_elastic_heads(problem_);
  for (int j = 0; j < problem_.num_columns(); ++j) {
    if (problem_.integer[j]) elastic_->lower[j] = elastic_->upper[j] = std::round(columns[j]);
  }
  return driver_.solve(*elastic_, {elastic_->lower, elastic_->upper}, {}, infinity, Accuracy::normal).cone_duals;
}

}  // namespace conecut::bcc
