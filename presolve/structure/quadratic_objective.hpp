#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/epigraph.hpp"

namespace conecut::presolve {

/// An objective that is a sum of squares and linear terms, or a multiple of one norm, however its cones spell that.
struct QuadraticObjective {
  /// Nothing if the objective has neither form.
  static std::optional<QuadraticObjective> of(const Problem& problem);

  bool is_norm() const { return epigraphs[0].curvature == 0.0; }
  /// Gives the epigraphs' columns their least values.
  void complete(const Problem& problem, std::span<double> x) const;
  /// The objective is  linear + the sum of their squares,  or  linear + the root of that sum.
  std::vector<Affine> squares(const Problem& problem) const;

  std::vector<Epigraph> epigraphs;
  std::vector<bool> is_epigraph;  ///< by column
  std::vector<bool> holds_cone;   ///< by cone
  std::vector<double> cost;       ///< the linear terms, in which no epigraph has a part
  double offset = 0.0;
};

}  // namespace conecut::presolve
