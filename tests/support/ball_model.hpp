#pragma once

#include <cmath>
#include <vector>

#include "conecut/model.hpp"

namespace conecut::testing {

/// Maximises the sum of six integers in a ball. The relaxation gives sqrt(6 * 20.5) = 11.09; the best integer
/// points, such as (2, 2, 2, 2, 1, 1), give 10, and a sum of 11 needs squares of at least 21.
struct BallModel {
  static constexpr double optimum = 10;

  BallModel() {
    for (int i = 0; i < 6; ++i) n.push_back(model.add_integer(0, 4));
    model.add(norm({n.begin(), n.end()}) <= std::sqrt(20.5));
    model.maximize(sum(n));
  }

  Model model;
  std::vector<Variable> n;
  std::vector<double> solution{2, 2, 2, 2, 1, 1};
};

}  // namespace conecut::testing
