#pragma once

#include <array>
#include <optional>
#include <vector>

#include "certify/search/relaxation.hpp"

namespace conecut::certify {

/// One side of a branching on an integer column.
struct Child {
  Child sibling() const;

  BoundChange bound;
  double distance = 0.0;  ///< by which it moves the column; 0 if nothing is to be learnt from it
  double parent_objective = 0.0;
};

/// Reliability branching.
class Brancher {
 public:
  Brancher(Ledger& ledger, Relaxation& relaxation)
      : ledger_(ledger), relaxation_(relaxation), gains_(ledger.num_columns()) {}

  /// The child to take first: the one that is likely to close sooner, which keeps the basis near its sibling's.
  /// Nothing if a trial has closed a child, whose opposite then holds.
  std::optional<Child> choose(const std::vector<int>& fractional, double cutoff);
  /// The same by estimates alone, for any point.
  Child guess(const std::vector<int>& fractional, std::span<const double> x, double objective, double cutoff);
  void learn(const Child& child, double objective);

 private:
  struct Mean {
    double sum = 0.0, count = 0.0;
  };

  Child down_child(int column) const;
  double score_of(double down_gain, double up_gain) const;
  /// The best by estimates first.
  std::vector<int> ranked(const std::vector<int>& fractional) const;
  double estimate(const Child& child) const;
  /// Nothing if the child was closed.
  std::optional<double> try_child(const Child& child, double cutoff);

  Ledger& ledger_;
  Relaxation& relaxation_;
  std::vector<std::array<Mean, 2>> gains_;  // for each unit of distance, by column and side
  Mean all_gains_;
  std::span<const double> x_;
  double objective_ = 0.0, room_ = 0.0;  // of the node, and from there to the cutoff
  std::int64_t trial_work_ = 0;
};

}  // namespace conecut::certify
