// The calls of Model that go beyond a Problem.

#include <algorithm>
#include <utility>

#include "conecut/error.hpp"
#include "conecut/model.hpp"
#include "model/validation.hpp"

namespace conecut {

int Model::add(const QuadraticConstraint& constraint, std::string name) {
  require_bounds(constraint.lower, constraint.upper, "the row");
  const Expression& linear = constraint.expression.linear();
  extensions_.quadratic_rows.push_back({terms_of(linear), products_of(constraint.expression),
                                        constraint.lower - linear.constant(), constraint.upper - linear.constant(),
                                        std::move(name)});
  return static_cast<int>(extensions_.quadratic_rows.size()) - 1;
}

int Model::add_indicator(Variable binary, bool value, const LinearConstraint& constraint, std::string name) {
  const int column = index_of(binary);
  if (!is_binary(problem_, column)) throw ModelError("the variable of an indicator must be binary");
  require_bounds(constraint.lower, constraint.upper, "the row");
  const double constant = constraint.expression.constant();
  extensions_.indicators.push_back({column, value, terms_of(constraint.expression), constraint.lower - constant,
                                    constraint.upper - constant, std::move(name)});
  return static_cast<int>(extensions_.indicators.size()) - 1;
}

int Model::add_set(int type, const std::vector<Variable>& variables, std::string name) {
  OrderedSet set{type, {}, std::move(name)};
  for (const Variable member : variables) set.variables.push_back(index_of(member));
  std::vector<int> sorted = set.variables;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end()) throw ModelError("a variable is in the set twice");
  extensions_.sets.push_back(std::move(set));
  return static_cast<int>(extensions_.sets.size()) - 1;
}

void Model::set_semicontinuous(Variable variable, double lower, double upper) {
  require_bounds(lower, upper, "the variable");
  set_bounds(variable, std::min(lower, 0.0), std::max(upper, 0.0));
  extensions_.semicontinuous[variable.index()] = {lower, upper};
}

void Model::set_objective(const QuadraticExpression& objective, Sense sense) {
  std::vector<Product> products = products_of(objective);
  set_objective(objective.linear(), sense);
  for (Product& product : products) product.value *= objective_sign();
  extensions_.objective_products = std::move(products);
}

std::vector<Product> Model::products_of(const QuadraticExpression& expression) const {
  std::vector<Product> products = expression.products();
  normalize(products);
  for (const Product& product : products) {
    require_index(product.second, num_variables(), "the variable index");
    require_finite(product.value, "a coefficient");
  }
  return products;
}

}  // namespace conecut
