#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>

#include "conecut/warm_start.hpp"
#include "ipm/engine.hpp"
#include "model/power/order_cone.hpp"

namespace conecut::bcc {

enum class Engine { automatic, ipm, lp, iterative };
enum class Approximation { tangents, lifted_polyhedron };

/// The options that the search reads. Their defaults and help are in solver/core_options.cpp.
struct Settings {
  /// What a point of this objective may gain from violating the constraints within their tolerance.
  double allowed_gain(double objective) const {
    constexpr double share_of_gap = 0.5, least_gap = 1e-6, least_gain = 1e-7;
    return std::max({share_of_gap * std::max(gap, least_gap) * std::abs(objective), absolute_gap, least_gain});
  }

  double gap = 0.0;
  double absolute_gap = 0.0;
  double feasibility_tolerance = 0.0;
  double integrality_tolerance = 0.0;
  double node_limit = infinity;
  /// From an earlier solve, as a minimisation. The search ends once the incumbent meets it.
  double known_bound = -infinity;
  int threads = 1;
  bool deterministic = true;
  /// Whether `automatic` leaves the root to the interior-point engine.
  bool conic_root = false;
  int pool_size = 1;
  std::uint64_t seed = 0;
  int restarts = 0;
  bool learn_conflicts = false;
  int root_cut_rounds = 0;
  int node_cut_rounds = 0;
  Engine engine = Engine::automatic;
  /// Whether a problem that fits gets the cardinality engine.
  bool use_cardinality = false;
  Approximation approximation = Approximation::tangents;
  power::Method power_method = power::Method::automatic;
  double polyhedron_accuracy = 0.0;
  double conic_interval = 0.0;
  double conic_effort = 0.0;
  WarmStart warm_start = WarmStart::off;
  double warm_start_megabytes = 0.0;
  double ipm_tolerance = 0.0;
  ipm::LinearAlgebra linear_algebra = ipm::LinearAlgebra::automatic;
  /// For tests. Each simplex solve, and each interior-point iteration, breaks down when this returns true.
  std::function<bool()> fault = {};
};

}  // namespace conecut::bcc
