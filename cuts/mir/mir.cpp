#include "cuts/mir/mir.hpp"

#include <algorithm>
#include <cmath>

#include "cuts/linear/linear_separator.hpp"

namespace conecut::cuts {
namespace {

constexpr double least_fraction = 0.01;   // errors are magnified by up to its inverse
constexpr double largest_quotient = 1e6;  // leaves ten digits for the fraction
constexpr double least_divisor = 1e-4;    // smaller ones would magnify the tolerance on the rows
constexpr double same_divisor = 1e-9;
constexpr double least_improvement = 1.001;
constexpr int most_divisors = 8;
constexpr int most_complementations = 20;
constexpr std::int64_t work_per_rounded_term = 4;

/// std::floor is a library call on the x86-64 baseline, and this is the innermost loop.
double fast_floor(double value) {
  constexpr double all_integers = 0x1p52;
  if (!(std::abs(value) < all_integers)) return value;
  const auto truncated = static_cast<double>(static_cast<std::int64_t>(value));
  return truncated - (truncated > value ? 1.0 : 0.0);
}

}  // namespace

MirFunction::MirFunction(double rhs, double divisor)
    : scale_(1.0 / divisor),
      rhs_(fast_floor(rhs * scale_)),
      fraction_(rhs * scale_ - rhs_),
      slope_(1.0 / (1.0 - fraction_)) {}

bool MirFunction::is_safe() const {
  return fraction_ >= least_fraction && fraction_ <= 1.0 - least_fraction && std::abs(rhs_) <= largest_quotient &&
         scale_ <= 1.0 / least_divisor;
}

double MirFunction::integer(double coefficient) const {
  const double scaled = coefficient * scale_;
  const double floor = fast_floor(scaled);
  // Taken from the ceiling, a tiny negative coefficient keeps its digits. It may be that of a huge row's slack.
  return std::max(floor, floor + 1.0 - (floor + 1.0 - scaled) * slope_);
}

bool MirSearch::separate(MixedRow& row, std::int64_t& work) {
  prepare(row);
  work += work_per_rounded_term * row.size();
  double best_efficacy = least_efficacy;
  double best_divisor = 0.0;
  const auto improves = [&](double divisor) {
    const double depth = efficacy(row, divisor, best_efficacy, work);
    if (depth <= least_improvement * best_efficacy) return false;
    best_efficacy = depth;
    best_divisor = divisor;
    return true;
  };

  for (const double divisor : divisors_) improves(divisor);
  if (best_divisor == 0.0) return false;
  for (const double divisor : {best_divisor / 2, best_divisor / 4, best_divisor / 8}) improves(divisor);
  for (int k = 0; k < std::min(interior_, most_complementations); ++k) {
    Term& term = row.integers[k];
    if (term.range == infinity) continue;
    const double rhs = row.rhs;
    row.complement(term);
    if (improves(best_divisor)) continue;
    row.complement(term);
    row.rhs = rhs;
  }

  const MirFunction function(row.rhs, best_divisor);
  for (Term& term : row.integers) term.coefficient = function.integer(term.coefficient);
  for (Term& term : row.continuous) term.coefficient = function.continuous(term.coefficient);
  row.rhs = function.rhs();
  return true;
}

void MirSearch::prepare(MixedRow& row) {
  const auto is_interior = [](const Term& term) { return term.value > point_tolerance; };
  const auto first = row.integers.begin();
  interior_ = static_cast<int>(std::partition(first, row.integers.end(), is_interior) - first);
  continuous_value_ = continuous_squares_ = 0.0;
  for (const Term& term : row.continuous) {
    continuous_value_ += term.coefficient * term.value;
    continuous_squares_ += term.coefficient * term.coefficient;
  }

  divisors_.clear();
  const auto add_divisor = [this](double divisor) {
    const auto is_same = [divisor](double other) { return std::abs(other - divisor) <= same_divisor * divisor; };
    if (divisor >= least_divisor && std::ranges::none_of(divisors_, is_same)) divisors_.push_back(divisor);
  };
  for (int k = 0; k < interior_ && std::ssize(divisors_) < most_divisors; ++k) {
    add_divisor(std::abs(row.integers[k].coefficient));
  }
  double largest = 0.0;
  for (const Term& term : row.integers) largest = std::max(largest, std::abs(term.coefficient));
  add_divisor(1.0);
  add_divisor(largest);
  add_divisor(largest + 1.0);
}

/// Zero unless it is above `to_beat`. Most divisors fail on the interior terms alone, which are few.
double MirSearch::efficacy(const MixedRow& row, double divisor, double to_beat, std::int64_t& work) const {
  const MirFunction function(row.rhs, divisor);
  work += work_per_rounded_term * (interior_ + 4);
  if (!function.is_safe()) return 0.0;
  double violation = function.continuous(continuous_value_) - function.rhs();
  double squares = function.continuous(function.continuous(continuous_squares_));
  for (int k = 0; k < interior_; ++k) {
    const double a = function.integer(row.integers[k].coefficient);
    violation += a * row.integers[k].value;
    squares += a * a;
  }
  if (violation < least_violation || violation <= to_beat * std::sqrt(squares)) return 0.0;
  for (int k = interior_; k < std::ssize(row.integers); ++k) {
    const double a = function.integer(row.integers[k].coefficient);
    squares += a * a;
  }
  work += work_per_rounded_term * std::ssize(row.integers);
  return squares > 0.0 ? violation / std::sqrt(squares) : 0.0;
}

}  // namespace conecut::cuts
