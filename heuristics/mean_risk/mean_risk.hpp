#pragma once

#include <optional>
#include <span>
#include <vector>

#include "heuristics/mean_risk/fixed_charge.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::heuristics {

/// Where an asset is in a Problem. The two columns are the same for a binary that is itself under the norm.
struct AssetColumns {
  int indicator = 0;
  double on = 1.0;  ///< the indicator's value when the asset is held
  int amount = 0;
  double empty = 0.0;  ///< the amount column's value when nothing is held
  double full = 1.0;
};

/// A cone whose head has a price, and most of whose tail is switched off by binaries.
struct MeanRiskStructure {
  Cone cone;
  FixedChargeProblem relaxation;  ///< leaves out the other constraints
  std::vector<AssetColumns> columns;
  int limit = 0;  ///< on the number of assets held
};

/// Takes linear time. Entries of the cone that belong to no asset count as constants, at their values in `x`.
std::optional<MeanRiskStructure> recognize_mean_risk(const presolve::Structure& known, std::span<const double> x);

/// `x` with the holdings in place, and the cone's head as low as it may be.
std::vector<double> with_holdings(const Problem& problem, const MeanRiskStructure& structure, const Holdings& holdings,
                                  std::span<const double> x);

}  // namespace conecut::heuristics
