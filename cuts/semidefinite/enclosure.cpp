#include "cuts/semidefinite/enclosure.hpp"

#include <cmath>
#include <numbers>

#include "cones/norm_view.hpp"
#include "cuts/semidefinite/affine.hpp"

namespace conecut::cuts::semidefinite {
namespace {

// Each pass follows a chain of definitions at least one step further.
constexpr int most_filling_passes = 5;

// The heads of a cone are nonnegative, and together they bound each entry of its tail.
void add_cone_consequences(const Problem& problem, const Cone& cone, std::vector<Affine>& nonnegative) {
  const int heads = norm_of(cone.kind).heads;
  Affine radius;
  for (int i = cone.start; i < cone.start + heads; ++i) {
    nonnegative.emplace_back().add(1.0, problem.cone_rows[i], problem.cone_offset[i]);
    radius.add(heads == 1 ? 1.0 : 0.5 * std::numbers::sqrt2, problem.cone_rows[i], problem.cone_offset[i]);
  }
  for (int i = cone.start + heads; i < cone.start + cone.size; ++i) {
    for (const double sign : {1.0, -1.0}) {
      normalize(nonnegative.emplace_back(radius).add(sign, problem.cone_rows[i], problem.cone_offset[i]).terms);
    }
  }
}

// Returns whether it found a missing bound.
bool fill_bounds(const Affine& nonnegative, Enclosure& box) {
  const auto largest = [&](Entry term) { return term.value * (term.value > 0.0 ? box.upper : box.lower)[term.index]; };
  double finite_sum = nonnegative.constant;
  int infinite_terms = 0;
  for (const Entry term : nonnegative.terms) {
    if (std::isfinite(largest(term))) {
      finite_sum += largest(term);
    } else {
      ++infinite_terms;
    }
  }
  bool found = false;
  for (const Entry term : nonnegative.terms) {
    double& bound = (term.value > 0.0 ? box.lower : box.upper)[term.index];
    const bool is_finite = std::isfinite(largest(term));
    if (std::isfinite(bound) || infinite_terms > (is_finite ? 0 : 1)) continue;
    bound = ((is_finite ? largest(term) : 0.0) - finite_sum) / term.value;
    found = true;
  }
  return found;
}

}  // namespace

Enclosure enclose(const Problem& problem) {
  std::vector<Affine> nonnegative;
  for (int i = 0; i < problem.num_rows(); ++i) {
    if (problem.row_lower[i] > -infinity) nonnegative.emplace_back().add(1.0, problem.rows[i], -problem.row_lower[i]);
    if (problem.row_upper[i] < infinity) nonnegative.emplace_back().add(-1.0, problem.rows[i], -problem.row_upper[i]);
  }
  for (const Cone& cone : problem.cones) add_cone_consequences(problem, cone, nonnegative);

  Enclosure box{problem.lower, problem.upper};
  bool found = true;
  for (int pass = 0; pass < most_filling_passes && found; ++pass) {
    found = false;
    for (const Affine& each : nonnegative) found = fill_bounds(each, box) || found;
  }
  return box;
}

}  // namespace conecut::cuts::semidefinite
