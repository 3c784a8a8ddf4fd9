#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/diving/dive_rules.hpp"
#include "heuristics/improvement/thinning.hpp"

namespace conecut::heuristics {

/// Rounds some columns, propagates, solves the relaxation, and repeats until its solution is integral. A batch that
/// fails gives way to its first move, and that to its opposite. The rules share the work by their success.
class Dive final : public Heuristic {
 public:
  static std::vector<Option> options();
  explicit Dive(const PluginOptions& options);
  void search(NodeView& node) override;

 private:
  struct Record {
    DiveRule rule;
    std::int64_t work = 0;
    int successes = 0;
  };
  struct Move {
    int column = 0;
    double value = 0.0;
    Advice advice;
  };

  Record* choose_rule(const NodeView& node);
  /// Returns whether it found an incumbent.
  bool dive(NodeView& node, const DiveRule& rule, std::span<const double> start);
  bool thin_and_dive(NodeView& node, const DiveRule& rule);
  void plan_moves(NodeView& node, const DiveRule& rule, std::span<const double> x, double batch_share);
  std::span<const double> try_moves(NodeView& node) const;

  Budget budget_;
  Thinning thinning_;
  std::vector<Record> records_;
  std::vector<int> integers_;
  std::vector<Locks> locks_;
  std::vector<Move> moves_;
};

}  // namespace conecut::heuristics
