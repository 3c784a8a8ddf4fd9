#include "cuts/mir/covers.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>

#include "cuts/linear/linear_separator.hpp"

namespace conecut::cuts {
namespace {

// A smaller excess, relative to the row, could be made of the feasibility tolerance.
constexpr double least_relative_excess = 1e-5;

double least_excess(const MixedRow& row) {
  double largest = 1.0;
  for (const Term& term : row.integers) largest = std::max(largest, std::abs(term.coefficient));
  return least_relative_excess * largest;
}

constexpr int largest_table = 2000;         // lifting down can make the coefficients grow geometrically
constexpr double capacity_margin = 1e-6;    // relative to the largest weight: a set that fits within tolerance fits
constexpr std::int64_t work_per_item = 40;  // for sorting

enum class Stage { seed, fractional, at_one, at_zero };

/// For a term as choose_cover leaves it.
Stage stage_of(const Term& term) {
  const bool at_anchor = term.value <= point_tolerance;
  if (term.coefficient < 0.0) return at_anchor ? Stage::at_one : Stage::seed;
  return at_anchor ? Stage::at_zero : Stage::fractional;
}

/// Puts all other terms at the bound that leaves the most room. Returns false if one of those is infinite.
bool relax_to_binaries(MixedRow& row) {
  for (const Term& term : row.continuous) row.rhs -= term.coefficient * term.range;
  for (const Term& term : row.integers) {
    if (!term.is_binary() && term.coefficient < 0.0) row.rhs -= term.coefficient * term.range;
  }
  row.continuous.clear();
  std::erase_if(row.integers, [](const Term& term) { return !term.is_binary(); });
  return row.rhs < infinity;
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

bool KnapsackCover::separate(MixedRow& row, std::int64_t& work) {
  work += row.size();
  if (!relax_to_binaries(row) || !choose_cover(row)) return false;
  work += work_per_item * row.size();
  std::ranges::sort(row.integers, {}, [](const Term& term) {
    const Stage stage = stage_of(term);
    return std::tuple(stage, stage == Stage::fractional ? -term.value : -std::abs(term.coefficient), term.quantity);
  });

  // The inequality so far is (sum of values) <= limit, for the items that fit into the capacity.
  double capacity = row.rhs;
  double largest_weight = 1.0;
  int limit = -1;
  for (const Term& term : row.integers) {
    largest_weight = std::max(largest_weight, std::abs(term.coefficient));
    if (stage_of(term) != Stage::seed) continue;
    capacity -= term.coefficient;
    ++limit;
  }
  capacity += capacity_margin * largest_weight;
  if (limit < 0 || capacity < 0.0) return false;

  least_weight_.assign(1, 0.0);
  double activity = 0.0;
  for (Term& term : row.integers) {
    const Stage stage = stage_of(term);
    if (stage == Stage::at_zero && activity <= limit + least_efficacy) return false;
    if (term.coefficient < 0.0) row.complement(term);
    const double weight = term.coefficient;
    int value = 1;
    if (stage == Stage::at_one) {
      capacity += weight;
      value = std::max(greatest_value(capacity) - limit, 0);
      limit += value;
    } else if (stage != Stage::seed) {
      value = weight > capacity ? limit : limit - greatest_value(capacity - weight);
    }
    add_item(weight, value, stage == Stage::at_zero ? limit : largest_table);
    if (std::ssize(least_weight_) > largest_table) return false;
    work += value > 0 ? std::ssize(least_weight_) : 0;
    term.coefficient = value;
    activity += value * term.value;
  }
  row.rhs = limit;
  return activity > limit + least_efficacy;
}

int KnapsackCover::greatest_value(double capacity) const {
  return static_cast<int>(std::ranges::upper_bound(least_weight_, capacity) - least_weight_.begin()) - 1;
}

void KnapsackCover::add_item(double weight, int value, int most_needed) {
  if (value == 0) return;
  const int top = std::min(static_cast<int>(least_weight_.size()) - 1 + value, most_needed);
  least_weight_.resize(top + 1, infinity);
  for (int v = top; v > 0; --v) {
    least_weight_[v] = std::min(least_weight_[v], least_weight_[std::max(v - value, 0)] + weight);
  }
}

}  // namespace conecut::cuts
