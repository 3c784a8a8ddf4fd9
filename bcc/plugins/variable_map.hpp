#pragma once

#include <optional>
#include <span>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/node.hpp"
#include "model/affine.hpp"
#include "model/conic_form.hpp"
#include "presolve/postsolve.hpp"

namespace conecut::bcc {

/// Translates between the user's variables and the presolved columns.
class VariableMap {
 public:
  VariableMap(const ConicForm& form, const presolve::Postsolve& postsolve);

  const Model& model() const { return model_; }

  /// For a column that the solver made, a variable of no model that knows the column.
  Variable variable_of(int column) const;
  /// The column of such a variable, and -1 for one of the model's own.
  static int made_column(Variable variable) { return variable.index() < 0 ? variable.column_ : -1; }
  /// In terms of the columns. Nothing if presolve has left one of its variables no affine function of them.
  std::optional<Affine> image_of(const Expression& expression) const;
  /// Whether the expression is an integer at every feasible point, judging by its terms.
  bool is_integral(const Expression& expression) const;

 private:
  const Model& model_;
  const presolve::Postsolve& postsolve_;
  std::vector<bool> is_absorbed_;  // by variable: a p-norm has taken its place
};

/// A constraint, given the image of its expression.
inline Row row_of(Affine image, const LinearConstraint& constraint) {
  return {std::move(image.terms), constraint.lower - image.constant, constraint.upper - image.constant};
}

}  // namespace conecut::bcc
