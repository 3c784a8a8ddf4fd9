#include "presolve/structure/diagonal_split.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "model/lowering/dense_elimination.hpp"

namespace conecut::presolve {
namespace {

using Line = std::vector<double>;
using Dense = std::vector<Line>;

constexpr double least_pivot = 1e-11;  // of a matrix with a unit diagonal; rounding errors lie well below it
constexpr int power_iterations = 30;
constexpr std::size_t most_tuned_entries = 400;  // each sweep takes the cube of their number
constexpr std::array barrier_weights{0.3, 0.2, 0.13, 0.085, 0.056, 0.037, 0.024, 0.016, 0.01, 0.007, 0.0045, 0.003};
/// Power iterations overestimate the room, so these shares of it are tried in turn.
constexpr std::array shares_of_room{0.999, 0.98, 0.93, 0.8, 0.5, 0.1};

void add_multiple(Line& target, double factor, const Line& source, std::size_t from = 0) {
  for (std::size_t j = from; j < target.size(); ++j) target[j] += factor * source[j];
}

Line scaled(Line line, double factor) {
  for (double& value : line) value *= factor;
  return line;
}

/// R with R'R = matrix - diag(d), in the upper triangle.
std::optional<Dense> cholesky(const Dense& matrix, const Line& d, LimitCheck& check) {
  const int order = static_cast<int>(d.size());
  lowering::DenseElimination elimination(order, check);
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < order; ++j) elimination.set(i, j, matrix[i][j] - (i == j ? d[i] : 0.0));
  }
  Dense factor;
  for (int i = 0; i < order; ++i) {
    const std::span<const double> row = elimination.current_row(i);
    if (!(row[i] > least_pivot)) return std::nullopt;
    factor.push_back(scaled({row.begin(), row.end()}, 1.0 / std::sqrt(row[i])));
    elimination.eliminate(i, row[i]);
  }
  return factor;
}

Line solve_with(const Dense& factor, Line v) {
  for (std::size_t i = 0; i < v.size(); ++i) {
    v[i] /= factor[i][i];
    add_multiple(v, -v[i], factor[i], i + 1);
  }
  for (auto i = std::ssize(v) - 1; i >= 0; --i)
    v[i] = (v[i] - std::inner_product(v.begin() + i + 1, v.end(), factor[i].begin() + i + 1, 0.0)) / factor[i][i];
  return v;
}

/// Nearly the largest multiple of d that fits: one over the largest eigenvalue of inverse(matrix) diag(d).
Line stretched(const Dense& matrix, const Dense& factor, const Line& d, LimitCheck& check) {
  Line v(d.size());
  for (std::size_t i = 0; i < v.size(); ++i) v[i] = std::sin(static_cast<double>(i * i + 1));
  double eigenvalue = 1.0;
  for (int iteration = 0; iteration < power_iterations; ++iteration) {
    for (std::size_t i = 0; i < v.size(); ++i) v[i] *= d[i] / eigenvalue;
    v = solve_with(factor, v);
    check.spend(v.size() * v.size());
    double square = 0.0;
    for (std::size_t i = 0; i < v.size(); ++i) square += d[i] * v[i] * v[i];
    eigenvalue = std::sqrt(square);
  }
  for (const double share : shares_of_room) {
    if (Line trial = scaled(d, share / eigenvalue); cholesky(matrix, trial, check)) return trial;
  }
  return Line(d.size());
}

/// Coordinate ascent on sum worth log d + weight * log det(matrix - diag(d)), for falling weights. With V the inverse
/// of that difference, the best step in d_i is (worth_i / V_ii - weight d_i) / (worth_i + weight), and changes V by
/// rank one.
Line ascended(const Dense& matrix, const Line& worth, Line d, LimitCheck& check) {
  const auto factor = cholesky(matrix, d, check);
  if (!factor) return d;
  std::vector<std::size_t> tuned(d.size());
  std::iota(tuned.begin(), tuned.end(), 0);
  std::ranges::stable_sort(tuned, std::greater(), [&worth](std::size_t i) { return worth[i]; });
  tuned.resize(std::min(tuned.size(), most_tuned_entries));
  std::ranges::sort(tuned);
  Dense inverse;
  for (const std::size_t i : tuned) {
    Line unit(d.size());
    unit[i] = 1.0;
    unit = solve_with(*factor, std::move(unit));
    Line& row = inverse.emplace_back();
    for (const std::size_t j : tuned) row.push_back(unit[j]);
    check.spend(d.size() * d.size());
  }
  for (const double weight : barrier_weights) {
    for (std::size_t a = 0; a < tuned.size(); ++a) {
      const std::size_t i = tuned[a];
      const Line column = inverse[a];
      // Taking at most half of the room keeps the first coordinates from crowding out the others.
      const double step = std::min((worth[i] / column[a] - weight * d[i]) / (worth[i] + weight), 0.5 / column[a]);
      d[i] += step;
      const double gain = step / (1.0 - step * column[a]);
      for (std::size_t k = 0; k < tuned.size(); ++k) add_multiple(inverse[k], gain * column[k], column);
      check.spend(tuned.size() * tuned.size() / 2);
    }
  }
  return d;
}

double total(const Line& d, const Line& worth) { return std::inner_product(d.begin(), d.end(), worth.begin(), 0.0); }

Line diagonal_of_correlations(const Dense& matrix, const Line& worth, LimitCheck& check) {
  const auto factor = cholesky(matrix, Line(matrix.size()), check);
  if (!factor || matrix.empty()) return Line(matrix.size());
  Line even = stretched(matrix, *factor, Line(matrix.size(), 1.0), check);
  const Line shape = ascended(matrix, worth, scaled(even, 0.5), check);
  if (!std::ranges::all_of(shape, [](double value) { return value > 0.0; })) return even;
  Line uneven = stretched(matrix, *factor, shape, check);
  return total(uneven, worth) > total(even, worth) ? uneven : even;
}

}  // namespace

std::vector<double> large_diagonal(std::span<const double> matrix, int order, std::span<const double> worth,
                                   LimitCheck check) {
  const auto at = [&](int i, int j) { return matrix[static_cast<std::size_t>(i) * order + j]; };
  std::vector<int> used;
  for (int i = 0; i < order; ++i) {
    if (at(i, i) > 0.0) used.push_back(i);
  }
  check.will_allocate(4.0 * sizeof(double) * order * order);
  Dense correlations;
  Line used_worth;
  for (const int i : used) {
    used_worth.push_back(worth.empty() ? 1.0 : worth[i]);
    Line& row = correlations.emplace_back();
    for (const int j : used) row.push_back(at(i, j) / (std::sqrt(at(i, i)) * std::sqrt(at(j, j))));
  }
  const Line shares = diagonal_of_correlations(correlations, used_worth, check);
  Line d(order);
  for (std::size_t k = 0; k < used.size(); ++k) d[used[k]] = shares[k] * at(used[k], used[k]);
  return d;
}

}  // namespace conecut::presolve
