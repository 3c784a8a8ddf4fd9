#pragma once

#include <span>

#include "conecut/problem.hpp"

namespace conecut::bcc {

struct Interval {
  double lower = -infinity;
  double upper = infinity;
};

/// Given the range of each entry of a cone, replaces it by the interval that the cone and the other entries allow.
/// Intervals err on the wide side, except that a head of exactly zero gives tails of exactly zero.
void imply_intervals(ConeKind kind, std::span<Interval> entries);

}  // namespace conecut::bcc
