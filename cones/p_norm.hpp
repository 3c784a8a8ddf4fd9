#pragma once

#include <optional>
#include <span>

#include "cones/cone_type.hpp"

namespace conecut {

/// v0 >= ||v1, v2, ...||_p, where only the positive part of a one-sided entry counts.
/// The parameter of the head is p, and that of another entry is 1 if it is one-sided and otherwise 0.
struct PNormView {
  static constexpr ConeKind kind = ConeKind::p_norm;
  /// Violations are relative to the norm, or to this if that is less.
  static constexpr double least_scale = 1e-3;

  double p() const { return parameters[0]; }
  bool is_one_sided(int entry) const { return parameters[entry] != 0.0; }

  std::span<const double> parameters;
};

inline std::optional<PNormView> as_p_norm(const Problem& problem, const Cone& cone) {
  if (cone.kind != PNormView::kind) return std::nullopt;
  return PNormView{ConeShape::parameters_of(problem, cone)};
}

/// For any p from 1 to infinity, without overflow.
double p_norm(std::span<const double> v, double p);

}  // namespace conecut
