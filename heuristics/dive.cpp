#include "heuristics/dive.hpp"

#include <algorithm>
#include <cmath>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr double batch_share = 0.3;      // of what is left to round, so a dive's length is logarithmic
constexpr double least_fraction = 1e-6;  // as for a solution that the tree takes as integral
constexpr int most_retreats = 3;

struct Move {
  int column;
  double value;
  double target;

  double length() const { return std::abs(target - value); }
};

/// The next batch, shortest move first. Empty when x is integral.
std::vector<Move> plan_moves(const NodeView& node, std::span<const double> x, bool upwards) {
  std::vector<Move> moves;
  double left_to_round = 0.0;
  for (int j = 0; j < node.problem().num_columns(); ++j) {
    if (!node.problem().integer[j] || std::abs(x[j] - std::round(x[j])) <= least_fraction) continue;
    moves.push_back({j, x[j], upwards ? std::ceil(x[j]) : std::round(x[j])});
    // The fractions add up to the number of columns that will end up rounded up.
    left_to_round += upwards ? x[j] - std::floor(x[j]) : 1.0;
  }
  std::ranges::stable_sort(moves, {}, &Move::length);
  moves.resize(static_cast<std::size_t>(std::ceil(batch_share * left_to_round)));
  return moves;
}

Move reversed(Move move) { return {move.column, move.value, move.target + (move.target > move.value ? -1.0 : 1.0)}; }

/// Makes the moves and solves. Without a solution, it leaves the bounds as they were.
std::span<const double> try_moves(NodeView& node, std::span<const Move> moves) {
  int trials = 0;
  const bool possible = std::ranges::all_of(moves, [&](const Move& move) {
    ++trials;
    return round_or_reverse(node, move.column, move.value, move.target);
  });
  if (possible) {
    const Trial trial = node.solve_trial();
    if (!trial.pruned && !trial.x.empty()) return trial.x;
  }
  for (; trials > 0; --trials) node.end_trial();
  return {};
}

}  // namespace

std::vector<Option> Dive::options() {
  return {Budget::option(0.05), Option::integer("solves", 40, 1, infinity, "The most solves in one dive.")};
}

Dive::Dive(const PluginOptions& options) : budget_(options), most_solves_(options.number("solves")) {}

void Dive::search(NodeView& node) {
  if (!budget_.allows(node)) return;
  const bool upwards = dives_++ % 2 == 0;
  const double objective_before = node.incumbent_objective();
  std::vector<Move> moves = plan_moves(node, node.x(), upwards);
  int retreats = 0;
  for (int solves = 0; solves < most_solves_ && !moves.empty() && !node.should_stop(); ++solves) {
    const auto x = try_moves(node, moves);
    if (node.incumbent_objective() < objective_before) return;
    if (!x.empty()) {
      moves = plan_moves(node, x, upwards);
    } else if (++retreats > most_retreats) {
      return;
    } else {
      moves = {moves.size() > 1 ? moves.front() : reversed(moves.front())};
    }
  }
}

}  // namespace conecut::heuristics
