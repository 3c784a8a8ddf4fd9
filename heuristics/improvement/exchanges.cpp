#include "heuristics/improvement/exchanges.hpp"

#include <algorithm>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr double room_tolerance = 1e-6;
constexpr std::size_t most_pairs = 20000;  // about a millisecond
constexpr std::size_t least_partners = 3;
constexpr std::int64_t work_per_exchange_entry = 5;

}  // namespace

bool ExchangeFinder::Room::holds(double change) const {
  return change <= rise + room_tolerance && -change <= fall + room_tolerance;
}

ExchangeFinder::ExchangeFinder(const presolve::Structure& structure)
    : problem_(structure.problem()),
      columns_(structure.columns()),
      integers_(integer_columns(problem_)),
      room_(problem_.num_rows()) {}

std::vector<Exchange> ExchangeFinder::around(std::span<const double> point, ipm::Bounds bounds,
                                             std::span<const double> price) {
  work_ = work_per_exchange_entry * (problem_.rows.nonzeros() + problem_.num_columns());
  measure_room(point, bounds);
  const auto can_rise = [&](int j) { return problem_.integer[j] && point[j] < bounds.upper[j]; };
  std::vector<int> downs;
  std::vector<int> ups;
  std::vector<Exchange> exchanges;
  for (const int j : integers_) {
    if (point[j] > bounds.lower[j]) downs.push_back(j);
    if (can_rise(j)) ups.push_back(j);
    if (can_rise(j) && broken_row(j, 1.0) < 0) exchanges.push_back({.up = j});
  }
  const std::size_t most_partners = std::max(least_partners, most_pairs / (downs.size() + 1));
  std::ranges::stable_sort(ups, {}, [price](int j) { return price[j]; });
  ups.resize(std::min(ups.size(), most_partners));

  std::vector<int> menders;
  for (const int down : downs) {
    const int row = broken_row(down, -1.0);
    if (row < 0) exchanges.push_back({.down = down});
    // Only a column of a broken row can mend it.
    const bool looks_in_row = row >= 0 && problem_.rows[row].size() <= most_partners;
    menders.clear();
    if (looks_in_row) {
      for (const Entry& entry : problem_.rows[row]) menders.push_back(entry.index);
    }
    shift(down, -1.0);
    for (const int up : looks_in_row ? menders : ups) {
      if (up == down || !can_rise(up) || broken_row(up, 1.0) >= 0) continue;
      shift(up, 1.0);
      if (broken_row(down, 0.0) < 0) exchanges.push_back({down, up});
      shift(up, -1.0);
    }
    shift(down, 1.0);
  }
  return exchanges;
}

void ExchangeFinder::measure_room(std::span<const double> point, ipm::Bounds bounds) {
  for (int i = 0; i < problem_.num_rows(); ++i) {
    double least = 0.0;
    double most = 0.0;
    for (const auto& [j, a] : problem_.rows[i]) {
      const double low = problem_.integer[j] ? point[j] : bounds.lower[j];
      const double high = problem_.integer[j] ? point[j] : bounds.upper[j];
      least += a * (a > 0.0 ? low : high);
      most += a * (a > 0.0 ? high : low);
    }
    room_[i] = {most - problem_.row_lower[i], problem_.row_upper[i] - least};
  }
}

void ExchangeFinder::shift(int column, double step) {
  work_ += work_per_exchange_entry * std::ssize(columns_[column]);
  for (const auto& [row, a] : columns_[column]) {
    room_[row].fall += a * step;
    room_[row].rise -= a * step;
  }
}

int ExchangeFinder::broken_row(int column, double step) {
  work_ += work_per_exchange_entry * (1 + std::ssize(columns_[column]));
  int shortest = -1;
  for (const auto& [row, a] : columns_[column]) {
    if (room_[row].holds(a * step)) continue;
    if (shortest < 0 || problem_.rows[row].size() < problem_.rows[shortest].size()) shortest = row;
  }
  return shortest;
}

}  // namespace conecut::heuristics
