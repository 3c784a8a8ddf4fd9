#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "conecut/error.hpp"
#include "conecut/expression.hpp"
#include "conecut/problem.hpp"

// What a plugin sees of the tree. The tree works on the *columns* of the presolved problem, which always minimises:
// an `int` names a column, and objective values are those of problem(). A Variable or an Expression is the user's
// own, and is mapped through presolve.

namespace conecut {

namespace presolve {
class Structure;
}

enum class Side : std::uint8_t { lower, upper };
enum class Direction : std::uint8_t { down, up };

struct BoundChange {
  static BoundChange at_least(int column, double value) { return {column, Side::lower, value}; }
  static BoundChange at_most(int column, double value) { return {column, Side::upper, value}; }

  int column = 0;
  Side side = Side::lower;
  double value = 0.0;
};

/// lower <= variable <= upper
struct VariableRange {
  Variable variable;
  double lower = -infinity;
  double upper = infinity;
};

/// lower <= terms'x <= upper, on columns.
struct Row {
  std::vector<Entry> terms;
  double lower = -infinity;
  double upper = infinity;
};

/// The vector rows x + offset lies in the cone, on columns.
struct ConeBlock {
  ConeKind kind = ConeKind::quadratic;
  SparseRows rows;
  std::vector<double> offset;
  /// As a cut: a cone of the problem that this one makes redundant, or -1. Conic solves leave that cone out for as
  /// long as the cut is in force.
  int replaces_cone = -1;
};

/// An integer column whose value in the relaxation is fractional.
struct Candidate {
  int column = 0;
  /// The user's variable that the column stands for. Its index is -1 if the solver made the column, as for an ordered
  /// set. It then belongs to no model, but serves in Branching::on_variable and a node's value, bounds and tighten.
  Variable variable;
  double value = 0.0;
  double distance_to_integer = 0.0;
};

/// The average rise of the bound for each unit by which branching moved a column.
struct Pseudocost {
  double gain = 0.0;  ///< without observations, the average over all columns
  int observations = 0;
};

/// Where a cut is valid.
enum class Scope { global, local };

/// A relaxation solved under trial bounds.
struct Trial {
  bool pruned = false;        ///< proved to hold no point better than the incumbent
  double bound = -infinity;   ///< valid under the trial bounds
  std::span<const double> x;  ///< empty unless solved; valid until the next solve
};

/// Repeatable counts of effort, for budgets. A unit is roughly a nanosecond.
struct Effort {
  std::int64_t nodes = 0;   ///< spent on the nodes' own relaxations
  std::int64_t plugin = 0;  ///< spent on behalf of the plugin being called
};

/// A row of a linear relaxation, at the node's solution. It holds in the whole tree.
struct RelaxationRow {
  std::span<const Entry> terms;
  double lower = -infinity;
  double upper = infinity;
  double value = 0.0;
  double dual = 0.0;
};

/// The linear program behind a node's solution. Its rows are the problem's own and then the cuts, in no fixed order.
/// A row that is only locally valid, or that has columns of the engine's own, shows as empty and free.
class LinearRelaxation {
 public:
  virtual int num_rows() const = 0;
  virtual RelaxationRow row(int index) const = 0;
  /// The weights of the rows whose sum is the column's row of the simplex tableau. Returns false unless it is basic.
  virtual bool tableau_row(int column, std::vector<Entry>& weights) = 0;

 protected:
  ~LinearRelaxation() = default;
};

struct SubproblemRequest {
  std::int64_t work = std::numeric_limits<std::int64_t>::max();  ///< in the units of Effort
  std::int64_t nodes = std::numeric_limits<std::int64_t>::max();
  double cutoff = infinity;  ///< only points with a lower objective are wanted
  double gap = 1e-4;
  std::span<const double> start = {};  ///< a feasible point, if one is known
  std::string_view engine = {};        ///< a value of that option; by default the tree's own
  bool dives = false;                  ///< depth first and without cuts, which finds points sooner and proves less
};

struct SubproblemResult {
  bool finished = false;  ///< x is optimal within the gap, or no point beats the cutoff
  double bound = -infinity;
  std::vector<double> x = {};  ///< the best point, checked; empty when none was found
  std::int64_t nodes = 0;
};

/// Two opposite extreme rays of a second-order cone, (1, d) / 2 and (1, -d) / 2 for a unit vector d. A rotated cone has
/// those of the quadratic cone that it turns into. The cone's vector is plus_value * plus + minus_value * minus.
struct JordanFrame {
  std::vector<double> plus;
  std::vector<double> minus;
  double plus_value = 0.0;
  double minus_value = 0.0;  ///< zero on the cone's boundary, and negative outside it
};

/// A matrix with a row for each candidate, stored by rows.
struct CandidateFeatures {
  /// Of the matrix's columns. Later releases may add some at the end.
  static std::span<const std::string_view> names();
  std::span<const double> operator[](int candidate) const {
    return std::span(values).subspan(candidate * names().size(), names().size());
  }

  std::vector<double> values;
};

/// By candidate. The gains are those of NodeView::try_branch.
struct StrongBranchingScores {
  std::vector<double> down;
  std::vector<double> up;
  std::vector<double> score;  ///< their product, with a small floor under each, as the built-in rules take it
};

/// The node being processed. A view is valid during the call that receives it.
class NodeView {
 public:
  /// The presolved problem, without cuts, the constraints of handlers, and cones other than second-order ones.
  virtual const Problem& problem() const = 0;
  virtual std::span<const double> lower() const = 0;
  virtual std::span<const double> upper() const = 0;
  /// Bounds that hold in the whole tree.
  virtual std::span<const double> root_lower() const = 0;
  virtual std::span<const double> root_upper() const = 0;
  /// The solution of the node's relaxation. Empty for propagators, which run before it.
  virtual std::span<const double> x() const = 0;
  /// In the order of the columns. Never empty when a branching rule is called.
  virtual std::span<const Candidate> fractional() const = 0;
  virtual Pseudocost pseudocost(int column, Direction direction) const = 0;
  /// Null unless x() comes from a linear program. Valid until the next trial is solved.
  virtual LinearRelaxation* linear_relaxation() = 0;

  virtual int depth() const = 0;
  /// Rounds of cuts that this node has had.
  virtual int separation_round() const = 0;
  /// Nodes processed so far, this one included.
  virtual std::int64_t node_count() const = 0;
  virtual double bound() const = 0;
  /// The incumbent's objective; infinite without one.
  virtual double incumbent_objective() const = 0;
  /// The incumbent, in columns; empty without one.
  virtual std::span<const double> incumbent() const = 0;

  virtual Effort effort() const = 0;
  /// Books work that the plugin did by itself.
  virtual void charge(std::int64_t work) = 0;
  /// Long loops ask this.
  virtual bool should_stop() const = 0;
  /// Adds a line to the solver's log. A subproblem has none.
  virtual void log(std::string_view line) = 0;
  /// The next of a seeded sequence, uniform in [0, 1).
  virtual double random() = 0;

  // The user's own variables.

  virtual double value(const Expression& expression) const = 0;
  double value(Variable variable) const {
    return variable.column_ >= 0 && variable.column_ < std::ssize(x()) ? x()[variable.column_]
                                                                       : value(Expression(variable));
  }
  virtual double lower(Variable variable) const = 0;
  virtual double upper(Variable variable) const = 0;
  virtual Row to_columns(const LinearConstraint& constraint) const = 0;
  virtual ConeBlock to_columns(const ConeConstraint& constraint) const = 0;

  // Acting on the node.

  /// Tightens a bound for this node's subtree, or within the open trial, and propagates it.
  /// Returns false when no point better than the incumbent is left.
  virtual bool tighten(BoundChange change) = 0;
  virtual bool tighten(Variable variable, double lower, double upper) = 0;

  /// Passes on a bound that the plugin proved: no point of this node that beats the incumbent lies below it.
  virtual void raise_bound(double bound) = 0;

  /// Returns whether the cut was taken: one that x() does not violate is dropped. Of a round's linear cuts, the
  /// deepest and least parallel enter the relaxation, and the other global ones wait in the pool.
  virtual bool add_cut(const Row& cut, Scope scope) = 0;
  virtual bool add_cut(const ConeBlock& cut, Scope scope) = 0;
  bool add_cut(const LinearConstraint& cut, Scope scope) { return add_cut(to_columns(cut), scope); }
  bool add_cut(const ConeConstraint& cut, Scope scope) { return add_cut(to_columns(cut), scope); }

  /// Offers a value for each column. Returns whether the point passed the check and became the incumbent.
  virtual bool submit(std::span<const double> columns) = 0;
  /// The same with a value for each of the user's variables.
  virtual bool submit_variables(std::span<const double> variables) = 0;
  /// Fixes the integer columns at their rounded values, solves for the others, and submits the result.
  virtual bool complete(std::span<const double> columns) = 0;

  /// Solves any problem with the built-in plugins, and books the work to this plugin. Subproblems do not nest.
  virtual SubproblemResult solve_subproblem(const Problem& subproblem, const SubproblemRequest& request) = 0;
  /// Whether this tree is itself a subproblem's. solve_subproblem then returns at once, with nothing.
  virtual bool is_subproblem() const = 0;

  // Trials, for strong branching and diving. They nest, and those left open end with the plugin's call.

  virtual void begin_trial() = 0;
  /// Undoes what was tightened since the matching begin_trial.
  virtual void end_trial() = 0;
  /// Solves the relaxation under the present bounds, and submits its solution if that is integral.
  virtual Trial solve_trial() = 0;
  /// Solves one child of a branching on the candidate, and learns its pseudocost. What that proves is kept for the
  /// child. Returns the rise of the relaxation's objective, which is infinite when the child is pruned.
  virtual double try_branch(const Candidate& candidate, Direction direction) = 0;

  /// The fractional column that the engine would branch on, or -1 if it has no opinion.
  virtual int suggested_column() const { return -1; }
  /// The switches, cliques and other forms of problem(). Its header is in the toolkit.
  virtual const presolve::Structure& structure() const { throw Error("this view of a node has no structure"); }
  /// problem() with its cones of every kind, on the same columns and rows. solve_subproblem takes it.
  virtual const Problem& convex_problem() const { return problem(); }

  /// As tighten, and tells conflict analysis why: wherever in the tree all bounds of `reason` hold, the change does.
  /// They must hold now. A change that contradicts the node's bounds reports a failure.
  virtual bool deduce(BoundChange change, const std::vector<BoundChange>& /*reason*/) { return tighten(change); }
  virtual bool deduce(const VariableRange& range, const std::vector<VariableRange>& /*reason*/) {
    return tighten(range.variable, range.lower, range.upper);
  }

  /// By cone row of problem(). Empty unless x() comes from a conic solve.
  virtual std::vector<double> cone_duals() const { return {}; }
  /// For each cone of problem(), at x(). Where a cone's vector is zero, its dual chooses the frame.
  std::vector<JordanFrame> jordan_frames() const;

  // For research on branching. Both are in the order of fractional().

  CandidateFeatures candidate_features();
  /// Tries both children of every candidate. Once the solve must stop, the remaining gains are zero.
  StrongBranchingScores strong_branching_scores();

  /// A factor for a branching score: above 1 for a column that recent conflicts name more often than others.
  virtual double conflict_weight(int /*column*/) const { return 1.0; }

 protected:
  ~NodeView() = default;
};

}  // namespace conecut
