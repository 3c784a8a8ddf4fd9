#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "cuts/linear/round.hpp"

namespace conecut::cuts {

/// A separator of global linear cuts that keeps to a budget. A family implements search().
class LinearSeparator : public Separator {
 public:
  static std::vector<Option> options() { return {Budget::option()}; }
  explicit LinearSeparator(const PluginOptions& options) : budget_(options) {}

  void separate(NodeView& node) final;
  /// The cuts that separate() would add.
  std::vector<Row> find_cuts(NodeView& node);

 private:
  /// Offers cuts to the round until it is over.
  virtual void search(Round& round) = 0;
  /// Drops what was learnt about the problem. Called at the start of each tree.
  virtual void forget() {}

  Budget budget_;
};

}  // namespace conecut::cuts
