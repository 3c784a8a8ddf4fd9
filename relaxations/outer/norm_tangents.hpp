#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "cones/p_norm.hpp"
#include "model/affine.hpp"
#include "options/settings.hpp"
#include "relaxations/outer/facets.hpp"

namespace conecut::bcc {

/// The tangent planes of t >= ||v||_p. By Hoelder's inequality, t >= g'v holds for every g of dual norm 1 that is
/// nonnegative on the one-sided entries. A cut is as long as the norm has columns, however many entries it has.
class NormTangents {
 public:
  /// Adds the rows of a fixed polyhedron to `linear`, where the settings ask for one.
  NormTangents(const Problem& problem, const Cone& cone, const Settings& settings, Problem& linear);

  /// Each of these appends forms that are nonnegative on the cone.
  void add_first_cuts(std::vector<Affine>& cuts);
  /// Returns the relative violation of x, and cuts it off if that exceeds the tolerance.
  double separate(std::span<const double> x, double tolerance, std::vector<Affine>& cuts);
  void separate_ray(std::span<const double> ray, std::vector<Affine>& cuts);

  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  void add_polyhedron(const Problem& problem, const Cone& cone, const Settings& settings, Problem& linear);
  void evaluate(std::span<const double> x, double offset_weight);
  double take_gradient(std::span<const double> at);
  // These replace the gradient by another plane, if that is high enough at the values.
  void prefer_facet(double least_height);
  void prefer_gradient_at_centre(double least_height);
  Affine cut_of(std::span<const Entry> weights);

  PNormView norm_;
  Affine head_;
  std::optional<Facets> facets_;  // of a cell of a tower
  std::vector<int> columns_;
  SparseRows by_entry_;   // indexed by the position in columns_
  SparseRows by_column_;  // its transpose, since most columns are zero at a vertex
  std::vector<double> offset_;

  std::vector<double> values_;
  std::vector<double> centre_;  // a moving average of the values
  std::vector<Entry> gradient_;
  std::vector<double> sum_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
