#pragma once

#include <atomic>
#include <string>
#include <string_view>

#include "solver/checkpoints.hpp"
#include "solver/search.hpp"

namespace conecut {

/// Searches the units of one checkpoint::Dealer, one after another, on the calling thread.
class UnitSearch {
 public:
  /// The time limit counts from here.
  UnitSearch(Model model, Options options, std::string_view base);

  /// Stops after about so much work, or so many nodes. Returns what the dealer collects.
  std::string run(std::string_view unit, double work, double nodes);

 private:
  FormulationPointer stored_formulation() const;

  Model model_;
  Configuration configuration_;
  checkpoint::Checkpoint base_;
  std::atomic<bool> stop_ = false;
  bcc::Limits limits_{configuration_.settings.time_limit, stop_};
  Log silent_{{}, limits_};
  Stats stats_;
  Lowering lowering_;
  ConicForm form_;
  FormulationPointer formulation_ = stored_formulation();
  bcc::Services services_ = services_for(configuration_.options);
  Search search_{*formulation_, {configuration_, limits_, silent_, stats_}, services_, {}};
};

}  // namespace conecut
