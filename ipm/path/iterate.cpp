#include "ipm/path/iterate.hpp"

namespace conecut::ipm {

void Residuals::compute(const StandardForm& form, const Iterate& point) {
  dual.resize(form.columns());
  primal.resize(form.rows());
  set_multiple(dual, point.tau, form.c);
  form.a.products.add_transposed(point.z, dual);
  form.a.products.multiply(point.x, primal);
  for_each(primal.size(),
           [r = Out(primal), s = In(point.s), b = In(form.b), tau = point.tau](int i) { r[i] += s[i] - tau * b[i]; });
  summarize(form, point);
}

void Residuals::summarize(const StandardForm& form, const Iterate& point) {
  dual_size = largest_magnitude(dual);
  primal_size = largest_magnitude(primal);
  const double squares = 0.5 * form.cones.squares().sum_of_squares(point.z) / point.tau;
  cx = inner(form.c, point.x) + squares;
  bz = inner(form.b, point.z) + squares;
  sz = form.cones.complementarity(point.s, point.z);
  gap = sz + point.tau * point.kappa;
  mu = gap / (form.cones.degree() + 1);
}

}  // namespace conecut::ipm
