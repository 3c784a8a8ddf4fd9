#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "cones/norm_view.hpp"
#include "model/lowering/box.hpp"

namespace conecut::lowering {

/// A problem under construction, whose auxiliary columns each know their value from the columns before them.
struct ExtendedProblem {
  using Definition = std::function<double(std::span<const double>)>;

  Problem problem;
  Box box = {};
  std::vector<Definition> definitions = {};

  int add_column(Interval bounds, Definition definition) {
    box.push_back(bounds);
    definitions.push_back(std::move(definition));
    return problem.add_column(0.0, bounds.lower, bounds.upper);
  }

  int add_binary(Definition definition) {
    const int column = add_column({0.0, 1.0}, std::move(definition));
    problem.integer[column] = true;
    return column;
  }

  /// affine <= 0
  void add_nonpositive(Affine affine) {
    normalize(affine.terms);
    problem.add_row(affine.terms, -infinity, 0.0 - affine.constant);
  }

  /// One head makes a quadratic cone, and two a rotated one.
  void add_cone(std::initializer_list<Affine> heads, std::span<const Affine> tail) {
    for (const Affine& entry : heads) problem.add_cone_row(entry.terms, entry.constant);
    for (const Affine& entry : tail) problem.add_cone_row(entry.terms, entry.constant);
    problem.finish_cone(NormView{static_cast<int>(heads.size())}.kind());
  }
};

}  // namespace conecut::lowering
