#pragma once

#include <map>
#include <string>
#include <vector>

#include "conecut/quadratic.hpp"

namespace conecut {

/// lower <= terms + products <= upper
struct QuadraticRow {
  std::vector<Entry> terms;
  std::vector<Product> products;
  double lower = -infinity;
  double upper = infinity;
  std::string name = {};
};

/// lower <= terms <= upper wherever a binary variable has the given value
struct IndicatorRow {
  int variable = 0;
  bool value = true;
  std::vector<Entry> terms;
  double lower = -infinity;
  double upper = infinity;
  std::string name = {};
};

/// rows x + offset lies in the cone wherever a binary variable has the given value
struct IndicatorCone {
  int variable = 0;
  bool value = true;
  ConeKind kind = ConeKind::quadratic;
  double p = 2.0;  ///< of the norm of a quadratic cone's tail
  SparseRows rows;
  std::vector<double> offset;
  std::string name = {};
};

/// A special ordered set: at most `type` of the variables are nonzero, and those are neighbours in the list.
struct OrderedSet {
  int type = 1;
  std::vector<int> variables;
  std::string name = {};
};

struct Interval {
  double lower = -infinity;
  double upper = infinity;
};

/// v0 >= ||v1, v2, ...||_p for v = rows x + offset
struct NormCone {
  double p = 2.0;
  SparseRows rows;
  std::vector<double> offset;
};

/// The geometric mean of the first entries of rows x + offset, under these weights, bounds the norm of the others.
struct PowerCone {
  std::vector<double> weights;
  SparseRows rows;
  std::vector<double> offset;
};

/// What a model holds beyond a Problem. Terms and products are normalized.
struct Extensions {
  /// As a minimisation, like the costs of the Problem.
  std::vector<Product> objective_products;
  std::vector<QuadraticRow> quadratic_rows;
  std::vector<IndicatorRow> indicators;
  std::vector<OrderedSet> sets;
  std::vector<NormCone> norms;
  std::vector<PowerCone> power_cones;
  /// By variable: it is zero or in the interval.
  std::map<int, Interval> semicontinuous;
  std::vector<IndicatorCone> indicator_cones = {};

  bool empty() const {
    return objective_products.empty() && quadratic_rows.empty() && indicators.empty() && sets.empty() &&
           norms.empty() && power_cones.empty() && semicontinuous.empty() && indicator_cones.empty();
  }
};

}  // namespace conecut
