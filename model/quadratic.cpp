#include "conecut/quadratic.hpp"

#include <algorithm>
#include <utility>

namespace conecut {
namespace {

using Quadratic = QuadraticExpression;

}  // namespace

void normalize(std::vector<Product>& products) {
  for (Product& product : products) {
    if (product.first > product.second) std::swap(product.first, product.second);
  }
  const auto pair_of = [](const Product& product) { return std::pair(product.first, product.second); };
  if (!std::ranges::is_sorted(products, {}, pair_of)) std::ranges::stable_sort(products, {}, pair_of);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < products.size();) {
    Product merged = products[next++];
    while (next < products.size() && pair_of(products[next]) == pair_of(merged)) merged.value += products[next++].value;
    if (merged.value != 0.0) products[kept++] = merged;
  }
  products.resize(kept);
}

QuadraticExpression::QuadraticExpression(Expression linear) : linear_(std::move(linear)) {}

// The linear part has a term, if only a zero, for every variable of the products. So it knows their model.
QuadraticExpression::QuadraticExpression(const Expression& left, const Expression& right)
    : linear_(right.constant() * left + left.constant() * (right - right.constant())) {
  products_.reserve(left.terms().size() * right.terms().size());
  for (const Entry& first : left.terms()) {
    for (const Entry& second : right.terms())
      products_.push_back({first.index, second.index, first.value * second.value});
  }
}

double QuadraticExpression::value(std::span<const double> x) const {
  double total = linear_.value(x);
  for (const auto& [first, second, factor] : products_) total += factor * x[first] * x[second];
  return total;
}

Quadratic& QuadraticExpression::add(const Quadratic& other, double sign) {
  linear_ += sign * other.linear_;
  // By position, since `other` may be this expression.
  for (std::size_t k = 0, count = other.products_.size(); k < count; ++k) {
    products_.push_back(other.products_[k]);
    products_.back().value *= sign;
  }
  return *this;
}

Quadratic& QuadraticExpression::operator+=(const Expression& other) {
  linear_ += other;
  return *this;
}

Quadratic& QuadraticExpression::operator-=(const Expression& other) {
  linear_ -= other;
  return *this;
}

Quadratic& QuadraticExpression::operator*=(double factor) {
  linear_ *= factor;
  for (Product& product : products_) product.value *= factor;
  return *this;
}

Quadratic operator*(const Expression& left, const Expression& right) { return {left, right}; }
Quadratic square(const Expression& expression) { return {expression, expression}; }

Quadratic operator+(Quadratic left, const Quadratic& right) { return std::move(left += right); }
Quadratic operator+(Quadratic left, const Expression& right) { return std::move(left += right); }
Quadratic operator+(const Expression& left, Quadratic right) { return std::move(right += left); }
Quadratic operator-(Quadratic left, const Quadratic& right) { return std::move(left -= right); }
Quadratic operator-(Quadratic left, const Expression& right) { return std::move(left -= right); }
Quadratic operator-(const Expression& left, Quadratic right) { return left + -std::move(right); }
Quadratic operator-(Quadratic expression) { return std::move(expression *= -1.0); }
Quadratic operator*(double factor, Quadratic expression) { return std::move(expression *= factor); }
Quadratic operator*(Quadratic expression, double factor) { return std::move(expression *= factor); }
Quadratic operator/(Quadratic expression, double divisor) { return std::move(expression *= 1.0 / divisor); }

QuadraticConstraint operator<=(Quadratic left, const Quadratic& right) { return std::move(left) - right <= 0.0; }
QuadraticConstraint operator<=(Quadratic left, const Expression& right) {
  return {std::move(left) - right, -infinity, 0.0};
}
QuadraticConstraint operator<=(const Expression& left, Quadratic right) { return std::move(right) >= left; }
QuadraticConstraint operator>=(Quadratic left, const Quadratic& right) { return std::move(left) - right >= 0.0; }
QuadraticConstraint operator>=(Quadratic left, const Expression& right) {
  return {std::move(left) - right, 0.0, infinity};
}
QuadraticConstraint operator>=(const Expression& left, Quadratic right) { return std::move(right) <= left; }

}  // namespace conecut
