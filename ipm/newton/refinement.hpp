#pragma once

#include <array>

#include "ipm/newton/system.hpp"

namespace conecut::ipm {

/// A step in x, s and z, unscaled, with what it does to the residuals.
struct Step {
  Vector x, s, z;
  Vector dual_change;    ///< A'z
  Vector primal_change;  ///< A x + s

  void resize(int rows, int columns);
  void compute_changes(const ConicMatrix& a);
};

/// Iterative refinement against the Newton equations without regularisation. The corrections are combined by
/// conjugate residuals, which converges where the factor is so inexact that plain refinement would crawl or diverge.
class Refinement {
 public:
  struct Goal {
    In dual_change, primal_change;
    double dual_tolerance, primal_tolerance;
  };

  void reset(const ConicMatrix& a);

  /// Corrects `step` until its changes meet the goal, or no longer approach it. `scaled_z` gets the corrections of
  /// z in scaled form; those of s are their opposites. Returns the count of solves.
  int refine(NewtonSystem& system, const ScalingPair& scaling, const Goal& goal, Step& step, Out scaled_z);

 private:
  /// Its image under the equations is weighted by the tolerances, and has length 1.
  struct Correction {
    Vector x, scaled_z, image;
  };
  static constexpr int most_corrections = 8;

  void find_correction(NewtonSystem& system, const ScalingPair& scaling, const Goal& goal, Correction& correction);
  void unscale(const ScalingPair& scaling, const Correction& correction);

  const ConicMatrix* a_ = nullptr;
  std::array<Correction, most_corrections> corrections_;
  Correction total_;
  Vector error_, bx_, bz_;
  Step trial_;
};

}  // namespace conecut::ipm
