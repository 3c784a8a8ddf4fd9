#include "bcc/conflicts/conflicts.hpp"

#include <cmath>

namespace conecut::bcc {
namespace {

/// What solving a node is taken to cost.
constexpr std::int64_t base_node_work = 50'000;
constexpr std::int64_t node_work_per_nonzero = 100;

// Clauses and proofs each earn credit, in nodes, and nothing new is learnt while their work is above it.
constexpr std::int64_t nodes_at_start = 50;
constexpr std::int64_t nodes_per_free_node = 50;
constexpr std::int64_t deductions_per_node = 10;

constexpr std::size_t longest_shared_clause = 8;

}  // namespace

Conflicts::Conflicts(const Problem& problem, const Activities& activities, Domain& domain, double feasibility_tolerance)
    : domain_(domain),
      clauses_(domain),
      proofs_(problem, domain, feasibility_tolerance),
      analysis_(problem, activities, domain, clauses_, proofs_, feasibility_tolerance),
      weights_(problem.num_columns(), static_cast<int>(domain.integers().size())),
      node_work_(base_node_work + node_work_per_nonzero * activities.nonzeros()),
      clause_credit_(nodes_at_start * node_work_),
      proof_credit_(clause_credit_) {}

void Conflicts::forget_all() {
  clauses_.clear();
  proofs_.clear();
  analysis_.set_global_changes(0);
}

void Conflicts::count_node() {
  clause_credit_ += node_work_ / nodes_per_free_node;
  proof_credit_ += node_work_ / nodes_per_free_node;
  clauses_.age();
  proofs_.age();
}

bool Conflicts::propagate(double objective_limit) {
  const Domain::Mark before = domain_.mark();
  clauses_.propagate();
  clause_credit_ += reward_since(before);
  // Proofs cost more, so they wait until all else is at rest.
  if (!domain_.empty() && domain_.mark().trail_size == before.trail_size) {
    proofs_.propagate(objective_limit);
    proof_credit_ += reward_since(before);
  }
  return !domain_.empty() && domain_.mark().trail_size > before.trail_size;
}

void Conflicts::learn_from_failure(double objective_limit) {
  if (clauses_pay() && analysis_.analyse_failure(objective_limit)) keep_clause();
}

void Conflicts::learn(const Proof& proof, double objective_limit) {
  if (!std::isfinite(limit_of(proof, objective_limit))) return;
  if (clauses_pay() && analysis_.analyse_proof(proof, objective_limit)) keep_clause();
  if (proofs_pay() && proofs_.add(proof, analysis_.global_changes())) ++counts_.proofs;
}

std::int64_t Conflicts::reward_since(Domain::Mark mark) {
  const int deductions = domain_.mark().trail_size - mark.trail_size;
  counts_.deductions += deductions;
  if (domain_.empty()) return node_work_;
  return deductions > 0 ? node_work_ / deductions_per_node : 0;
}

void Conflicts::keep_clause() {
  const std::span<const BoundChange> clause = analysis_.clause();
  clauses_.add(clause);
  weights_.add_clause(clause);
  if (shared_ != nullptr && clause.size() <= longest_shared_clause) shared_->emplace_back(clause.begin(), clause.end());
  ++counts_.clauses;
}

}  // namespace conecut::bcc
