#include "relaxations/cardinality/newton.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc::cardinality {
namespace {

// Bold steps change many bounds at once, and may cycle. Careful ones change few.
constexpr int bold_steps = 12;
constexpr int most_steps = 40;
constexpr int most_spare_steps = 200;
constexpr int bold_entering = 6;
constexpr int careful_entering = 2;
constexpr int support_per_entering = 6;  // a large support takes in more
constexpr int most_side_changes = 50;
// The steps see the first rows, those with multipliers, and in each step a few more that are violated.
constexpr std::size_t rows_always_seen = 12, rows_seen_per_step = 8;

constexpr double full_accuracy = 1e-9;  // relative to the objective
constexpr double least_magnitude = 1e-3;
constexpr double row_tolerance = 1e-7;

constexpr double damping = 1e-8;
constexpr double least_curvature = 1e-14;  // of the largest
constexpr double multiplier_damping = 1e-13;
constexpr double first_caution = 0.3;  // the share of the pooled diagonal that the Hessian keeps; it halves each step
constexpr double first_overshoot = 0.05;
constexpr double overshoot_decline = 0.2;

constexpr double safe_growth = 1.5;  // of the cones' multipliers in one step
constexpr double most_growth = 3.0;
constexpr double settled_share = 0.5;
constexpr double curvature_decay = 0.1;  // a cone that a step lets go still shapes the next ones

}  // namespace

Newton::Newton(const Form& form, LimitCheck check)
    : form_(form), check_(std::move(check)), cost_(form.cost), curvatures_(form.cones.size()) {
  for (const Vector& matrix : form.grams) grams_.emplace_back(matrix, form.items);
  for (const DenseCone& cone : form.cones) {
    if (square_ < 0 && !cone.is_norm()) square_ = static_cast<int>(envelopes_.size());
    envelopes_.emplace_back(form, cone, grams_[cone.gram]);
    tangents_.push_back({Vector(form.size()), -infinity, 0.0});
  }
  point_.x.resize(form.size());
  renew_rows(0);
}

void Newton::renew_rows(std::size_t kept) {
  tangents_.resize(envelopes_.size() + kept);
  point_.multipliers.resize(tangents_.size());
  for (const DenseRow& row : std::span(form_.rows).subspan(kept))
    tangents_.push_back({row.terms, row.lower, row.upper});
  point_.multipliers.resize(tangents_.size());
  work_ += 3 * form_.size() * static_cast<std::int64_t>(form_.rows.size() - kept);
}

double Newton::Tangent::violation() const {
  return std::max(lower - value, value - upper) - row_tolerance * std::max(1.0, std::abs(value));
}

Newton::Status Newton::solve(const Box& box, double cutoff, double accuracy, std::int64_t spare_work) {
  const std::int64_t work_limit = work() + spare_work;
  bound_ = {};
  std::ranges::fill(curvatures_, 0.0);
  holds_cones_ = false;
  best_ = point_;
  for (Gram& gram : grams_) gram.adapt_to(box);
  bool was_cut_short = enter_box(box);
  for (int steps = 0; steps < most_steps || (steps < most_spare_steps && work() < work_limit); ++steps) {
    linearise(box);
    const proof::ProvedBound proved = prove_bound(box);
    bound_is_of_point_ = proved.value() > bound_.value();
    if (bound_is_of_point_) {
      bound_ = proved;
      best_ = point_;
    }
    const double bound = bound_.value();
    if (bound >= cutoff) return Status::cutoff;
    const double magnitude = std::max(std::abs(bound), least_magnitude);
    const double room = is_exact_ ? 0.0 : std::min(cutoff - bound, magnitude);
    const double allowed = std::max(full_accuracy * magnitude, accuracy * room);
    if (rounding_error_ > allowed) break;
    const bool is_accurate = std::isfinite(bound) && slackness_ + descent_ <= allowed;
    if (!see_violated_rows() && is_accurate && (room > 0.0 || is_feasible())) return Status::solved;

    // After a step that was cut short, the reduced costs say little.
    const int bold = std::max(bold_entering, static_cast<int>(support_.items.size()) / support_per_entering);
    choose_free(box, was_cut_short ? 0 : steps >= bold_steps ? bold * careful_entering / bold_entering : bold);
    factorize(std::ldexp(first_caution, -steps));
    // Held multipliers are let go once the point nearly minimises their Lagrangian.
    holds_cones_ = holds_cones_ && (was_cut_short || descent_ > settled_share * slackness_);
    if (check_.must_stop_after(free_.size() * form_.size()) || !find_multipliers()) break;
    if (!restrain_cones()) was_cut_short = step(box, first_overshoot / (1.0 + overshoot_decline * steps));
  }
  if (bound_.value() > -infinity) point_ = best_;
  linearise(box);
  bound_is_of_point_ = false;
  return Status::failed;
}

bool Newton::fits_in_slots(const Box& box) {
  const bool is_loose = box.slots > 1 && std::ranges::any_of(grams_, &Gram::is_conditioned);
  tallies_ = box.slots_by_count;
  for (const int i : support_.items) {
    if (box.undecided[i] == 0.0) continue;
    if (is_loose || form_.items[i].price > 0.0) return false;
    for (int r = form_.items[i].count; r >= 0; r = form_.counts[r].parent) {
      if (--tallies_[r] < 0) return false;
    }
  }
  return true;
}

bool Newton::find_switch_costs(const Box& box, Vector& costs) {
  if (!bound_is_of_point_ || square_ < 0) return false;
  costs.assign(form_.num_items(), 0.0);
  for (int i = 0; i < form_.num_items(); ++i) {
    if (box.undecided[i] == 0.0) continue;
    double slack = infinity;
    for (int p = form_.items[i].first_piece; p < form_.items[i].end_piece; ++p) {
      if (box.upper[p] > 0.0) slack = std::min(slack, reduced_costs_[p]);
    }
    costs[i] = envelopes_[square_].switch_cost(i, support_.y[i], slack, point_.multipliers[square_]);
  }
  work_ += 6 * form_.size();
  return true;
}

std::int64_t Newton::work() const {
  std::int64_t sum = work_;
  for (const Gram& gram : grams_) sum += gram.work();
  return sum;
}

/// Returns whether the point had to move.
bool Newton::enter_box(const Box& box) {
  bool moved = false;
  for (int p = 0; p < form_.size(); ++p) {
    const double inside = std::min(std::max(point_.x[p], box.lower[p]), box.upper[p]);
    moved |= inside != point_.x[p];
    point_.x[p] = inside;
  }
  for (int i = 0; i < form_.num_items() && form_.size() > form_.num_items(); ++i) refill(i, box);
  seen_.clear();
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    tangents_[k].is_seen = k < envelopes_.size() + rows_always_seen || point_.multipliers[k] != 0.0;
    if (tangents_[k].is_seen) seen_.push_back(static_cast<int>(k));
    if (k >= envelopes_.size()) project_switches(form_.rows[k - envelopes_.size()], box, tangents_[k].gradient);
  }
  return moved;
}

/// An undecided switch counts for the least that it can: 1, or its item's share of the reach.
void Newton::project_switches(const DenseRow& row, const Box& box, Vector& gradient) const {
  double constant = row.terms.back();
  for (const auto& [i, value] : row.switches) {
    const Item& item = form_.items[i];
    constant += value * (box.on[i] + (value < 0.0 ? box.undecided[i] : 0.0));
    for (int p = item.first_piece; p < item.end_piece && value > 0.0; ++p)
      gradient[p] = row.terms[p] + value * box.undecided[i] / item.reach(form_.pieces[p].sign);
  }
  gradient.back() = constant;
}

/// Puts the pieces of an item back in their order, if a step has upset that.
void Newton::refill(int item, const Box& box) {
  const int first = form_.items[item].first_piece, end = form_.items[item].end_piece;
  Vector& x = point_.x;
  double value = 0.0;
  bool is_in_order = true;
  for (int p = first; p < end; ++p) {
    if (x[p] == 0.0) continue;
    const Piece& piece = form_.pieces[p];
    is_in_order = is_in_order && value * piece.sign >= 0.0 && (piece.start <= 0.0 || x[p - 1] == box.upper[p - 1]);
    value += piece.sign * x[p];
  }
  for (int p = first; p < end && !is_in_order; ++p)
    x[p] = std::clamp(form_.pieces[p].part_of(value), box.lower[p], box.upper[p]);
}

/// What the envelope has not taken on.
void Newton::charge_prices(const Box& box) {
  cost_ = form_.cost;
  for (int i = 0; i < form_.num_items(); ++i) {
    const Item& item = form_.items[i];
    cost_.back() += item.price * (box.on[i] + (item.price < 0.0 ? box.undecided[i] : 0.0));
    if (item.price <= 0.0 || box.undecided[i] == 0.0) continue;
    const double rest = std::max(item.price - (square_ >= 0 ? envelopes_[square_].taken_price(i) : 0.0), 0.0);
    for (int p = item.first_piece; p < item.end_piece; ++p) cost_[p] += rest / item.reach(form_.pieces[p].sign);
  }
  work_ += 8 * form_.size();
}

void Newton::linearise(const Box& box) {
  const Vector& x = point_.x;
  support_.assign(form_, x);
  is_exact_ = fits_in_slots(box);
  const auto at_point = [&](const Vector& terms) {
    double sum = 0.0;
    for (const int p : support_.pieces) sum += terms[p] * x[p];
    return sum;
  };
  for (int k = 0; k < std::ssize(envelopes_); ++k) {
    if (form_.cones[k].price > 0.0) point_.multipliers[k] = form_.cones[k].price;
    const double multiplier = form_.has_prices && k == square_ ? std::max(point_.multipliers[k], 0.0) : 0.0;
    const double value = envelopes_[k].evaluate(x, support_, box, multiplier, tangents_[k].gradient);
    tangents_[k].value = value - envelopes_[k].price_part();
  }
  if (form_.has_prices) charge_prices(box);
  lagrangian_.start(cost_);
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    Tangent& tangent = tangents_[k];
    const bool is_cone = k < envelopes_.size();
    if (!is_cone) tangent.value = at_point(tangent.gradient);
    const double multiplier = point_.multipliers[k];
    tangent.side = static_cast<int>(multiplier > 0.0) - static_cast<int>(multiplier < 0.0);
    if (multiplier == 0.0) continue;
    // An envelope's tangent need not pass through the origin.
    const double shift = is_cone ? at_point(tangent.gradient) - tangent.value - envelopes_[k].price_part() : 0.0;
    lagrangian_.add_dense_row(tangent.gradient, tangent.lower + shift, tangent.upper + shift, -multiplier);
  }
  reduced_costs_ = lagrangian_.reduced_costs();
  work_ += 300 + form_.size() * (5 + 2 * std::ssize(envelopes_)) + std::ssize(form_.rows) * std::ssize(support_.pieces);
}

/// Returns whether there were any that the steps had not seen.
bool Newton::see_violated_rows() {
  attractive_.clear();
  for (int k = 0; k < std::ssize(tangents_); ++k) {
    if (!tangents_[k].is_seen && tangents_[k].violation() > 0.0) attractive_.push_back({k, -tangents_[k].violation()});
  }
  const auto taken = static_cast<std::ptrdiff_t>(std::min(rows_seen_per_step, attractive_.size()));
  std::ranges::partial_sort(attractive_, attractive_.begin() + taken, {}, &Entry::value);
  for (const Entry& row : std::span(attractive_).first(taken)) {
    tangents_[row.index].is_seen = true;
    seen_.push_back(row.index);
  }
  return taken > 0;
}

proof::ProvedBound Newton::prove_bound(const Box& box) {
  double at_point = 0.0;  // the Lagrangian
  for (const int p : support_.pieces) at_point += cost_[p] * point_.x[p];
  if (square_ >= 0) at_point += point_.multipliers[square_] * envelopes_[square_].price_part();
  slackness_ = 0.0;
  for (std::size_t k = 0; k < tangents_.size(); ++k) {
    const Tangent& tangent = tangents_[k];
    const double multiplier = point_.multipliers[k];
    if (multiplier == 0.0) continue;
    const double term = multiplier * (tangent.value - (multiplier > 0.0 ? tangent.upper : tangent.lower));
    at_point += term;
    slackness_ += std::abs(term);
  }
  rounding_error_ = 0.0;
  for (std::size_t k = 0; k < envelopes_.size(); ++k)
    rounding_error_ += std::abs(point_.multipliers[k]) * envelopes_[k].rounding_error();
  lagrangian_.weaken(rounding_error_);
  const proof::ProvedBound bound = proof::safe_bound(lagrangian_, {box.lower, box.upper}, point_.x);
  descent_ = at_point - rounding_error_ - bound.value();
  return bound;
}

bool Newton::is_feasible() const {
  return std::ranges::all_of(tangents_, [](const Tangent& tangent) { return tangent.violation() <= 0.0; });
}

/// An item gives one piece at most: the one between its bounds, or else the most attractive.
void Newton::choose_free(const Box& box, int entering) {
  free_.clear();
  attractive_.clear();
  const auto is_sibling = [this](int p, int other) { return form_.pieces[p].item == form_.pieces[other].item; };
  for (int p = 0; p < form_.size(); ++p) {
    const bool may_rise = box.upper[p] > point_.x[p], may_fall = point_.x[p] > box.lower[p];
    const bool is_free = may_rise && may_fall;
    if (!is_free && !(reduced_costs_[p] < 0.0 ? may_rise : may_fall)) continue;
    if (!free_.empty() && is_sibling(p, free_.back())) continue;
    const Entry appeal{p, -std::abs(reduced_costs_[p]) / spread_of(p)};
    if (!attractive_.empty() && is_sibling(p, attractive_.back().index)) {
      if (!is_free && appeal.value >= attractive_.back().value) continue;
      attractive_.pop_back();
    }
    is_free ? free_.push_back(p) : attractive_.push_back(appeal);
  }
  const auto taken = std::min<std::ptrdiff_t>(entering, std::ssize(attractive_));
  std::ranges::partial_sort(attractive_, attractive_.begin() + taken, {}, &Entry::value);
  for (const Entry& item : std::span(attractive_).first(taken)) free_.push_back(item.index);
}

/// Adds a share of its curvature to each piece, whatever its unit. One without any has that of the other pieces in a
/// constraint that it is in. Returns the range of what was added.
Interval Newton::damp_hessian() {
  const int order = static_cast<int>(free_.size());
  double largest = std::numeric_limits<float>::min();
  for (int a = 0; a < order; ++a) largest = std::max({largest, hessian_.row(a)[a], std::abs(cost_[free_[a]])});
  const double noise = least_curvature * largest;
  Interval range{damping * largest, damping * largest};
  dampings_.resize(order);
  for (int a = 0; a < order; ++a) {
    double curvature = hessian_.row(a)[a] > noise ? hessian_.row(a)[a] : infinity;
    for (int k = 0; k < std::ssize(seen_) && hessian_.row(a)[a] <= noise; ++k) {
      const double* const gradient = hessian_.further_row(k);
      double give = 0.0;
      for (int b = 0; b < order && gradient[a] != 0.0; ++b) {
        if (hessian_.row(b)[b] > noise) give = std::max(give, gradient[b] * gradient[b] / hessian_.row(b)[b]);
      }
      if (give > 0.0) curvature = std::min(curvature, gradient[a] * gradient[a] / give);
    }
    dampings_[a] = damping * (curvature < infinity ? curvature : largest);
    range.lower = std::min(range.lower, dampings_[a]);
  }
  for (int a = 0; a < order; ++a) hessian_.row(a)[a] += dampings_[a];
  return range;
}

/// The further rows are the tangents' gradients, and then the reduced costs.
void Newton::factorize(double caution) {
  const int order = static_cast<int>(free_.size()), count = static_cast<int>(seen_.size());
  hessian_.reset(order, count + 1);
  for (std::size_t k = 0; k < envelopes_.size(); ++k) {
    curvatures_[k] = std::max(point_.multipliers[k], curvature_decay * curvatures_[k]);
    if (curvatures_[k] > 0.0) envelopes_[k].add_hessian(curvatures_[k], caution, free_, hessian_.values());
  }
  for (int k = 0; k <= count; ++k) {
    const std::span<const double> source = k < count ? std::span<const double>(tangent_at(k).gradient) : reduced_costs_;
    std::ranges::transform(free_, hessian_.further_row(k), [&](int i) { return source[i]; });
  }
  const bool is_priced = form_.has_prices && square_ >= 0;
  for (int a = 0; a < order && is_priced; ++a)
    hessian_.further_row(square_)[a] -= envelopes_[square_].price_slope(free_[a]);
  const Interval dampings = damp_hessian();
  hessian_.factorize(dampings.lower);

  products_.resize(static_cast<std::size_t>(count + 1) * (count + 1));
  for (int k = 0; k <= count; ++k) {
    for (int l = 0; l <= k; ++l) {
      product(k, l) = product(l, k) = dense_dot(hessian_.further_row(k), hessian_.further_row(l), order);
    }
  }
  for (int k = 0; k < count; ++k) product(k, k) += multiplier_damping * (product(k, k) + damping / dampings.upper);
  if (is_priced) product(square_, square_) += envelopes_[square_].give();
  work_ += 600 + std::int64_t{order} * order * (order + 3 * count + 24) / 12;
}

/// Solves the dual of the step's quadratic program, by Murty's rule: the first constraint that is wrong changes side.
bool Newton::find_multipliers() {
  const int count = static_cast<int>(seen_.size());
  changes_.resize(count);
  const auto changes_side = [&](int k) {
    Tangent& tangent = tangent_at(k);
    if (is_held(k)) return false;
    if (tangent.side != 0) {
      const bool pulls = tangent.side * (multiplier_at(k) + changes_[k]) < 0.0 && tangent.lower < tangent.upper;
      if (pulls) tangent.side = 0;
      return pulls;
    }
    const double value = tangent.value - product(count, k) - dense_dot(&product(k, 0), changes_.data(), count);
    const double noise = 1e-3 * row_tolerance * std::max(1.0, std::abs(value));
    tangent.side = static_cast<int>(value > tangent.upper + noise) - static_cast<int>(value < tangent.lower - noise);
    return tangent.side != 0;
  };
  for (int round = 0; round < most_side_changes + 2 * count; ++round) {
    solve_binding();
    int k = 0;
    while (k < count && !changes_side(k)) ++k;
    if (k == count) return std::ranges::all_of(changes_, [](double change) { return std::isfinite(change); });
  }
  return false;
}

void Newton::solve_binding() {
  const int count = static_cast<int>(seen_.size());
  binding_.clear();
  for (int k = 0; k < count; ++k) {
    changes_[k] = tangent_at(k).side == 0 ? -multiplier_at(k) : 0.0;
    if (tangent_at(k).side != 0 && !is_held(k)) binding_.push_back(k);
  }
  const int order = static_cast<int>(binding_.size());
  schur_.reset(order, 1);
  double* const excess = schur_.further_row(0);
  for (int a = 0; a < order; ++a) {
    const int k = binding_[a];
    const Tangent& tangent = tangent_at(k);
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
    rise += form_.cones[k].price > 0.0 ? 0.0 : changes_[k];
  }
  if (present == 0.0 || rise <= (safe_growth - 1.0) * present) return false;
  const double share = std::min(1.0, (most_growth - 1.0) * present / rise);
  for (int k = 0; k < std::ssize(seen_); ++k) {
    double& multiplier = multiplier_at(k);
    multiplier += share * changes_[k];
    if (tangent_at(k).lower == -infinity) multiplier = std::max(multiplier, 0.0);
  }
  return holds_cones_ = true;
}

/// Moves along the Newton direction and back into the box, but no further than to overshoot the box by `overshoot`
/// times the point's size. Returns whether a bound was in the way.
bool Newton::step(const Box& box, double overshoot) {
  const int order = static_cast<int>(free_.size()), count = static_cast<int>(seen_.size());
  double* const ascent = hessian_.further_row(count);
  for (int k = 0; k < count; ++k) {
    const double* const gradient = hessian_.further_row(k);
    for (int a = 0; a < order; ++a) ascent[a] += changes_[k] * gradient[a];
  }
  hessian_.solve_backwards(ascent);

  Vector& x = point_.x;
  double size = 0.0;
  for (const int i : free_) size += spread_of(i) * std::abs(x[i]);
  // The overshoot is convex in the length, so Newton's method comes down to the allowed one from above.
  double length = 1.0;
  for (int round = 0; round < 4; ++round) {
    double excess = -overshoot * size, slope = 0.0;
    for (int a = 0; a < order; ++a) {
      const int i = free_[a];
      const double target = x[i] - length * ascent[a];
      const double beyond = std::max(box.lower[i] - target, target - box.upper[i]);
      excess += spread_of(i) * std::max(beyond, 0.0);
      slope += beyond > 0.0 ? spread_of(i) * std::abs(ascent[a]) : 0.0;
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
    refill(form_.pieces[i].item, box);
  }
  for (int k = 0; k < count; ++k) multiplier_at(k) += length * changes_[k];
  return was_cut_short;
}

}  // namespace conecut::bcc::cardinality
