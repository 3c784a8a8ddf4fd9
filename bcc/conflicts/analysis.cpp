// The blamed changes cannot all hold. That stays true when one of them is replaced by the changes from which it
// followed. The latest is replaced until it is the only one left since the last decision (the first unique implication
// point). Continuous bounds are always replaced, since their negations are not closed.

#include "bcc/conflicts/analysis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/cone_type.hpp"

namespace conecut::bcc {
namespace {

/// A longer clause seldom applies again. The limit is a base plus a share of the integer columns.
constexpr std::size_t base_clause_length = 10;
constexpr std::size_t integers_per_extra_bound = 10;

/// An analysis that holds this many times the longest clause is given up.
constexpr std::size_t most_open_per_bound = 4;

constexpr std::int64_t work_per_explained_term = 8;
constexpr std::int64_t work_per_blame = 30;

}  // namespace

ConflictAnalysis::ConflictAnalysis(const Problem& problem, const Activities& activities, const Domain& domain,
                                   const ClausePool& clauses, const ProofPool& proofs, double feasibility_tolerance)
    : problem_(problem),
      activities_(activities),
      domain_(domain),
      clauses_(clauses),
      proofs_(proofs),
      tolerance_(feasibility_tolerance),
      longest_clause_(base_clause_length + domain.integers().size() / integers_per_extra_bound) {}

bool ConflictAnalysis::analyse_failure(double objective_limit) {
  begin(objective_limit);
  return explain(domain_.why_empty(), failure()) && resolve();
}

bool ConflictAnalysis::analyse_proof(const Proof& proof, double objective_limit) {
  begin(objective_limit);
  const double limit = limit_of(proof, objective_limit);
  return explain_inequality(proof.terms, 1.0, limit, failure(), std::abs(proof.constant)) && resolve();
}

void ConflictAnalysis::begin(double objective_limit) {
  objective_limit_ = objective_limit;
  ++analyses_;
  blamed_in_.resize(std::max(blamed_in_.size(), domain_.trail().size()));
  open_.clear();
  clause_.clear();
}

bool ConflictAnalysis::resolve() {
  const std::span<const Domain::Change> trail = domain_.trail();
  int decision = open_.empty() ? 0 : open_.front();
  while (decision > global_changes_ && trail[decision].reason.kind != Reason::Kind::unknown) --decision;

  while (!open_.empty()) {
    if (open_.size() > most_open_per_bound * longest_clause_) return false;
    std::ranges::pop_heap(open_);
    const int position = open_.back();
    open_.pop_back();
    const Domain::Change& change = trail[position];
    const auto is_same_bound = [&change](const BoundChange& kept) {
      return kept.column == change.bound.column && kept.side == change.bound.side;
    };
    if (std::ranges::any_of(clause_, is_same_bound)) continue;  // the later one is tighter

    const bool is_integer = problem_.integer[change.bound.column];
    const bool has_company = !open_.empty() && open_.front() >= decision;
    if (change.reason.kind != Reason::Kind::unknown && (has_company || !is_integer)) {
      explain(change.reason, {position, change.bound});
    } else if (!is_integer || clause_.size() == longest_clause_) {
      return false;
    } else {
      clause_.push_back(change.bound);
    }
  }
  return true;
}

/// Returns false for an unknown reason.
bool ConflictAnalysis::explain(Reason reason, const Effect& effect) {
  const int k = reason.index;
  switch (reason.kind) {
    case Reason::Kind::unknown:
      return false;
    case Reason::Kind::inequality:
      if (k >= activities_.num_inequalities()) {
        explain_cone(k, effect);
      } else {
        explain_inequality(activities_.terms(Inequality::form_of(k)), Inequality::sign_of(k), activities_[k].limit,
                           effect);
      }
      break;
    case Reason::Kind::clause:
      explain_clause(k, effect);
      break;
    case Reason::Kind::proof:
      explain_inequality(proofs_[k].terms, 1.0, limit_of(proofs_[k], objective_limit_), effect,
                         std::abs(proofs_[k].constant));
      break;
    case Reason::Kind::bounds:
      for (const int position : domain_.premises(reason)) blame(position);
      break;
  }
  return true;
}

/// Blames the local bounds that sign * terms'x <= limit used, except those that it can do without. Returns whether the
/// effect follows with the tolerance to spare, on a scale of at least `scale`.
bool ConflictAnalysis::explain_inequality(std::span<const Entry> terms, double sign, double limit, const Effect& effect,
                                          double scale) {
  work_ += work_per_explained_term * std::ssize(terms);
  supports_.clear();
  double excess = -limit;
  scale = std::max({scale, 1.0, std::abs(limit)});
  for (const auto& [j, coefficient] : terms) {
    const double a = sign * coefficient;
    const Side side = least_side(a);
    double value = domain_.bound_before(j, side, effect.position);
    if (j == effect.bound.column) {
      // The nearest value that was ruled out. A continuous bound needed all that the others gave.
      value = problem_.integer[j] ? negation_of(effect.bound).value : -a * infinity;
    } else if (const int position = domain_.last_change(j, side, effect.position);
               position >= global_changes_ && blamed_in_[position] != analyses_) {
      supports_.push_back({position, a * (value - domain_.bound_before(j, side, global_changes_))});
    }
    excess += a * value;
    scale = std::max(scale, std::abs(a * value));
  }
  excess -= tolerance_ * scale;

  const bool is_clear = excess > 0.0;
  const auto needed =
      std::partition(supports_.begin(), supports_.end(), [excess](const Support& s) { return s.weight < excess; });
  std::ranges::sort(supports_.begin(), needed, {}, [](const Support& s) { return std::pair(s.weight, -s.position); });
  for (const auto& [position, weight] : supports_) {
    if (weight < excess) {
      excess -= weight;
    } else {
      blame(position);
    }
  }
  return is_clear;
}

/// An entry of a cone was limited by how high the other heads reach, and how far the other tails stay from zero.
void ConflictAnalysis::explain_cone(int inequality, const Effect& effect) {
  const int own_row = Inequality::form_of(inequality) - activities_.cone_form(0);
  const Cone& cone = *std::prev(std::ranges::upper_bound(problem_.cones, own_row, {}, &Cone::start));
  const ConeShape shape(problem_, cone);
  for (int i = cone.start; i < cone.start + cone.size; ++i) {
    const std::span<const Entry> terms = problem_.cone_rows[i];
    work_ += work_per_explained_term * std::ssize(terms);
    if (i == own_row) {
      blame_least(terms, Inequality::sign_of(inequality), effect.position, effect.bound.column);
    } else if (shape.monotony(i - cone.start) == Monotony::rising) {
      blame_least(terms, -1.0, effect.position);
    } else {
      for (const double sign : {1.0, -1.0}) {
        double least = sign * problem_.cone_offset[i];
        for (const auto& [j, a] : terms)
          least += sign * a * domain_.bound_before(j, least_side(sign * a), effect.position);
        if (shape.reads_magnitudes() ? least > 0.0 : shape.locks(i - cone.start, sign))
          blame_least(terms, sign, effect.position);
      }
    }
  }
}

void ConflictAnalysis::explain_clause(int clause, const Effect& effect) {
  for (const BoundChange& bound : clauses_[clause]) {
    if (bound.column == effect.bound.column && bound.side != effect.bound.side) continue;
    blame(domain_.first_implying(bound, effect.position));
  }
}

void ConflictAnalysis::blame_least(std::span<const Entry> terms, double sign, int position, int skipped_column) {
  for (const auto& [j, a] : terms) {
    if (j != skipped_column) blame(domain_.last_change(j, least_side(sign * a), position));
  }
}

void ConflictAnalysis::blame(int position) {
  if (position < global_changes_ || std::exchange(blamed_in_[position], analyses_) == analyses_) return;
  open_.push_back(position);
  std::ranges::push_heap(open_);
  work_ += work_per_blame;
}

}  // namespace conecut::bcc
