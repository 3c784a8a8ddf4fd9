#include "cuts/mir/generator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::cuts {
namespace {

constexpr std::int64_t work_per_row = 100;
constexpr std::int64_t work_per_substituted_term = 20;
constexpr std::int64_t work_per_covered_term = 15;
constexpr std::int64_t work_per_restored_term = 6;

bool has_fractional_term(const MixedRow& row) {
  return std::ranges::any_of(row.integers, [](const Term& term) {
    return term.value > point_tolerance && std::abs(term.value - std::rint(term.value)) > point_tolerance;
  });
}

}  // namespace

bool CutGenerator::cut_from_inequality(std::span<const Entry> terms, double sign, Round& round) {
  round.charge(work_per_row + work_per_substituted_term * std::ssize(terms));
  return !round.is_stopped() && substitution_.apply(terms, sign, base_) && cut_from_row(base_, round);
}

bool CutGenerator::cut_from_equation(std::span<const Entry> terms, Round& round) {
  const bool from_first_half = cut_from_inequality(terms, 1.0, round);
  return cut_from_inequality(terms, -1.0, round) || from_first_half;
}

bool CutGenerator::cut_from_row(const MixedRow& row, Round& round) {
  if (!has_fractional_term(row)) return false;
  best_efficacy_ = 0.0;
  round.charge(try_methods(row));
  if (best_efficacy_ < least_efficacy) return false;
  round.charge(work_per_restored_term * substitution_.undo(best_, cut_));
  return round.offer(cut_);
}

/// Leaves the deepest in best_, and returns the work done.
std::int64_t CutGenerator::try_methods(const MixedRow& row) {
  std::int64_t work = 0;
  if (methods_.knapsack_cover) {
    trial_ = row;
    if (knapsack_cover_.separate(trial_, work)) keep_trial_if_deeper();
  }
  if (methods_.mixed_cover) {
    trial_ = row;
    work += work_per_covered_term * row.size();
    if (choose_cover(trial_) && mixed_cover_.prepare(trial_)) {
      mixed_cover_.apply(trial_);
      keep_trial_if_deeper();
    }
  }
  if (methods_.mir) {
    trial_ = row;
    if (mir_.separate(trial_, work)) keep_trial_if_deeper();
  }
  return work;
}

void CutGenerator::keep_trial_if_deeper() {
  const double depth = trial_.efficacy();
  if (depth <= best_efficacy_) return;
  best_efficacy_ = depth;
  std::swap(best_, trial_);
}

}  // namespace conecut::cuts
