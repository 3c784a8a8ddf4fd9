#include "heuristics/diving/dive.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

struct Pace {
  double batch_share;  ///< of what is left to round, so a dive's length is logarithmic
  int most_solves;
  int most_retreats;
};

// An interior-point solve costs as much as a node, while the simplex engine follows a small change in a few pivots.
constexpr Pace interior_point_pace{0.3, 40, 3};
constexpr Pace simplex_pace{0.1, 1000, 20};

constexpr double steps_per_share = 4.0;  // batches of a share s end a dive in about 4 / s steps

constexpr int dive_patience = 10;  // each rule gets a turn or two
constexpr std::int64_t work_per_integer = 5;
constexpr std::int64_t work_per_move = 50;

}  // namespace

std::vector<Option> Dive::options() {
  std::vector<std::string> names{"auto"};
  for (const DiveRule& rule : dive_rules()) names.emplace_back(rule.name);
  return {Budget::option(0.05), Option::choice("rule", "auto", std::move(names), "What a dive rounds, and which way.")};
}

Dive::Dive(const PluginOptions& options) : budget_(options, dive_patience) {
  const std::string& chosen = options.text("rule");
  for (const DiveRule& rule : dive_rules()) {
    if (chosen == "auto" || chosen == rule.name) records_.push_back({rule});
  }
}

void Dive::search(NodeView& node) {
  budget_.attempt(node, 0.0, [&] {
    Record* record = choose_rule(node);
    if (record == nullptr) return;
    const std::int64_t work_before = node.effort().plugin;
    const DiveRule& rule = record->rule;
    if (rule.thins_first ? thin_and_dive(node, rule) : dive(node, rule, node.x())) ++record->successes;
    record->work += node.effort().plugin - work_before;
  });
}

/// The one that has had the least work for each success.
Dive::Record* Dive::choose_rule(const NodeView& node) {
  const auto price = [](const Record& record) { return record.work / (1 + record.successes); };
  // Thinning takes several conic solves whatever the budget, which only the first point of a conic problem is worth.
  const bool may_thin =
      node.incumbent_objective() == infinity && !node.is_subproblem() && node.problem().num_cones() > 0;
  Record* best = nullptr;
  for (Record& record : records_) {
    if (record.rule.needs_incumbent && node.incumbent().empty()) continue;
    if (record.rule.thins_first && !may_thin && records_.size() > 1) continue;
    if (best == nullptr || price(record) < price(*best)) best = &record;
  }
  return best;
}

/// Once the support is on, the other binaries may stay off, which gives a point for the dive to beat.
bool Dive::thin_and_dive(NodeView& node, const DiveRule& rule) {
  const std::int64_t work_before = node.effort().plugin;
  if (!thinning_.switch_on_support(node)) return false;
  budget_.extend(2 * (node.effort().plugin - work_before));
  const double objective_before = node.incumbent_objective();
  node.complete(node.lower());
  const Trial trial = node.solve_trial();
  if (!trial.pruned && !trial.x.empty()) dive(node, rule, trial.x);
  return node.incumbent_objective() < objective_before;
}

bool Dive::dive(NodeView& node, const DiveRule& rule, std::span<const double> start) {
  if (locks_.empty()) {
    locks_ = count_locks(node.problem());
    integers_ = integer_columns(node.problem());
  }
  const Pace pace = node.linear_relaxation() != nullptr ? simplex_pace : interior_point_pace;
  const double objective_before = node.incumbent_objective();
  plan_moves(node, rule, start, pace.batch_share);
  int retreats = 0;
  bool reversed = false;
  for (int solves = 0; solves < pace.most_solves && !moves_.empty() && !budget_.must_stop(node); ++solves) {
    const std::int64_t left_before = budget_.left(node);
    const auto x = try_moves(node);
    if (node.incumbent_objective() < objective_before) return true;
    if (!x.empty()) {
      // A dive that runs out of work has wasted all of it, so it hurries when few more solves are affordable.
      const std::int64_t left = std::max<std::int64_t>(budget_.left(node), 1);
      const double hurry = steps_per_share * static_cast<double>(left_before - left) / static_cast<double>(left);
      plan_moves(node, rule, x, std::clamp(hurry, pace.batch_share, 1.0));
      reversed = false;
    } else if (reversed || ++retreats > pace.most_retreats) {
      break;
    } else if (moves_.size() > 1) {
      moves_.resize(1);
    } else {
      moves_.front().advice.up = !moves_.front().advice.up;
      reversed = true;
    }
  }
  return false;
}

/// Leaves the next batch in moves_, which is empty when x is integral.
void Dive::plan_moves(NodeView& node, const DiveRule& rule, std::span<const double> x, double batch_share) {
  moves_.clear();
  double left_to_round = 0.0;
  for (const int j : integers_) {
    if (is_integral(x[j]) || x[j] < node.lower()[j] || x[j] > node.upper()[j]) continue;
    const DiveCandidate candidate{j, x[j], x[j] - std::floor(x[j]), locks_[j]};
    const Advice advice = rule.advise(node, candidate);
    moves_.push_back({j, x[j], advice});
    // A long move uses up the fractions of many other columns, so it counts for little.
    left_to_round += 1.0 - candidate.distance(advice.up);
  }
  node.charge(work_per_integer * std::ssize(integers_) + work_per_move * std::ssize(moves_));
  const auto batch = static_cast<std::ptrdiff_t>(std::ceil(batch_share * left_to_round));
  std::ranges::partial_sort(moves_, moves_.begin() + batch, {},
                            [](const Move& move) { return std::pair(move.advice.rank, move.column); });
  moves_.resize(batch);
}

/// Makes the moves and solves. Without a solution, it leaves the bounds as they were.
std::span<const double> Dive::try_moves(NodeView& node) const {
  int trials = 0;
  const bool possible = std::ranges::all_of(moves_, [&](const Move& move) {
    ++trials;
    const double target = move.advice.up ? std::ceil(move.value) : std::floor(move.value);
    return round_or_reverse(node, move.column, move.value, target);
  });
  if (possible) {
    const Trial trial = node.solve_trial();
    if (!trial.pruned && !trial.x.empty()) return trial.x;
  }
  for (; trials > 0; --trials) node.end_trial();
  return {};
}

}  // namespace conecut::heuristics
