#pragma once

#include <algorithm>
#include <cmath>

#include "model/interval.hpp"

namespace conecut::presolve {

/// The relative error that a short chain of floating-point operations can leave.
inline constexpr double roundoff = 1e-14;

/// The relative error of a side that was rounded a few times.
inline constexpr double data_noise = 1e-15;

/// What is left of a coefficient below this share of its parts is taken for noise. Were it kept, a later reduction
/// might divide by it; dropped, it changes a row by far less than the tolerance on the row's largest term.
inline constexpr double coefficient_noise = 1e-11;

/// Two ratios this close, relative to their size, are the same.
inline constexpr double ratio_tolerance = 1e-13;

/// The accuracy expected of a reduced point.
inline constexpr double reduced_accuracy = 1e-8;

/// The most by which a reduction may magnify an error: from the reduced accuracy to the usual tolerance of 1e-6.
inline constexpr double max_amplification = 100.0;

/// A change of a row or of the objective that no tolerance notices.
inline constexpr double negligible = 1e-9;

/// Larger bounds would cancel when two columns are summed, and leave the rows with larger terms than the reduced
/// problem shows.
inline constexpr double largest_moderate_bound = 1e6;

/// a + b, or zero when they cancel to within `noise` of their size.
inline double cancelling_sum(double a, double b, double noise) {
  const double sum = a + b;
  return std::abs(sum) < noise * std::abs(a) ? 0.0 : sum;
}

inline bool nearly_equal(double a, double b) { return a == b || cancelling_sum(a, -b, ratio_tolerance) == 0.0; }

inline bool is_whole(double value) { return nearly_equal(value, std::round(value)); }

/// What the check of a point divides the violation of a row by, when its terms are this large.
inline double check_scale(double largest_term) { return std::max(1.0, 1e-6 * largest_term); }

inline double square(double value) { return value * value; }

/// An end that cancels with the shift becomes zero.
inline Interval shifted(Interval a, double shift) {
  return {cancelling_sum(a.lower, shift, roundoff), cancelling_sum(a.upper, shift, roundoff)};
}

}  // namespace conecut::presolve
