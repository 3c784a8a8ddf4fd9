#include "ipm/cones/matrix_cone.hpp"

namespace conecut::ipm {

SquareMatrix MatrixCone::read(In v) const {
  SquareMatrix matrix(order);
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j <= i; ++j) matrix(i, j) = matrix(j, i) = v[row(i, j)] / weight(i, j);
  }
  return matrix;
}

void MatrixCone::write(const SquareMatrix& matrix, Out v) const {
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j <= i; ++j) v[row(i, j)] = 0.5 * (matrix(i, j) + matrix(j, i)) * weight(i, j);
  }
}

void MatrixCone::apply_congruence(const SquareMatrix& g, In x, Out y) const {
  // Most columns of a constraint matrix have no entry in the cone.
  if (std::ranges::all_of(x.subspan(start, size()), [](double value) { return value == 0.0; })) {
    std::ranges::fill(y.subspan(start, size()), 0.0);
  } else {
    write(g * read(x) * g, y);
  }
}

MatrixScaling MatrixScaling::identity(int order) {
  const Vector ones(order, 1.0);
  const SquareMatrix unit = SquareMatrix::diagonal(ones);
  return {unit, unit, {unit, ones}};
}

// With S = L L', Z = M M' and M'L = U D V', the matrix R = L V D^-1/2 has R'Z R = R^-1 S R^-T = D. The Newton system
// wants a symmetric scaling, so R is split as G Q, and the rotation Q becomes the frame of lambda.
std::optional<MatrixScaling> MatrixScaling::between(const SquareMatrix& s, const SquareMatrix& z) {
  const std::optional<SquareMatrix> l = cholesky_factor(s), m = cholesky_factor(z);
  if (!l || !m) return std::nullopt;
  const SingularValues product = singular_values(m->transposed() * *l);
  SquareMatrix r = *l * product.right;
  for (int j = 0; j < r.order(); ++j) set_multiple(r.column(j), 1.0 / std::sqrt(product.values[j]), r.column(j));
  const SingularValues polar = singular_values(std::move(r));
  const Spectrum g{polar.left, polar.values};
  return MatrixScaling{g.map([](double value) { return value; }),
                       g.map([](double value) { return 1.0 / value; }),
                       {polar.left * polar.right.transposed(), product.values}};
}

SquareMatrix MatrixScaling::divide(const SquareMatrix& v) const {
  SquareMatrix y = on_frame(v);
  for (int j = 0; j < y.order(); ++j) {
    for (int i = 0; i < y.order(); ++i) y(i, j) *= 2.0 / (lambda.values[i] + lambda.values[j]);
  }
  return lambda.frame * y * lambda.frame.transposed();
}

double MatrixScaling::inverse_step(const SquareMatrix& direction) const {
  SquareMatrix relative = on_frame(direction);
  for (int j = 0; j < relative.order(); ++j) {
    for (int i = 0; i < relative.order(); ++i) relative(i, j) /= std::sqrt(lambda.values[i] * lambda.values[j]);
  }
  return -std::ranges::min(spectrum(std::move(relative)).values);
}

}  // namespace conecut::ipm
