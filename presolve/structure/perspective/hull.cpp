#include "presolve/structure/perspective/hull.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"

// Let v be the cone's entries, and z the degree to which the switch is on. With z = 0 the tail is constant, and at
// most one head is not. Let r be that constant vector, with the least value that the free head can take. Then
//
//     v - (1 - z) r  lies in the cone:
//
// at z = 1 this is the cone itself, and at z = 0 only the free head is left, which is at least its value in r.
// It implies the cone, because r lies in the cone too. For x^2 <= t, r = (0, 1/2, 0), which gives x^2 <= t z.

namespace conecut::presolve::perspective {
namespace {

constexpr double cancelled = 1e-13;    // of the parts of a sum
constexpr std::size_t most_tries = 8;  // of the switches of one column

double sum_of(double a, double b) { return std::abs(a + b) <= cancelled * std::abs(a) ? 0.0 : a + b; }

/// The vector r.
std::optional<std::vector<double>> point_when_off(const FormCone& cone, Switch under, const Switches& switches) {
  std::vector<double> point(cone.entries.size());
  double square = 0.0;
  for (std::size_t i = cone.heads(); i < point.size(); ++i) {
    point[i] = value_when_off(cone.entries[i], under, switches).value_or(0.0);
    square += point[i] * point[i];
  }
  const auto first = value_when_off(cone.entries[0], under, switches);
  if (!norm_of(cone.kind).is_rotated()) {
    point[0] = first.value_or(std::sqrt(square));
    return point[0] >= std::sqrt(square) ? std::optional(point) : std::nullopt;
  }
  const auto second = value_when_off(cone.entries[1], under, switches);
  const double known = first.value_or(second.value_or(0.0));
  if (first && second) {
    if (*first < 0.0 || *second < 0.0 || 2.0 * *first * *second < square) return std::nullopt;
  } else if (known <= 0.0) {
    return std::nullopt;
  }
  point[0] = first ? *first : 0.5 * square / known;
  point[1] = second ? *second : 0.5 * square / known;
  return point;
}

}  // namespace

std::optional<double> value_when_off(const Affine& form, Switch under, const Switches& switches) {
  double value = form.constant;
  for (const auto& [column, coefficient] : form.terms) {
    const auto off_values = switches.of(column);
    const auto off = std::ranges::lower_bound(off_values, under, {}, &OffValue::under);
    if (column != under.binary && (off == off_values.end() || off->under != under)) return std::nullopt;
    value = sum_of(value, coefficient * (column == under.binary ? under.off : off->value));
  }
  return value;
}

void take_off(Affine& form, double amount, Switch under) {
  if (under.off == 0) form.constant = sum_of(form.constant, -amount);
  const auto own = std::ranges::find(form.terms, under.binary, &Entry::index);
  if (own == form.terms.end()) {
    form.terms.push_back({under.binary, under.slope() * amount});
  } else {
    own->value = sum_of(own->value, under.slope() * amount);
  }
  normalize(form.terms);
}

FormCone FormCone::of(const Problem& problem, const Cone& cone) {
  FormCone copy{cone.kind, {}};
  for (int i = cone.start; i < cone.start + cone.size; ++i) copy.entries.push_back(Affine::of_cone_row(problem, i));
  return copy;
}

std::optional<Switch> common_switch(std::span<const Affine> forms, const Switches& switches) {
  std::span<const OffValue> candidates;
  for (const Affine& form : forms) {
    for (const Entry& term : form.terms) {
      const auto off_values = switches.of(term.index);
      if (!off_values.empty() && (candidates.empty() || off_values.size() < candidates.size())) candidates = off_values;
    }
  }
  for (const OffValue& off : candidates.first(std::min(candidates.size(), most_tries))) {
    const auto is_constant = [&](const Affine& form) { return value_when_off(form, off.under, switches).has_value(); };
    if (std::ranges::all_of(forms, is_constant)) return off.under;
  }
  return std::nullopt;
}

std::optional<FormCone> hull_of(const FormCone& cone, const Switches& switches) {
  const auto under = common_switch(std::span(cone.entries).subspan(cone.heads()), switches);
  if (!under) return std::nullopt;
  const auto point = point_when_off(cone, *under, switches);
  if (!point) return std::nullopt;
  const double size = std::ranges::max(std::span(*point).first(cone.heads()));
  if (size == 0.0 || size > largest_off_value) return std::nullopt;
  FormCone hull = cone;
  for (std::size_t i = 0; i < point->size(); ++i) take_off(hull.entries[i], (*point)[i], *under);
  return hull;
}

}  // namespace conecut::presolve::perspective
