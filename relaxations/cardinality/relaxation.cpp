#include "relaxations/cardinality/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "presolve/structure/diagonal_split.hpp"

namespace conecut::bcc {
namespace {

using cardinality::Newton;
using cardinality::Vector;

// Of a node's distance from the cutoff.
constexpr double node_accuracy = 0.01;
constexpr double trial_accuracy = 0.05;

constexpr double near_bound = 1e-6;  // of the largest value; an interior point never reaches a bound
constexpr int largest_start = 120;   // in undecided nonzeros
constexpr int relevance_probes = 16;
constexpr double relevance_decay = 0.9;
constexpr double least_relevance = 0.003;

constexpr int first_review = 50, last_review = 5000;  // in solves
constexpr std::int64_t least_reviewed_work = 100'000'000;
constexpr double worst_failure_share = 0.3;

Vector spare_diagonal(const cardinality::Form& form, int index, const Vector& worth, const LimitCheck& check) {
  Vector limiting = form.grams[index];  // a zero on its diagonal leaves the item out
  // Constants have no say in whether a quadratic is convex, but they do under a root.
  const auto is_its_root = [index](const cardinality::DenseCone& cone) { return cone.gram == index && cone.is_norm(); };
  if (std::ranges::none_of(form.cones, is_its_root)) limiting.back() = 0.0;
  return presolve::large_diagonal(limiting, form.num_items(), worth, check);
}

}  // namespace

struct CardinalityRelaxation::Stored final : SavedStart {
  struct Value {
    int index;  // of a piece, or beyond them of a multiplier
    float value;
  };
  std::int64_t bytes() const override { return 64 + std::ssize(values) * std::int64_t{sizeof(Value)}; }

  std::vector<Value> values;
};

CardinalityRelaxation::CardinalityRelaxation(const Context& context, const ActiveCuts& cuts, Stats& stats)
    : context_(context),
      cuts_(cuts),
      form_(context.problem, cardinality::Roles::in(context.formulation.structure()).value(), context.limits.check()),
      newton_(form_, context.limits.check()),
      conic_(context, cuts, stats),
      box_{Vector(form_.size(), 1.0), Vector(form_.size(), 1.0), Vector(form_.num_items()), Vector(form_.num_items())},
      switch_values_(context.problem, form_, cuts, context.settings.integrality_tolerance),
      reduced_costs_(context.problem.num_columns()) {}

RelaxedSolution CardinalityRelaxation::solve(const Domain& domain, double cutoff, Accuracy accuracy) {
  take_box(domain);
  take_cuts();
  if (cuts_refute(domain)) return bound_alone(Outcome::pruned, proof::ProvedBound::of_empty_box());
  if (accuracy == Accuracy::high || std::ranges::any_of(box_.slots_by_count, [](int slots) { return slots < 0; }))
    return solve_conic(domain, cutoff, accuracy);
  if (!has_start_) {
    const RelaxedSolution first = solve_conic(domain, cutoff, accuracy);
    if (first.outcome != Outcome::solved || first.x.empty()) return first;
    has_start_ = true;
    split_diagonals();
    thin_out_start();
    before_trials_ = newton_.point();
  }

  const bool breaks_down = context_.services.fault && context_.services.fault();
  const double share = accuracy == Accuracy::rough ? trial_accuracy : node_accuracy;
  const Newton::Point start = newton_.point();
  ++solves_;
  const Newton::Status status =
      breaks_down ? Newton::Status::failed : newton_.solve(box_, cutoff, share, last_conic_work_ / 2);
  const proof::ProvedBound bound = breaks_down ? proof::ProvedBound() : newton_.bound();
  // Any point will do to branch on.
  const bool can_branch = status == Newton::Status::failed && std::isfinite(bound.value()) && !newton_.is_exact();
  const bool has_point = status == Newton::Status::solved || can_branch;
  const auto largest = has_point ? switch_values_.complete(newton_.support(), box_, newton_.is_exact()) : std::nullopt;
  if (largest && (*largest >= 0 || newton_.is_exact())) {
    return {.outcome = Outcome::solved,
            .bound = bound,
            .objective = bound.value(),
            .x = switch_values_.columns(),
            .reduced_costs = reduced_costs(),
            .suggested_column = *largest};
  }
  newton_.point() = start;
  if (status == Newton::Status::cutoff) return bound_alone(Outcome::pruned, bound);
  ++failures_;
  review();
  RelaxedSolution solution = solve_conic(domain, cutoff, accuracy);
  solution.bound = stronger(solution.bound, bound);
  return solution;
}

/// Where the conic engine has to solve many nodes anyway, it does better with perspectives and cuts. A search that is
/// far along is not given up for that.
void CardinalityRelaxation::review() const {
  const bool is_early = solves_ >= first_review && solves_ <= last_review && conic_.work() > least_reviewed_work;
  if (!is_early || in_trials_ || static_cast<double>(failures_) < worst_failure_share * static_cast<double>(solves_) ||
      !context_.services.demand)
    return;
  context_.services.demand({.cuts = true});
  throw Error("the search starts again with the general engines");
}

void CardinalityRelaxation::take_cuts() {
  if (std::exchange(cuts_revision_, cuts_.revision()) == cuts_.revision()) return;
  std::vector<SharedCut> cuts(cuts_.global().begin(), cuts_.global().end());
  cuts.insert(cuts.end(), cuts_.local().begin(), cuts_.local().end());
  std::erase_if(cuts, [](const SharedCut& cut) { return !std::holds_alternative<Row>(*cut); });
  const auto [changed, added] = std::ranges::mismatch(held_cuts_, cuts, {}, &HeldCut::cut);
  if (changed != held_cuts_.end()) form_.rows.resize(changed->first_row);
  held_cuts_.erase(changed, held_cuts_.end());
  const std::size_t kept = form_.rows.size();
  for (const SharedCut& cut : std::span(added, cuts.end())) {
    held_cuts_.push_back({cut, form_.rows.size()});
    const Row& row = std::get<Row>(*cut);
    form_.add_row(row.terms, {row.lower, row.upper});
  }
  newton_.renew_rows(kept);
}

/// Propagation does not see the cuts, and steps cannot mend one whose switches are all fixed.
bool CardinalityRelaxation::cuts_refute(const Domain& domain) {
  const double tolerance = context_.settings.feasibility_tolerance;
  return std::ranges::any_of(held_cuts_, [&](const HeldCut& held) {
    const auto& [terms, lower, upper] = std::get<Row>(*held.cut);
    own_work_ += 3 * std::ssize(terms);
    return (upper < infinity && proof::refutes(terms, 1.0, upper + tolerance, domain.box())) ||
           (lower > -infinity && proof::refutes(terms, -1.0, tolerance - lower, domain.box()));
  });
}

void CardinalityRelaxation::take_box(const Domain& domain) {
  for (int i = 0; i + 1 < form_.num_items(); ++i) {
    const cardinality::Item& item = form_.items[i];
    Interval range = item.range;
    if (const auto [z, off] = item.under; z >= 0) {
      box_.undecided[i] = domain.upper()[z] - domain.lower()[z];
      box_.on[i] = off == 0 ? domain.lower()[z] : 1.0 - domain.upper()[z];
      if (box_.on[i] == 0.0)
        range = box_.undecided[i] > 0.0 ? Interval{std::min(range.lower, 0.0), std::max(range.upper, 0.0)}
                                        : Interval{0.0, 0.0};
    }
    // A bound that propagation derived would only get in the way of the steps.
    if (const int j = item.column; domain.is_imposed(j) && !is_point(item.range)) {
      range = intersection(range, {domain.lower()[j] - item.origin, domain.upper()[j] - item.origin});
      range.upper = std::max(range.lower, range.upper);
    }
    for (int p = item.first_piece; p < item.end_piece; ++p) {
      const double one = form_.pieces[p].part_of(range.lower), other = form_.pieces[p].part_of(range.upper);
      box_.lower[p] = std::min(one, other);
      box_.upper[p] = std::max(one, other);
    }
  }
  box_.count_slots(form_);
  own_work_ += 300 + 8 * form_.size();
}

/// The tree's fixing by reduced costs then does the safe screening of sparse regression.
std::span<const double> CardinalityRelaxation::reduced_costs() {
  if (!newton_.find_switch_costs(box_, switch_costs_)) return {};
  for (int i = 0; i < form_.num_items(); ++i) {
    if (const presolve::Switch under = form_.items[i].under; under.binary >= 0)
      reduced_costs_[under.binary] = under.slope() * switch_costs_[i];
  }
  return reduced_costs_;
}

/// Its solution is the start of the next Newton solve.
RelaxedSolution CardinalityRelaxation::solve_conic(const Domain& domain, double cutoff, Accuracy accuracy) {
  const std::int64_t before = conic_.work();
  const RelaxedSolution solution = conic_.solve(domain, cutoff, accuracy);
  last_conic_work_ = conic_.work() - before;
  if (solution.outcome != Outcome::solved || solution.x.empty()) return solution;
  auto& [x, multipliers] = newton_.point();
  double largest = 0.0;
  for (int i = 0; i + 1 < form_.num_items(); ++i) {
    const double value = solution.x[form_.items[i].column] - form_.items[i].origin;
    form_.spread(i, value, x);
    if (form_.items[i].has_switch()) largest = std::max(largest, form_.spreads[i] * std::abs(value));
  }
  for (int i = 0; i < form_.size(); ++i) {
    const double near = near_bound * largest / std::max(form_.spreads[form_.pieces[i].item], 1e-2);
    if (x[i] - box_.lower[i] < near) x[i] = box_.lower[i];
    if (box_.upper[i] - x[i] < near) x[i] = box_.upper[i];
  }
  if (has_start_) thin_out_start();
  std::ranges::fill(multipliers, 0.0);
  for (std::size_t k = 0; k < form_.cones.size(); ++k) {
    const cardinality::DenseCone& cone = form_.cones[k];
    for (const auto& [row, share] : cone.head_rows) multipliers[k] += share * solution.cone_duals[row];
  }
  return solution;
}

Vector CardinalityRelaxation::sizes_at(const Vector& x, const cardinality::Box& box) const {
  Vector sizes(form_.num_items());
  for (int p = 0; p < form_.size(); ++p) {
    const int i = form_.pieces[p].item;
    sizes[i] += box.undecided[i] * form_.spreads[i] * x[p];
  }
  return sizes;
}

/// Without envelopes a solution is often dense. The steps take items in more easily than they let them go.
void CardinalityRelaxation::thin_out_start() {
  Vector& x = newton_.point().x;
  const Vector sizes = sizes_at(x, box_);
  if (std::ranges::count_if(sizes, [](double size) { return size > 0.0; }) <= largest_start) return;
  Vector sorted = sizes;
  std::ranges::nth_element(sorted, sorted.begin() + largest_start, std::greater());
  for (int p = 0; p < form_.size(); ++p) {
    if (const double size = sizes[form_.pieces[p].item]; size > 0.0 && size < sorted[largest_start])
      x[p] = box_.lower[p];
  }
}

/// How much each item takes part in the solutions near the root: that one, and those without its largest items.
Vector CardinalityRelaxation::relevance() {
  const int n = form_.num_items();
  Vector weights(n);
  cardinality::Box box = box_;
  const Newton::Point start = newton_.point();
  const Vector first = sizes_at(start.x, box);
  const bool is_dense = std::ranges::count_if(first, [](double size) { return size > 0.0; }) > largest_start;
  if (is_dense) weights = first;
  for (int probe = 0; probe < relevance_probes && !is_dense && !context_.limits.should_stop(); ++probe) {
    if (newton_.solve(box, infinity, near_bound) != Newton::Status::solved) break;
    const Vector sizes = sizes_at(newton_.point().x, box);
    const auto largest = std::ranges::max_element(sizes);
    if (*largest <= 0.0) break;
    for (int i = 0; i < n; ++i) weights[i] += sizes[i] / *largest * std::pow(relevance_decay, probe);
    const cardinality::Item& dropped = form_.items[largest - sizes.begin()];
    for (int p = dropped.first_piece; p < dropped.end_piece; ++p) box.lower[p] = box.upper[p] = 0.0;
  }
  newton_.point() = start;
  const double top = std::ranges::max(weights);
  for (double& weight : weights) weight = top > 0.0 ? std::max(weight / top, least_relevance) : 1.0;
  return weights;
}

void CardinalityRelaxation::split_diagonals() {
  const Vector weights = relevance();
  try {
    for (int k = 0; k < std::ssize(form_.grams); ++k)
      newton_.gram(k).split_off(spare_diagonal(form_, k, weights, context_.limits.check()), weights);
  } catch (const Stopped&) {
    return;  // the bound holds without a diagonal
  }
}

Shared<const SavedStart> CardinalityRelaxation::saved_start() {
  auto stored = Shared<Stored>::make();
  const auto& [x, multipliers] = newton_.point();
  stored->values.reserve(x.size() - std::ranges::count(x, 0.0) + multipliers.size());
  // Other cuts may be in force when the start is used.
  const std::size_t lasting = form_.cones.size() + (held_cuts_.empty() ? form_.rows.size() : held_cuts_[0].first_row);
  int index = 0;
  for (const std::span<const double> values : {std::span<const double>(x), {multipliers.data(), lasting}}) {
    for (const double value : values) {
      if (value != 0.0) stored->values.push_back({index, static_cast<float>(value)});
      ++index;
    }
  }
  return stored;
}

void CardinalityRelaxation::resume(const SavedStart& start) {
  const auto* stored = dynamic_cast<const Stored*>(&start);
  if (stored == nullptr) return;
  auto& [x, multipliers] = newton_.point();
  std::ranges::fill(x, 0.0);
  std::ranges::fill(multipliers, 0.0);
  for (const auto& [index, value] : stored->values)
    (index < form_.size() ? x[index] : multipliers[index - form_.size()]) = value;
}

}  // namespace conecut::bcc
