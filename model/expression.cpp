#include "conecut/expression.hpp"

#include <string>
#include <utility>

#include "conecut/error.hpp"
#include "cones/norm_view.hpp"

namespace conecut {

Expression::Expression(Variable variable) : terms_{{variable.index_, 1.0}}, owner_(variable.owner_) {
  if (variable.index_ < 0 && variable.column_ >= 0) {
    throw ModelError("the solver made this candidate, so it cannot be part of an expression: use its column");
  }
  if (owner_ == nullptr) throw ModelError("the variable belongs to no model");
}

Expression& Expression::add(const Expression& other, double sign) {
  if (owner_ != nullptr && other.owner_ != nullptr && owner_ != other.owner_) {
    throw ModelError("the expression mixes variables of two models");
  }
  if (owner_ == nullptr) owner_ = other.owner_;
  // By position, since `other` may be this expression.
  for (std::size_t k = 0, count = other.terms_.size(); k < count; ++k) {
    terms_.push_back({other.terms_[k].index, sign * other.terms_[k].value});
  }
  constant_ += sign * other.constant_;
  return *this;
}

Expression& Expression::operator*=(double factor) {
  for (Entry& term : terms_) term.value *= factor;
  constant_ *= factor;
  return *this;
}

Expression operator+(Expression left, const Expression& right) { return std::move(left += right); }
Expression operator-(Expression left, const Expression& right) { return std::move(left -= right); }
Expression operator-(Expression expression) { return std::move(expression *= -1.0); }
Expression operator*(double factor, Expression expression) { return std::move(expression *= factor); }
Expression operator*(Expression expression, double factor) { return std::move(expression *= factor); }
Expression operator/(Expression expression, double divisor) { return std::move(expression *= 1.0 / divisor); }

Expression sum(std::span<const Variable> variables) {
  Expression total;
  for (const Variable variable : variables) total += variable;
  return total;
}

Expression dot(std::span<const double> coefficients, std::span<const Variable> variables) {
  if (coefficients.size() != variables.size()) {
    throw ModelError("dot: " + std::to_string(coefficients.size()) + " coefficients for " +
                     std::to_string(variables.size()) + " variables");
  }
  Expression total;
  for (std::size_t k = 0; k < variables.size(); ++k) total += coefficients[k] * variables[k];
  return total;
}

LinearConstraint operator<=(Expression left, const Expression& right) {
  return between(-infinity, std::move(left) - right, 0.0);
}

LinearConstraint operator>=(Expression left, const Expression& right) {
  return between(0.0, std::move(left) - right, infinity);
}

LinearConstraint operator==(Expression left, const Expression& right) {
  return between(0.0, std::move(left) - right, 0.0);
}

LinearConstraint between(double lower, Expression expression, double upper) {
  return {std::move(expression), lower, upper};
}

Norm norm(std::vector<Expression> entries) { return {std::move(entries)}; }

ConeConstraint operator<=(Norm left, Expression right) {
  left.entries.insert(left.entries.begin(), std::move(right));
  return {plain_norm.kind(), std::move(left.entries)};
}

ConeConstraint operator>=(Expression left, Norm right) { return std::move(right) <= std::move(left); }

ConeConstraint rotated_cone(Expression u, Expression v, std::vector<Expression> w) {
  w.insert(w.begin(), {std::move(u), std::move(v)});
  return {rotated_norm.kind(), std::move(w)};
}

}  // namespace conecut
