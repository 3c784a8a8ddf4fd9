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
  cx = inner(form.c, point.x);
  bz = inner(form.b, point.z);
  sz = inner(point.s, point.z);
  gap = sz + point.tau * point.kappa;
  mu = gap / (form.cones.degree() + 1);
}

}  // namespace conecut::ipm
