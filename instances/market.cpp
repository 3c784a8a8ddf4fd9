#include "instances/market.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "instances/random.hpp"

namespace conecut::instances {
namespace {

using Matrix = std::vector<std::vector<double>>;

// The factor is computed in integers of this many to the percent, so that it is exact, and the same everywhere.
constexpr double steps_per_percent = 1000.0;
constexpr double percent_per_unit = 10.0;  // variances near 1 keep their rotated cone well scaled

/// Cholesky's method in place, on the upper triangle, with each result rounded to an integer.
void factorize_in_integers(Matrix& matrix) {
  const int size = static_cast<int>(matrix.size());
  for (int k = 0; k < size; ++k) {
    matrix[k][k] = std::round(std::sqrt(matrix[k][k]));
    for (int j = k + 1; j < size; ++j) matrix[k][j] = std::round(matrix[k][j] / matrix[k][k]);
    for (int i = k + 1; i < size; ++i) {
      for (int j = i; j < size; ++j) matrix[i][j] -= matrix[k][i] * matrix[k][j];
    }
  }
}

}  // namespace

Market::Market(int assets, std::uint64_t seed) : risk_factor(assets, std::vector<double>(assets)) {
  Random random(seed);
  std::vector<std::array<int, 3>> loadings;  // in percent
  for (int j = 0; j < assets; ++j) {
    loadings.push_back({random.integer(8, 22), random.integer(-12, 12), random.integer(-12, 12)});
    const int own_risk = random.integer(15, 40);
    // Risk is rewarded, so that the target return binds.
    returns.push_back((2 * loadings[j][0] + own_risk + random.integer(9, 56)) / 10.0);
    prices.push_back(random.integer(10, 100));
    for (int i = 0; i <= j; ++i) {
      const int own = i == j ? own_risk * own_risk : 0;
      const int covariance = std::inner_product(loadings[i].begin(), loadings[i].end(), loadings[j].begin(), own);
      risk_factor[i][j] = covariance * steps_per_percent * steps_per_percent;
    }
  }
  factorize_in_integers(risk_factor);
  for (auto& row : risk_factor) {
    for (double& entry : row) entry /= steps_per_percent * percent_per_unit;
  }
}

double Market::mean_return() const {
  return std::floor(std::round(10.0 * std::accumulate(returns.begin(), returns.end(), 0.0)) / std::ssize(returns)) /
         10.0;
}

}  // namespace conecut::instances
