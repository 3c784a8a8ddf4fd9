#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>

#include "bcc/tree/tree.hpp"
#include "checkpoint/checkpoint.hpp"
#include "model/conic_form.hpp"

namespace conecut {

/// Searches the units of one checkpoint::Dealer, one after another, on the calling thread.
class UnitSearch {
 public:
  /// The time limit counts from here.
  UnitSearch(Model model, Options options, std::string_view base);

  /// Stops after about so much work, or so many nodes. Returns what the dealer collects.
  std::string run(std::string_view unit, double work, double nodes);

 private:
  const checkpoint::Reduction& reduction() const { return *base_.reduction; }

  Model model_;
  Options options_;
  checkpoint::Checkpoint base_;
  std::atomic<bool> stop_ = false;
  bcc::Limits limits_;
  bcc::Settings settings_;
  ConicForm form_;
  std::optional<presolve::Rescaled> natural_;
  bcc::VariableMap variables_;
  bcc::Incumbent incumbent_;
  bcc::DebugSolution no_debug_;
  bcc::SubproblemSolver subproblems_;
  std::vector<power::OrderCone> norms_;
  bcc::PluginSet plugins_;
  Stats stats_;
  std::optional<bcc::Tree> tree_;
};

}  // namespace conecut
