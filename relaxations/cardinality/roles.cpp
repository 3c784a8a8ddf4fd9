#include "relaxations/cardinality/roles.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "cones/norm_view.hpp"
#include "model/validation.hpp"

namespace conecut::bcc::cardinality {
namespace {

constexpr double most_dense_entries = 2e7;  // of the cones' matrices and the rows together
constexpr int most_dense_cones = 8;
constexpr std::size_t most_lines = 8;
// Newton's method needs curvature. Where rows outnumber the switches, the problem is nearer to a linear program.
constexpr double rows_for_free = 16, rows_per_switch = 0.5;

class Casting {
 public:
  explicit Casting(const presolve::Structure& structure)
      : structure_(structure),
        problem_(structure.problem()),
        is_in_cone_(problem_.num_columns()),
        follower_of_(problem_.num_columns(), -1),
        item_of_(problem_.num_columns(), -1),
        signs_(problem_.num_columns()) {
    for (int i = 0; i < problem_.cone_rows.size(); ++i) {
      for (const Entry& term : problem_.cone_rows[i]) is_in_cone_[term.index] = true;
    }
  }

  std::optional<Roles> run() && {
    find_followers();
    find_items();
    if (switches_ < 2) return std::nullopt;
    find_counts();
    const int plain_rows = sort_rows();
    const auto items = static_cast<double>(roles_.items.size());
    const bool is_affordable =
        items * (items * problem_.num_cones() + 2.0 * static_cast<double>(roles_.held_rows.size())) <=
        most_dense_entries;
    const bool is_about_switches =
        plain_rows <= rows_for_free + rows_per_switch * switches_ && problem_.num_integers() <= 2 * switches_;
    return is_affordable && is_about_switches && gains() ? std::optional(std::move(roles_)) : std::nullopt;
  }

 private:
  bool is_switch(int j) const { return signs_[j] != 0.0; }

  std::optional<Follower> as_follower(int j, double direction) const {
    if (direction * problem_.cost[j] < 0.0) return std::nullopt;
    Follower follower{j, -1, direction};
    std::vector<int> opponents;
    for (const auto& [i, value] : structure_.columns()[j]) {
      const auto row = problem_.rows[i];
      const Interval sides = Interval{problem_.row_lower[i], problem_.row_upper[i]} / (direction * value);
      const Entry other = row[row[0].index == j && row.size() > 1 ? 1 : 0];
      if (sides.lower == -infinity) {
        if (row.size() == 2) opponents.push_back(other.index);
        continue;
      }
      const bool is_line =
          row.size() == 2 && sides.upper == infinity && !problem_.integer[other.index] && follower_of_[other.index] < 0;
      if (!is_line || (follower.leader >= 0 && follower.leader != other.index)) return std::nullopt;
      follower.leader = other.index;
      follower.lines.push_back({-other.value / (direction * value), sides.lower});
    }
    const double floor = (direction * Interval{problem_.lower[j], problem_.upper[j]}).lower;
    if (floor > -infinity) follower.lines.push_back({0.0, floor});
    if (follower.leader < 0 || follower.lines.size() > most_lines || std::ranges::count(opponents, follower.leader) > 0)
      return std::nullopt;
    return follower;
  }

  void find_followers() {
    std::vector<bool> is_leader(problem_.num_columns());
    for (int j = 0; j < problem_.num_columns(); ++j) {
      if (problem_.integer[j] || is_in_cone_[j] || is_leader[j]) continue;
      std::optional<Follower> follower = as_follower(j, 1.0);
      if (!follower) follower = as_follower(j, -1.0);
      if (!follower) continue;
      is_leader[follower->leader] = true;
      follower_of_[j] = static_cast<int>(roles_.followers.size());
      roles_.followers.push_back(std::move(*follower));
    }
  }

  /// The columns' bounds, and what those of their followers add.
  std::vector<Interval> ranges() const {
    std::vector<Interval> ranges(problem_.num_columns());
    for (int j = 0; j < problem_.num_columns(); ++j) ranges[j] = {problem_.lower[j], problem_.upper[j]};
    for (const auto& [j, leader, direction, lines] : roles_.followers) {
      for (const auto& [slope, height] : lines) {
        if (slope != 0.0)
          ranges[leader] =
              intersection(ranges[leader], Interval{-infinity, (direction * ranges[j]).upper - height} / slope);
      }
    }
    return ranges;
  }

  void find_items() {
    const std::vector<Interval> ranges = this->ranges();
    std::map<int, Item> switched;
    for (const auto& [j, under, when_off, when_on] : structure_.bound_implications()) {
      const int z = under.binary;
      if (problem_.integer[j] || follower_of_[j] >= 0 || switched.contains(j)) continue;
      if (!is_binary(problem_, z) || is_in_cone_[z] || is_switch(z)) continue;
      const Interval off = intersection(ranges[j], when_off), on = intersection(ranges[j], when_on);
      if (!presolve::is_pinned(off) || on.lower > on.upper || (is_point(on) && on.lower == off.lower)) continue;
      switched[j] = {
          j, off.lower, {on.lower - off.lower, on.upper - off.lower}, under, under.slope() * problem_.cost[z]};
      signs_[z] = under.slope();
    }
    switches_ = static_cast<int>(switched.size());
    for (int j = 0; j < problem_.num_columns(); ++j) {
      if (is_switch(j) || follower_of_[j] >= 0) continue;
      const Item& item = roles_.items.emplace_back(switched.contains(j) ? switched[j] : Item{j, 0.0, ranges[j]});
      item_of_[j] = static_cast<int>(roles_.items.size()) - 1;
      if (item.has_switch()) item_of_[item.under.binary] = item_of_[j];
    }
  }

  /// From the largest down, takes each row that lies within one count, or outside all.
  void find_counts() {
    std::vector<presolve::CountingRow> rows = structure_.counting_rows(signs_);
    std::erase_if(rows, [](const presolve::CountingRow& row) {
      return row.count().upper >= static_cast<double>(row.sizes.size());
    });
    std::vector<std::tuple<std::ptrdiff_t, double, std::size_t>> order;
    for (std::size_t k = 0; k < rows.size(); ++k)
      order.emplace_back(-std::ssize(rows[k].sizes), rows[k].count().upper, k);
    std::ranges::sort(order);
    std::vector<Count>& counts = roles_.counts;
    const auto count_of = [this](const Entry& size) -> int& { return roles_.items[item_of_[size.index]].count; };
    for (const auto& [length, upper, k] : order) {
      const presolve::CountingRow& row = rows[k];
      const int parent = count_of(row.sizes[0]), most = static_cast<int>(upper);
      if (!std::ranges::all_of(row.sizes, [&](const Entry& size) { return count_of(size) == parent; })) continue;
      if (parent >= 0 && most >= counts[parent].most) continue;
      for (const Entry& size : row.sizes) count_of(size) = static_cast<int>(counts.size());
      counts.push_back({parent, static_cast<int>(std::min<double>(row.count().lower, most)), most});
      if (std::ranges::all_of(problem_.rows[row.index], [this](const Entry& term) { return is_switch(term.index); }))
        roles_.held_rows.push_back(row.index);
    }
    std::ranges::reverse(counts);
    const auto renumber = [last = static_cast<int>(counts.size()) - 1](int& count) {
      count = count < 0 ? -1 : last - count;
    };
    for (Count& count : counts) renumber(count.parent);
    for (Item& item : roles_.items) renumber(item.count);
  }

  /// Whether the ranges of the items and the lines of the followers say all that a row on these two columns does.
  bool is_link(int j, int other) const {
    const int leader = follower_of_[j] >= 0 ? roles_.followers[follower_of_[j]].leader : j;
    return leader == other || (!is_switch(j) && is_switch(other) && item_of_[other] == item_of_[leader]);
  }

  /// Returns how many rows have items.
  int sort_rows() {
    std::vector<int> plain;
    for (int i = 0; i < problem_.num_rows(); ++i) {
      const auto row = problem_.rows[i];
      if (row.size() == 2 && (is_link(row[0].index, row[1].index) || is_link(row[1].index, row[0].index))) continue;
      const auto switches = std::ranges::count_if(row, [this](const Entry& term) { return is_switch(term.index); });
      if (switches > 0) roles_.switch_rows.push_back(i);
      if (switches < std::ssize(row)) plain.push_back(i);
    }
    std::stable_partition(plain.begin(), plain.end(),
                          [this](int i) { return problem_.row_lower[i] == problem_.row_upper[i]; });
    roles_.held_rows.insert(roles_.held_rows.begin(), plain.begin(), plain.end());
    return static_cast<int>(plain.size());
  }

  /// A count must bind, or a square must be able to take on the switches' costs. Where those are the point of a
  /// separable norm, polymatroid cuts do better.
  bool gains() const {
    const auto is_switched = [this](const Entry& term) {
      return item_of_[term.index] >= 0 && roles_.items[item_of_[term.index]].has_switch();
    };
    bool has_square = false, is_coupled = false;
    for (const auto& [kind, start, size] : problem_.cones) {
      const int heads = norm_of(kind).heads;
      has_square = has_square || problem_.cone_rows[start].empty() || problem_.cone_rows[start + heads - 1].empty();
      for (int i = start + heads; i < start + size; ++i)
        is_coupled = is_coupled || std::ranges::count_if(problem_.cone_rows[i], is_switched) > 1;
    }
    const bool is_priced =
        2 * std::ranges::count_if(roles_.items, [](const Item& item) { return item.price > 0.0; }) > switches_;
    const bool is_counted =
        2 * std::ranges::count_if(roles_.items, [](const Item& item) { return item.count >= 0; }) > switches_;
    return is_priced ? is_coupled && (has_square || is_counted) : is_counted;
  }

  const presolve::Structure& structure_;
  const Problem& problem_;
  Roles roles_;
  int switches_ = 0;
  // By column.
  std::vector<bool> is_in_cone_;
  std::vector<int> follower_of_;
  std::vector<int> item_of_;   // also for a switch
  std::vector<double> signs_;  // of a switch: 1, or -1 if its complement is one
};

}  // namespace

Follower::Line Follower::line_at(double x) const {
  return std::ranges::max(lines, {}, [x](const Line& line) { return line.at(x); });
}

std::optional<Roles> Roles::in(const presolve::Structure& structure) {
  const Problem& problem = structure.problem();
  if (problem.cones.empty() || problem.num_cones() > most_dense_cones || !has_only_norms(problem)) return std::nullopt;
  // Each item accounts for a few columns at most.
  if (problem.num_integers() < 2 || problem.num_columns() > 8.0 * std::sqrt(most_dense_entries)) return std::nullopt;
  return Casting(structure).run();
}

}  // namespace conecut::bcc::cardinality
