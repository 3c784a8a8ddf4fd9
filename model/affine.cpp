#include "model/affine.hpp"

#include <algorithm>
#include <cmath>

namespace conecut {
namespace {

double sum_or_zero(double left, double right) {
  constexpr double cancellation = 1e-14;
  return std::abs(left + right) <= cancellation * std::abs(left) ? 0.0 : left + right;
}

}  // namespace

Affine Affine::times(double factor) const { return factor == 0.0 ? Affine() : Affine().add(factor, *this); }

Affine Affine::plus(double factor, const Affine& other) const {
  std::vector<Entry> all = Affine(*this).add(factor, other).terms;
  std::ranges::stable_sort(all, {}, &Entry::index);
  Affine sum{{}, sum_or_zero(constant, factor * other.constant)};
  for (std::size_t k = 0; k < all.size(); ++k) {
    Entry term = all[k];
    if (k + 1 < all.size() && all[k + 1].index == term.index) term.value = sum_or_zero(term.value, all[++k].value);
    if (term.value != 0.0) sum.terms.push_back(term);
  }
  return sum;
}

void require_nonnegative(Problem& problem, Affine form, double upper) {
  normalize(form.terms);
  problem.add_row(form.terms, -form.constant, upper - form.constant);
}

}  // namespace conecut
