#pragma once

#include <cstdint>
#include <vector>

#include "conecut/node.hpp"
#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "cuts/cleaning.hpp"

namespace conecut::cuts {

/// A value this close to a bound or an integer counts as being there.
inline constexpr double point_tolerance = 1e-6;

/// A cut that is violated by a shorter distance is not worth a row.
inline constexpr double least_efficacy = 1e-4;

/// One call of a separator: it counts the work, and cleans and collects the cuts, which hold in the whole tree.
class Round {
 public:
  Round(NodeView& node, std::int64_t work_limit);

  NodeView& node() const { return node_; }
  const ColumnDomains& domains() const { return domains_; }
  std::span<const double> x() const { return x_; }
  /// The most terms that a cut may have.
  int longest_cut() const { return longest_cut_; }

  void charge(std::int64_t work) { node_.charge(work); }
  /// Whether the work is used up, or the solve must stop. Every loop over rows or columns asks this.
  bool is_over();
  /// Whether the solve must stop, for steps that go on when the work is used up.
  bool is_stopped();
  /// As is_over(), for a preparation, which must leave work for the search.
  bool is_half_over() { return is_over() || work() >= work_limit_ / 2; }

  /// Cleans the cut in place, and keeps a copy if it is deep and sparse enough. Returns whether it did.
  bool offer(Inequality& cut);
  /// The cuts kept that are deepest for their length, without repeats, and within a limit on their nonzeros.
  std::vector<Row> best_cuts(int count);

 private:
  struct Found {
    Row row;
    double merit = 0.0;
  };

  std::int64_t work() const { return node_.effort().plugin - work_before_; }

  NodeView& node_;
  ColumnDomains domains_;
  std::span<const double> x_;
  int longest_cut_;
  std::int64_t work_before_;
  std::int64_t work_limit_;
  std::int64_t next_stop_check_ = 0;
  bool is_stopped_ = false;
  std::vector<Found> found_;
};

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
