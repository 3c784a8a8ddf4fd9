#pragma once

#include "ipm/simd.hpp"

namespace conecut::ipm {

/// The cone of s, or its dual, the cone of z.
enum class Space { primal, dual };
/// The scaling W, or its inverse.
enum class Power { forward, inverse };

/// All cones of one kind, on adjacent rows. Each method is given whole vectors, and touches only those rows.
///
/// A batch keeps a symmetric scaling W with  W z = W^-1 s = lambda.  Directions are scaled, as W^-1 ds and W dz, and a
/// target is what their sum should be. None of this needs the cone to be self-dual.
class ConeBatch {
 public:
  int start() const { return start_; }
  int end() const { return end_; }
  /// Of its barrier.
  int degree() const { return degree_; }

  /// Whether ReducedMatrix knows the form of its W^2. Otherwise only the dense Newton system, which needs nothing but
  /// scale(), takes the batch.
  virtual bool has_sparse_scaling() const { return false; }
  /// Of an iteration, where that is more than a few passes over its rows.
  virtual double extra_work(int /*columns*/) const { return 0.0; }
  /// Gives the largest of their sizes to all rows that equilibration must scale by one factor.
  virtual void share_largest(Out sizes) const = 0;

  /// Adds a multiple of the unit start, the point of the central path at mu = 1.
  virtual void add_unit(Space space, double amount, Out v) const = 0;
  /// The least multiple of the unit start that takes s into the cone, or 0.
  virtual double depth_outside(In s) const = 0;
  /// The point that minimises  ||out - v||^2 / 2 + mu * barrier,  which is the projection for mu = 0. May be in place.
  virtual void project(Space space, In v, double mu, Out out) const = 0;

  /// Returns false unless s and z are both inside their cones.
  virtual bool update_scaling(In s, In z, Out lambda) = 0;
  /// y = W x, or its inverse. The two may be the same vector.
  virtual void scale(Power power, In x, Out y) const = 0;
  /// Aims at the central path at mu, and makes up for the higher-order term of the prediction (ds, dz).
  virtual void corrector_target(In lambda, In ds, In dz, double mu, Out target) const = 0;
  /// Aims to bring the complementarity of the scaled trial point (s, z) into [low, high].
  virtual void centrality_target(In lambda, In s, In z, double low, double high, Out target) const = 0;
  /// 1 / the longest step from lambda along `direction` that stays in the cone; 0 when all do.
  virtual double inverse_step(Space space, In lambda, In direction) const = 0;

 protected:
  ~ConeBatch() = default;

  int start_ = 0, end_ = 0, degree_ = 0;
};

/// Self-dual cones with a Jordan product o, whose identity e is the unit start. W is Nesterov and Todd's scaling.
class SymmetricBatch : public ConeBatch {
 public:
  // lambda o target = mu e - lambda o lambda - ds o dz
  void corrector_target(In lambda, In ds, In dz, double mu, Out target) const final {
    multiply(ds, dz, target);
    add_unit(Space::primal, -mu, target);
    divide(lambda, target);
    const Out own = target.subspan(start_, end_ - start_);
    set_combination(own, -1.0, own, -1.0, lambda.subspan(start_));
  }
  void centrality_target(In lambda, In s, In z, double low, double high, Out target) const final {
    multiply(s, z, target);
    change_eigenvalues({low, high}, target);
    divide(lambda, target);
  }

 protected:
  /// What project() does to an eigenvalue: (value + sqrt(value^2 + 4 mu)) / 2, free of cancellation.
  struct PositivePart {
    double mu;

    double operator()(double value) const {
      const double larger = 0.5 * (std::abs(value) + std::sqrt(value * value + 4.0 * mu));
      return value >= 0.0 ? larger : mu / larger;
    }
  };
  /// The change that moves an eigenvalue into [low, high], and lowers none by more than `high`.
  struct ChangeIntoBox {
    double low, high;

    double operator()(double value) const {
      const double raise = low - value, lower = high - value;
      return raise > 0.0 ? raise : lower > 0.0 ? 0.0 : lower > -high ? lower : -high;
    }
  };

  ~SymmetricBatch() = default;

  /// out = u o v
  virtual void multiply(In u, In v, Out out) const = 0;
  /// Replaces v by the solution y of lambda o y = v.
  virtual void divide(In lambda, Out v) const = 0;
  /// Replaces each eigenvalue of v by its change.
  virtual void change_eigenvalues(ChangeIntoBox change, Out v) const = 0;
};

}  // namespace conecut::ipm
