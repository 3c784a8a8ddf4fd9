#include "ipm/cones/semidefinite.hpp"

namespace conecut::ipm {

MatrixCone MatrixCone::add_to(Problem& problem, int order, const std::function<Affine(int, int)>& entry) {
  const MatrixCone cone{problem.cone_rows.size(), order};
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j <= i; ++j) {
      const Affine weighted = entry(i, j).times(weight(i, j));
      problem.add_cone_row(weighted.terms, weighted.constant);
    }
  }
  return cone;
}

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

void SemidefiniteBatch::assign(int start, std::span<const int> orders, LimitCheck& check) {
  start_ = end_ = start;
  degree_ = 0;
  check.resize(cones_, orders.size());
  for (std::size_t k = 0; k < orders.size(); ++k) {
    cones_[k].start = end_;
    cones_[k].order = orders[k];
    end_ += cones_[k].size();
    degree_ += orders[k];
  }
}

// A dozen Jacobi decompositions, and a congruence for each column.
double SemidefiniteBatch::extra_work(int columns) const {
  double work = 0.0;
  for (const MatrixCone& cone : cones_) {
    work += cone.order * cone.order * (2000.0 + 50.0 * cone.order + 0.2 * cone.order * columns);
  }
  return work;
}

void SemidefiniteBatch::share_largest(Out sizes) const {
  for (const MatrixCone& cone : cones_) {
    const Out own = sizes.subspan(cone.start, cone.size());
    std::ranges::fill(own, largest_magnitude(own));
  }
}

void SemidefiniteBatch::add_unit(Space /*space*/, double amount, Out v) const {
  for (const MatrixCone& cone : cones_) {
    for (int i = 0; i < cone.order; ++i) v[cone.row(i, i)] += amount;
  }
}

double SemidefiniteBatch::depth_outside(In s) const {
  double depth = 0.0;
  for (const MatrixCone& cone : cones_) depth = std::max(depth, -std::ranges::min(spectrum(cone.read(s)).values));
  return depth;
}

void SemidefiniteBatch::project(Space /*space*/, In v, double mu, Out out) const {
  for (const MatrixCone& cone : cones_) cone.write(spectrum(cone.read(v)).map(PositivePart{mu}), out);
}

// With S = L L', Z = M M' and M'L = U D V', the matrix R = L V D^-1/2 has R'Z R = R^-1 S R^-T = D. The Newton system
// wants a symmetric scaling, so R is split as G Q, and the rotation Q becomes the frame of lambda.
bool SemidefiniteBatch::update_scaling(In s, In z, Out lambda) {
  for (ScaledCone& cone : cones_) {
    const std::optional<SquareMatrix> l = cholesky_factor(cone.read(s)), m = cholesky_factor(cone.read(z));
    if (!l || !m) return false;
    const SingularValues product = singular_values(m->transposed() * *l);
    SquareMatrix r = *l * product.right;
    for (int j = 0; j < r.order(); ++j) set_multiple(r.column(j), 1.0 / std::sqrt(product.values[j]), r.column(j));
    const SingularValues polar = singular_values(std::move(r));
    const Spectrum g{polar.left, polar.values};
    cone.forward = g.map(std::identity());
    cone.inverse = g.map([](double value) { return 1.0 / value; });
    cone.lambda = {polar.left * polar.right.transposed(), product.values};
    cone.write(cone.lambda.map(std::identity()), lambda);
  }
  return true;
}

void SemidefiniteBatch::scale(Power power, In x, Out y) const {
  for (const ScaledCone& cone : cones_) {
    // Most columns of a constraint matrix have no entry in the cone.
    if (std::ranges::all_of(x.subspan(cone.start, cone.size()), [](double value) { return value == 0.0; })) {
      std::ranges::fill(y.subspan(cone.start, cone.size()), 0.0);
    } else {
      const SquareMatrix& g = power == Power::forward ? cone.forward : cone.inverse;
      cone.write(g * cone.read(x) * g, y);
    }
  }
}

double SemidefiniteBatch::inverse_step(Space /*space*/, In /*lambda*/, In direction) const {
  double inverse = 0.0;
  for (const ScaledCone& cone : cones_) {
    SquareMatrix relative = cone.read_on_frame(direction);
    for (int j = 0; j < cone.order; ++j) {
      for (int i = 0; i < cone.order; ++i) relative(i, j) /= std::sqrt(cone.lambda.values[i] * cone.lambda.values[j]);
    }
    inverse = std::max(inverse, -std::ranges::min(spectrum(std::move(relative)).values));
  }
  return inverse;
}

// U o V is the symmetric part of U V.
void SemidefiniteBatch::multiply(In u, In v, Out out) const {
  for (const MatrixCone& cone : cones_) cone.write(cone.read(u) * cone.read(v), out);
}

void SemidefiniteBatch::divide(In /*lambda*/, Out v) const {
  for (const ScaledCone& cone : cones_) {
    SquareMatrix y = cone.read_on_frame(v);
    for (int j = 0; j < cone.order; ++j) {
      for (int i = 0; i < cone.order; ++i) y(i, j) *= 2.0 / (cone.lambda.values[i] + cone.lambda.values[j]);
    }
    cone.write(cone.lambda.frame * y * cone.lambda.frame.transposed(), v);
  }
}

void SemidefiniteBatch::change_eigenvalues(ChangeIntoBox change, Out v) const {
  for (const MatrixCone& cone : cones_) cone.write(spectrum(cone.read(v)).map(change), v);
}

}  // namespace conecut::ipm
