#include "ipm/cones/scaling.hpp"

namespace conecut::ipm {

void ScalingMatrix::apply(In x, Out y) const {
  for_each(layout->orthant(), [=, d = diagonal](int i) { y[i] = d[i] * x[i]; });
  if (x.data() != y.data()) std::copy(x.begin() + layout->rows(), x.end(), y.begin() + layout->rows());
  for (std::size_t k = 0; k < of_matrices.size(); ++k) {
    layout->matrices()[k].apply_congruence(tail_sign > 0.0 ? of_matrices[k].forward : of_matrices[k].inverse, x, y);
  }
  if (layout->cones() == 0) return;

  // With d = w1'x1:  y0 = eta (w0 x0 + d),  y1 = eta x1 + eta (x0 + d / (1 + w0)) w1.
  layout->tail_products(point, x, scratch);
  const In eta = layout->heads(diagonal);
  const In w0 = layout->heads(point);
  const In x0 = layout->heads(x);
  const Out y0 = layout->heads(y);
  for_each(eta.size(), [=, along = scratch, sign = tail_sign](int k) {
    const double product = along[k];
    const double head = x0[k];
    y0[k] = eta[k] * (w0[k] * head + sign * product);
    along[k] = eta[k] * (sign * head + product / (1.0 + w0[k]));
  });
  layout->combine_tails(eta, x, scratch, point, y);
}

void ScalingMatrix::apply_to_cone(int cone, Out x) const {
  const int head = layout->row(cone, 0), size = layout->size(cone);
  double product = 0.0;
  for (int entry = 1; entry < size; ++entry) product += point[layout->row(cone, entry)] * x[layout->row(cone, entry)];
  const double along = tail_sign * x[head] + product / (1.0 + point[head]);
  x[head] = eta(cone) * (point[head] * x[head] + tail_sign * product);
  for (int entry = 1; entry < size; ++entry) {
    const int i = layout->row(cone, entry);
    x[i] = eta(cone) * (x[i] + along * point[i]);
  }
}

void NesterovToddScaling::reset(const ConeLayout& layout, int rows, LimitCheck check) {
  layout_ = &layout;
  check.assign(diagonal_, layout.degree(), 1.0);
  check.assign(inverse_diagonal_, layout.degree(), 1.0);
  check.assign(point_, layout.rows(), 0.0);
  std::fill_n(point_.begin(), layout.degree(), 1.0);
  check.assign(lambda_, rows, 0.0);
  for (Vector* per_cone : {&determinant_, &first_, &second_, &third_, &fourth_}) per_cone->resize(layout.cones());
  of_matrices_.clear();
  for (const MatrixCone& cone : layout.matrices()) of_matrices_.push_back(MatrixScaling::identity(cone.order));
  matrices_ = {{&layout, diagonal_, point_, 1.0, first_, of_matrices_},
               {&layout, inverse_diagonal_, point_, -1.0, first_, of_matrices_}};
}

bool NesterovToddScaling::update(In s, In z) {
  update_orthant(s, z);
  if (layout_->cones() > 0) update_cones(s, z);
  // A point on or past the boundary leaves an infinity or a NaN in one of the diagonals.
  return std::isfinite(inner(diagonal_, inverse_diagonal_)) && update_matrix_cones(s, z);
}

bool NesterovToddScaling::update_matrix_cones(In s, In z) {
  for (std::size_t k = 0; k < of_matrices_.size(); ++k) {
    const MatrixCone cone = layout_->matrices()[k];
    std::optional<MatrixScaling> scaling = MatrixScaling::between(cone.read(s), cone.read(z));
    if (!scaling) return false;
    of_matrices_[k] = std::move(*scaling);
    cone.write(of_matrices_[k].lambda.map([](double value) { return value; }), lambda_);
  }
  return true;
}

void NesterovToddScaling::update_orthant(In s, In z) {
  const Out w = diagonal_, inverse = inverse_diagonal_, lambda = lambda_;
  for_each(layout_->orthant(), [=](int i) {
    lambda[i] = std::sqrt(s[i] * z[i]);
    const double reciprocal = 1.0 / lambda[i];
    w[i] = s[i] * reciprocal;
    inverse[i] = z[i] * reciprocal;
  });
}

// With s and z scaled to determinant 1, and gamma^2 = (1 + s'z) / 2:
//     w = (s + J z) / (2 gamma),   lambda = (gamma, ((gamma + z0) s1 + (gamma + s0) z1) / (s0 + z0 + 2 gamma)).
void NesterovToddScaling::update_cones(In s, In z) {
  const ConeLayout& layout = *layout_;
  const Out a = first_, b = second_, c = third_, d = fourth_, determinant = determinant_;
  layout.tail_products(s, s, a);
  layout.tail_products(z, z, b);
  layout.tail_products(s, z, c);
  const In s_head = layout.heads(s), z_head = layout.heads(z);
  const Out eta = layout.heads(Out(diagonal_)), inverse_eta = layout.heads(Out(inverse_diagonal_));
  const Out lambda_head = layout.heads(Out(lambda_)), w_head = layout.heads(Out(point_));
  for_each(eta.size(), [=](int k) {
    const double s_tail = std::sqrt(a[k]), z_tail = std::sqrt(b[k]);
    const double s_size = std::sqrt((s_head[k] - s_tail) * (s_head[k] + s_tail));
    const double z_size = std::sqrt((z_head[k] - z_tail) * (z_head[k] + z_tail));
    const double per_s = 1.0 / s_size, per_z = 1.0 / z_size;
    const double s0 = s_head[k] * per_s, z0 = z_head[k] * per_z;
    const double product = (s_head[k] * z_head[k] + c[k]) * per_s * per_z;
    const double gamma = std::sqrt(0.5 + 0.5 * (product > 1.0 ? product : 1.0));
    determinant[k] = s_size * z_size;
    const double size = std::sqrt(determinant[k]);
    eta[k] = size * per_z;
    inverse_eta[k] = size * per_s;
    lambda_head[k] = size * gamma;
    const double half = 0.5 / gamma, share = size / (s0 + z0 + 2.0 * gamma);
    a[k] = half * per_s;
    b[k] = -half * per_z;
    c[k] = share * (gamma + z0) * per_s;
    d[k] = share * (gamma + s0) * per_z;
  });
  layout.combine_tails(a, s, b, z, point_);
  layout.combine_tails(c, s, d, z, lambda_);
  // Taken from the tail, the head keeps w'J w = 1 to rounding.
  layout.tail_products(point_, point_, a);
  for_each(eta.size(), [=](int k) { w_head[k] = std::sqrt(1.0 + a[k]); });
}

}  // namespace conecut::ipm
