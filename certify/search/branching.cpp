#include "certify/search/branching.hpp"

#include <algorithm>
#include <tuple>

namespace conecut::certify {

Child Child::sibling() const {
  const bool is_upper = bound.side == Side::upper;
  return {{bound.column, is_upper ? Side::lower : Side::upper, bound.value + (is_upper ? 1.0 : -1.0)},
          distance > 0.0 ? 1.0 - distance : 0.0,
          parent_objective};
}

Child Brancher::down_child(int column) const {
  const double floor = std::floor(x_[column]);
  return {BoundChange::at_most(column, floor), x_[column] - floor, objective_};
}

void Brancher::learn(const Child& child, double objective) {
  if (child.distance <= 0.0 || !std::isfinite(objective)) return;
  const double gain = std::max(objective - child.parent_objective, 0.0) / std::max(child.distance, 0.01);
  for (Mean* mean : {&gains_[child.bound.column][child.bound.side == Side::upper], &all_gains_}) {
    mean->sum += gain;
    mean->count += 1.0;
  }
}

double Brancher::estimate(const Child& child) const {
  const Mean& own = gains_[child.bound.column][child.bound.side == Side::upper];
  const Mean& known = own.count > 0.0 ? own : all_gains_;
  return child.distance * (known.count > 0.0 ? known.sum / known.count : 1.0);
}

std::optional<double> Brancher::try_child(const Child& child, double cutoff) {
  constexpr std::int64_t most_iterations = 40;
  const std::int64_t work = relaxation_.work();
  const lp::Status status = relaxation_.try_bound(child.bound, {cutoff, most_iterations});
  const bool is_pruned = status == lp::Status::infeasible || status == lp::Status::cutoff ||
                         (status == lp::Status::optimal && relaxation_.objective() >= cutoff);
  const double objective = is_pruned ? cutoff : std::min(relaxation_.objective(), cutoff);
  const bool is_refuted = is_pruned && ledger_.refute(child.bound, relaxation_.reason(status));
  relaxation_.undo_trial();
  trial_work_ += relaxation_.work() - work;
  learn(child, objective);
  return is_refuted ? std::nullopt : std::optional(std::isfinite(objective) ? objective - objective_ : 0.0);
}

double Brancher::score_of(double down_gain, double up_gain) const {
  const double least = 1e-4 * (room_ < infinity ? room_ : 0.01), most = std::max(room_, least);
  return std::clamp(down_gain, least, most) * std::clamp(up_gain, least, most);
}

std::vector<int> Brancher::ranked(const std::vector<int>& fractional) const {
  std::vector<std::pair<double, int>> scores;
  scores.reserve(fractional.size());
  for (const int j : fractional) {
    const Child down = down_child(j);
    const double tie = 1.0 + 1e-3 * down.distance * (1.0 - down.distance);
    scores.emplace_back(-tie * score_of(estimate(down), estimate(down.sibling())), j);
  }
  std::ranges::sort(scores);
  std::vector<int> columns(scores.size());
  std::ranges::transform(scores, columns.begin(), &std::pair<double, int>::second);
  return columns;
}

Child Brancher::guess(const std::vector<int>& fractional, std::span<const double> x, double objective, double cutoff) {
  std::tie(x_, objective_, room_) = std::tuple(x, objective, cutoff - objective);
  return down_child(ranked(fractional).front());
}

std::optional<Child> Brancher::choose(const std::vector<int>& fractional, double cutoff) {
  constexpr double reliable = 4.0;
  constexpr int lookahead = 8;
  std::tie(x_, objective_, room_) =
      std::tuple(relaxation_.x(), relaxation_.objective(), cutoff - relaxation_.objective());
  std::optional<Child> best;
  double best_score = -1.0;
  bool has_trials = false;
  for (int stale = 0; const int j : ranked(fractional)) {
    const Child down = down_child(j), up = down.sibling();
    std::optional<double> down_gain = estimate(down), up_gain = estimate(up);
    const double wanted = 2 * trial_work_ < relaxation_.work() ? reliable : 1.0;
    if (std::min(gains_[j][0].count, gains_[j][1].count) < wanted) {
      if (!std::exchange(has_trials, true)) relaxation_.begin_trials();
      if (!(down_gain = try_child(down, cutoff)) || !(up_gain = try_child(up, cutoff))) {
        best.reset();
        break;
      }
    }
    if (const double score = score_of(*down_gain, *up_gain); score > best_score) {
      best_score = score;
      best = *down_gain > *up_gain ? down : up;
      stale = 0;
    } else if (++stale == lookahead) {
      break;
    }
  }
  if (has_trials) relaxation_.end_trials();
  return best;
}

}  // namespace conecut::certify
