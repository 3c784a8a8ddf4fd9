#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "presolve/structure/switched_norms.hpp"

namespace conecut::cuts {

/// Polymatroid inequalities for norms over binaries, their liftings for indicator variables, and covers of conic
/// knapsacks. See docs/polymatroid-cuts.md.
class Polymatroid : public Separator {
 public:
  static std::vector<Option> options() { return {Budget::option()}; }
  explicit Polymatroid(const PluginOptions& options)
      : budget_(options), share_(options.number("effort")), forced_(options.forced()) {}

  void separate(NodeView& node) override;

 private:
  void detect(NodeView& node);
  std::int64_t allowance_at(NodeView& node) const;

  Budget budget_;
  double share_;
  bool forced_;
  int calls_ = 0;
  int successes_ = 0;
  std::optional<std::vector<presolve::SwitchedNorm>> norms_;
  std::size_t next_norm_ = 0;  // a call that runs out of work leaves the others to the next
};

}  // namespace conecut::cuts
