#pragma once

// Each cut holds at every point of its quadric that lies on one side of each split. Where the splits are all that the
// bounds allow, the cut also implies the quadric.

#include <optional>
#include <span>
#include <vector>

#include "conecut/node.hpp"
#include "presolve/structure/perspective/hidden_squares.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::cuts::dcc {

using presolve::Quadric;
using presolve::quadric_of;
using presolve::secant;
using presolve::Square;
using presolve::perspective::HiddenSquares;

struct ConicCut {
  Quadric quadric;
  int replaces_cone = -1;
};

/// column <= floor, or column >= floor + 1
struct Split {
  int column = 0;
  double floor = 0.0;
};

/// A quadric that bounds one form from below by a convex function of one integer column.
class Curve {
 public:
  static std::optional<Curve> of(const Quadric& quadric, const Problem& problem);

  int column() const { return square_.column; }
  /// The secant from floor to floor + 1, as a form that must be nonnegative; none if the function ends between them.
  std::optional<Affine> cut(double floor) const;
  /// The bound that excludes an integer at which the function has a pole.
  std::optional<BoundChange> bound_at_pole(double z) const;

 private:
  std::optional<double> height(double z) const;

  Affine bounded_;
  std::optional<Affine> divisor_;  // without one, the function is a square root
  Square square_;
  double constant_ = 0.0;
};

/// The hull of a split when the heads depend on no other column, as on an ellipsoid: the radius of the slice is
/// interpolated. None for other quadrics, and when a side of the split is empty.
std::optional<Quadric> slice_cut(const Quadric& quadric, Split split);

/// Replaces the squares of the splits' columns by secants: of the square itself under a constant head, which gives a
/// cylinder, and otherwise of its root, which gives a cone. None when that changes nothing.
std::optional<Quadric> square_cut(const Quadric& quadric, std::span<const Split> splits);

/// Forms that must be nonnegative, if the quadric is a polyhedron; otherwise empty.
std::vector<Affine> facets_of(const Quadric& quadric);
ConeBlock cone_of(const Quadric& quadric);
/// The tangent at x of a quadric with a constant head, as a form that must be nonnegative.
Affine tangent_of(const Quadric& quadric, std::span<const double> x);
Row row_of(const Affine& nonnegative);

/// By how much the left side exceeds the right, as a share of the larger.
double relative_excess(const Quadric& quadric, std::span<const double> x);

}  // namespace conecut::cuts::dcc
