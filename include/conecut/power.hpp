#pragma once

#include <vector>

#include "conecut/expression.hpp"

namespace conecut {

/// The p-norm of some expressions, to be bounded from above: `norm({x, y}, 2.5) <= t`.
struct PNorm {
  std::vector<Expression> entries;
  double p = 2.0;
};

/// norm <= bound
struct PNormConstraint {
  PNorm norm;
  Expression bound;
};

/// Takes any real p from 1 to infinity.
PNorm norm(std::vector<Expression> entries, double p);
PNormConstraint operator<=(PNorm left, Expression right);
PNormConstraint operator>=(Expression left, PNorm right);

/// The weighted geometric mean of the heads, which are nonnegative, is at least the Euclidean norm of the tail.
struct PowerConstraint {
  std::vector<Expression> heads;
  std::vector<double> weights;  ///< positive, one for each head; only their ratios matter
  std::vector<Expression> tail;
};

PowerConstraint power_cone(std::vector<Expression> heads, std::vector<double> weights, std::vector<Expression> tail);

}  // namespace conecut
