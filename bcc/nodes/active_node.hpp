#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "bcc/context.hpp"
#include "bcc/cut_pool/cut_pool.hpp"
#include "bcc/domain/reduced_cost_fixing.hpp"
#include "bcc/domain/root_domain.hpp"
#include "bcc/engine.hpp"
#include "bcc/nodes/path.hpp"
#include "bcc/nodes/pseudocosts.hpp"
#include "bcc/relaxation.hpp"
#include "bcc/tree/knowledge.hpp"

namespace conecut::bcc {

/// What strong branching proved of the two children of a candidate.
struct TriedBranching {
  int column = 0;
  double floor = 0.0;
  std::array<proof::ProvedBound, 2> bounds = {};  ///< by Direction
};

/// The node being processed: its domain, its bound and its relaxation's solution, and the ways to improve them.
class ActiveNode {
 public:
  ActiveNode(const Context& context, Stats& stats);

  /// Moves to a node and propagates it.
  void activate(const Node& node);

  const Shared<Step>& step() const { return step_; }
  Stats& stats() { return stats_; }
  const Domain& domain() const { return path_.domain(); }
  const RootDomain& root();
  const ActiveCuts& cuts() const { return path_.cuts(); }
  LinearRelaxation* linear_relaxation() { return relaxation_->linear(); }
  std::vector<const Cut*> idle_cuts() const { return relaxation_->idle_cuts(); }
  const Pseudocosts& pseudocosts() const { return pseudocosts_; }
  Pseudocosts& pseudocosts() { return pseudocosts_; }
  double bound() const { return domain().empty() ? infinity : node_.bound; }
  bool is_pruned() const { return bound() >= context_.incumbent.cutoff(); }
  double objective() const { return objective_; }
  std::span<const double> x() const { return x_; }
  /// By cone row, and then for the conic cuts. Empty unless x() comes from a conic solve.
  std::span<const double> cone_duals() const { return cone_duals_; }
  std::span<const Candidate> fractional() const { return fractional_; }
  void narrow_candidates(const Guidance& guidance);
  /// The engine's choice among them, or -1.
  int suggested_column() const { return suggested_; }
  double conflict_weight(int column);
  std::span<const TriedBranching> tried_branchings() const { return tried_; }

  /// Counts every cut and bound change that a step has added.
  std::int64_t changes() const { return changes_; }
  std::int64_t node_count() const { return node_count_; }
  std::int64_t node_work() const { return node_work_; }
  std::int64_t completion_work() const { return completion_->work(); }
  std::int64_t total_work() const {
    return relaxation_->work() + completion_->work() + path_.work() + pool_.work() + charged_;
  }
  void charge(std::int64_t work) { charged_ += work; }
  int separation_round() const { return separation_round_; }

  /// Solves the relaxation, and takes its bound and solution.
  RelaxedSolution solve(Accuracy accuracy);
  void raise_bound(proof::ProvedBound bound, std::string_view culprit);
  /// Holds for the subtree, or until the end of the open trial. Returns false when the domain is empty.
  bool tighten(BoundChange change, std::string_view culprit, const std::vector<BoundChange>* reason = nullptr);
  /// By the latest solve and the present incumbent.
  void fix_by_reduced_costs();
  void make_empty(std::string_view culprit);
  /// During a round of cuts this only proposes the cut.
  void add_cut(Cut cut, Scope scope, std::string_view culprit);
  /// A global cut of a constraint handler, which completions obey too.
  void add_constraint(Cut cut, std::string_view culprit);
  CutPool& pool() { return pool_; }
  void begin_round() { in_round_ = true; }
  /// Puts the best proposals in force, and returns their count.
  int end_round(int limit);
  bool reopen_root() { return step_->depth == 0 && relaxation_->reopen_root(); }
  std::string_view settled_engine() const { return relaxation_->settled_engine(); }
  void leave_root() { relaxation_->leave_root(); }
  Shared<const SavedStart> saved_start() { return relaxation_->saved_start(); }

  /// Makes an incumbent of a solution under the present domain that is integral within the tolerance.
  void offer_integral(const RelaxedSolution& solution);
  void offer_own_solution() {
    offer_integral({.x = x_, .is_feasible_vertex = x_is_feasible_vertex_, .leaning = x_leaning_});
  }
  /// For a node whose integers are all fixed.
  void solve_leaf_without_cuts();
  bool submit(std::span<const double> columns) {
    return completion_->offer(columns, Leaning::unknown) == Incumbent::Verdict::accepted;
  }
  bool complete(std::span<const double> columns) { return completion_->complete(columns, Accuracy::normal); }

  int open_trials() const { return static_cast<int>(trials_.size()); }
  void begin_trial();
  void end_trial();
  RelaxedSolution solve_trial(Accuracy accuracy);
  /// The value of a trial's bound, with what the node itself and the steps of the objective add to it.
  double bound_of_trial(proof::ProvedBound bound) const {
    return std::max(node_.bound, context_.incumbent.round_up(bound.value()));
  }
  /// Returns the gain, which is infinite when the child is pruned.
  double try_branch(const Candidate& candidate, Direction direction);

  Knowledge knowledge() const;
  /// Moves to the tree of another search.
  void adopt(const Knowledge& knowledge);
  /// Notes there what is learnt from now on, except the points. It must outlive this object.
  void share_to(News& news);
  void adopt(const News& news);

 private:
  void observe(int column, Direction direction, double gain, double distance);
  void follow_root();
  void apply_root_fixings();
  bool is_fractional(double value) const;
  void collect_fractional();
  RelaxedSolution solve_and_learn(Accuracy accuracy);
  void learn_from_branching(const RelaxedSolution& solution);
  double gain_of(const RelaxedSolution& solution, double parent_objective) const;

  Context context_;
  Stats& stats_;
  Path path_;
  CutPool pool_;
  std::unique_ptr<Completion> completion_;
  std::unique_ptr<Relaxation> relaxation_;
  Pseudocosts pseudocosts_;
  News* news_ = nullptr;

  Node node_;
  Shared<Step> step_;
  double objective_ = -infinity;
  std::vector<double> x_;
  std::vector<double> cone_duals_;
  std::vector<double> trial_x_;
  std::vector<Candidate> fractional_;
  std::vector<TriedBranching> tried_;
  std::vector<Domain::Mark> trials_;

  RootDomain root_;
  ReducedCosts own_costs_;
  ReducedCosts root_costs_;
  std::vector<BoundChange> root_fixings_;  // found after the root's turn
  double root_fixings_limit_ = infinity;
  Proof proof_;
  bool x_is_feasible_vertex_ = false;
  Leaning x_leaning_ = Leaning::unknown;
  bool in_round_ = false;
  bool must_resume_ = false;

  int suggested_ = -1;
  int separation_round_ = 0;
  std::int64_t charged_ = 0;
  std::int64_t changes_ = 0;
  std::int64_t node_count_ = 0;
  std::int64_t node_work_ = 0;
};

}  // namespace conecut::bcc
