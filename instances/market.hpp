#pragma once

#include <cstdint>
#include <vector>

namespace conecut::instances {

/// Yearly figures of some shares, under a model with a market factor and two others.
struct Market {
  Market(int assets, std::uint64_t seed);

  /// Rounded down, so that some asset reaches it.
  double mean_return() const;

  std::vector<double> returns;  ///< in percent, from 4 to 14
  std::vector<int> prices;      ///< from 10 to 100
  /// An upper triangular R, where R'R is the covariance of the returns in units of 10%. Deviations lie between 16% and
  /// 52%, and correlations are about 0.25.
  std::vector<std::vector<double>> risk_factor;
};

}  // namespace conecut::instances
