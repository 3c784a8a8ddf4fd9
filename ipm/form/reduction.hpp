#pragma once

#include <vector>

#include "ipm/engine.hpp"
#include "ipm/form/standard_form.hpp"
#include "model/epigraph.hpp"

namespace conecut::ipm {

/// The way from a problem under some bounds to its standard form, and back. Fixed columns, rows that the bounds make
/// redundant, and cones that the fixings flatten stay out: they cost time, and leave the problem with no interior.
/// The cones that only spell a quadratic objective become squares.
class Reduction {
 public:
  /// Returns false when a row, cone or pair of bounds is infeasible on its face; restore_conflict() then gives the ray.
  /// `balances` is empty, or holds for each rotated cone the factor on its first head, which divides the second, and
  /// for each cone with a barrier the ratio to balance.
  bool build(const Problem& problem, Bounds bounds, In balances, StandardForm& form, LimitCheck check = {});

  /// The columns and duals of the standard form for a point of the problem.
  void reduce(const StandardForm& form, const Point& point, Out x, Out z) const;

  /// Writes x / tau in the problem's columns. With tau = 0, x is a ray, which moves no fixed column.
  void restore_primal(const StandardForm& form, In x, double tau, Point& solution) const;
  /// Writes z / tau as row duals and cone duals. With tau = 0, z is a ray.
  void restore_duals(const StandardForm& form, In z, double tau, Point& solution) const;
  void restore_conflict(Point& solution) const;
  /// Writes a ray if the constants of this cone leave it a point only in the limit, which no iterate can show.
  bool find_limit_ray(int cone, Point& solution) const;
  /// After build() has failed: whether that was for a pair of bounds, which takes no ray.
  bool bounds_cross() const { return conflict_.empty(); }

 private:
  /// A row of the standard form is  s = sign * (the source's value - side).
  struct Source {
    enum class Kind : char { row, bound, cone_row, head_sum, head_difference };

    Kind kind;
    int index;  ///< of the row, column or cone row; for the heads of a rotated cone, of the cone
    double sign;
    double side;
  };
  /// A cone that gave way to linear rows, whose duals need completing to a vector of the dual cone.
  struct FlatCone {
    enum class Cause { zero_first_head, zero_second_head, constant_tail, face };

    int cone;
    Cause cause;
  };
  struct Range {
    double low = 0.0, high = 0.0;
    double scale = 1.0;  ///< the largest finite term
    bool constant = true;
  };

  bool fix_columns();
  Range range_of(std::span<const Entry> row, double offset) const;
  bool select(Source::Kind kind, int index, double lower, double upper);
  bool select_cone(int cone);
  bool select_norm(int cone);
  void select_matrix(int cone);
  void select_triple(int cone, const Barrier& barrier);
  bool select_constant_cone(int cone);
  bool select_squares(int cone);
  void select_columns(StandardForm& form, LimitCheck& check);
  void lay_out(Cones& cones, LimitCheck& check);
  void emit(StandardForm& form, LimitCheck& check);
  void emit_terms(std::span<const Entry> row, double offset, double factor, StandardForm& form);
  void emit_head(const Source& source, StandardForm& form);
  void mark_used(std::span<const Entry> row);
  bool is_constant(int cone_row) const;
  double value_of(int cone_row) const;
  /// Valid until the next call.
  ConeShape::Constants constants_of(const Cone& cone) const;
  double balance(int cone) const { return balances_.empty() ? 1.0 : balances_[cone]; }

  void add_dual(const Source& source, double dual, Point& solution) const;
  void complete_dual(const FlatCone& flat, bool is_ray, Point& solution) const;
  void complete_dual(const Epigraph& epigraph, bool is_ray, Point& solution) const;
  void clear_duals(Point& solution) const;

  static constexpr int fixed = -1, unused = -2;

  const Problem* problem_ = nullptr;
  Bounds bounds_;
  In balances_;
  std::vector<int> column_of_;  // in the standard form, or `fixed`
  Vector fixed_value_;
  std::vector<Source> sources_, squares_, triples_, matrices_, equalities_;
  std::vector<Epigraph> epigraphs_;
  std::vector<int> uses_;  // by column; empty until a cone asks
  Vector cost_;
  double offset_ = 0.0;
  std::vector<int> cones_;  // the second-order ones
  Cones::Sizes sizes_;
  std::vector<FlatCone> flat_cones_;
  std::vector<Entry> shears_;     // by the cone row of a constant entry, of which the next has gained a multiple
  std::vector<Source> conflict_;  // each with its dual as its sign
  std::vector<Entry> terms_;
  mutable std::vector<std::optional<double>> constants_;
  std::vector<std::optional<Interval>> face_;
};

}  // namespace conecut::ipm
