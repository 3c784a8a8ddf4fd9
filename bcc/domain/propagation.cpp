#include "bcc/domain/propagation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bcc/domain/logic.hpp"
#include "cones/cone_type.hpp"
#include "cones/logic.hpp"
#include "presolve/numerics.hpp"

namespace conecut::bcc {
namespace {

// Bounds can creep towards a limit for ever. A continuous bound must gain this share of its range to be kept,
// and a run ends after this many passes over the nonzeros.
constexpr double least_tightening = 0.25;
constexpr std::int64_t most_passes = 20;

// A constraint with more terms rests after idle visits: for one turn per so many of them, up to a limit.
constexpr int longest_always_visited = 24;
constexpr int idle_visits_per_skip = 8;
constexpr int most_skipped_visits = 100;
constexpr int terms_per_further_skip = 500;  // a dense cone rests many times as long

constexpr double largest_useful_bound = 1e9;  // larger ones prune nothing and spoil the activities
constexpr double fastest_growth = 100;        // of a bound in one step
constexpr double rounding_error = 1e-14;      // of an activity, relative to its largest term
constexpr double harmless_error = 1e-10;      // in a bound; tolerating it lets bounds meet exactly
constexpr double harmless_in_row = 1e-8;      // the same error, times the coefficient
constexpr std::int64_t work_per_term = 4;
constexpr std::int64_t work_per_visit = 20;

auto bounds_in(const Domain& domain) {
  return [&domain](int j) { return Interval{domain.lower()[j], domain.upper()[j]}; };
}

/// The room to leave in a bound that comes from an activity with terms of this scale.
double error_of_bound(double scale, double coefficient, bool is_integer) {
  const double in_row = rounding_error * scale, error = in_row / std::abs(coefficient);
  return is_integer || error > harmless_error || in_row > harmless_in_row ? error : 0.0;
}

}  // namespace

Propagation::Propagation(const Problem& problem, Domain& domain, double feasibility_tolerance, const LimitCheck& check)
    : problem_(problem),
      domain_(domain),
      check_(check),
      activities_(problem, check),
      tolerance_(feasibility_tolerance),
      integer_(problem.integer.begin(), problem.integer.end()) {
  check_.assign(schedules_, activities_.num_inequalities() + problem.num_cones());
  for (int k = 0; k < activities_.num_inequalities(); ++k) {
    schedules_[k].size = static_cast<int>(activities_.terms(Inequality::form_of(k)).size());
    if (activities_[k].limit < infinity) enqueue(k);
  }
  index_cones();
  check_.spend(20 * problem.num_columns());
}

/// A cone hears of a bound only if that can lower a head, or push an entry of the tail away from zero.
void Propagation::index_cones() {
  SparseRows bounds_by_cone;
  std::vector<int> last_cone(2 * integer_.size(), -1);
  for (int k = 0; k < problem_.num_cones(); ++k) {
    const Cone& cone = problem_.cones[k];
    const int constraint = activities_.num_inequalities() + k;
    const auto listen_to = [&](int column, Side side) {
      const int bound = bound_index(column, side);
      if (std::exchange(last_cone[bound], k) != k) bounds_by_cone.push(bound, 0.0);
    };
    const ConeShape shape(problem_, cone);
    for (int i = cone.start; i < cone.start + cone.size && shape.propagates(); ++i) {
      check_.spend(30 + 20 * problem_.cone_rows[i].size());
      const bool is_head = shape.monotony(i - cone.start) == Monotony::rising;
      const Interval range = shape.reads_magnitudes()
                                 ? range_over(problem_.cone_rows[i], problem_.cone_offset[i], bounds_in(domain_))
                                 : Interval{shape.locks(i - cone.start, -1.0) ? -1.0 : 0.0, 1.0};
      for (const auto& [j, a] : problem_.cone_rows[i]) {
        if (is_head || range.lower < 0.0) listen_to(j, least_side(-a));
        if (!is_head && range.upper > 0.0) listen_to(j, least_side(a));
        ++schedules_[constraint].size;
      }
    }
    bounds_by_cone.finish_row();
    if (shape.propagates()) enqueue(constraint);
  }
  check_.will_copy(bounds_by_cone);
  cones_by_bound_ = bounds_by_cone.transposed(2 * problem_.num_columns());
}

bool Propagation::run(double objective_limit) {
  std::int64_t work_limit =
      work_ + most_passes * (work_per_term * activities_.nonzeros() + work_per_visit * std::ssize(schedules_));
  reader_.rewind(domain_, [this](const Domain::Change& change) {
    const auto [column, side, value] = change.bound;
    work_ += activities_.move_bound(bound_index(column, side), value, change.replaced, [](int /*inequality*/) {});
  });
  activities_.restore_widest_steps(reader_.position());

  const int objective = Inequality::upper_side_of(activities_.objective_form());
  activities_[objective].limit = objective_limit - problem_.cost_offset;
  read_changes();
  if (activities_[objective].may_tighten()) enqueue(objective);
  for (std::size_t next = 0; next < queue_.size(); ++next) {  // the queue grows meanwhile
    const int constraint = queue_[next];
    schedules_[constraint].queued = false;
    if (domain_.empty() || work_ > work_limit) continue;
    const std::int64_t before = work_;
    visit_if_due(constraint);
    read_changes();
    if (check_.must_stop_after(work_ - before)) work_limit = -1;
  }
  queue_.clear();
  return !domain_.empty();
}

void Propagation::enqueue(int constraint) {
  if (!std::exchange(schedules_[constraint].queued, true)) queue_.push_back(constraint);
}

void Propagation::read_changes() {
  reader_.advance(domain_, [this](const Domain::Change& change) {
    const int bound = bound_index(change.bound.column, change.bound.side);
    const int updates = activities_.move_bound(bound, change.replaced, change.bound.value, [this](int inequality) {
      if (activities_[inequality].may_tighten()) enqueue(inequality);
    });
    for (const Entry& cone : cones_by_bound_[bound]) enqueue(activities_.num_inequalities() + cone.index);
    work_ += work_per_visit + work_per_term * updates;
  });
}

void Propagation::visit_if_due(int constraint) {
  Schedule& schedule = schedules_[constraint];
  const int cone = constraint - activities_.num_inequalities();
  if (cone < 0 && activities_[constraint].limit == infinity) return;
  const bool is_violated = cone < 0 && activities_[constraint].infinite_terms == 0 &&
                           activities_[constraint].least > activities_[constraint].limit;
  if (schedule.visits_to_skip > 0 && !is_violated) {
    --schedule.visits_to_skip;
    return;
  }

  found_ = false;
  work_ += work_per_visit + work_per_term * schedule.size;
  if (cone < 0) {
    visit_inequality(constraint);
  } else {
    visit_cone(problem_.cones[cone]);
  }
  if (schedule.size <= longest_always_visited) return;
  const bool is_idle = !found_ && !domain_.empty();
  schedule.idle_visits = is_idle ? std::min(schedule.idle_visits + 1, idle_visits_per_skip * most_skipped_visits) : 0;
  schedule.visits_to_skip = schedule.idle_visits * (1 + schedule.size / terms_per_further_skip) / idle_visits_per_skip;
}

void Propagation::visit_inequality(int inequality) {
  const Extreme least = least_of(inequality);
  activities_[inequality].least = least.finite_part;
  activities_[inequality].infinite_terms = least.infinite_terms;
  const double widest_step = enforce(inequality, activities_[inequality].limit, least);
  activities_.narrow(inequality, widest_step, domain_.mark().trail_size);
}

void Propagation::visit_cone(const Cone& cone) {
  ranges_.resize(cone.size);
  for (int i = 0; i < cone.size; ++i) {
    ranges_[i] =
        range_over(problem_.cone_rows[cone.start + i], problem_.cone_offset[cone.start + i], bounds_in(domain_));
  }
  allowed_ = ranges_;
  ConeShape(problem_, cone).tighten(allowed_);

  for (int i = 0; i < cone.size && !domain_.empty(); ++i) {
    const int form = activities_.cone_form(cone.start + i);
    const double offset = problem_.cone_offset[cone.start + i];
    if (is_logic(cone)) {
      if (allowed_[i].upper < ranges_[i].upper || allowed_[i].lower > ranges_[i].lower)
        confine(form, presolve::shifted(allowed_[i], -offset));
      continue;
    }
    if (allowed_[i].upper < ranges_[i].upper) {
      const int side = Inequality::upper_side_of(form);
      enforce(side, allowed_[i].upper - offset, least_of(side));
    }
    if (allowed_[i].lower > ranges_[i].lower && !domain_.empty()) {
      const int side = Inequality::lower_side_of(form);
      enforce(side, offset - allowed_[i].lower, least_of(side));
    }
  }
}

/// For an entry of a logical constraint, where even the least gain counts, since no relaxation implies it.
void Propagation::confine(int form, Interval range) {
  const std::span<const Entry> terms = activities_.terms(form);
  if (terms.empty()) {
    if (std::max(range.lower, -range.upper) > tolerance_) domain_.make_empty();
    return;
  }
  for (const BoundChange& change : bounds_for(terms[0], range, problem_)) {
    const bool is_upper = change.side != least_side(terms[0].value);
    const int side = is_upper ? Inequality::upper_side_of(form) : Inequality::lower_side_of(form);
    found_ = found_ || !domain_.implies(change);
    domain_.tighten(within_reach(change, domain_), {Reason::Kind::inequality, side});
  }
}

Extreme Propagation::least_of(int inequality) const {
  return least_value(activities_.terms(Inequality::form_of(inequality)), Inequality::sign_of(inequality),
                     bounds_in(domain_));
}

/// Enforces sign * form <= limit. Returns the widest step that is left.
double Propagation::enforce(int inequality, double limit, const Extreme& least) {
  if (least.infinite_terms > 1) return infinity;
  const double scale = std::max(least.largest_term, std::abs(limit));
  double slack = limit - least.finite_part;
  if (least.infinite_terms == 0) {
    // The limit of a row is data. That of the objective or of a cone's entry was computed, and gets more room.
    const int form = Inequality::form_of(inequality);
    const double room = tolerance_ * (form < problem_.num_rows() ? 1.0 : std::max(1.0, scale));
    if (slack < -room &&
        proof::refutes(activities_.terms(form), Inequality::sign_of(inequality), limit + room, domain_.box())) {
      domain_.make_empty({Reason::Kind::inequality, inequality});
      return infinity;
    }
    slack = std::max(slack, 0.0);
  }

  const auto step_of = [this](int column, double a) {
    const double range = domain_.upper()[column] - domain_.lower()[column];
    return std::abs(a) * (integer_[column] ? range - tolerance_ : range * (1.0 - least_tightening));
  };
  const double sign = Inequality::sign_of(inequality);
  double widest_step = 0.0;
  for (const auto& [column, coefficient] : activities_.terms(Inequality::form_of(inequality))) {
    double step = step_of(column, coefficient);
    if (step > slack) {
      const double a = sign * coefficient;
      const double base = domain_.bound(column, least_side(a));
      if (least.infinite_terms == 1 && std::isfinite(base)) continue;
      const double value = implied_bound(least, slack, a, base);
      deduce({column, least_side(-a), value}, error_of_bound(scale, a, integer_[column]), inequality);
      step = step_of(column, coefficient);
    }
    widest_step = std::max(widest_step, step);
  }
  if (least.infinite_terms == 1) return infinity;
  return widest_step;
}

void Propagation::deduce(BoundChange change, double error, int inequality) {
  const auto [column, side, value] = change;
  if (std::abs(value) > largest_useful_bound) return;
  // Mirrored so that the bound is an upper one.
  const double sign = side == Side::upper ? 1.0 : -1.0;
  const double old = sign * domain_.bound(column, side);
  const double other = sign * domain_.bound(column, opposite(side));
  double bound = sign * value;
  const bool is_of_cone = activities_.is_cone_form(Inequality::form_of(inequality));

  if (integer_[column]) {
    bound = std::floor(bound + error + tolerance_);
    // The entries of a dense cone would pass small gains round and round.
    if (is_of_cone && old - bound < least_tightening * (old - other) && std::isfinite(old - other)) return;
  } else {
    bound += error;
    const double magnitude = std::max(1.0, std::abs(bound));
    const double range = std::isfinite(other) ? old - other : magnitude;
    const bool small_gain = old - bound < std::max(least_tightening * range, tolerance_ * magnitude);
    if (bound > other && small_gain) return;
    // Squares drive the bounds of a hopeless node off to infinity, and no relaxation could be solved out there.
    const bool runs_away = std::isinf(other) && old < 0.0 && bound < fastest_growth * std::min(old, -1.0);
    if (runs_away && domain_.is_imposed(column)) return;
  }
  bound = std::max(bound, other);
  if (bound >= old) return;
  found_ = found_ || (integer_[column] && !is_of_cone) || bound == other;
  domain_.tighten({column, side, sign * bound}, {Reason::Kind::inequality, inequality});
}

}  // namespace conecut::bcc
