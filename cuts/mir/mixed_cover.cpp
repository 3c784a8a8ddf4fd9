#include "cuts/mir/mixed_cover.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "cuts/linear/round.hpp"

namespace conecut::cuts {
namespace {

// A smaller excess, relative to the row, could be made of the feasibility tolerance.
constexpr double least_relative_excess = 1e-5;

double least_excess(const MixedRow& row) {
  double largest = 1.0;
  for (const Term& term : row.integers) largest = std::max(largest, std::abs(term.coefficient));
  return least_relative_excess * largest;
}

}  // namespace

bool choose_cover(MixedRow& row) {
  const auto at_one = [](const Term& term) { return term.value >= 1.0 - point_tolerance; };
  for (Term& term : row.integers) {
    if (!term.is_binary()) continue;
    const bool in_cover = term.coefficient > 0.0 ? at_one(term) : term.value <= point_tolerance;
    if (in_cover != (term.coefficient < 0.0)) row.complement(term);
  }
  const auto first = row.integers.begin();
  const auto last = std::partition(first, row.integers.end(),
                                   [](const Term& term) { return term.is_binary() && term.value > point_tolerance; });
  // Greedily, by the violation lost for each unit of weight.
  std::sort(first, last, [](const Term& a, const Term& b) {
    return (1.0 - a.value) / a.coefficient < (1.0 - b.value) / b.coefficient;
  });
  const double needed = least_excess(row);
  auto next = first;
  for (; next != last && row.rhs > -needed; ++next) row.complement(*next);
  if (next == first || row.rhs > -needed) return false;

  std::sort(first, next, [](const Term& a, const Term& b) { return a.value > b.value; });
  for (auto member = first; member != next; ++member) {
    if (row.rhs - member->coefficient <= -needed) row.complement(*member);
  }
  return true;
}

bool MixedCover::prepare(const MixedRow& row) {
  excess_ = -row.rhs;
  supplies_.clear();
  if (excess_ < least_excess(row)) return false;
  for (const Term& term : row.integers) {
    if (term.is_binary() && -term.coefficient > excess_) supplies_.push_back(-term.coefficient);
  }
  std::ranges::sort(supplies_, std::greater{});
  std::partial_sum(supplies_.begin(), supplies_.end(), supplies_.begin());
  return !supplies_.empty();
}

double MixedCover::lifted(double coefficient) const {
  const auto last_used = std::lower_bound(supplies_.begin(), supplies_.end() - 1, coefficient);
  return excess_ * (last_used - supplies_.begin()) + std::max(coefficient + excess_ - *last_used, 0.0);
}

void MixedCover::apply(MixedRow& row) const {
  for (Term& term : row.integers) {
    if (term.coefficient > 0.0) {
      term.coefficient = lifted(term.coefficient);
    } else if (term.is_binary()) {
      term.coefficient = std::max(term.coefficient, -excess_);
    }
    term.coefficient /= excess_;
  }
  for (Term& term : row.continuous) term.coefficient /= excess_;
  row.rhs = -1.0;
}

}  // namespace conecut::cuts
