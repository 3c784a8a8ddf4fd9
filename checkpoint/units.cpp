#include "checkpoint/units.hpp"

#include <algorithm>
#include <iterator>

#include "conecut/error.hpp"

namespace conecut::checkpoint {
namespace {

// A unit spends most of its time below the nodes that it is given. More of those would travel there and back untouched.
constexpr std::int64_t done_for_each_given = 4;
constexpr std::int64_t least_nodes_in_a_unit = 64;
constexpr std::int64_t most_nodes_in_a_unit = 3000;

}  // namespace

Dealer::Dealer(Checkpoint checkpoint, int pool_size)
    : state_(std::move(checkpoint)), pool_size_(pool_size), unit_size_(least_nodes_in_a_unit) {
  if (!state_.frontier.knowledge.root) throw Error("only a search that is past its root can be dealt out");
}

Checkpoint Dealer::without_nodes() const {
  const bcc::Progress& progress = state_.frontier.progress;
  return {state_.terms,
          state_.points,
          state_.reduction,
          {{}, {.known_bound = progress.known_bound, .found_ray = progress.found_ray}, state_.frontier.knowledge}};
}

std::string Dealer::base() const { return encode(without_nodes()); }

std::pair<int, std::string> Dealer::deal(int stride) {
  std::vector<bcc::RankedNode>& waiting = state_.frontier.open;
  const std::size_t looked_at = std::min(std::ssize(waiting), unit_size_ * stride);
  std::ranges::partial_sort(waiting, waiting.begin() + static_cast<std::ptrdiff_t>(looked_at), bcc::comes_before);
  Checkpoint unit = without_nodes();
  unit.frontier.knowledge.cuts.clear();  // the base has them
  std::vector<bcc::RankedNode> others;
  for (std::size_t k = 0; k < waiting.size(); ++k) {
    (k < looked_at && k % stride == 0 ? unit.frontier.open : others).push_back(std::move(waiting[k]));
  }
  waiting = std::move(others);
  out_[++dealt_] = unit.frontier.open;
  return {dealt_, encode(std::move(unit), false)};
}

void Dealer::collect(int number, std::string_view outcome) {
  Checkpoint unit = decode(outcome, "a unit", state_.reduction);
  if (unit.reduction != state_.reduction) throw Error("a unit came back without its tree");
  const std::int64_t given = std::ssize(out_.at(number));
  out_.erase(number);
  const std::int64_t fitting =
      unit.frontier.open.empty() ? 4 * given : unit.frontier.progress.nodes / done_for_each_given;
  unit_size_ = std::clamp(std::max(fitting, 3 * unit_size_ / 4), least_nodes_in_a_unit, most_nodes_in_a_unit);
  take_points(std::move(unit.points));
  auto& [waiting, progress, knowledge] = state_.frontier;
  progress.merge(unit.frontier.progress);
  knowledge.pseudocosts.take_better_informed(unit.frontier.knowledge.pseudocosts);
  std::ranges::move(unit.frontier.open, std::back_inserter(waiting));
}

void Dealer::take_points(std::vector<Solution> points) {
  std::vector<Solution>& pool = state_.points;
  for (Solution& point : points) {
    if (std::ranges::find(pool, point.x, &Solution::x) == pool.end()) pool.push_back(std::move(point));
  }
  std::ranges::stable_sort(pool, {}, &Solution::objective);
  if (std::ssize(pool) > pool_size_) pool.resize(pool_size_);
}

Checkpoint Dealer::whole() const {
  Checkpoint whole = state_;
  for (const auto& [number, nodes] : out_)
    whole.frontier.open.insert(whole.frontier.open.end(), nodes.begin(), nodes.end());
  return whole;
}

}  // namespace conecut::checkpoint
