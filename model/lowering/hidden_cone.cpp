// The set ||p||^2 + c <= n^2, with c >= 0, is the union of the nappes n >= ||p, sqrt(c)|| and -n >= ||p, sqrt(c)||.

#include "model/lowering/hidden_cone.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace conecut::lowering {
namespace {

constexpr double sign_tolerance = 1e-9;  // far below the tolerance of feasibility

// The least value, with what rounding leaves of a zero taken as zero.
double least_of(const Affine& affine, const Box& box) {
  const double least = range_of(affine, box).lower;
  return std::abs(least) <= sign_tolerance * std::min(1.0, std::abs(affine.constant)) ? 0.0 : least;
}

// n^2 - p^2 = 2 u v for u = (n + p) / sqrt(2) and v = (n - p) / sqrt(2).
std::pair<Affine, Affine> heads_of(const Affine& n, const Affine& p) {
  constexpr double factor = 1.0 / std::numbers::sqrt2;
  return {n.plus(1.0, p).times(factor), n.plus(-1.0, p).times(factor)};
}

// On the other nappe u <= 0 and v <= 0, and both are negative if the tail holds a constant.
bool excludes_other_nappe(const Affine& u, const Affine& v, double constant, const Box& box) {
  const double least_u = least_of(u, box), least_v = least_of(v, box);
  const double better = std::max(least_u, least_v);
  return better > 0.0 || (better == 0.0 && (constant > 0.0 || std::min(least_u, least_v) == 0.0));
}

}  // namespace

bool add_hidden_cone(Squares squares, ExtendedProblem& target) {
  const double constant = squares.rest.constant;
  if (squares.negative.size() != 1 || !squares.rest.terms.empty() || constant < 0.0) return false;
  std::vector<Affine>& tail = squares.positive;
  if (constant > 0.0) tail.push_back({{}, std::sqrt(constant)});

  for (const double sign : {1.0, -1.0}) {
    const Affine n = squares.negative.front().times(sign);
    const double least = least_of(n, target.box);
    const bool has_sign = least >= 0.0 || least > -std::sqrt(constant) * (1.0 - sign_tolerance);
    for (auto p = tail.begin(); p != tail.end(); ++p) {
      if (p->terms.empty()) continue;
      const auto [u, v] = heads_of(n, *p);
      const bool is_sparser = u.terms.size() + v.terms.size() < n.terms.size() + p->terms.size();
      if (has_sign ? !is_sparser : !excludes_other_nappe(u, v, constant, target.box)) continue;
      tail.erase(p);
      target.add_cone({u, v}, tail);
      return true;
    }
    if (has_sign) {
      target.add_cone({n}, tail);
      return true;
    }
  }
  return false;
}

}  // namespace conecut::lowering
