#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bcc/conflicts/clause_pool.hpp"
#include "bcc/conflicts/proof_pool.hpp"
#include "bcc/domain/activities.hpp"

namespace conecut::bcc {

/// Traces a failure back along the trail to a few integer bounds that cannot all hold.
class ConflictAnalysis {
 public:
  ConflictAnalysis(const Problem& problem, const Activities& activities, const Domain& domain,
                   const ClausePool& clauses, const ProofPool& proofs, double feasibility_tolerance);

  /// The changes before this position of the trail hold in the whole tree.
  int global_changes() const { return global_changes_; }
  void set_global_changes(int count) { global_changes_ = count; }

  /// Each of these returns whether it found a clause short enough to keep.
  bool analyse_failure(double objective_limit);
  bool analyse_proof(const Proof& proof, double objective_limit);
  /// Latest first.
  std::span<const BoundChange> clause() const { return clause_; }

  std::int64_t work() const { return work_; }

 private:
  /// A bound change to be explained, or with no column, the failure at the end of the trail.
  struct Effect {
    int position;
    BoundChange bound{.column = -1};
  };
  /// A local bound, and what the least value of an inequality loses without it.
  struct Support {
    int position;
    double weight;
  };

  void begin(double objective_limit);
  bool resolve();
  bool explain(Reason reason, const Effect& effect);
  bool explain_inequality(std::span<const Entry> terms, double sign, double limit, const Effect& effect,
                          double scale = 1.0);
  void explain_cone(int inequality, const Effect& effect);
  void explain_clause(int clause, const Effect& effect);
  void blame_least(std::span<const Entry> terms, double sign, int position, int skipped_column = -1);
  void blame(int position);
  Effect failure() const { return {domain_.mark().trail_size}; }

  const Problem& problem_;
  const Activities& activities_;
  const Domain& domain_;
  const ClausePool& clauses_;
  const ProofPool& proofs_;
  double tolerance_;
  std::size_t longest_clause_;
  int global_changes_ = 0;
  double objective_limit_ = infinity;
  std::vector<int> open_;                // a heap of blamed positions
  std::vector<std::int64_t> blamed_in_;  // by position, the last analysis that blamed it
  std::int64_t analyses_ = 0;
  std::vector<Support> supports_;
  std::vector<BoundChange> clause_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
