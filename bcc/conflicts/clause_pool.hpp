#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bcc/domain/domain.hpp"

namespace conecut::bcc {

/// The values of an integer column that a bound leaves out.
inline BoundChange negation_of(BoundChange bound) {
  return {bound.column, opposite(bound.side), bound.value + (bound.side == Side::lower ? -1.0 : 1.0)};
}

/// Clauses: sets of bounds on integer columns that cannot all hold. Each is watched at two bounds that do not hold.
/// The search jumps about the tree, so a deduction can be missed, but none is wrong.
class ClausePool {
 public:
  explicit ClausePool(Domain& domain);

  std::span<const BoundChange> operator[](int clause) const {
    return std::span(bounds_).subspan(clauses_[clause].start, clauses_[clause].size);
  }
  int size() const { return static_cast<int>(clauses_.size()); }

  /// The bounds that backtracking will free first must come first.
  void add(std::span<const BoundChange> bounds);
  void propagate();
  /// Makes all clauses older by a node, and from time to time drops those that have long been idle.
  void age();
  void clear();

  std::int64_t work() const { return work_; }

 private:
  struct Clause {
    int start;
    int size;
    std::int64_t last_use;
  };

  std::vector<int>& watchers_of(BoundChange bound) { return watchers_[bound_index(bound.column, bound.side)]; }
  void watch(int clause);
  void visit_whole(int clause);
  bool keeps_watch(int clause, BoundChange change);
  void rule_out(BoundChange bound, int clause);
  void drop_unused_since(std::int64_t time);

  Domain& domain_;
  TrailReader reader_;
  std::vector<Clause> clauses_;
  std::vector<BoundChange> bounds_;         // the first two of each clause are watched
  std::vector<std::vector<int>> watchers_;  // by bound
  std::vector<int> short_clauses_;          // with nothing to watch
  int first_unvisited_ = 0;
  std::int64_t time_ = 0;  // in nodes
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
