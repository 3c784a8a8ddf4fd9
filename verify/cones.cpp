#include "verify/cones.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "verify/enclosure.hpp"

namespace conecut::verify {
namespace {

int order_of(std::size_t triangle) {
  return static_cast<int>(std::lround((std::sqrt(8.0 * triangle + 1.0) - 1.0) / 2));
}
std::size_t place(std::size_t i, std::size_t j) { return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j); }

Exact sum_of_squares(std::span<const Exact> values) {
  Exact sum;
  for (const Exact& value : values) sum.add(value, value);
  return sum;
}

/// ||tail||_p <= head, for a finite p above 1.
bool norm_is_covered(std::span<const Exact> tail, Enclosure p, const Exact& head) {
  Enclosure sum = 0.0;
  for (const Exact& value : tail) {
    if (value.sign() != 0) sum = sum + at_most_exp(p * (log(Enclosure(abs(value))) - log(Enclosure(head))));
  }
  return head.sign() >= 0 && surely_at_most(sum, 1.0);
}

/// The same for any p, or for its conjugate.
bool norm_is_covered(std::span<const Exact> tail, double p, bool is_dual, const Exact& head) {
  if (p > 1.0 && p < infinity) return norm_is_covered(tail, is_dual ? p / (Enclosure(p) - 1.0) : p, head);
  const bool is_sum = (p == infinity) == is_dual;
  Exact norm;
  for (const Exact& value : tail) norm = is_sum ? norm + abs(value) : std::max(norm, abs(value));
  return norm <= head;
}

/// The weighted geometric mean of the heads is at least `norm`. In the dual, each head is divided by its share.
bool mean_covers(std::span<const Exact> heads, std::span<const double> weights, bool is_dual, double norm) {
  if (std::ranges::any_of(heads, [](const Exact& head) { return head.sign() < 0; })) return false;
  if (norm <= 0.0) return true;
  Enclosure total = 0.0, logarithm = 0.0;
  for (const double weight : weights) total = total + weight;
  for (std::size_t i = 0; i < heads.size(); ++i) {
    const Enclosure share = weights[i] / total, head(heads[i]);
    logarithm = logarithm + share * log(is_dual ? head / share : head);
  }
  return surely_at_most(log(Enclosure(norm)), logarithm);
}

double norm_from_above(std::span<const Exact> tail) {
  const Exact squares = sum_of_squares(tail);
  return squares.sign() == 0 ? 0.0 : sqrt(Enclosure(squares)).high;
}

// The dual of the exponential cone is  v >= w (1 + log(u / -w))  with u > 0 > w, and its closure.
bool is_dual_exponential(double u, double v, double w) {
  if (w == 0.0) return u >= 0.0 && v >= 0.0;
  const auto is_covered = [&](Enclosure logarithm) { return surely_at_most(w * (1.0 + logarithm), v); };
  // The quotient keeps its digits at any scale, but may overflow.
  return w < 0.0 && (is_covered(log(Enclosure(u) / -w)) || is_covered(log(Enclosure(u)) - log(Enclosure(-w))));
}

bool is_dual(const ConeFact& cone, std::span<const Entry> ray) {
  std::vector<Exact> heads(cone.kind == ConeKind::exponential ? 3 : heads_of(cone)), tail;
  for (const auto& [index, value] : ray) (index < std::ssize(heads) ? heads[index] : tail.emplace_back()) = value;
  switch (cone.kind) {
    case ConeKind::quadratic:
      return heads[0].sign() >= 0 && sum_of_squares(tail) <= heads[0] * heads[0];
    case ConeKind::rotated:
      return heads[0].sign() >= 0 && heads[1].sign() >= 0 && sum_of_squares(tail) <= heads[0] * heads[1] * 2.0;
    case ConeKind::exponential:
      return is_dual_exponential(heads[0].approximately(), heads[1].approximately(), heads[2].approximately());
    case ConeKind::p_norm:
      return norm_is_covered(tail, cone.parameters[0], true, heads[0]);
    case ConeKind::power:
      return mean_covers(heads, cone.parameters, true, norm_from_above(tail));
    default:
      return false;
  }
}

// Doubles propose a factor L of the matrix with a share of its slack. What L L' leaves must be diagonally dominant,
// once rows and columns are weighed by the inverse roots of the slack.
bool is_nearly_semidefinite(std::span<const Exact> values, std::span<const double> slack, double share) {
  const int order = order_of(values.size());
  std::vector<double> shift(order), factor(values.size());
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < order; ++j) shift[i] = std::max(shift[i], slack[place(i, j)]);
  }
  std::vector<Exact> surplus(order);
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j <= i; ++j) {
      Exact rest = values[place(i, j)];
      for (int k = 0; k < j; ++k) rest.add(-factor[place(i, k)], factor[place(j, k)]);
      const double pivot = rest.approximately() + (i == j ? share * shift[i] : 0.0);
      factor[place(i, j)] = i == j ? std::sqrt(pivot) : pivot == 0.0 ? 0.0 : pivot / factor[place(j, j)];
      if (!std::isfinite(factor[place(i, j)])) return false;
      rest.add(-factor[place(i, j)], factor[place(j, j)]);
      const auto weight = [&shift](int k) { return 1.0 / std::sqrt(std::max(shift[k], 1e-300)); };
      surplus[i].add(i == j ? rest + shift[i] : Exact() - abs(rest), weight(j));
      if (i != j) surplus[j].add(abs(rest), -weight(i));
    }
  }
  return std::ranges::all_of(surplus, [](const Exact& value) { return value.sign() >= 0; });
}

// The cone is  w <= v log(u / v),  whose right side peaks at v = u / e.
bool is_nearly_exponential(std::span<const Exact> values, std::span<const double> slack) {
  const Exact u = values[0] + slack[0], w = values[2] - slack[2];
  const Exact lowest = std::max(values[1] - slack[1], Exact()), highest = values[1] + slack[1];
  const double peak = u.approximately() / std::numbers::e;
  if (u.sign() < 0 || highest.sign() < 0 || std::isinf(peak)) return false;
  const Exact v = std::clamp(Exact(peak), lowest, highest);
  if (v.sign() == 0) return w.sign() <= 0;
  return surely_at_most(Enclosure(w), Enclosure(v) * (log(Enclosure(u)) - log(Enclosure(v))));
}

}  // namespace

int heads_of(const ConeFact& cone) {
  if (cone.kind == ConeKind::power) return static_cast<int>(cone.parameters.size());
  return cone.kind == ConeKind::semidefinite ? 0 : cone.kind == ConeKind::rotated ? 2 : 1;
}

void add_ray(const ConeFact& cone, std::span<const Entry> ray, Sum& sum) {
  const bool is_matrix = cone.kind == ConeKind::semidefinite;
  const auto size = is_matrix ? order_of(cone.entries.size()) : std::ssize(cone.entries);
  require(ray.empty() || ray.back().index < size, "a vector is longer than its cone");
  if (!is_matrix) {
    require(is_dual(cone, ray), "a vector is not in the dual cone");
    for (const auto& [index, value] : ray) sum.add(cone.entries[index], value);
    return;
  }
  for (const auto& [i, first] : ray) {
    const Exact twice = Exact().add(first, 2.0);
    for (const auto& [j, second] : ray) {
      if (j < i) sum.add(cone.entries[place(i, j)], Exact().add(twice, second));
    }
    sum.add(cone.entries[place(i, i)], Exact().add(first, first));
  }
}

bool nearly_holds(const ConeFact& cone, std::span<const Exact> values, std::span<const double> slack) {
  // The first share leaves room for the rounding of large entries, and the second for a point at the tolerance.
  if (cone.kind == ConeKind::semidefinite)
    return is_nearly_semidefinite(values, slack, 0.5) || is_nearly_semidefinite(values, slack, 0.9995);
  if (cone.kind == ConeKind::exponential) return is_nearly_exponential(values, slack);
  const std::size_t count = heads_of(cone);
  const std::span<const Exact> tail = values.subspan(count);
  if (cone.kind == ConeKind::quadratic || cone.kind == ConeKind::p_norm) {
    const Exact head = values[0] + std::ranges::max(slack);
    if (cone.kind == ConeKind::p_norm) return norm_is_covered(tail, cone.parameters[0], false, head);
    return head.sign() >= 0 && sum_of_squares(tail) <= head * head;
  }
  std::vector<Exact> heads;
  for (std::size_t i = 0; i < count; ++i) heads.push_back(values[i] + slack[i]);
  const double room = tail.empty() ? 0.0 : std::ranges::max(slack.subspan(count));
  const Enclosure norm = norm_from_above(tail);
  const bool is_power = cone.kind == ConeKind::power;
  // Outward rounding would make something of a zero tail, and heads of zero could not cover that.
  const double rest = norm.high == 0.0 ? 0.0 : ((is_power ? norm : norm / sqrt(Enclosure(2.0))) - room).high;
  return mean_covers(heads, is_power ? cone.parameters : std::vector{1.0, 1.0}, false, rest);
}

}  // namespace conecut::verify
