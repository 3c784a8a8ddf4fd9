#pragma once

#include <array>
#include <cmath>
#include <random>
#include <vector>

#include "conecut/model.hpp"

namespace conecut::testing {

/// Picks vectors whose sum is nearest to half the sum of all. The relaxation gives 0, so the tree is large for the
/// size. The optimum comes from enumeration.
struct NearestSum {
  static constexpr int dimension = 4;
  using Vector = std::array<double, dimension>;

  NearestSum(int count, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<Vector> vectors(count);
    std::vector<Expression> misses(dimension);
    Vector miss{};
    for (auto& vector : vectors) {
      const Variable picked = model.add_binary();
      for (int i = 0; i < dimension; ++i) {
        vector[i] = static_cast<double>(random() % 100);
        misses[i] += vector[i] * (picked - 0.5);
        miss[i] -= 0.5 * vector[i];
      }
    }
    const Variable distance = model.add_variable();
    model.add(norm(misses) <= distance);
    model.minimize(distance + 1);

    enumerate(vectors, 0, miss, 0);
  }

  /// Tries both choices for each vector from `next` on. The entries are nonnegative, so an excess only grows.
  void enumerate(const std::vector<Vector>& vectors, std::size_t next, const Vector& miss, unsigned picks) {
    double squares = 0.0;
    for (const double each : miss) squares += each > 0.0 || next == vectors.size() ? each * each : 0.0;
    if (std::sqrt(squares) + 1 >= optimum) return;
    if (next == vectors.size()) {
      optimum = std::sqrt(squares) + 1;
      solution.clear();
      for (std::size_t k = 0; k < next; ++k) solution.push_back(picks >> k & 1U);
      return solution.push_back(optimum - 1);
    }
    Vector with = miss;
    for (int i = 0; i < dimension; ++i) with[i] += vectors[next][i];
    enumerate(vectors, next + 1, with, picks | 1U << next);
    // By symmetry, the first vector may be taken as picked.
    if (next > 0 && can_reach(vectors, next + 1, miss)) enumerate(vectors, next + 1, miss, picks);
  }

  bool can_reach(const std::vector<Vector>& vectors, std::size_t next, const Vector& miss) const {
    double most = miss[0];
    for (; next < vectors.size(); ++next) most += vectors[next][0];
    return 1 - most < optimum;
  }

  Model model;
  double optimum = infinity;
  std::vector<double> solution;
};

}  // namespace conecut::testing
