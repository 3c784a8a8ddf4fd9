#pragma once

#include "ipm/form/standard_form.hpp"

namespace conecut::ipm {

/// A point of the homogeneous self-dual embedding
///
///     A'z + c tau = 0,    A x + s - b tau = 0,    c'x + b'z + kappa = 0,    s in K, z in K*, tau, kappa >= 0.
///
/// A quadratic objective adds twice its value over tau to the third equation, and half of that to each of c'x and b'z.
/// At a solution either tau > 0 and the point over tau is optimal, or kappa > 0 and it holds a ray.
struct Iterate {
  Vector x, s, z;
  double tau = 1.0;
  double kappa = 1.0;
};

/// The left-hand sides of the embedding's equations, and its complementarity.
struct Residuals {
  Vector dual, primal;
  double dual_size = 0.0, primal_size = 0.0;  ///< their largest entries
  double cx = 0.0, bz = 0.0, sz = 0.0;
  double gap = 0.0;  ///< s'z + tau kappa
  double mu = 0.0;   ///< the gap for each unit of the cone's degree

  /// From scratch.
  void compute(const StandardForm& form, const Iterate& point);
  /// All but the two vectors, which a step has kept up to date.
  void summarize(const StandardForm& form, const Iterate& point);
};

}  // namespace conecut::ipm
