#include "heuristics/jump/row_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace conecut::heuristics {
namespace {

constexpr double row_slack = 1e-8;
constexpr int most_candidates = 40;                     // of a row
constexpr int shortest_freeze = 3, freeze_spread = 10;  // in moves, before a column may go back
constexpr double chance_of_worse_move = 0.05;
constexpr std::int64_t work_per_term = 6, work_per_choice = 100;
constexpr int moves_between_stop_checks = 256;

}  // namespace

RowSearch::RowSearch(const Problem& problem, std::vector<double>& x, NodeView& node)
    : problem_(problem),
      x_(x),
      node_(node),
      columns_(problem.rows.transposed(problem.num_columns())),
      weights_(problem.num_rows(), 1.0),
      place_(problem.num_rows(), -1),
      frozen_until_(2 * x.size()) {
  for (int i = 0; i < problem.num_rows(); ++i) {
    double largest = 0.0;
    for (const Entry& term : problem.rows[i]) largest = std::max(largest, std::abs(term.value));
    scales_.push_back(largest > 0.0 ? 1.0 / largest : 0.0);
    activities_.push_back(dot(problem.rows[i], x));
    note_state_of(i);
  }
  for (const double cost : problem.cost) usual_cost_ += std::abs(cost) / static_cast<double>(x.size());
}

double RowSearch::excess(int row, double activity) const {
  return std::max({problem_.row_lower[row] - activity, activity - problem_.row_upper[row], 0.0});
}

bool RowSearch::run(std::int64_t& work_left) {
  for (; !violated_.empty() && work_left > 0; ++moves_) {
    if (moves_ % moves_between_stop_checks == 0 && node_.should_stop()) return false;
    const int row = violated_[random_below(violated_.size())];
    const auto [column, step, score] = best_move_for(row, work_left);
    work_left -= work_per_choice;
    if (score <= 0.0) weights_[row] += 1.0;
    if (column < 0 || (score <= 0.0 && node_.random() > chance_of_worse_move)) continue;
    apply(column, step);
    frozen_until_[2 * column + (step > 0.0 ? 0 : 1)] = moves_ + shortest_freeze + random_below(freeze_spread);
    work_left -= work_per_term * std::ssize(columns_[column]);
  }
  return violated_.empty();
}

/// An integer goes at least that far.
double RowSearch::rounded_within_bounds(int column, double step) const {
  if (problem_.integer[column]) step = std::copysign(std::ceil(std::abs(step) - row_slack), step);
  return std::clamp(step, problem_.lower[column] - x_[column], problem_.upper[column] - x_[column]);
}

RowSearch::Move RowSearch::best_move_for(int row, std::int64_t& work_left) {
  const std::span<const Entry> terms = problem_.rows[row];
  const double need = std::clamp(activities_[row], problem_.row_lower[row], problem_.row_upper[row]) - activities_[row];
  Move best;
  std::size_t next = random_below(terms.size());
  for (std::size_t seen = 0, judged = 0; seen < terms.size() && judged < most_candidates; ++seen) {
    const auto [j, value] = terms[next = next + 1 < terms.size() ? next + 1 : 0];
    const double step = rounded_within_bounds(j, need / value);
    work_left -= work_per_term;
    if (step == 0.0 || frozen_until_[2 * j + (step > 0.0 ? 1 : 0)] > moves_) continue;
    ++judged;
    double score = 0.0;
    for (const auto& [i, a] : columns_[j])
      score += weights_[i] * scales_[i] * (excess(i, activities_[i]) - excess(i, activities_[i] + a * step));
    work_left -= work_per_term * std::ssize(columns_[j]);
    // Of two moves that help, the cheaper for its help wins.
    const double price = problem_.cost[j] * step;
    if (score > 0.0 && price > 0.0) score /= 1.0 + 10.0 * price / usual_cost_;
    if (score > best.score) best = {j, step, score};
  }
  return best;
}

void RowSearch::apply(int column, double step) {
  x_[column] += step;
  for (const auto& [i, a] : columns_[column]) {
    activities_[i] += a * step;
    note_state_of(i);
  }
}

void RowSearch::note_state_of(int row) {
  const bool is_violated = excess(row, activities_[row]) > row_slack;
  if (is_violated == (place_[row] >= 0)) return;
  if (is_violated) {
    place_[row] = static_cast<int>(violated_.size());
    violated_.push_back(row);
    return;
  }
  place_[violated_.back()] = place_[row];
  violated_[place_[row]] = violated_.back();
  violated_.pop_back();
  place_[row] = -1;
}

void RowSearch::lower_costs() {
  std::vector<int> order(x_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [this](int j) { return -std::abs(problem_.cost[j]); });
  for (const int j : order) {
    if (problem_.cost[j] == 0.0) return;
    const double sign = problem_.cost[j] > 0.0 ? -1.0 : 1.0;
    double room = sign * ((sign > 0.0 ? problem_.upper : problem_.lower)[j] - x_[j]);
    for (const auto& [i, a] : columns_[j])
      room =
          std::min(room, ((sign * a > 0.0 ? problem_.row_upper : problem_.row_lower)[i] - activities_[i]) / (sign * a));
    if (problem_.integer[j]) room = std::floor(room + row_slack);
    if (room > 0.0 && room < infinity) apply(j, sign * room);
  }
}

}  // namespace conecut::heuristics
