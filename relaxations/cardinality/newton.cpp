#include "relaxations/cardinality/newton.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc::cardinality {
namespace {

// Bold steps change many bounds at once, and may cycle. Careful ones change few.
constexpr int bold_steps = 12;
constexpr int most_steps = 40;
constexpr int bold_entering = 6;
constexpr int careful_entering = 2;
constexpr int most_side_changes = 50;

constexpr double full_accuracy = 1e-9;  // relative to the objective
constexpr double least_magnitude = 1e-3;
constexpr double row_tolerance = 1e-7;

constexpr double damping = 1e-8;  // of the Hessian's largest entry, for the columns that it lacks
constexpr double multiplier_damping = 1e-13;
constexpr double first_caution = 0.3;  // the share of the pooled diagonal that the Hessian keeps; it halves each step
constexpr double first_overshoot = 0.05;
constexpr double overshoot_decline = 0.2;

constexpr double safe_growth = 1.5;  // of the cones' multipliers in one step
constexpr double most_growth = 3.0;
constexpr double settled_share = 0.5;
constexpr double curvature_decay = 0.1;  // a cone that a step lets go still shapes the next ones

}  // namespace

Newton::Newton(const Form& form) : form_(form), curvatures_(form.cones.size()) {
  for (const Vector& matrix : form.grams) grams_.emplace_back(matrix, form.size());
  for (const DenseCone& cone : form.cones) {
    envelopes_.emplace_back(cone, grams_[cone.gram]);
    tangents_.push_back({Vector(form.size()), -infinity, 0.0});
  }
  for (const DenseRow& row : form.rows) tangents_.push_back({row.terms, row.lower, row.upper});
  tangents_.push_back({Vector(form.size())});
  point_ = {Vector(form.size()), Vector(tangents_.size())};
  changes_.resize(tangents_.size());
}

Newton::Status Newton::solve(const Box& box, double cutoff, double accuracy) {
  bound_ = {};
  std::ranges::fill(curvatures_, 0.0);
  holds_cones_ = false;
  best_ = point_;
  for (Gram& gram : grams_) gram.adapt_to(box);
  bool was_cut_short = enter_box(box);
  for (int steps = 0; steps < most_steps; ++steps) {
    linearise(box);
    if (has_lost_digits()) break;
    if (const proof::ProvedBound bound = prove_bound(box); bound.value() > bound_.value()) {
      bound_ = bound;
      best_ = point_;
    }
    const double bound = bound_.value();
    if (bound >= cutoff) return Status::cutoff;
    const double magnitude = std::max(std::abs(bound), least_magnitude);
    const double room = is_exact(box) ? 0.0 : std::min(cutoff - bound, magnitude);
    const bool is_accurate =
        std::isfinite(bound) && slackness_ + descent_ <= std::max(full_accuracy * magnitude, accuracy * room);
    if (is_accurate && (room > 0.0 || is_feasible())) return Status::solved;

    // After a step that was cut short, the reduced costs say little.
    choose_free(box, was_cut_short ? 0 : steps >= bold_steps ? careful_entering : bold_entering);
    factorize(std::ldexp(first_caution, -steps));
    // Held multipliers are let go once the point nearly minimises their Lagrangian.
    holds_cones_ = holds_cones_ && (was_cut_short || descent_ > settled_share * slackness_);
    if (!find_multipliers()) break;
    if (!restrain_cones()) was_cut_short = step(box, first_overshoot / (1.0 + overshoot_decline * steps));
  }
  if (bound_.value() > -infinity) point_ = best_;
  linearise(box);
  return Status::failed;
}

bool Newton::is_exact(const Box& box) const {
  const bool is_loose = box.slots > 1 && std::ranges::any_of(grams_, &Gram::is_conditioned);
  return std::ranges::count_if(support_, [&](int i) { return box.undecided[i] > 0.0; }) <= (is_loose ? 0 : box.slots);
}

std::int64_t Newton::work() const {
  std::int64_t sum = work_;
  for (const Gram& gram : grams_) sum += gram.work();
  return sum;
}

/// Returns whether the point had to move.
bool Newton::enter_box(const Box& box) {
  bool moved = false;
  Tangent& slots = tangents_.back();
  slots.upper = box.slots;
  for (int i = 0; i < form_.size(); ++i) {
    const double inside = std::min(std::max(point_.x[i], box.lower[i]), box.upper[i]);
    moved |= inside != point_.x[i];
    point_.x[i] = inside;
    slots.gradient[i] = box.undecided[i] / form_.items[i].reach;
  }
  return moved;
}

void Newton::linearise(const Box& box) {
  const Vector& x = point_.x;
  support_.clear();
  for (int i = 0; i < form_.size(); ++i) {
    if (x[i] != 0.0) support_.push_back(i);
  }
  lagrangian_.start(form_.cost);
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    Tangent& tangent = tangents_[k];
    if (k < envelopes_.size()) {
      tangent.value = envelopes_[k].evaluate(x, support_, box, tangent.gradient);
    } else {
      tangent.value = 0.0;
      for (const int i : support_) tangent.value += tangent.gradient[i] * x[i];
    }
    const double multiplier = point_.multipliers[k];
    tangent.side = static_cast<int>(multiplier > 0.0) - static_cast<int>(multiplier < 0.0);
    if (multiplier == 0.0) continue;
    // An envelope's tangent need not pass through the origin.
    double shift = -tangent.value;
    for (const int i : support_) shift += tangent.gradient[i] * x[i];
    lagrangian_.add_dense_row(tangent.gradient, tangent.lower + shift, tangent.upper + shift, -multiplier);
  }
  reduced_costs_ = lagrangian_.reduced_costs();
  work_ += 300 + form_.size() * (5 + 2 * std::ssize(envelopes_));
}

bool Newton::has_lost_digits() const {
  double error = 0.0, objective = 0.0;
  for (std::size_t k = 0; k < envelopes_.size(); ++k) error += point_.multipliers[k] * envelopes_[k].rounding_error();
  for (const int i : support_) objective += form_.cost[i] * point_.x[i];
  return error > full_accuracy * std::max(std::abs(objective), least_magnitude);
}

proof::ProvedBound Newton::prove_bound(const Box& box) {
  double at_point = 0.0;  // the Lagrangian
  for (const int i : support_) at_point += form_.cost[i] * point_.x[i];
  slackness_ = 0.0;
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    const Tangent& tangent = tangents_[k];
    const double multiplier = point_.multipliers[k];
    if (multiplier == 0.0) continue;
    const double term = multiplier * (tangent.value - (multiplier > 0.0 ? tangent.upper : tangent.lower));
    at_point += term;
    slackness_ += std::abs(term);
  }
  const proof::ProvedBound bound = proof::safe_bound(lagrangian_, {box.lower, box.upper}, point_.x);
  descent_ = at_point - bound.value();
  return bound;
}

bool Newton::is_feasible() const {
  return std::ranges::all_of(tangents_, [](const Tangent& tangent) {
    const double tolerance = row_tolerance * std::max(1.0, std::abs(tangent.value));
    return tangent.value >= tangent.lower - tolerance && tangent.value <= tangent.upper + tolerance;
  });
}

void Newton::choose_free(const Box& box, int entering) {
  free_.clear();
  attractive_.clear();
  for (int i = 0; i < form_.size(); ++i) {
    const bool may_rise = point_.x[i]<box.upper[i], may_fall = point_.x[i]> box.lower[i];
    if (may_rise && may_fall) {
      free_.push_back(i);
    } else if (reduced_costs_[i] < 0.0 ? may_rise : may_fall) {
      attractive_.push_back({i, -std::abs(reduced_costs_[i])});
    }
  }
  const auto taken = std::min<std::ptrdiff_t>(entering, std::ssize(attractive_));
  std::ranges::partial_sort(attractive_, attractive_.begin() + taken, {}, &Entry::value);
  for (const Entry& item : std::span(attractive_).first(taken)) free_.push_back(item.index);
}

/// The further rows are the tangents' gradients, and then the reduced costs.
void Newton::factorize(double caution) {
  const int order = static_cast<int>(free_.size()), count = static_cast<int>(tangents_.size());
  hessian_.reset(order, count + 1);
  for (std::size_t k = 0; k < envelopes_.size(); ++k) {
    curvatures_[k] = std::max(point_.multipliers[k], curvature_decay * curvatures_[k]);
    if (curvatures_[k] > 0.0) envelopes_[k].add_hessian(curvatures_[k], caution, free_, hessian_.values());
  }
  double largest = std::numeric_limits<float>::min();
  for (int a = 0; a < order; ++a) largest = std::max({largest, hessian_.row(a)[a], std::abs(form_.cost[free_[a]])});
  for (int a = 0; a < order; ++a) hessian_.row(a)[a] += damping * largest;
  for (int k = 0; k <= count; ++k) {
    const std::span<const double> source = k < count ? std::span<const double>(tangents_[k].gradient) : reduced_costs_;
    std::ranges::transform(free_, hessian_.further_row(k), [&](int i) { return source[i]; });
  }
  hessian_.factorize(damping * largest);

  products_.resize(static_cast<std::size_t>(count + 1) * (count + 1));
  for (int k = 0; k <= count; ++k) {
    for (int l = 0; l <= k; ++l) {
      product(k, l) = product(l, k) = dense_dot(hessian_.further_row(k), hessian_.further_row(l), order);
    }
  }
  for (int k = 0; k < count; ++k) product(k, k) += multiplier_damping * (product(k, k) + 1.0 / largest);
  work_ += 600 + order * order * (order + 3 * count + 24) / 12;
}

/// Solves the dual of the step's quadratic program, by Murty's rule: the first constraint that is wrong changes side.
bool Newton::find_multipliers() {
  const int count = static_cast<int>(tangents_.size());
  const auto changes_side = [&](int k) {
    Tangent& tangent = tangents_[k];
    if (is_held(k)) return false;
    if (tangent.side != 0) {
      const bool pulls = tangent.side * (point_.multipliers[k] + changes_[k]) < 0.0 && tangent.lower < tangent.upper;
      if (pulls) tangent.side = 0;
      return pulls;
    }
    const double value = tangent.value - product(count, k) - dense_dot(&product(k, 0), changes_.data(), count);
    const double noise = 1e-3 * row_tolerance * std::max(1.0, std::abs(value));
    tangent.side = static_cast<int>(value > tangent.upper + noise) - static_cast<int>(value < tangent.lower - noise);
    return tangent.side != 0;
  };
  for (int round = 0; round < most_side_changes; ++round) {
    solve_binding();
    int k = 0;
    while (k < count && !changes_side(k)) ++k;
    if (k == count) return std::ranges::all_of(changes_, [](double change) { return std::isfinite(change); });
  }
  return false;
}

void Newton::solve_binding() {
  const int count = static_cast<int>(tangents_.size());
  binding_.clear();
  for (int k = 0; k < count; ++k) {
    changes_[k] = tangents_[k].side == 0 ? -point_.multipliers[k] : 0.0;
    if (tangents_[k].side != 0 && !is_held(k)) binding_.push_back(k);
  }
  const int order = static_cast<int>(binding_.size());
  schur_.reset(order, 1);
  double* const excess = schur_.further_row(0);
  for (int a = 0; a < order; ++a) {
    const int k = binding_[a];
    const Tangent& tangent = tangents_[k];
    for (int b = 0; b <= a; ++b) schur_.row(a)[b] = product(k, binding_[b]);
    excess[a] = tangent.value - (tangent.side > 0 ? tangent.upper : tangent.lower) - product(count, k) -
                dense_dot(&product(k, 0), changes_.data(), count);
  }
  schur_.factorize(std::numeric_limits<float>::min());
  schur_.solve_backwards(excess);
  for (int a = 0; a < order; ++a) changes_[binding_[a]] = excess[a];
}

/// A step overshoots when it needs far larger multipliers than those of its Hessian, as it does at an infeasible node.
/// They then rise alone, and are held while the point catches up. Returns whether that happened.
bool Newton::restrain_cones() {
  double present = 0.0, rise = 0.0;
  for (std::size_t k = 0; k < envelopes_.size(); ++k) {
    present += curvatures_[k];
    rise += changes_[k];
  }
  if (present == 0.0 || rise <= (safe_growth - 1.0) * present) return false;
  const double share = std::min(1.0, (most_growth - 1.0) * present / rise);
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    double& multiplier = point_.multipliers[k];
    multiplier += share * changes_[k];
    if (tangents_[k].lower == -infinity) multiplier = std::max(multiplier, 0.0);
  }
  return holds_cones_ = true;
}

/// Moves along the Newton direction and back into the box, but no further than to overshoot the box by `overshoot`
/// times the point's size. Returns whether a bound was in the way.
bool Newton::step(const Box& box, double overshoot) {
  const int order = static_cast<int>(free_.size()), count = static_cast<int>(tangents_.size());
  double* const ascent = hessian_.further_row(count);
  for (int k = 0; k < count; ++k) {
    const double* const gradient = hessian_.further_row(k);
    for (int a = 0; a < order; ++a) ascent[a] += changes_[k] * gradient[a];
  }
  hessian_.solve_backwards(ascent);

  Vector& x = point_.x;
  double size = 0.0;
  for (const int i : free_) size += std::abs(x[i]);
  // The overshoot is convex in the length, so Newton's method comes down to the allowed one from above.
  double length = 1.0;
  for (int round = 0; round < 4; ++round) {
    double excess = -overshoot * size, slope = 0.0;
    for (int a = 0; a < order; ++a) {
      const int i = free_[a];
      const double target = x[i] - length * ascent[a];
      const double beyond = std::max(box.lower[i] - target, target - box.upper[i]);
      excess += std::max(beyond, 0.0);
      slope += beyond > 0.0 ? std::abs(ascent[a]) : 0.0;
    }
    if (excess <= 0.0) break;
    length -= excess / slope;
  }

  bool was_cut_short = length < 1.0;
  for (int a = 0; a < order; ++a) {
    const int i = free_[a];
    const double target = x[i] - length * ascent[a];
    x[i] = std::min(std::max(target, box.lower[i]), box.upper[i]);
    was_cut_short |= x[i] != target;
  }
  for (int k = 0; k < count; ++k) point_.multipliers[k] += length * changes_[k];
  return was_cut_short;
}

}  // namespace conecut::bcc::cardinality
