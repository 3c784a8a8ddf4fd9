#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "cuts/dcc/order.hpp"
#include "cuts/dcc/source.hpp"

namespace conecut::cuts::dcc {

/// Disjunctive conic and cylindrical cuts: chooses which of them to add, and when.
class DisjunctiveCuts final : public Separator {
 public:
  static std::vector<Option> options();
  explicit DisjunctiveCuts(const PluginOptions& options);

  void separate(NodeView& node) override;

 private:
  enum class Strategy { automatic, fixed, improving, root, depth, preprocess };

  void add_secants(NodeView& node) const;
  void add_joint_cuts(NodeView& node);
  void add_all_single_cuts(NodeView& node) const;
  void add_best_single_cut(NodeView& node);
  bool wants_single_cut(const NodeView& node);

  Strategy strategy_;
  double limit_;
  Order order_;
  Budget budget_;
  Sources sources_;
  int root_cuts_ = 0;
  double bound_before_cut_ = -infinity;
  bool is_improving_ = true;
};

}  // namespace conecut::cuts::dcc
