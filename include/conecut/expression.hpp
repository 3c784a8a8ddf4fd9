#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut {

namespace bcc {
class VariableMap;
}

/// A variable of a Model, and of that model's copies.
class Variable {
 public:
  Variable() = default;

  /// The position in the model, and in a solution vector.
  int index() const { return index_; }

 private:
  friend class Model;
  friend class Expression;
  friend class NodeView;
  friend struct Branching;
  friend class bcc::VariableMap;
  Variable(int index, const void* owner) : index_(index), owner_(owner) {}

  int index_ = -1;
  int column_ = -1;  // of a candidate that is none of the model's variables
  const void* owner_ = nullptr;
};

/// A linear expression with a constant. Numbers and variables convert to it.
class Expression {
 public:
  Expression(double constant = 0.0) : constant_(constant) {}
  Expression(Variable variable);

  /// Indexed by variable. A variable may appear more than once.
  const std::vector<Entry>& terms() const { return terms_; }
  double constant() const { return constant_; }
  double value(std::span<const double> x) const { return constant_ + dot(terms_, x); }

  Expression& operator+=(const Expression& other) { return add(other, 1.0); }
  Expression& operator-=(const Expression& other) { return add(other, -1.0); }
  Expression& operator*=(double factor);

 private:
  friend class Model;
  Expression& add(const Expression& other, double sign);

  std::vector<Entry> terms_;
  double constant_ = 0.0;
  const void* owner_ = nullptr;
};

Expression operator+(Expression left, const Expression& right);
Expression operator-(Expression left, const Expression& right);
Expression operator-(Expression expression);
Expression operator*(double factor, Expression expression);
Expression operator*(Expression expression, double factor);
Expression operator/(Expression expression, double divisor);

Expression sum(std::span<const Variable> variables);
Expression dot(std::span<const double> coefficients, std::span<const Variable> variables);

/// lower <= expression <= upper
struct LinearConstraint {
  Expression expression;
  double lower = -infinity;
  double upper = infinity;
};

LinearConstraint operator<=(Expression left, const Expression& right);
LinearConstraint operator>=(Expression left, const Expression& right);
LinearConstraint operator==(Expression left, const Expression& right);
LinearConstraint between(double lower, Expression expression, double upper);

/// The vector of the entries lies in the cone.
struct ConeConstraint {
  ConeKind kind = ConeKind::quadratic;
  std::vector<Expression> entries;
};

/// The Euclidean norm of some expressions, to be bounded from above: `norm({x, y}) <= t`.
struct Norm {
  std::vector<Expression> entries;
};

Norm norm(std::vector<Expression> entries);
ConeConstraint operator<=(Norm left, Expression right);
ConeConstraint operator>=(Expression left, Norm right);

/// 2 u v >= ||w||^2 with u, v >= 0
ConeConstraint rotated_cone(Expression u, Expression v, std::vector<Expression> w);

}  // namespace conecut
