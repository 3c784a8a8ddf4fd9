#include "presolve/structure/diagonal_split.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "algebra/cholesky.hpp"

namespace conecut::presolve {
namespace {

using Line = std::vector<double>;

constexpr double least_pivot = 1e-11;  // of a matrix with a unit diagonal; rounding errors lie well below it
constexpr int power_iterations = 30;
constexpr std::size_t most_tuned_entries = 400;  // each sweep takes the cube of their number
constexpr std::array barrier_weights{0.3, 0.2, 0.13, 0.085, 0.056, 0.037, 0.024, 0.016, 0.01, 0.007, 0.0045, 0.003};
/// Power iterations overestimate the room, so these shares of it are tried in turn.
constexpr std::array shares_of_room{0.999, 0.98, 0.93, 0.8, 0.5, 0.1};

void add_multiple(Line& target, double factor, const Line& source) {
  for (std::size_t j = 0; j < target.size(); ++j) target[j] += factor * source[j];
}

Line scaled(Line line, double factor) {
  for (double& value : line) value *= factor;
  return line;
}

/// On a matrix with a unit diagonal, whose entries to be tuned come last.
class DiagonalSearch {
 public:
  DiagonalSearch(Line matrix, Line worth, LimitCheck& check)
      : matrix_(std::move(matrix)), worth_(std::move(worth)), order_(worth_.size()), check_(check) {}

  Line run() {
    if (order_ == 0 || !factorize(Line(order_))) return Line(order_);
    whole_factor_ = factor_;
    Line even = stretched(Line(order_, 1.0));
    const Line shape = ascended(scaled(even, 0.5));
    if (!std::ranges::all_of(shape, [](double value) { return value > 0.0; })) return even;
    Line uneven = stretched(shape);
    return total(uneven) > total(even) ? uneven : even;
  }

 private:
  double total(const Line& d) const { return std::inner_product(d.begin(), d.end(), worth_.begin(), 0.0); }
  Trapezoid view(Line& values) const { return {values.data(), static_cast<int>(order_)}; }

  /// The matrix less diag(d).
  bool factorize(const Line& d) {
    factor_ = matrix_;
    for (std::size_t i = 0; i < order_; ++i) factor_[i * (order_ + 1)] -= d[i];
    return factor_cholesky(view(factor_), least_pivot, SmallPivot::refuse, check_);
  }

  /// Nearly the largest multiple of d that fits: one over the largest eigenvalue of inverse(matrix) diag(d).
  Line stretched(const Line& d) {
    Line v(order_);
    for (std::size_t i = 0; i < order_; ++i) v[i] = std::sin(static_cast<double>(i * i + 1));
    double eigenvalue = 1.0;
    for (int iteration = 0; iteration < power_iterations; ++iteration) {
      for (std::size_t i = 0; i < order_; ++i) v[i] *= d[i] / eigenvalue;
      solve_cholesky(view(whole_factor_), v);
      check_.spend(order_ * order_);
      double square = 0.0;
      for (std::size_t i = 0; i < order_; ++i) square += d[i] * v[i] * v[i];
      eigenvalue = std::sqrt(square);
    }
    for (const double share : shares_of_room) {
      if (Line trial = scaled(d, share / eigenvalue); factorize(trial)) return trial;
    }
    return Line(order_);
  }

  /// Coordinate ascent on sum worth log d + weight * log det(matrix - diag(d)), for falling weights. With V the
  /// inverse of that difference, the best step in d_i is (worth_i / V_ii - weight d_i) / (worth_i + weight), and
  /// changes V by rank one. The trailing block of the factor gives that of V.
  Line ascended(Line d) {
    if (!factorize(d)) return d;
    const std::size_t tuned = std::min(order_, most_tuned_entries), first = order_ - tuned;
    std::vector inverse(tuned, Line(tuned));
    for (std::size_t a = 0; a < tuned; ++a) {
      inverse[a][a] = 1.0;
      solve_cholesky(view(factor_), inverse[a]);
      check_.spend(tuned * tuned);
    }
    for (const double weight : barrier_weights) {
      for (std::size_t a = 0; a < tuned; ++a) {
        const std::size_t i = first + a;
        const Line column = inverse[a];
        // Taking at most half of the room keeps the first coordinates from crowding out the others.
        const double step = std::min((worth_[i] / column[a] - weight * d[i]) / (worth_[i] + weight), 0.5 / column[a]);
        d[i] += step;
        const double gain = step / (1.0 - step * column[a]);
        for (std::size_t k = 0; k < tuned; ++k) add_multiple(inverse[k], gain * column[k], column);
        check_.spend(tuned * tuned / 2);
      }
    }
    return d;
  }

  Line matrix_, worth_;
  std::size_t order_;
  LimitCheck& check_;
  Line factor_, whole_factor_;
};

}  // namespace

std::vector<double> large_diagonal(std::span<const double> matrix, int order, std::span<const double> worth,
                                   LimitCheck check) {
  const auto at = [&](int i, int j) { return matrix[static_cast<std::size_t>(i) * order + j]; };
  std::vector<int> used;
  for (int i = 0; i < order; ++i) {
    if (at(i, i) > 0.0) used.push_back(i);
  }
  if (used.size() > most_tuned_entries && !worth.empty()) {
    std::ranges::stable_sort(used, {}, [&worth](int i) { return worth[i]; });
    std::sort(used.end() - most_tuned_entries, used.end());
  }
  check.will_allocate(3.0 * sizeof(double) * order * order);
  Line correlations, used_worth, scales;
  check.assign(correlations, used.size() * used.size());
  for (std::size_t k = 0; k < used.size(); ++k) {
    used_worth.push_back(worth.empty() ? 1.0 : worth[used[k]]);
    scales.push_back(1.0 / std::sqrt(at(used[k], used[k])));
    for (std::size_t l = 0; l <= k; ++l)
      correlations[k * used.size() + l] = at(used[k], used[l]) * scales[k] * scales[l];
    check.spend(2 * k);
  }
  const Line shares = DiagonalSearch(std::move(correlations), std::move(used_worth), check).run();
  Line d(order);
  for (std::size_t k = 0; k < used.size(); ++k) d[used[k]] = shares[k] * at(used[k], used[k]);
  return d;
}

}  // namespace conecut::presolve
