#include "bcc/domain/logic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/logic.hpp"
#include "model/assertion.hpp"
#include "model/interval.hpp"
#include "presolve/numerics.hpp"

namespace conecut::bcc {
namespace {

constexpr double error_of_a_bound = 1e-7, rounding_of_a_bound = 1e-12;
constexpr std::int64_t work_per_entry = 20;

double reach_of(double value) { return error_of_a_bound + rounding_of_a_bound * std::abs(value); }

double value_within(const Domain& domain, std::span<const double> x, int column) {
  const double value = x.empty() || !std::isfinite(x[column]) ? 0.0 : x[column];
  return std::clamp(value, domain.lower()[column], domain.upper()[column]);
}

double distance_to(std::span<const BoundChange> child, const Domain& domain, std::span<const double> x) {
  double sum = 0.0;
  for (const auto& [column, side, value] : child)
    sum += std::max((side == Side::lower ? 1.0 : -1.0) * (value - value_within(domain, x, column)), 0.0);
  return sum;
}

}  // namespace

std::vector<BoundChange> bounds_for(Entry term, Interval range, const Problem& problem) {
  Interval bounds = range / term.value;
  if (problem.integer[term.index]) bounds = integer_hull(bounds, constraints::least_nonzero);
  std::vector<BoundChange> changes;
  if (bounds.lower > -infinity) changes.push_back(BoundChange::at_least(term.index, bounds.lower + 0.0));
  if (bounds.upper < infinity) changes.push_back(BoundChange::at_most(term.index, bounds.upper + 0.0));
  return changes;
}

BoundChange within_reach(BoundChange change, const Domain& domain) {
  const double other = domain.bound(change.column, opposite(change.side));
  const double crossing = change.side == Side::lower ? change.value - other : other - change.value;
  if (crossing > 0.0 && crossing <= std::min(reach_of(other), 0.5)) change.value = other;
  return change;
}

Logic::Logic(const Problem& problem) : problem_(problem) {
  for (const Cone& cone : problem.cones) {
    const std::optional<LogicView> logic = as_logic(problem, cone);
    if (!logic || !logic->is_enforced()) continue;
    blocks_.push_back({&logic->handler(), cone});
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      CONECUT_ASSERT(problem.cone_rows[i].size() <= 1);
      for (const Entry& term : problem.cone_rows[i]) columns_.push_back(term.index);
    }
  }
}

std::int64_t Logic::work() const { return work_per_entry * std::ssize(columns_); }

void Logic::impose_on(Domain& domain) const {
  for (const int column : columns_) domain.impose(column);
}

std::optional<Logic::Children> Logic::branch(const Domain& domain, std::span<const double> x,
                                             double least_violation) const {
  std::optional<Children> best;
  std::vector<double> v;
  for (const Block& block : blocks_) {
    evaluate(block, domain, x, v);
    const double violation = block.handler->violation(v);
    if (violation <= least_violation) continue;
    std::optional<Children> children = children_of(block, domain, v);
    if (!children) continue;
    if (children->size() < 2) return children;  // the tree does not grow
    best = std::move(children);
    least_violation = violation;
  }
  return best;
}

bool Logic::settle(int constraint, Domain& domain, std::span<const double> x) const {
  const Block& block = blocks_[constraint];
  bool had_choice = false;
  for (std::vector<double> v; !domain.empty();) {
    evaluate(block, domain, x, v);
    const std::optional<Children> children = children_of(block, domain, v);
    if (!children) break;
    had_choice = had_choice || children->size() > 1;
    const auto nearest =
        std::ranges::min_element(*children, {}, [&](const auto& child) { return distance_to(child, domain, x); });
    if (nearest == children->end()) {
      domain.make_empty();
    } else {
      for (const BoundChange& change : *nearest) domain.tighten(within_reach(change, domain));
    }
  }
  return had_choice;
}

void Logic::evaluate(const Block& block, const Domain& domain, std::span<const double> x,
                     std::vector<double>& v) const {
  v.clear();
  for (int i = block.cone.start; i < block.cone.start + block.cone.size; ++i) {
    v.push_back(problem_.cone_offset[i]);
    for (const auto& [column, value] : problem_.cone_rows[i]) v.back() += value * value_within(domain, x, column);
  }
}

/// Nothing if the constraint holds all over the domain.
std::optional<Logic::Children> Logic::children_of(const Block& block, const Domain& domain,
                                                  std::span<const double> v) const {
  constraints::Ranges ranges;
  for (int i = block.cone.start; i < block.cone.start + block.cone.size; ++i) {
    // An end at which changes_for() would leave the bound as it is counts as zero, so that each child moves one.
    const auto is_zero_at = [&](Side side) {
      const auto terms = problem_.cone_rows[i];
      if (terms.empty()) return std::abs(problem_.cone_offset[i]) <= constraints::least_nonzero;
      const auto [column, value] = terms[0];
      const double zero = -problem_.cone_offset[i] / value;
      const double reach = problem_.integer[column] ? constraints::least_nonzero : reach_of(zero);
      return std::abs(domain.bound(column, value > 0.0 ? side : opposite(side)) - zero) <= reach;
    };
    const Interval range = range_over(problem_.cone_rows[i], problem_.cone_offset[i], [&](int j) {
      return Interval{domain.lower()[j], domain.upper()[j]};
    });
    ranges.push_back({is_zero_at(Side::lower) ? 0.0 : range.lower, is_zero_at(Side::upper) ? 0.0 : range.upper});
  }
  const std::vector<constraints::Ranges> boxes = block.handler->branch(v, ranges);
  if (boxes.empty()) return std::nullopt;
  Children children;
  for (const constraints::Ranges& box : boxes) {
    std::optional<std::vector<BoundChange>> changes = changes_for(block, box, domain);
    if (changes && changes->empty()) return std::nullopt;
    if (changes) children.push_back(std::move(*changes));
  }
  return children;
}

/// Nothing if the box misses the domain.
std::optional<std::vector<BoundChange>> Logic::changes_for(const Block& block, const constraints::Ranges& box,
                                                           const Domain& domain) const {
  std::vector<BoundChange> changes;
  for (int k = 0, i = block.cone.start; k < block.cone.size; ++k, ++i) {
    const Interval range = presolve::shifted(box[k], -problem_.cone_offset[i]);
    if (problem_.cone_rows[i].empty()) {
      if (std::max(range.lower, -range.upper) > constraints::least_nonzero) return std::nullopt;
      continue;
    }
    for (BoundChange change : bounds_for(problem_.cone_rows[i][0], range, problem_)) {
      change = within_reach(change, domain);
      if (domain.implies(change)) continue;
      if (change.value > domain.upper()[change.column] || change.value < domain.lower()[change.column])
        return std::nullopt;
      changes.push_back(change);
    }
  }
  return changes;
}

}  // namespace conecut::bcc
