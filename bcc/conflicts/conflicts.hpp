#pragma once

#include <cstdint>

#include "bcc/conflicts/analysis.hpp"
#include "bcc/conflicts/weights.hpp"

namespace conecut::bcc {

struct ConflictCounts {
  std::int64_t clauses = 0;     ///< learnt
  std::int64_t proofs = 0;      ///< kept as rows
  std::int64_t deductions = 0;  ///< bounds that either tightened
};

/// Learns from failed propagation and from pruned relaxations, and applies what it learnt, while that pays.
/// All of it holds for the points within the objective limit, which must never rise.
class Conflicts {
 public:
  static constexpr double bytes_per_column = 88.0;  ///< before anything is learnt

  Conflicts(const Problem& problem, const Activities& activities, Domain& domain, double feasibility_tolerance);

  /// Says that the present bounds hold in the whole tree.
  void take_bounds_as_global() { analysis_.set_global_changes(domain_.mark().trail_size); }
  void forget_all();
  void count_node();

  /// Returns whether it tightened a bound and left the domain nonempty.
  bool propagate(double objective_limit);

  void learn_from_failure(double objective_limit);
  bool wants_proof() const { return clauses_pay() || proofs_pay(); }
  void learn(const Proof& proof, double objective_limit);

  /// Copies the short clauses that are learnt from now on to the list, which must outlive this object.
  void share_to(std::vector<std::vector<BoundChange>>& clauses) { shared_ = &clauses; }
  void adopt(std::span<const BoundChange> clause) {
    if (clauses_pay()) clauses_.add(clause);
  }

  ConflictWeights& weights() { return weights_; }
  const ConflictCounts& counts() const { return counts_; }
  std::int64_t work() const { return clauses_.work() + analysis_.work() + proofs_.work(); }

 private:
  bool clauses_pay() const { return clauses_.work() + analysis_.work() < clause_credit_; }
  bool proofs_pay() const { return proofs_.work() < proof_credit_; }
  std::int64_t reward_since(Domain::Mark mark);
  void keep_clause();

  Domain& domain_;
  ClausePool clauses_;
  ProofPool proofs_;
  ConflictAnalysis analysis_;
  ConflictWeights weights_;
  ConflictCounts counts_;
  std::vector<std::vector<BoundChange>>* shared_ = nullptr;
  std::int64_t node_work_;  // an estimate
  std::int64_t clause_credit_;
  std::int64_t proof_credit_;
};

}  // namespace conecut::bcc
