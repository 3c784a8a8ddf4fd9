#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ipm/engine.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::heuristics {

/// Takes one from an integer column and adds one to another. Either half may be absent.
struct Exchange {
  static constexpr int none = -1;

  /// By how much it changes weights'x.
  double change(std::span<const double> weights) const {
    return (up == none ? 0.0 : weights[up]) - (down == none ? 0.0 : weights[down]);
  }
  void apply(std::span<double> x, double times = 1.0) const {
    if (down != none) x[down] -= times;
    if (up != none) x[up] += times;
  }

  int down = none;
  int up = none;
};

/// Lists the exchanges at a point that no row forbids, whatever the continuous columns do within their bounds.
class ExchangeFinder {
 public:
  explicit ExchangeFinder(const presolve::Structure& structure);

  /// Keeps the integers within `bounds`. Where there are too many pairs, the columns of least `price` go up.
  std::vector<Exchange> around(std::span<const double> point, ipm::Bounds bounds, std::span<const double> price);
  /// Of the last call.
  std::int64_t work() const { return work_; }

 private:
  /// How far a row's integer part may fall and rise.
  struct Room {
    double fall = 0.0;
    double rise = 0.0;

    bool holds(double change) const;
  };

  void measure_room(std::span<const double> point, ipm::Bounds bounds);
  void shift(int column, double step);
  /// The shortest of the column's rows that the step breaks, or -1.
  int broken_row(int column, double step);

  const Problem& problem_;
  const SparseRows& columns_;
  std::vector<int> integers_;
  std::vector<Room> room_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::heuristics
