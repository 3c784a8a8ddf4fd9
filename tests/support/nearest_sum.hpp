#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <random>
#include <vector>

#include "conecut/model.hpp"

namespace conecut::testing {

/// Picks vectors whose sum is nearest to half the sum of all. The relaxation gives 0, so the tree is large for the
/// size. The optimum comes from enumeration.
struct NearestSum {
  static constexpr int dimension = 4;

  NearestSum(int count, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<std::array<double, dimension>> vectors(count);
    std::vector<Expression> misses(dimension);
    std::array<double, dimension> miss{};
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

    for (unsigned step = 1, picks = 0; step < 1U << count; ++step) {  // a Gray code
      const int j = std::countr_zero(step);
      picks ^= 1U << j;
      double squares = 0.0;
      for (int i = 0; i < dimension; ++i) {
        miss[i] += (picks >> j & 1U) != 0 ? vectors[j][i] : -vectors[j][i];
        squares += miss[i] * miss[i];
      }
      if (std::sqrt(squares) + 1 >= optimum) continue;
      optimum = std::sqrt(squares) + 1;
      solution.clear();
      for (int k = 0; k < count; ++k) solution.push_back(picks >> k & 1U);
      solution.push_back(optimum - 1);
    }
  }

  Model model;
  double optimum = infinity;
  std::vector<double> solution;
};

}  // namespace conecut::testing
