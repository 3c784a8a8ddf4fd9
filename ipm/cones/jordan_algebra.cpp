#include "ipm/cones/jordan_algebra.hpp"

namespace conecut::ipm {

void JordanAlgebra::reset(const ConeLayout& layout) {
  layout_ = &layout;
  first_.resize(layout.cones());
  second_.resize(layout.cones());
}

void JordanAlgebra::add_identity(double amount, Out v) const {
  for_each(layout_->degree(), [=](int i) { v[i] += amount; });
  for (const MatrixCone& cone : layout_->matrices()) {
    for (int i = 0; i < cone.order; ++i) v[cone.row(i, i)] += amount;
  }
}

// On a second-order cone, u o v = (u'v, u0 v1 + v0 u1). On a matrix cone it is the symmetric part of U V.
void JordanAlgebra::multiply(In u, In v, Out out) {
  layout_->tail_products(u, v, first_);
  layout_->combine_tails(layout_->heads(u), v, layout_->heads(v), u, out);
  for_each(layout_->degree(), [=](int i) { out[i] = u[i] * v[i]; });
  add_multiple(layout_->heads(out), 1.0, first_);
  for (const MatrixCone& cone : layout_->matrices()) cone.write(cone.read(u) * cone.read(v), out);
}

// y0 = lambda'J v / det(lambda),  y1 = (v1 - y0 lambda1) / lambda0.
void JordanAlgebra::divide(const NesterovToddScaling& scaling, Out v) {
  const In lambda = scaling.lambda(), determinant = scaling.determinants(), lambda0 = layout_->heads(lambda);
  for_each(layout_->orthant(), [=](int i) { v[i] /= lambda[i]; });
  const Out a = first_, b = second_, v0 = layout_->heads(v);
  layout_->tail_products(lambda, v, a);
  for_each(a.size(), [=](int k) {
    v0[k] = (lambda0[k] * v0[k] - a[k]) / determinant[k];
    a[k] = 1.0 / lambda0[k];
    b[k] = -v0[k] * a[k];
  });
  layout_->combine_tails(a, v, b, lambda, v);
  for (std::size_t k = 0; k < layout_->matrices().size(); ++k) {
    const MatrixCone cone = layout_->matrices()[k];
    cone.write(scaling.of_matrix(k).divide(cone.read(v)), v);
  }
}

// The larger root r of det(r lambda + d) = det(lambda) r^2 + 2 lambda'J d r + det(d).
double JordanAlgebra::inverse_step(const NesterovToddScaling& scaling, In direction) {
  const In lambda = scaling.lambda(), determinant = scaling.determinants();
  const double on_orthant = max_of(layout_->orthant(), [=](int i) { return -direction[i] / lambda[i]; });
  const In mixed = first_, squared = second_, lambda0 = layout_->heads(lambda), d0 = layout_->heads(direction);
  layout_->tail_products(lambda, direction, first_);
  layout_->tail_products(direction, direction, second_);
  const double on_cones = max_of(mixed.size(), [=](int k) {
    const double slope = lambda0[k] * d0[k] - mixed[k];
    const double discriminant = slope * slope - determinant[k] * (d0[k] * d0[k] - squared[k]);
    return (std::sqrt(std::abs(discriminant)) - slope) / determinant[k];
  });
  double inverse = std::max(on_orthant, on_cones);
  for (std::size_t k = 0; k < layout_->matrices().size(); ++k) {
    inverse = std::max(inverse, scaling.of_matrix(k).inverse_step(layout_->matrices()[k].read(direction)));
  }
  return inverse;
}

double JordanAlgebra::depth_outside(In v) {
  const In squared = first_, v0 = layout_->heads(v);
  layout_->tail_products(v, v, first_);
  double depth = std::max(max_of(layout_->orthant(), [=](int i) { return -v[i]; }),
                          max_of(v0.size(), [=](int k) { return std::sqrt(squared[k]) - v0[k]; }));
  for (const MatrixCone& cone : layout_->matrices()) {
    depth = std::max(depth, -std::ranges::min(spectrum(cone.read(v)).values));
  }
  return depth;
}

void JordanAlgebra::positive_part(In v, double mu, Out out) {
  const auto part = [=](double value) {
    const double larger = 0.5 * (std::abs(value) + std::sqrt(value * value + 4.0 * mu));
    return value >= 0.0 ? larger : mu / larger;
  };
  for_each(layout_->orthant(), [=](int i) { out[i] = part(v[i]); });
  const Out a = first_, b = second_, out0 = layout_->heads(out);
  const In v0 = layout_->heads(v);
  layout_->tail_products(v, v, a);
  for_each(a.size(), [=](int k) {
    const double tail = std::sqrt(a[k]);
    const double upper = part(v0[k] + tail), lower = part(v0[k] - tail);
    out0[k] = 0.5 * (upper + lower);
    a[k] = 0.5 * (upper - lower) / (tail + 1e-300);
    b[k] = 0.0;
  });
  layout_->combine_tails(a, v, b, v, out);
  for (const MatrixCone& cone : layout_->matrices()) cone.write(spectrum(cone.read(v)).map(part), out);
}

// The eigenvalues of (v0, v1) are v0 +- ||v1||, on the frame (1, +- v1 / ||v1||) / 2.
void JordanAlgebra::change_into_box(double low, double high, Out v) {
  const auto change = [=](double value) {
    const double raise = low - value, lower = high - value;
    return raise > 0.0 ? raise : lower > 0.0 ? 0.0 : lower > -high ? lower : -high;
  };
  for_each(layout_->orthant(), [=](int i) { v[i] = change(v[i]); });
  const Out a = first_, b = second_, v0 = layout_->heads(v);
  layout_->tail_products(v, v, a);
  for_each(a.size(), [=](int k) {
    const double tail = std::sqrt(a[k]);
    const double upper = change(v0[k] + tail), lower = change(v0[k] - tail);
    v0[k] = 0.5 * (upper + lower);
    a[k] = 0.5 * (upper - lower) / (tail + 1e-300);
    b[k] = 0.0;
  });
  layout_->combine_tails(a, v, b, v, v);
  for (const MatrixCone& cone : layout_->matrices()) cone.write(spectrum(cone.read(v)).map(change), v);
}

}  // namespace conecut::ipm
