#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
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
  /// Rays of the dual cone, indexed by entry. Each is a cut  ray'v >= 0.
  using Rays = SparseRows;
  /// The value of each entry that is a constant.
  using Constants = std::span<const std::optional<double>>;
  /// The sides of each entry that has left the cone. The others make a smaller cone of the same kind.
  using Face = std::span<std::optional<Interval>>;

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

  /// Whether, of an entry that may not always rise, tighten() reads only how far it stays from zero.
  virtual bool reads_magnitudes() const { return true; }
  /// Whether its last entry can be bought with heads of any order of magnitude, tiny or huge, on ordinary data. No
  /// tolerance on such a head is harmless, and no multiplier of one is negligible.
  virtual bool is_steep() const { return false; }
  /// Of a separation, beyond a pass over the entries.
  virtual double work(int /*size*/) const { return 50.0; }

  // For the outer approximation. Without these, it has only the cuts of separate().

  /// Some that are worth having from the start, given the range of each entry.
  virtual void add_first_cuts(std::span<const Interval> /*ranges*/, Rays& /*cuts*/, In /*parameters*/) const {}
  /// Some that cut `v` off, if it is outside the cone.
  virtual void add_tangents(In v, Rays& cuts, In parameters) const;
  /// Extreme rays that together are as strong as a dual vector, and valid however inexact that is.
  virtual void add_extreme_rays(In /*dual*/, Rays& /*cuts*/, In /*parameters*/) const {}
  /// The same made stronger: triples of vectors whose products with any point of the cone are in a rotated cone.
  virtual void add_rotated_cones(In /*dual*/, SparseRows& /*triples*/, In /*parameters*/) const {}

  // For constants that leave a cone no interior, or no curvature.

  /// Fills in the face, which is given empty. Returns false if all entries stay in the cone.
  virtual bool find_face(Constants /*known*/, Face /*face*/, In /*parameters*/) const { return false; }
  /// Makes the duals of that face a vector of the dual cone, as far as possible by changing those of the constants.
  virtual void complete_dual(Constants /*known*/, Out /*dual*/, In /*parameters*/) const {}
  /// For constants that the other entries can balance only by growing without end: writes a ray of the dual cone that
  /// cuts off all points whose other entries stay below `farthest`. Returns false if it knows none.
  virtual bool separate_constants(Constants /*known*/, double /*farthest*/, Out /*cut*/, In /*parameters*/) const {
    return false;
  }

 protected:
  ~ConeType() = default;

  static void append(Rays& cuts, In ray);
  static bool set_box(Face face, std::initializer_list<Interval> sides) {
    std::ranges::copy(sides, face.begin());
    return true;
  }
};

/// For a violation: the least move that is `enough`, to within a hundredth. A plain shortfall would not do for a cone
/// that is infinitely steep somewhere.
double least_move(auto enough) {
  constexpr int bisections = 13;
  if (enough(0.0)) return 0.0;
  double low = 1e-17, high = 1e17;
  if (!enough(high)) return infinity;
  for (int k = 0; k < bisections; ++k) {
    const double middle = std::sqrt(low * high);
    (enough(middle) ? high : low) = middle;
  }
  return high;
}

/// A kind with its parameters, which stay in their problem.
class ConeShape {
 public:
  using In = ConeType::In;
  using Out = ConeType::Out;
  using Rays = ConeType::Rays;
  using Constants = ConeType::Constants;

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
  bool is_steep() const { return type_->is_steep(); }
  bool reads_magnitudes() const { return type_->reads_magnitudes(); }
  double work(int size) const { return type_->work(size); }
  void add_first_cuts(std::span<const Interval> ranges, Rays& cuts) const {
    type_->add_first_cuts(ranges, cuts, parameters_);
  }
  void add_tangents(In v, Rays& cuts) const { type_->add_tangents(v, cuts, parameters_); }
  void add_extreme_rays(In dual, Rays& cuts) const { type_->add_extreme_rays(dual, cuts, parameters_); }
  void add_rotated_cones(In dual, SparseRows& triples) const { type_->add_rotated_cones(dual, triples, parameters_); }
  bool find_face(Constants known, ConeType::Face face) const { return type_->find_face(known, face, parameters_); }
  void complete_dual(Constants known, Out dual) const { type_->complete_dual(known, dual, parameters_); }
  bool separate_constants(Constants known, double farthest, Out cut) const {
    return type_->separate_constants(known, farthest, cut, parameters_);
  }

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

/// Appends a cone of a problem whose columns are the first of the target's.
void copy_cone(const Problem& source, const Cone& cone, Problem& target);

/// The same for those that are wanted.
void copy_cones_if(const Problem& source, Problem& target, auto is_wanted) {
  for (const Cone& cone : source.cones) {
    if (is_wanted(cone)) copy_cone(source, cone, target);
  }
}

/// Moves the cones out, into a problem that has nothing else.
Problem extract_cones(Problem& problem);

}  // namespace conecut
