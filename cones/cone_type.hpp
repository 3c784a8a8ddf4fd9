#pragma once

#include <span>

#include "conecut/extensions.hpp"
#include "conecut/problem.hpp"

namespace conecut {

/// The way in which an entry can move without ever leaving the cone.
enum class Monotony { none, rising, falling };

/// The mathematics of one kind of cone. `parameters` has a value for each entry, in a kind that takes any.
class ConeType {
 public:
  using In = std::span<const double>;
  using Out = std::span<double>;

  /// Throws nothing, and says whether a cone of this kind can have this size and these parameters.
  virtual bool allows(int size, In parameters) const = 0;
  virtual Monotony monotony(int entry, In parameters) const = 0;
  /// How far `v` is outside the cone, relative to the `scales` of its entries; 0 inside.
  virtual double violation(In v, In scales, In parameters) const = 0;
  /// Writes an extreme ray `cut` of the dual cone with cut'v < 0. Returns false when `v` is in the cone.
  virtual bool separate(In v, Out cut, In parameters) const = 0;
  /// Changes a vector, as little as will do, until it is in the dual cone. Every proof rests on this.
  virtual void move_into_dual(Out dual, In parameters) const = 0;
  /// Given the range of each entry, replaces it by the interval that the cone and the other entries allow.
  /// Intervals err on the wide side, except that a head of exactly zero gives a tail of exactly zero.
  virtual void tighten(std::span<Interval> /*entries*/, In /*parameters*/) const {}
  /// Whether tighten() does anything.
  virtual bool propagates(In /*parameters*/) const { return false; }

 protected:
  ~ConeType() = default;
};

/// A kind with its parameters, which stay in their problem.
class ConeShape {
 public:
  using In = ConeType::In;
  using Out = ConeType::Out;

  explicit ConeShape(ConeKind kind, In parameters = {});
  ConeShape(const Problem& problem, const Cone& cone) : ConeShape(cone.kind, parameters_of(problem, cone)) {}

  static bool is_known(ConeKind kind);
  static In parameters_of(const Problem& problem, const Cone& cone) {
    const In all = problem.cone_parameters;
    return cone.start + cone.size <= std::ssize(all) ? all.subspan(cone.start, cone.size) : In();
  }

  bool allows(int size) const { return type_->allows(size, parameters_); }
  Monotony monotony(int entry) const { return type_->monotony(entry, parameters_); }
  /// Whether moving the entry in a direction, given as a sign, can leave the cone.
  bool locks(int entry, double direction) const {
    return monotony(entry) != (direction > 0.0 ? Monotony::rising : Monotony::falling);
  }
  double violation(In v, In scales) const { return type_->violation(v, scales, parameters_); }
  bool separate(In v, Out cut) const { return type_->separate(v, cut, parameters_); }
  void move_into_dual(Out dual) const { type_->move_into_dual(dual, parameters_); }
  void tighten(std::span<Interval> entries) const { type_->tighten(entries, parameters_); }
  bool propagates() const { return type_->propagates(parameters_); }

 private:
  const ConeType* type_;
  In parameters_;
};

/// Makes a cone of the cone rows added since the last one, with a parameter for each of them or with none.
inline void finish_cone(Problem& problem, ConeKind kind, std::span<const double> parameters) {
  const Cone cone = problem.cones[problem.finish_cone(kind)];
  if (parameters.empty()) return;
  problem.cone_parameters.resize(cone.start);
  problem.cone_parameters.insert(problem.cone_parameters.end(), parameters.begin(), parameters.end());
}

}  // namespace conecut
