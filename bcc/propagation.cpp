#include "bcc/propagation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bcc/cone_intervals.hpp"

namespace conecut::bcc {
namespace {

// Bounds can creep towards a limit for ever. A continuous bound must gain this share of its range to be kept,
// and a run ends after this many passes over the nonzeros.
constexpr double least_gain = 0.05;
constexpr std::int64_t most_passes = 20;

constexpr double largest_useful_bound = 1e9;  // larger ones prune nothing and spoil the activities
constexpr double rounding_error = 1e-14;      // of an activity, relative to its largest term
constexpr double harmless_error = 1e-10;      // in a bound; tolerating it lets bounds meet exactly
constexpr std::int64_t work_per_term = 8;

}  // namespace

Propagation::Propagation(const Problem& problem, Domain& domain, double feasibility_tolerance)
    : problem_(problem),
      domain_(domain),
      activities_(domain.activities()),
      tolerance_(feasibility_tolerance),
      constraint_of_form_(problem.num_rows() + 1),
      queued_(problem.num_rows() + 1 + problem.num_cones()) {
  std::iota(constraint_of_form_.begin(), constraint_of_form_.end(), 0);
  for (int k = 0; k < problem.num_cones(); ++k) {
    constraint_of_form_.insert(constraint_of_form_.end(), problem.cones[k].size, problem.num_rows() + 1 + k);
  }
  for (int constraint = 0; constraint < std::ssize(queued_); ++constraint) enqueue(constraint);
}

bool Propagation::run(double objective_limit) {
  const std::int64_t work_limit = work_ + most_passes * work_per_term * (activities_.nonzeros() + std::ssize(queued_));
  enqueue(activities_.objective_form());
  enqueue_changes();
  for (std::size_t next = 0; next < queue_.size(); ++next) {  // the queue grows meanwhile
    const int constraint = queue_[next];
    queued_[constraint] = false;
    if (domain_.empty() || work_ > work_limit) continue;
    visit(constraint, objective_limit);
    enqueue_changes();
  }
  queue_.clear();
  return !domain_.empty();
}

void Propagation::enqueue(int constraint) {
  if (queued_[constraint]) return;
  queued_[constraint] = true;
  queue_.push_back(constraint);
}

void Propagation::enqueue_changes() {
  while (const auto column = domain_.next_changed_column()) {
    const auto forms = activities_.forms_with(*column);
    for (const Entry& form : forms) enqueue(constraint_of_form_[form.index]);
    work_ += work_per_term * std::ssize(forms);
  }
}

void Propagation::visit(int constraint, double objective_limit) {
  const int rows = problem_.num_rows();
  if (constraint < rows) {
    restrict_form(constraint, {problem_.row_lower[constraint], problem_.row_upper[constraint]});
  } else if (constraint == rows) {
    restrict_form(constraint, {-infinity, objective_limit - problem_.cost_offset});
  } else {
    visit_cone(problem_.cones[constraint - rows - 1]);
  }
}

void Propagation::visit_cone(const Cone& cone) {
  if (!cone_may_tighten(cone)) return;
  for (int i = cone.start; i < cone.start + cone.size; ++i) {
    const int form = activities_.cone_form(i);
    activities_.refresh(form, domain_.lower(), domain_.upper());
    work_ += work_per_term * std::ssize(activities_.terms(form));
  }
  if (!cone_may_tighten(cone)) return;
  for (int i = 0; i < cone.size; ++i) restrict_form(activities_.cone_form(cone.start + i), intervals_[i]);
}

/// Leaves the interval that the cone allows to each of its forms in intervals_.
bool Propagation::cone_may_tighten(const Cone& cone) {
  intervals_.resize(cone.size);
  for (int i = 0; i < cone.size; ++i) {
    const Interval range = activities_.range(activities_.cone_form(cone.start + i));
    const double offset = problem_.cone_offset[cone.start + i];
    intervals_[i] = {range.lower + offset, range.upper + offset};
  }
  imply_intervals(cone.kind, intervals_);
  work_ += work_per_term * cone.size;

  bool may_tighten = false;
  for (int i = 0; i < cone.size; ++i) {
    const double offset = problem_.cone_offset[cone.start + i];
    intervals_[i] = {intervals_[i].lower - offset, intervals_[i].upper - offset};
    may_tighten = may_tighten || activities_.may_tighten(activities_.cone_form(cone.start + i), intervals_[i]);
  }
  return may_tighten;
}

void Propagation::restrict_form(int form, Interval allowed) {
  if (!activities_.may_tighten(form, allowed)) return;
  for (const double sign : {1.0, -1.0}) {
    const double limit = sign > 0.0 ? allowed.upper : -allowed.lower;
    if (limit == infinity || domain_.empty()) continue;
    const double scale = std::max(activities_.refresh(form, domain_.lower(), domain_.upper()), std::abs(limit));
    const Extreme& extreme = sign > 0.0 ? activities_.least(form) : activities_.greatest(form);
    restrict_side(form, sign, {sign * extreme.sum, extreme.infinite_terms}, limit, scale);
    work_ += work_per_term * std::ssize(activities_.terms(form));
  }
}

/// Enforces sign * form <= limit, where `least` is the least value of the left side.
void Propagation::restrict_side(int form, double sign, Extreme least, double limit, double scale) {
  if (least.infinite_terms > 1) return;
  double slack = limit - least.sum;
  if (least.infinite_terms == 0) {
    if (slack < -tolerance_ * std::max(1.0, scale)) return domain_.make_empty();
    slack = std::max(slack, 0.0);
  }
  for (const auto& [column, coefficient] : activities_.terms(form)) {
    const double a = sign * coefficient;
    const double base = a > 0.0 ? domain_.lower()[column] : domain_.upper()[column];
    if (least.infinite_terms == 1 && std::isfinite(base)) continue;
    const double value = (std::isfinite(base) ? base : 0.0) + slack / a;
    deduce(column, a > 0.0 ? Side::upper : Side::lower, value, rounding_error * scale / std::abs(a));
  }
}

void Propagation::deduce(int column, Side side, double value, double error) {
  if (std::abs(value) > largest_useful_bound) return;
  // Mirrored so that the bound is an upper one.
  const double sign = side == Side::upper ? 1.0 : -1.0;
  const double old = side == Side::upper ? domain_.upper()[column] : -domain_.lower()[column];
  const double opposite = side == Side::upper ? domain_.lower()[column] : -domain_.upper()[column];
  double bound = sign * value;
  if (bound >= old) return;

  if (problem_.integer[column]) {
    bound = std::floor(bound + error + tolerance_);
  } else {
    if (error > harmless_error) bound += error;
    const double magnitude = std::max(1.0, std::abs(bound));
    const double range = std::isfinite(opposite) ? old - opposite : magnitude;
    const bool small_gain = old - bound < std::max(least_gain * range, tolerance_ * magnitude);
    if (bound > opposite && small_gain) return;
  }
  domain_.tighten({column, side, sign * std::max(bound, opposite)});
}

}  // namespace conecut::bcc
