#pragma once

#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "presolve/structure/conflict_graph.hpp"
#include "presolve/structure/quadratic_objective.hpp"
#include "presolve/structure/quadric.hpp"
#include "presolve/structure/switches.hpp"

namespace conecut::presolve {

/// A row that limits the total size of the indicators that are on.
struct CountingRow {
  /// Whether all sizes are equal.
  bool is_uniform() const;
  /// How many indicators it lets be on.
  Interval count() const;

  int index = 0;
  std::vector<Entry> sizes;  ///< positive, in the order of their columns
  Interval total;
};

/// What is known of a problem's form. Each part is found once, when first asked for, and any thread may ask.
/// Nothing here counts work: a plugin charges the same whether or not it was the first to ask.
class Structure {
 public:
  /// The problem must outlive it.
  explicit Structure(const Problem& problem) : problem_(problem) {}

  const Problem& problem() const { return problem_; }
  /// The transpose of the rows.
  const SparseRows& columns() const;

  std::span<const VariableBound> variable_bounds() const;
  /// Of switches on any column, through variable bounds and chains of rows on two columns.
  std::span<const Implication> bound_implications() const;
  /// Of switches on the columns of cones. Switches and switched_ranges() filter them.
  std::span<const Implication> implications() const;

  const ConflictGraph& conflicts() const;
  /// Whether the columns of these sorted terms are binaries of which one row lets at most one be 1.
  bool is_choice(std::span<const Entry> terms) const;

  /// The rows that are mostly indicators of one sign, with their other terms at their bounds. By column, `signs` is 1
  /// for an integer that is an indicator, -1 for one whose complement is, and otherwise 0.
  std::vector<CountingRow> counting_rows(std::span<const double> signs) const;

  /// The cone must be a second-order one.
  const Quadric& quadric(int cone) const;
  /// Null if the objective is not one.
  const QuadraticObjective* quadratic_objective() const;

 private:
  template <class Part>
  class Lazy {
   public:
    const Part& get(auto find) const {
      const std::scoped_lock lock(mutex_);
      return part_ ? *part_ : part_.emplace(find());
    }

   private:
    mutable std::mutex mutex_;
    mutable std::optional<Part> part_;
  };

  const Problem& problem_;
  Lazy<SparseRows> columns_;
  Lazy<std::vector<VariableBound>> variable_bounds_;
  Lazy<std::vector<Implication>> bound_implications_, implications_;
  Lazy<ConflictGraph> conflicts_;
  Lazy<std::vector<Lazy<Quadric>>> quadrics_;
  Lazy<std::optional<QuadraticObjective>> quadratic_objective_;
};

}  // namespace conecut::presolve
