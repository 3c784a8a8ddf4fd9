#pragma once

// What a certificate speaks of. docs/reference/certificate-format.md defines each of these.

#include <vector>

#include "conecut/model.hpp"
#include "conecut/node.hpp"
#include "model/affine.hpp"

namespace conecut::certify {

/// A fact with a guard holds where a binary has that value.
struct Guard {
  bool exists() const { return column >= 0; }

  int column = -1;
  double value = 0.0;
};

/// lower <= terms + products <= upper
struct RowFact {
  bool is_equation() const { return lower == upper; }
  /// The terms less the side that a multiplier of this sign belongs to.
  Affine slack(double sign) const { return {terms, sign > 0.0 ? -lower : -upper}; }

  std::vector<Entry> terms;
  double lower = -infinity;
  double upper = infinity;
  std::vector<Product> products = {};
  Guard guard = {};
};

struct ConeFact {
  ConeKind kind = ConeKind::quadratic;
  std::vector<Affine> entries;
  std::vector<double> parameters = {};  ///< p of a p-norm, or the weights of a power cone's heads
  Guard guard = {};
};

/// A vector of a dual cone, with ascending indices. For a semidefinite cone it is the w of w w'.
using Ray = std::vector<Entry>;

/// A sum of terms that are each nonnegative, from which a step follows.
struct Reason {
  static Reason of_row(int row, double multiplier) { return {.rows = {{row, multiplier}}}; }

  struct ConeTerm {
    int cone;
    Ray ray;
  };
  struct RowProduct {
    int row;
    double multiplier;
    Affine factor;
  };

  std::vector<Entry> rows = {};  ///< multipliers, by the rows' ids
  std::vector<ConeTerm> rays = {};
  std::vector<Entry> determinants = {};
  std::vector<RowProduct> row_products = {};
  std::vector<std::pair<Affine, Affine>> bound_products = {};
  double hypothesis = 0.0;  ///< the weight of the side of a split
};

/// The facts of a model, in the order of their numbers.
struct Statement {
  Statement(const Model& model, bool is_relaxed);

  int add_column(Interval range, bool is_integer);

  std::vector<double> lower, upper;
  std::vector<bool> integer;
  std::vector<RowFact> rows;
  std::vector<ConeFact> cones;
  int objective = 0;  ///< the column whose value is the objective, as a minimisation
};

}  // namespace conecut::certify
