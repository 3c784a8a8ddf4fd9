#pragma once

#include <vector>

#include "presolve/presolve.hpp"
#include "presolve/structure/binary_symmetric/product_columns.hpp"
#include "presolve/structure/perspective/hull.hpp"
#include "presolve/structure/quadratic_objective.hpp"

namespace conecut::presolve::squares {

using perspective::FormCone;

/// Replaces some second-order cones of a presolved problem. Its cones stay as they are until finish().
class ConeEditor {
 public:
  explicit ConeEditor(Result& presolved);
  ConeEditor(const ConeEditor&) = delete;
  ConeEditor& operator=(const ConeEditor&) = delete;

  Problem& problem() { return presolved_.problem; }
  bool is_removed(int cone) const { return is_removed_[cone]; }

  void add(FormCone cone) { added_.push_back(std::move(cone)); }
  void remove(int cone) { is_removed_[cone] = true; }
  /// Removes its cone, and fixes its column at zero. Postsolve gives that the least value that the cone allows.
  void eliminate(const Epigraph& epigraph);
  /// Returns a new column, and adds the cone that keeps it above the sum of the squares.
  int add_epigraph(std::vector<Affine> forms, double cost);
  /// A new column that stands for a square. The caller adds what holds it.
  int add_square(Affine form);
  /// A new column in [0, most] that equals the form.
  int add_sum(Affine form, double most);
  /// Stands for a weighted product of binaries on the small side of a cone.
  Entry product_term(const Product& product) { return products_.term_for(product); }

  /// Returns how many cones have gone.
  int finish();

 private:
  int add_product(int first, int second);

  Result& presolved_;
  Postsolve steps_;
  std::vector<bool> is_removed_;
  std::vector<FormCone> added_;
  binary_symmetric::ProductColumns products_;
};

}  // namespace conecut::presolve::squares
