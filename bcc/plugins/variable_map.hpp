#pragma once

#include <span>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/node.hpp"
#include "model/power/order_cone.hpp"
#include "presolve/postsolve.hpp"

namespace conecut::bcc {

/// Translates between the user's variables and the presolved columns.
class VariableMap {
 public:
  VariableMap(const Model& model, const presolve::Postsolve& postsolve) : model_(model), postsolve_(postsolve) {}

  const Model& model() const { return model_; }

  /// For a column that the solver made, a variable of no model that knows the column.
  Variable variable_of(int column) const;
  Affine to_columns(Variable variable) const;
  Affine to_columns(const Expression& expression) const;
  Row to_columns(const LinearConstraint& constraint) const;
  ConeBlock to_columns(const ConeConstraint& constraint) const;
  /// Takes a norm on the columns before presolve.
  power::OrderCone to_columns(power::OrderCone norm) const;
  /// Whether the expression is an integer at every feasible point, judging by its terms.
  bool is_integral(const Expression& expression) const;

 private:
  const Model& model_;
  const presolve::Postsolve& postsolve_;
};

}  // namespace conecut::bcc
