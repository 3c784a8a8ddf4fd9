#pragma once

#include <span>
#include <vector>

#include "conecut/expression.hpp"

namespace conecut {

/// The term value * x[first] * x[second].
struct Product {
  int first = 0;
  int second = 0;
  double value = 0.0;

  friend bool operator==(const Product&, const Product&) = default;
};

/// Puts first <= second, sorts by them, sums repeated pairs and drops zeros.
void normalize(std::vector<Product>& products);

/// A linear expression plus products of two variables: `x * y + 2 * square(x - 1)`.
class QuadraticExpression {
 public:
  QuadraticExpression() = default;
  explicit QuadraticExpression(Expression linear);
  /// The product of two expressions.
  QuadraticExpression(const Expression& left, const Expression& right);

  const Expression& linear() const { return linear_; }
  /// A pair of variables may appear more than once.
  const std::vector<Product>& products() const { return products_; }
  double value(std::span<const double> x) const;

  QuadraticExpression& operator+=(const QuadraticExpression& other) { return add(other, 1.0); }
  QuadraticExpression& operator-=(const QuadraticExpression& other) { return add(other, -1.0); }
  QuadraticExpression& operator+=(const Expression& other);
  QuadraticExpression& operator-=(const Expression& other);
  QuadraticExpression& operator*=(double factor);

 private:
  QuadraticExpression& add(const QuadraticExpression& other, double sign);

  Expression linear_;
  std::vector<Product> products_;
};

QuadraticExpression operator*(const Expression& left, const Expression& right);
QuadraticExpression square(const Expression& expression);

QuadraticExpression operator+(QuadraticExpression left, const QuadraticExpression& right);
QuadraticExpression operator+(QuadraticExpression left, const Expression& right);
QuadraticExpression operator+(const Expression& left, QuadraticExpression right);
QuadraticExpression operator-(QuadraticExpression left, const QuadraticExpression& right);
QuadraticExpression operator-(QuadraticExpression left, const Expression& right);
QuadraticExpression operator-(const Expression& left, QuadraticExpression right);
QuadraticExpression operator-(QuadraticExpression expression);
QuadraticExpression operator*(double factor, QuadraticExpression expression);
QuadraticExpression operator*(QuadraticExpression expression, double factor);
QuadraticExpression operator/(QuadraticExpression expression, double divisor);

/// lower <= expression <= upper
struct QuadraticConstraint {
  QuadraticExpression expression;
  double lower = -infinity;
  double upper = infinity;
};

QuadraticConstraint operator<=(QuadraticExpression left, const QuadraticExpression& right);
QuadraticConstraint operator<=(QuadraticExpression left, const Expression& right);
QuadraticConstraint operator<=(const Expression& left, QuadraticExpression right);
QuadraticConstraint operator>=(QuadraticExpression left, const QuadraticExpression& right);
QuadraticConstraint operator>=(QuadraticExpression left, const Expression& right);
QuadraticConstraint operator>=(const Expression& left, QuadraticExpression right);

}  // namespace conecut
