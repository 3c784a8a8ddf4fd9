#include "bcc/conflicts/conflicts.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc {
namespace {

/// What solving a node is taken to cost.
constexpr std::int64_t base_node_work = 10'000;
constexpr std::int64_t node_work_per_nonzero = 20;

// Clauses and proofs each earn credit, in nodes, and nothing new is learnt while their work is above it.
constexpr std::int64_t nodes_at_start = 50;
constexpr std::int64_t nodes_per_free_node = 50;
constexpr std::int64_t deductions_per_node = 10;

/// A term that can vary by no more than this share of the largest coefficient is moved into the constant.
constexpr double negligible_share = 1e-7;

}  // namespace

Conflicts::Conflicts(const Problem& problem, const Activities& activities, Domain& domain, double feasibility_tolerance)
    : problem_(problem),
      domain_(domain),
      clauses_(domain),
      proofs_(problem, domain, feasibility_tolerance),
      analysis_(problem, activities, domain, clauses_, proofs_, feasibility_tolerance),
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
  if (proofs_pay()) keep_proof(proof);
}

std::int64_t Conflicts::reward_since(Domain::Mark mark) {
  const int deductions = domain_.mark().trail_size - mark.trail_size;
  counts_.deductions += deductions;
  counts_.cutoffs += static_cast<int>(domain_.empty());
  if (domain_.empty()) return node_work_;
  return deductions > 0 ? node_work_ / deductions_per_node : 0;
}

void Conflicts::keep_clause() {
  clauses_.add(analysis_.clause());
  ++counts_.clauses;
}

/// Terms that played no part are replaced by their least values in the whole tree, unless they can be tightened.
void Conflicts::keep_proof(const Proof& proof) {
  shortened_.terms.clear();
  shortened_.constant = proof.constant;
  shortened_.uses_objective = proof.uses_objective;
  double largest = 0.0;
  for (const Entry& term : proof.terms) largest = std::max(largest, std::abs(term.value));
  double widest_step = 0.0;
  for (const auto& [j, a] : proof.terms) {
    if (a == 0.0) continue;
    const double base = domain_.bound_before(j, least_side(a), analysis_.global_changes());
    if (std::isinf(base)) return;
    const double step = a * (domain_.bound_before(j, least_side(-a), analysis_.global_changes()) - base);
    const bool is_idle = !problem_.integer[j] && domain_.bound(j, least_side(a)) == base;
    if (is_idle || step <= negligible_share * largest) {
      shortened_.constant += a * base;
    } else {
      shortened_.terms.push_back({j, a});
      if (problem_.integer[j]) widest_step = std::max(widest_step, step);
    }
  }
  proofs_.add(shortened_, widest_step);
  ++counts_.proofs;
}

}  // namespace conecut::bcc
