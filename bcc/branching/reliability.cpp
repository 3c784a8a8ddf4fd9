#include "bcc/branching/reliability.hpp"

#include <functional>
#include <utility>

#include "bcc/branching/scoring.hpp"

namespace conecut::branching {
namespace {

constexpr double longest_head_start =
    2e8;  // in units of work; where nodes are dear, more would hold up the first points

// While strong branching has used no more than this share of its budget, it asks for more observations.
constexpr double idle_share = 0.2, observations_when_idle = 8;

/// Ties, as when nothing has gained yet, go to the most fractional column.
using Score = std::pair<double, double>;

Score score_of(const NodeView& node, const Candidate& candidate, double down_gain, double up_gain) {
  return {product_score(node, down_gain, up_gain), candidate.distance_to_integer};
}

Score expected_score(const NodeView& node, const Candidate& candidate) {
  return score_of(node, candidate, distance_down(candidate) * node.pseudocost(candidate.column, Direction::down).gain,
                  distance_up(candidate) * node.pseudocost(candidate.column, Direction::up).gain);
}

Score weighted_score(const NodeView& node, const Candidate& candidate) {
  Score score = expected_score(node, candidate);
  score.first *= node.conflict_weight(candidate.column);
  return score;
}

/// Goes through the candidates from the most promising, and measures those that `wants_measuring` picks, until
/// `lookahead` of them in a row have not beaten the best.
template <class Predicate>
Branching measure_and_choose(NodeView& node, double lookahead, Predicate wants_measuring) {
  using Ranked = std::pair<Score, const Candidate*>;
  std::vector<Ranked> ranked;
  for (const Candidate& candidate : node.fractional()) ranked.emplace_back(weighted_score(node, candidate), &candidate);
  std::ranges::stable_sort(ranked, std::greater(), &Ranked::first);

  Ranked best{{-1.0, 0.0}, ranked.front().second};
  int misses = 0;
  for (auto [score, candidate] : ranked) {
    if (ranked.size() > 1 && wants_measuring(*candidate)) {
      if (misses >= lookahead || node.should_stop()) break;
      const double up = node.try_branch(*candidate, Direction::up);
      const double down = up == infinity ? 0.0 : node.try_branch(*candidate, Direction::down);
      // With one child pruned the tree does not grow, and no candidate can do better.
      if (up == infinity || down == infinity) return Branching::on_column(candidate->column, candidate->value);
      score = score_of(node, *candidate, down, up);
      misses = score > best.first ? 0 : misses + 1;
    }
    if (score > best.first) best = {score, candidate};
  }
  return Branching::on_column(best.second->column, best.second->value);
}

Option lookahead_option(double value) {
  return Option::integer("lookahead", value, 1, infinity, "Stop measuring after this many candidates in a row lose.");
}

}  // namespace

std::optional<Branching> Pseudocosts::choose(NodeView& node) {
  return on_highest(node, [&node](const Candidate& candidate) { return expected_score(node, candidate); });
}

std::vector<Option> Strong::options() { return {lookahead_option(infinity)}; }

Strong::Strong(const PluginOptions& options) : lookahead_(options.number("lookahead")) {}

std::optional<Branching> Strong::choose(NodeView& node) {
  return measure_and_choose(node, lookahead_, [](const Candidate&) { return true; });
}

std::vector<Option> Hybrid::options() {
  return {
      Option::integer("depth", 5, 0, infinity, "Use strong branching above this depth, and pseudocosts from it on."),
      lookahead_option(8)};
}

Hybrid::Hybrid(const PluginOptions& options)
    : depth_(options.number("depth")), lookahead_(options.number("lookahead")) {}

std::optional<Branching> Hybrid::choose(NodeView& node) {
  return measure_and_choose(node, lookahead_, [&](const Candidate&) { return node.depth() < depth_; });
}

std::vector<Option> Reliability::options() {
  return {Option::integer("observations", 1, 0, infinity, "Trust a pseudocost after this many observations each way."),
          lookahead_option(4),
          Option::real("effort", 0.5, 0, infinity, "Work for strong branching, as a share of the work on nodes."),
          Option::real("head_start", 40, 0, infinity, "Further work for strong branching, in average nodes.")};
}

Reliability::Reliability(const PluginOptions& options)
    : observations_(options.number("observations")),
      lookahead_(options.number("lookahead")),
      effort_(options.number("effort")),
      head_start_(options.number("head_start")) {}

std::optional<Branching> Reliability::choose(NodeView& node) {
  if (const int j = node.suggested_column(); j >= 0) return Branching::on_column(j, node.x()[j]);
  return measure_and_choose(node, lookahead_, [&](const Candidate& candidate) {
    const int observations = std::min(node.pseudocost(candidate.column, Direction::down).observations,
                                      node.pseudocost(candidate.column, Direction::up).observations);
    if (observations < observations_) return is_within_budget(node);
    return observations < observations_when_idle * observations_ &&
           node.effort().plugin < idle_share * effort_ * node.effort().nodes;
  });
}

bool Reliability::is_within_budget(const NodeView& node) const {
  const Effort effort = node.effort();
  const double head_start = std::min(head_start_ * effort.nodes / node.node_count(), longest_head_start);
  return effort.plugin < effort_ * effort.nodes + head_start;
}

}  // namespace conecut::branching
