#include "certify/ledger/rays.hpp"

#include <algorithm>
#include <numeric>

#include "cones/norm_view.hpp"
#include "cones/p_norm.hpp"
#include "cones/semidefinite.hpp"
#include "model/interval.hpp"
#include "model/power/geometry.hpp"

namespace conecut::certify {
namespace {

using Dense = std::vector<double>;
using Values = std::span<const double>;

/// Covers the width of the checker's intervals.
constexpr double interval_margin = 1e-12;

int count_heads(const ConeFact& cone) {
  return cone.kind == ConeKind::power     ? static_cast<int>(cone.parameters.size())
         : cone.kind == ConeKind::rotated ? 2
                                          : 1;
}

Dense shares_of(const ConeFact& cone) {
  Dense shares = cone.parameters;
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

double conjugate(double p) { return p == 1.0 ? infinity : p == infinity ? 1.0 : p / (p - 1.0); }

Ray sparse(Values dense) {
  Ray ray;
  for (int i = 0; i < std::ssize(dense); ++i) {
    if (!std::isfinite(dense[i])) return {};
    if (dense[i] != 0.0) ray.push_back({i, dense[i]});
  }
  return ray;
}

/// Raises the smaller head, which changes the cut least, and leaves an exact vector as it is.
void raise_norm_head(int heads, Dense& dual) {
  Precise squares;
  for (const double value : Values(dual).subspan(heads)) squares.add(value, value);
  double &small = dual[heads == 2 && dual[1] < dual[0] ? 1 : 0],
         &other = dual[heads == 2 && &small == &dual[0] ? 1 : 0];
  Precise shortfall = squares;
  shortfall.add(-heads * small, other);
  if (shortfall.above() <= 0.0) return;
  if (other == 0.0 && heads == 2) other = std::sqrt(squares.value());
  small = (1.0 + 1e-15) * (heads == 1 ? std::sqrt(squares.above()) : squares.above() / (2.0 * other));
}

Ray made_safe(const ConeFact& cone, Dense dual) {
  constexpr double tiniest = 1e-100;  // squares and products must not underflow
  const int heads = count_heads(cone);
  for (double& value : dual) value = std::abs(value) < tiniest ? 0.0 : value;
  for (int i = 0; i < heads; ++i) dual[i] = std::max(dual[i], 0.0);
  const std::span<double> tail = std::span(dual).subspan(heads);
  if (cone.kind == ConeKind::exponential) {
    dual[2] = dual[0] > 0.0 ? std::min(dual[2], 0.0) : 0.0;
    const double logs = dual[2] < 0.0 ? std::abs(std::log(dual[0])) + std::abs(std::log(-dual[2])) : 0.0;
    const double least = dual[2] < 0.0 ? 1.0 + std::log(dual[0] / -dual[2]) - 1e-14 * (1.0 + logs) : 0.0;
    dual[1] = std::max(dual[1], dual[2] * least);
  } else if (cone.kind == ConeKind::p_norm) {
    dual[0] = std::max(dual[0], (1.0 + interval_margin) * p_norm(tail, conjugate(cone.parameters[0])));
  } else if (cone.kind == ConeKind::power) {
    Dense divided = shares_of(cone);
    for (int i = 0; i < heads; ++i) divided[i] = dual[i] / divided[i];
    const double room = (1.0 - interval_margin) * power::geometric_mean(divided, cone.parameters), norm = length(tail);
    for (double& value : tail) value *= norm > room ? room / norm : 1.0;
  } else {
    raise_norm_head(heads, dual);
  }
  return sparse(dual);
}

/// The eigenvectors of the matrix whose value, times the sign, is not negligible. Each has that value's root as length.
std::vector<Ray> axes_of(SquareMatrix matrix, double sign, double least_share, int most) {
  EigenSolver solver;
  const Values values = solver.decompose(matrix);
  const int order = matrix.order();
  const double largest = sign > 0.0 ? values.back() : -values.front();
  std::vector<Ray> rays;
  for (int rank = 0; rank < std::min(order, most); ++rank) {
    const int k = sign > 0.0 ? order - 1 - rank : rank;
    if (!(sign * values[k] > std::max(least_share * largest, 0.0))) break;
    for (double& value : matrix.column(k)) value = std::abs(value) < 1e-12 ? 0.0 : value * std::sqrt(sign * values[k]);
    rays.push_back(sparse(matrix.column(k)));
  }
  return rays;
}

/// A ratio of the tail to the second head that suits the ranges of a rotated cone.
double usual_ratio(std::span<const Interval> ranges) {
  double ratio = std::sqrt(2.0 * ranges[0].upper / ranges[1].upper);
  if (ranges.size() == 3) ratio = std::fmin(ratio, greatest_magnitude(ranges[2]) / ranges[1].upper);
  return std::isnormal(ratio) ? std::exp2(std::round(std::log2(std::clamp(ratio, 1e-6, 1e6)))) : 1.0;
}

// The ray (1, r^2 / 2, -r w / |w|) cuts deepest at r = |w| / v1. Beside a small v1 a far smaller r will do.
Dense rotated_cut(Values v, std::span<const Interval> ranges) {
  const double norm = length(v.subspan(2)), first = std::max(v[0], 0.0), second = std::max(v[1], 0.0);
  Dense cut(v.size());
  if (norm * norm <= 2.0 * first * second) {
    if (std::min(v[0], v[1]) < 0.0) cut[v[0] < v[1] ? 0 : 1] = 1.0;
    return cut;
  }
  const double steep = norm / second, flat = 2.0 * first / norm;
  double ratio = steep;
  if (is_point(ranges[0]) && flat > 0.0) {
    ratio = flat;
  } else if (!is_point(ranges[1]) || second == 0.0) {
    ratio = std::min(steep, std::max(4.0 * flat, 30.0 * usual_ratio(ranges)));
  }
  cut[0] = 1.0;
  cut[1] = 0.5 * ratio * ratio;
  for (std::size_t i = 2; i < v.size(); ++i) cut[i] = -ratio * v[i] / norm;
  return cut;
}

Dense p_norm_cut(Values v, double p) {
  const double norm = p_norm(v.subspan(1), p);
  Dense cut(v.size());
  if (norm <= v[0]) return cut;
  cut[0] = 1.0;
  for (std::size_t i = 1; i < v.size() && norm > 0.0; ++i) {
    if (v[i] != 0.0) cut[i] = -std::copysign(std::pow(std::abs(v[i]) / norm, p - 1.0), v[i]);
    if (p == infinity && cut[i] != 0.0) break;
  }
  return cut;
}

// The tangent where the heads, with the smallest ones raised, have a mean between theirs and the tail's norm.
Dense power_cut(const ConeFact& cone, Values v) {
  const int heads = count_heads(cone);
  const double norm = length(v.subspan(heads));
  Dense cut = shares_of(cone), raised(heads);
  const double mean = power::geometric_mean(v.first(heads), cone.parameters);
  if (norm <= mean) return {};
  double touched = infinity;
  for (double floor = norm; touched > mean + 0.1 * (norm - mean) && floor > 1e-30 * norm; floor *= 0.25) {
    for (int i = 0; i < heads; ++i) raised[i] = std::max(v[i], floor);
    touched = power::geometric_mean(raised, cone.parameters);
  }
  for (int i = 0; i < heads; ++i) cut[i] *= touched / raised[i];
  for (const double value : v.subspan(heads)) cut.push_back(-value / norm);
  return cut;
}

std::vector<Ray> first_matrix_rays(int order) {
  constexpr int largest_order_with_pairs = 20;
  std::vector<Ray> rays;
  for (int i = 0; i < order; ++i) {
    rays.push_back({{i, 1.0}});
    for (int j = 0; j < i && order <= largest_order_with_pairs; ++j) {
      for (const double sign : {1.0, -1.0}) rays.push_back({{j, 1.0}, {i, sign}});
    }
  }
  return rays;
}

std::vector<Ray> first_exponential_rays(const ConeFact& cone, std::span<const Interval> ranges) {
  SparseRows cuts;
  ConeShape(cone.kind).add_first_cuts(ranges, cuts);
  std::vector<Ray> rays;
  for (int k = 0; k < cuts.size(); ++k) {
    Dense dense(3);
    for (const auto& [i, value] : cuts[k]) dense[i] = value;
    rays.push_back(made_safe(cone, dense));
  }
  return rays;
}

}  // namespace

Ray scaled(const ConeFact& cone, Ray ray, int power_of_four) {
  for (Entry& entry : ray)
    entry.value = std::ldexp(entry.value, (cone.kind == MatrixView::kind ? 1 : 2) * power_of_four);
  return ray;
}

Ray rotated_tangent(double ratio) { return made_safe({ConeKind::rotated, {}}, {1.0, 0.5 * ratio * ratio, -ratio}); }

std::vector<Ray> first_rays(const ConeFact& cone, std::span<const Interval> ranges) {
  if (cone.kind == ConeKind::semidefinite) return first_matrix_rays(MatrixView::of_size(ranges.size()).order);
  if (cone.kind == ConeKind::exponential) return first_exponential_rays(cone, ranges);
  const int heads = count_heads(cone);
  Dense weights{1.0};
  double tail_weight = 1.0;
  if (cone.kind == ConeKind::rotated) {
    tail_weight = usual_ratio(ranges);
    weights.push_back(0.5 * tail_weight * tail_weight);
  } else if (cone.kind == ConeKind::power) {
    weights = shares_of(cone);
  }
  if (!as_norm(cone.kind)) tail_weight = 1.0 - 0x1p-30;
  std::vector<Ray> rays;
  rays.reserve(2 * ranges.size());
  for (int i = 0; i < heads; ++i) rays.push_back({{i, 1.0}});
  for (int i = heads; i < std::ssize(ranges); ++i) {
    for (const double sign : {1.0, -1.0}) {
      if (sign * end_of(ranges[i], sign) <= 0.0) continue;
      rays.push_back(sparse(weights));
      rays.back().push_back({i, -sign * tail_weight});
    }
  }
  return rays;
}

std::vector<Ray> tangents(const ConeFact& cone, Values values, std::span<const Interval> ranges) {
  constexpr int most_eigenvectors = 8;
  if (cone.kind == ConeKind::semidefinite)
    return axes_of(MatrixView::of_size(values.size()).matrix_of(values), -1.0, 0.05, most_eigenvectors);
  Dense cut(values.size());
  if (cone.kind == ConeKind::rotated) {
    cut = rotated_cut(values, ranges);
  } else if (cone.kind == ConeKind::p_norm) {
    cut = p_norm_cut(values, cone.parameters[0]);
  } else if (cone.kind == ConeKind::power) {
    cut = power_cut(cone, values);
  } else if (!ConeShape(cone.kind).separate(values, cut)) {
    return {};
  }
  if (std::ranges::all_of(cut, [](double value) { return value == 0.0; })) return {};
  return {made_safe(cone, std::move(cut))};
}

std::vector<Ray> rays_of_dual(const ConeFact& cone, Values dual) {
  if (cone.kind == ConeKind::semidefinite)
    return axes_of(MatrixView::of_size(dual.size()).matrix_of_dual(dual), 1.0, 1e-14, std::numeric_limits<int>::max());
  return {made_safe(cone, {dual.begin(), dual.end()})};
}

bool append_for_ipm(const ConeFact& cone, std::span<const Affine> entries, Problem& problem) {
  const bool is_power = cone.kind == ConeKind::power;
  if (cone.kind == ConeKind::p_norm || (is_power && (entries.size() != 3 || cone.parameters.size() != 2))) return false;
  for (const Affine& entry : entries) problem.add_cone_row(entry.terms, entry.constant);
  Dense parameters = is_power ? shares_of(cone) : Dense();
  if (is_power) parameters.push_back(0.0);
  finish_cone(problem, cone.kind, parameters);
  return true;
}

std::vector<double> centre_of(const ConeFact& cone) {
  Dense centre(cone.entries.size());
  if (cone.kind == ConeKind::exponential) return {2.0, 1.0, -1.0};
  if (cone.kind != ConeKind::semidefinite) {
    std::fill_n(centre.begin(), count_heads(cone), 1.0);
    return centre;
  }
  for (int i = 0; i < MatrixView::of_size(centre.size()).order; ++i) centre[MatrixView::place(i, i)] = 1.0;
  return centre;
}

}  // namespace conecut::certify
