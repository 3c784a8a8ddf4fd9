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
constexpr int relevance_probes = 16;
constexpr double relevance_decay = 0.9;
constexpr double least_relevance = 0.003;
constexpr double most_spare_slot = 1.0;

/// Returns a large diagonal that the matrix can spare. Twins share an entry d of it: since one of them is zero, the
/// matrix may gain 2 d times their product.
Vector make_room_for_diagonal(cardinality::Form& form, int index, const Vector& worth) {
  const std::vector<cardinality::Item>& items = form.items;
  const std::size_t n = items.size();
  Vector& gram = form.grams[index];
  Vector limiting = gram;  // a zero on its diagonal leaves the item out
  for (std::size_t i = 0; i < n; ++i) {
    if (items[i].is_twin) limiting[i * (n + 1)] = 0.0;
  }
  // Constants have no say in whether a quadratic is convex, but they do under a root.
  const auto is_its_root = [index](const cardinality::DenseCone& cone) { return cone.gram == index && cone.is_norm(); };
  if (std::ranges::none_of(form.cones, is_its_root)) limiting.back() = 0.0;
  Vector diagonal = presolve::large_diagonal(limiting, static_cast<int>(n), worth);
  for (std::size_t i = 0; i < n; ++i) {
    if (!items[i].is_twin) continue;
    diagonal[i] = diagonal[i - 1];
    gram[(i - 1) * n + i] = gram[i * n + i - 1] += diagonal[i];
  }
  return diagonal;
}

}  // namespace

struct CardinalityRelaxation::Stored final : SavedStart {
  struct Value {
    int index;  // of an item, or beyond them of a multiplier
    float value;
  };
  std::int64_t bytes() const override { return 64 + std::ssize(values) * std::int64_t{sizeof(Value)}; }

  std::vector<Value> values;
};

CardinalityRelaxation::CardinalityRelaxation(const Context& context, const ActiveCuts& cuts, Stats& stats)
    : context_(context),
      cuts_(cuts),
      form_(cardinality::form_of(context.formulation.structure())),
      newton_(form_),
      conic_(context, cuts, stats),
      box_{Vector(form_.size(), 1.0), Vector(form_.size(), 1.0), Vector(form_.size()), {}},
      spreads_(form_.size(), 1.0),
      columns_(context.problem.num_columns()) {}

RelaxedSolution CardinalityRelaxation::solve(const Domain& domain, double cutoff, Accuracy accuracy) {
  take_box(domain);
  const bool has_cuts = !cuts_.global().empty() || !cuts_.local().empty();
  if (accuracy == Accuracy::high || has_cuts || box_.slots < 0) return solve_conic(domain, cutoff, accuracy);
  if (!has_start_) {
    const RelaxedSolution first = solve_conic(domain, cutoff, accuracy);
    if (first.outcome != Outcome::solved || first.x.empty()) return first;
    has_start_ = true;
    split_diagonals();
    before_trials_ = newton_.point();
  }

  const bool breaks_down = context_.services.fault && context_.services.fault();
  const double share = accuracy == Accuracy::rough ? trial_accuracy : node_accuracy;
  const Newton::Point start = newton_.point();
  const Newton::Status status = breaks_down ? Newton::Status::failed : newton_.solve(box_, cutoff, share);
  const proof::ProvedBound bound = breaks_down ? proof::ProvedBound() : newton_.bound();
  // Any point will do to branch on.
  const bool can_branch = status == Newton::Status::failed && std::isfinite(bound.value()) && !newton_.is_exact(box_);
  if (const auto largest = status == Newton::Status::solved || can_branch ? write_columns(domain) : std::nullopt) {
    return {.outcome = Outcome::solved,
            .bound = bound,
            .objective = bound.value(),
            .x = columns_,
            .suggested_column = *largest};
  }
  newton_.point() = start;
  if (status == Newton::Status::cutoff) return bound_alone(Outcome::pruned, bound);
  RelaxedSolution solution = solve_conic(domain, cutoff, accuracy);
  solution.bound = stronger(solution.bound, bound);
  return solution;
}

void CardinalityRelaxation::take_box(const Domain& domain) {
  const Problem& problem = context_.problem;
  box_.slots = form_.most_switches;
  box_.kept.clear();
  for (int i = 0; i + 1 < form_.size(); ++i) {
    const auto& [j, z, reach, least, sign, is_twin] = form_.items[i];
    // A bound that propagation derived would only get in the way of the steps.
    const Interval bounds = domain.is_imposed(j) ? Interval{domain.lower()[j], domain.upper()[j]}
                                                 : Interval{problem.lower[j], problem.upper[j]};
    box_.lower[i] = sign > 0.0 ? bounds.lower : -bounds.upper;
    box_.upper[i] = sign > 0.0 ? bounds.upper : -bounds.lower;
    if (z < 0 || domain.lower()[z] > 0.0) box_.kept.push_back(i);
    if (z < 0) continue;
    box_.lower[i] = std::max(box_.lower[i], least * domain.lower()[z]);
    box_.upper[i] = std::max(box_.lower[i], std::min(box_.upper[i], reach * domain.upper()[z]));
    box_.undecided[i] = domain.upper()[z] - domain.lower()[z];
    if (!is_twin) box_.slots -= static_cast<int>(domain.lower()[z]);
  }
  box_.kept.push_back(form_.size() - 1);
  own_work_ += 300 + 8 * form_.size();
}

/// Its solution is the start of the next Newton solve.
RelaxedSolution CardinalityRelaxation::solve_conic(const Domain& domain, double cutoff, Accuracy accuracy) {
  const RelaxedSolution solution = conic_.solve(domain, cutoff, accuracy);
  if (solution.outcome != Outcome::solved || solution.x.empty()) return solution;
  auto& [x, multipliers] = newton_.point();
  double largest = 0.0;
  for (int i = 0; i + 1 < form_.size(); ++i) {
    x[i] = form_.items[i].sign * solution.x[form_.items[i].column];
    if (form_.items[i].switch_column >= 0) largest = std::max(largest, x[i]);
  }
  for (int i = 0; i < form_.size(); ++i) {
    if (x[i] - box_.lower[i] < near_bound * largest) x[i] = box_.lower[i];
    if (box_.upper[i] - x[i] < near_bound * largest) x[i] = box_.upper[i];
  }
  std::ranges::fill(multipliers, 0.0);
  for (std::size_t k = 0; k < form_.cones.size(); ++k) {
    const cardinality::DenseCone& cone = form_.cones[k];
    for (const auto& [row, share] : cone.head_rows) multipliers[k] += share * solution.cone_duals[row];
  }
  return solution;
}

/// How much each item takes part in the solutions near the root: that one, and those without its largest items.
Vector CardinalityRelaxation::relevance() {
  Vector weights(form_.size());
  cardinality::Box box = box_;
  const Newton::Point start = newton_.point();
  for (int probe = 0; probe < relevance_probes; ++probe) {
    if (newton_.solve(box, infinity, near_bound) != Newton::Status::solved) break;
    Vector sizes(form_.size());
    for (int i = 0; i < form_.size(); ++i) sizes[i] = box.undecided[i] * spreads_[i] * newton_.point().x[i];
    const auto largest = std::ranges::max_element(sizes);
    if (*largest <= 0.0) break;
    for (int i = 0; i < form_.size(); ++i) weights[i] += sizes[i] / *largest * std::pow(relevance_decay, probe);
    const auto dropped = largest - sizes.begin();
    box.lower[dropped] = box.upper[dropped] = 0.0;
  }
  newton_.point() = start;
  const double top = std::ranges::max(weights);
  for (double& weight : weights) weight = top > 0.0 ? std::max(weight / top, least_relevance) : 1.0;
  return weights;
}

void CardinalityRelaxation::split_diagonals() {
  const int n = form_.size();
  std::ranges::fill(spreads_, 0.0);
  for (const Vector& gram : form_.grams) {
    const double largest = std::ranges::max(gram);
    for (int i = 0; i < n && largest > 0.0; ++i)
      spreads_[i] = std::hypot(spreads_[i], std::sqrt(gram[i * (n + 1)] / largest));
  }
  Vector weights = relevance();
  for (int i = 1; i < n; ++i) {
    if (form_.items[i].is_twin) weights[i - 1] = weights[i] = std::max(weights[i - 1], weights[i]);
  }
  for (int k = 0; k < std::ssize(form_.grams) && !context_.limits.should_stop(); ++k) {
    newton_.gram(k).split_off(make_room_for_diagonal(form_, k, weights), weights);
  }
}

/// The switches were projected out, and any values that satisfy their rows complete the solution. Until the nonzeros
/// fit in the slots, each gets what its item needs, and a share of one spare slot by the item's size. Returns the
/// switch of the largest item, which is the one to branch on, or -1. Returns nothing if too few switches can be on.
std::optional<int> CardinalityRelaxation::write_columns(const Domain& domain) {
  const Vector& x = newton_.point().x;
  const bool is_integral = newton_.is_exact(box_);
  double total = 0.0, spare = box_.slots;
  for (int i = 0; i < form_.size(); ++i) {
    total += box_.undecided[i] * spreads_[i] * x[i];
    spare -= box_.undecided[i] * x[i] / form_.items[i].reach;
  }
  Entry largest{-1, 0.0};
  double missing = form_.least_switches;
  for (int i = 0; i + 1 < form_.size(); ++i) {
    const auto& [j, z, reach, least, sign, is_twin] = form_.items[i];
    columns_[j] = (is_twin ? columns_[j] : 0.0) + sign * x[i];
    if (z < 0 || (is_twin && x[i] <= x[i - 1])) continue;
    const double size = box_.undecided[i] * spreads_[i] * x[i], needed = std::min(x[i] / reach, 1.0);
    const double share = size > 0.0 ? std::clamp(spare, 0.0, most_spare_slot) * size / total : 0.0;
    const double wanted = is_integral ? static_cast<double>(x[i] > 0.0) : std::lerp(needed, 1.0, share);
    missing += is_twin ? columns_[z] : 0.0;
    columns_[z] = box_.undecided[i] == 0.0 ? domain.lower()[z] : x[i] < least * wanted ? x[i] / least : wanted;
    missing -= columns_[z];
    const bool is_fractional = columns_[z] < 1.0 - context_.settings.integrality_tolerance;
    if (size > largest.value && is_fractional) largest = {z, size};
  }
  // A least count is made up by the switches of items that are zero, and may stay so.
  for (int i = 0; i + 1 < form_.size() && missing > 0.0; ++i) {
    double& on = columns_[std::max(form_.items[i].switch_column, 0)];
    if (box_.undecided[i] > 0.0 && on == 0.0 && form_.items[i].least == 0.0) missing -= on = std::min(missing, 1.0);
  }
  if (largest.index < 0 && missing > context_.settings.integrality_tolerance) return std::nullopt;
  return largest.index;
}

std::shared_ptr<const SavedStart> CardinalityRelaxation::saved_start() {
  auto stored = std::make_shared<Stored>();
  const auto& [x, multipliers] = newton_.point();
  stored->values.reserve(x.size() - std::ranges::count(x, 0.0) + multipliers.size());
  int index = 0;
  for (const Vector* values : {&x, &multipliers}) {
    for (const double value : *values) {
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
