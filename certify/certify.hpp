#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/node.hpp"

namespace conecut::certify {

/// A cut on the variables that a plugin gave without a derivation.
struct PluginCut {
  Row row;
  std::string plugin;
};

/// What a solve has found, and a certificate is to show. Objective values are those of a minimisation.
struct Goal {
  bool is_relaxed = false;
  std::vector<double> x = {};  ///< the best point, if there is one
  double feasibility_tolerance = 1e-6;
  /// The bound to prove; infinite for infeasibility.
  double bound = -infinity;
  /// The gap within which a point is optimal, for an objective.
  std::function<double(double)> allowed_gap;
  /// Of a search that a limit stopped. The limits may then not suffice for the goal, so weaker bounds are proved first.
  std::optional<double> reached = std::nullopt;
  /// The best point with the integers of one that seems to beat the goal, or none.
  std::function<std::vector<double>(std::vector<double>)> complete = {};
  std::vector<PluginCut> plugin_cuts = {};
  std::function<bool()> should_stop;
  std::int64_t node_limit = std::numeric_limits<std::int64_t>::max();
};

/// What the certificate claims.
struct Outcome {
  double bound = -infinity;
  bool is_optimal = false;
  std::vector<double> better_x = {};  ///< a point that beats the goal's bound, which was therefore wrong
  std::string faulty_plugin = {};     ///< whose cut removed that point; the certificate fails at that cut
  int assumptions = 0;
  std::int64_t nodes = 0;
  bool was_stopped = false;
};

/// Searches for a proof of the goal from the model as it is stated, and writes as much as it finds.
Outcome write_certificate(const Model& model, const Goal& goal, const std::filesystem::path& path);

}  // namespace conecut::certify
