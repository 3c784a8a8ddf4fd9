#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "bcc/nodes/guidance.hpp"
#include "checkpoint/checkpoint.hpp"
#include "conecut/solver.hpp"
#include "solver/configuration.hpp"
#include "solver/starts/history.hpp"

namespace conecut {

/// A checkpoint to go on from.
struct Resumption {
  checkpoint::Checkpoint state;
  std::string name;  ///< for messages
};

/// All that the user has told a solver.
struct Task {
  /// Whether there are constraints beyond the model.
  bool has_handlers() const { return lazy_constraints != nullptr || plugins.has_handlers(); }

  Model model;
  Options options;
  PluginCatalog plugins = {};
  LogSink log = {};
  std::function<void(const Event&)> on_progress = {};
  std::function<void(const Event&)> on_incumbent = {};
  std::function<bool(const Event&)> stop_when = {};
  LazyConstraints lazy_constraints = {};
  History history = {};
  std::optional<std::vector<double>> start = {};
  std::optional<std::vector<double>> debug_solution = {};
  std::function<void(checkpoint::Checkpoint)> save_checkpoint = {};
  std::optional<Resumption> resumption = {};
  bcc::Advice advice = {};
  std::filesystem::path certificate = {};
  /// For the certificate; see bcc::Services.
  std::function<void(const Row&, std::string_view)> on_plugin_cut = {};
};

}  // namespace conecut
