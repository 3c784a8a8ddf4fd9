#include "cuts/linear/probing.hpp"

namespace conecut::cuts {
namespace {

constexpr std::int64_t work_per_compared_column = 2;

BoundChange bound_for(Literal literal) {
  return literal.is_one() ? BoundChange::at_least(literal.column(), 1.0) : BoundChange::at_most(literal.column(), 0.0);
}

/// The bounds of the open trial that are tighter than the root's, but for those of the probed column.
std::vector<BoundChange> tightened_bounds(Round& round, int probed) {
  const auto lower = round.node().lower();
  const auto upper = round.node().upper();
  const ColumnDomains& root = round.domains();
  std::vector<BoundChange> bounds;
  for (int j = 0; j < std::ssize(lower); ++j) {
    if (j == probed) continue;
    if (lower[j] > root.lower[j]) bounds.push_back(BoundChange::at_least(j, lower[j]));
    if (upper[j] < root.upper[j]) bounds.push_back(BoundChange::at_most(j, upper[j]));
  }
  round.charge(work_per_compared_column * std::ssize(lower));
  return bounds;
}

}  // namespace

bool Probing::probe(Round& round, std::vector<Implications>& learnt) {
  NodeView& node = round.node();
  if (node.depth() > 0) return true;
  probed_.resize(node.problem().num_columns());
  for (const Candidate& candidate : node.fractional()) {
    const int column = candidate.column;
    if (probed_[column] || node.lower()[column] != 0.0 || node.upper()[column] != 1.0) continue;
    if (round.is_half_over()) break;
    probed_[column] = true;
    for (const Literal literal : {Literal::of(column, true), Literal::of(column, false)}) {
      node.begin_trial();
      const bool possible = node.tighten(bound_for(literal));
      if (possible) learnt.push_back({literal, tightened_bounds(round, column)});
      node.end_trial();
      if (possible) continue;
      if (!node.tighten(bound_for(literal.negated()))) return false;
      break;
    }
  }
  return true;
}

}  // namespace conecut::cuts
