#include "solver/lazy_constraints.hpp"

#include "bcc/cut_pool/cuts.hpp"
#include "model/validation.hpp"

namespace conecut {

std::vector<Row> violated_lazy_rows(const LazyConstraints& constraints, std::span<const double> x,
                                    const bcc::VariableMap& variables, double tolerance) {
  std::vector<Row> rows;
  for (const LinearConstraint& constraint : constraints(x)) {
    require_bounds(constraint.lower, constraint.upper, "a lazy constraint");
    const double constant = constraint.expression.constant();
    const Row own{variables.model().terms_of(constraint.expression), constraint.lower - constant,
                  constraint.upper - constant};
    if (bcc::violation(own, x) > tolerance) rows.push_back(variables.to_columns(constraint));
  }
  return rows;
}

}  // namespace conecut
