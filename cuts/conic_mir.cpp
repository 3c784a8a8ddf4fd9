#include "cuts/conic_mir.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cones/norm_view.hpp"
#include "cuts/linear/linear_separator.hpp"
#include "cuts/sums.hpp"

namespace conecut::cuts {
namespace {

constexpr int most_conic_divisors = 6;
constexpr double least_gain = 1e-3;  // of the divisor; less could be rounding error
constexpr double most_steps = 1e6;   // of the divisor in any one number, so that its fraction can be trusted
constexpr std::int64_t work_per_term = 8;

double fraction_of(double value) { return value - std::floor(value); }

double rounded_coefficient(double a, bool integer, double divisor, double f) {
  return integer ? divisor * conic_mir_function(a / divisor, f) : -std::abs(a);
}

constexpr std::int64_t work_per_cone_term = 10;
constexpr double shortest_tail = 1e-9;  // a shorter one has no direction to speak of

/// 2 u v >= ||w||^2 is the quadratic cone of (u + v) / sqrt(2), (u - v) / sqrt(2) and w.
ConeBlock as_quadratic(const Problem& problem, const Cone& cone) {
  ConeBlock block;
  int row = cone.start;
  if (norm_of(cone.kind).is_rotated()) {
    constexpr double scale = std::numbers::sqrt2 / 2.0;
    for (const double sign : {1.0, -1.0}) {
      std::vector<Entry> terms;
      for (const auto& [column, a] : problem.cone_rows[row]) terms.push_back({column, scale * a});
      for (const auto& [column, a] : problem.cone_rows[row + 1]) terms.push_back({column, sign * scale * a});
      normalize(terms);
      block.rows.append(terms);
      block.offset.push_back(scale * (problem.cone_offset[row] + sign * problem.cone_offset[row + 1]));
    }
    row += 2;
  }
  for (; row < cone.start + cone.size; ++row) {
    block.rows.append(problem.cone_rows[row]);
    block.offset.push_back(problem.cone_offset[row]);
  }
  return block;
}

template <class Predicate>
bool has_column(const SparseRows& rows, int start, int size, Predicate predicate) {
  for (int row = start; row < start + size; ++row) {
    if (std::ranges::any_of(rows[row], predicate, &Entry::index)) return true;
  }
  return false;
}

std::vector<ConeBlock> cones_with_integers(const Problem& problem) {
  std::vector<ConeBlock> blocks;
  for (const Cone& cone : problem.cones) {
    if (has_column(problem.cone_rows, cone.start, cone.size, [&](int column) { return problem.integer[column]; })) {
      blocks.push_back(as_quadratic(problem, cone));
    }
  }
  return blocks;
}

double entry_at(const ConeBlock& cone, int entry, std::span<const double> x) {
  return dot(cone.rows[entry], x) + cone.offset[entry];
}

}  // namespace

double conic_mir_function(double a, double f) {
  const double whole = std::floor(a), rest = a - whole;
  return (1.0 - 2.0 * f) * whole + (rest < f ? -rest : rest - 2.0 * f);
}

bool AbsoluteMir::separate(std::span<const Entry> entry, double offset, const ColumnDomains& domains,
                           std::span<const double> x, std::int64_t& work) {
  work += work_per_term * std::ssize(entry);
  if (!shift(entry, offset, domains, x)) return false;
  double best = std::abs(dot(entry, x) + offset), best_divisor = 0.0;
  int tried = 0;
  for (const Shifted& term : shifted_) {
    if (!term.integer || std::abs(term.distance - std::rint(term.distance)) <= point_tolerance) continue;
    work += work_per_term * std::ssize(entry);
    const double divisor = std::abs(term.coefficient), value = value_with(divisor);
    if (value > best + least_gain * divisor) {
      best = value;
      best_divisor = divisor;
    }
    if (++tried == most_conic_divisors) break;
  }
  if (best_divisor > 0.0) build(best_divisor);
  return best_divisor > 0.0;
}

/// Measures each column from its nearer bound. Returns false if a continuous column has none.
bool AbsoluteMir::shift(std::span<const Entry> entry, double offset, const ColumnDomains& domains,
                        std::span<const double> x) {
  shifted_.clear();
  CompensatedSum target(-offset);
  for (const auto& [column, a] : entry) {
    const bool integer = domains.integer[column];
    const double lower = integer ? std::floor(domains.lower[column]) : domains.lower[column];
    const double upper = integer ? std::ceil(domains.upper[column]) : domains.upper[column];
    const double direction = x[column] - lower <= upper - x[column] ? 1.0 : -1.0;
    const double bound = direction > 0.0 ? lower : upper;
    const bool free = std::abs(bound) > most_steps;
    if (free && !integer) return false;
    const double origin = free ? 0.0 : bound;
    target.add(-a * origin);
    shifted_.push_back({column, direction * a, origin, direction, direction * (x[column] - origin), integer, free});
  }
  target_ = target.value();
  return true;
}

/// The rounded function at the point; minus infinity if the divisor is not safe.
double AbsoluteMir::value_with(double divisor) const {
  if (!(std::abs(target_) <= most_steps * divisor)) return -infinity;
  const double f = fraction_of(target_ / divisor);
  double value = -rounded_coefficient(target_, true, divisor, f);
  for (const Shifted& term : shifted_) {
    if (std::abs(term.coefficient) * (1.0 + std::abs(term.origin)) > most_steps * divisor) return -infinity;
    // The function is linear on the integers alone, so only there may a distance be negative.
    if (term.free && fraction_of(term.coefficient / divisor) != 0.0) return -infinity;
    value += rounded_coefficient(term.coefficient, term.integer, divisor, f) * term.distance;
  }
  return value;
}

void AbsoluteMir::build(double divisor) {
  const double f = fraction_of(target_ / divisor);
  CompensatedSum constant(-rounded_coefficient(target_, true, divisor, f));
  terms_.clear();
  for (const Shifted& term : shifted_) {
    const double a = term.direction * rounded_coefficient(term.coefficient, term.integer, divisor, f);
    terms_.push_back({term.column, a});
    constant.add(-a * term.origin);
  }
  constant_ = constant.value();
}

void ConicMir::search(Round& round) {
  if (!cones_) {
    cones_ = cones_with_integers(round.node().problem());
    round.charge(work_per_cone_term * round.node().problem().cone_rows.nonzeros());
  }
  if (cones_->empty()) return;
  raised_.assign(round.x().begin(), round.x().end());
  for (const Candidate& candidate : round.node().fractional()) raised_[candidate.column] = std::ceil(candidate.value);
  const auto is_fractional = [&](int column) { return raised_[column] != round.x()[column]; };

  bool has_snapshot = false;
  for (const ConeBlock& cone : *cones_) {
    if (round.is_over()) return;
    round.charge(cone.rows.nonzeros());
    if (!has_column(cone.rows, 0, cone.rows.size(), is_fractional)) continue;
    if (targets_.entries) round_entries(cone, round);
    if (!targets_.dual_rows) continue;
    if (!has_snapshot) snapshot_.take(round);
    has_snapshot = true;
    round_dual_row(cone, round.x(), round);
    // If the cone is a knapsack, the raised point is a cover, and its tangent is the row that it violates most.
    round_dual_row(cone, raised_, round);
  }
}

/// A rounded entry is below |w_i| at every feasible point and positive at this one, so it may stand in the tangent.
void ConicMir::round_entries(const ConeBlock& cone, Round& round) {
  begin_tangent(round);
  bool has_rounded = false;
  for (int i = 1; i < cone.rows.size(); ++i) {
    if (round.is_over()) return;
    std::int64_t work = work_per_cone_term * std::ssize(cone.rows[i]);
    if (absolute_.separate(cone.rows[i], cone.offset[i], round.domains(), round.x(), work)) {
      add_to_tangent(absolute_.terms(), absolute_.constant(), dot(absolute_.terms(), round.x()) + absolute_.constant());
      has_rounded = true;
    } else {
      add_to_tangent(cone.rows[i], cone.offset[i], entry_at(cone, i, round.x()));
    }
    round.charge(work);
  }
  if (!has_rounded) return;
  finish_tangent(cone);
  round.offer(tangent_);
}

void ConicMir::round_dual_row(const ConeBlock& cone, std::span<const double> point, Round& round) {
  round.charge(work_per_cone_term * cone.rows.nonzeros());
  begin_tangent(round);
  for (int i = 1; i < cone.rows.size(); ++i) add_to_tangent(cone.rows[i], cone.offset[i], entry_at(cone, i, point));
  finish_tangent(cone);
  if (!substitution_.apply(tangent_.terms, 1.0, row_)) return;
  row_.rhs += tangent_.rhs;
  generator_.cut_from_row(row_, round);
}

void ConicMir::begin_tangent(const Round& round) {
  tail_.reset(round.node().problem().num_columns());
  tail_constant_ = CompensatedSum();
  tail_squares_ = 0.0;
}

void ConicMir::add_to_tangent(std::span<const Entry> terms, double constant, double value) {
  tail_.add(terms, value);
  tail_constant_.add(value * constant);
  tail_squares_ += value * value;
}

/// By Cauchy and Schwarz, the sum is at most the head times the length of the values, or any greater length.
void ConicMir::finish_tangent(const ConeBlock& cone) {
  const double length = std::max(std::sqrt(tail_squares_), shortest_tail);
  tail_.add(cone.rows[0], -length);
  tail_.collect(tangent_.terms);
  for (Entry& term : tangent_.terms) term.value /= length;
  tangent_.rhs = cone.offset[0] - tail_constant_.value() / length;
}

PluginRecipe conic_mir_cuts() { return recipe_for<Separator, ConicMir>("conic_mir"); }

}  // namespace conecut::cuts
