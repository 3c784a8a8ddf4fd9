#include "cuts/dcc/separator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::cuts::dcc {
namespace {

constexpr double least_improvement = 1e-3;  // relative; the threshold of Çay's BCC-I
constexpr double least_excess = 1e-4;       // a shallower cone does not repay its place in the relaxation
constexpr std::int64_t work_per_curve = 30;

Option strategy_option() {
  return Option::choice("strategy", "auto", {"auto", "fixed", "improving", "root", "depth", "preprocess"},
                        "When disjunctive conic cuts are added; see disjunctive-cuts.md.");
}

}  // namespace

std::vector<Option> DisjunctiveCuts::options() {
  return {strategy_option(), Order::option(),
          Option::integer("limit", 10, 0, infinity,
                          "Most cuts in a node's relaxation, in the strategies fixed, improving and depth."),
          Budget::option()};
}

DisjunctiveCuts::DisjunctiveCuts(const PluginOptions& options)
    : limit_(options.number("limit")), order_(options), budget_(options) {
  const std::vector<std::string> names = strategy_option().choices;
  strategy_ = static_cast<Strategy>(std::ranges::find(names, options.text("strategy")) - names.begin());
}

void DisjunctiveCuts::separate(NodeView& node) {
  if (node.x().empty()) return;
  if (node.depth() == 0 && node.separation_round() == 0) {
    sources_ = find_sources(node);
    root_cuts_ = 0;
    is_improving_ = true;
  }
  if (node.depth() == 0 || (strategy_ != Strategy::root && strategy_ != Strategy::preprocess)) add_secants(node);
  if (sources_.cones.empty()) return;
  if (strategy_ == Strategy::automatic) {
    add_joint_cuts(node);
  } else if (strategy_ == Strategy::root || strategy_ == Strategy::preprocess) {
    if (node.depth() == 0) add_all_single_cuts(node);
  } else if (wants_single_cut(node)) {
    add_best_single_cut(node);
  }
}

void DisjunctiveCuts::add_secants(NodeView& node) const {
  node.charge(work_per_curve * std::ssize(sources_.curves));
  for (const Curve& curve : sources_.curves) {
    const double value = node.x()[curve.column()];
    if (value == std::rint(value)) continue;
    const double floor = std::floor(value);
    if (const auto cut = curve.cut(floor)) {
      if (!cut->is_constant() && cut->at(node.x()) < 0.0) node.add_cut(row_of(*cut), Scope::global);
      continue;
    }
    for (const double z : {floor, floor + 1.0}) {
      const auto bound = curve.bound_at_pole(z);
      if (bound && !node.tighten(*bound)) return;
    }
  }
}

void DisjunctiveCuts::add_joint_cuts(NodeView& node) {
  if (budget_.allowance(node) == 0) return;
  bool found = false;
  for (const Source& source : sources_.cones) {
    if (node.should_stop()) break;
    const int column = source.head_column(node.problem());
    std::optional<ConicCut> cut = column >= 0 ? source.cut_on(column, node) : std::nullopt;
    if (!cut) cut = source.joint_cut(node);
    if (cut && relative_excess(cut->quadric, node.x()) > least_excess && add_cheaply(node, *cut)) found = true;
  }
  budget_.record(node, found);
}

void DisjunctiveCuts::add_all_single_cuts(NodeView& node) const {
  for (const Source& source : sources_.cones) {
    for (const Candidate& candidate : node.fractional()) {
      if (node.should_stop()) return;
      const auto cut = source.cut_on(candidate.column, node);
      if (cut && (strategy_ == Strategy::root || cut->replaces_cone >= 0)) add_to(node, *cut, Scope::global);
    }
  }
}

// Below the root a node adds one cut at most, so its depth bounds the number that it inherits.
bool DisjunctiveCuts::wants_single_cut(const NodeView& node) {
  if (root_cuts_ + std::max(node.depth(), 1) > limit_) return false;
  const bool is_first_round = node.separation_round() == 0;
  if (strategy_ != Strategy::improving) return is_first_round;
  if (!is_first_round && node.depth() == 0) {
    is_improving_ = is_improving_ && node.bound() - bound_before_cut_ > least_improvement * std::abs(node.bound());
  }
  bound_before_cut_ = node.bound();
  return is_first_round || (node.depth() == 0 && is_improving_);
}

void DisjunctiveCuts::add_best_single_cut(NodeView& node) {
  std::optional<ConicCut> best;
  double deepest = least_excess;
  for (const int column : order_.columns(node)) {
    if (node.should_stop() || (best && strategy_ != Strategy::depth)) break;
    for (const Source& source : sources_.cones) {
      std::optional<ConicCut> cut = source.cut_on(column, node);
      const double excess = cut ? relative_excess(cut->quadric, node.x()) : 0.0;
      if (excess <= deepest) continue;
      deepest = excess;
      best = std::move(cut);
    }
  }
  if (best && add_to(node, *best, Scope::local) && node.depth() == 0) ++root_cuts_;
}

}  // namespace conecut::cuts::dcc
