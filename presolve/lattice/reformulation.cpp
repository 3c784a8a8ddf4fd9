// After Aardal, Hurkens and Lenstra. Equations cut the integer points down to a lattice. A slab, which is a form that
// is held from both sides, leaves the points alone but should depend on as few vectors as can be: the others then run
// along it, and are never worth a branching. Reduction does that, in a norm that measures each form against its width.

#include "presolve/lattice/reformulation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include "model/disjoint_sets.hpp"
#include "model/lowering/box.hpp"
#include "model/size.hpp"
#include "presolve/lattice/projection.hpp"
#include "presolve/lattice/substitution.hpp"

namespace conecut::presolve::lattice {
namespace {

/// A column with this range is too wide for branching.
constexpr double least_wide_range = 1e3;
/// So is one whose term in an equation of integers spans more than this, unless it has only a few values.
constexpr double least_wide_term = 1e4, least_range_of_wide_term = 10;
constexpr int most_nonzeros = 500'000;
/// With more columns than this, narrow ones stay out of the blocks, and unit pivots first shrink the equations.
constexpr int few_columns = 64;
/// Smaller coefficients leave so many of the narrow columns' values feasible that branching soon meets one.
constexpr Integer least_thinning_coefficient = 100;
constexpr int most_block_columns = 200;
constexpr std::int64_t most_work = 500'000'000;  // about half a second
/// The widths assumed for what is limited on one side: a row, a column that a cost holds there, and any other column.
constexpr double width_of_row = 100, width_of_costly_column = 100, width_of_open_column = 1e5;
constexpr double width_of_free_column = 1e7;
/// The logarithm of what a reduction must gain, where no equation calls for one.
constexpr double least_gain = 5.0;

struct Infeasible : std::exception {};

std::vector<bool> wide_columns(const Problem& problem, const auto& range_of_column) {
  std::vector<bool> wide(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j)
    wide[j] = problem.integer[j] && range_of_column(j) >= least_wide_range;
  return wide;
}

/// Such an equation bounds its columns, but leaves few whole points among very many nodes.
void add_columns_of_knapsacks(const Problem& problem, const lowering::Box& box, std::vector<bool>& wide) {
  const auto is_whole_term = [&problem](const Entry& term) {
    return problem.integer[term.index] && term.value == std::round(term.value);
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    const std::span<const Entry> row = problem.rows[i];
    if (problem.row_lower[i] != problem.row_upper[i] || !std::ranges::all_of(row, is_whole_term)) continue;
    for (const auto& [j, value] : row) {
      const double range = box[j].upper - box[j].lower;
      const bool is_open = problem.upper[j] - problem.lower[j] >= least_wide_range;
      if (is_open && range >= least_range_of_wide_term && range * std::abs(value) >= least_wide_term) wide[j] = true;
    }
  }
}

/// Whether each column is in a cone or an inequality, or shares a row with a continuous column.
std::vector<bool> columns_beyond_equations(const Problem& problem) {
  std::vector<bool> found(problem.num_columns());
  const auto note = [&found](std::span<const Entry> row) {
    for (const Entry& term : row) found[term.index] = true;
  };
  const auto is_integer = [&problem](const Entry& term) -> bool { return problem.integer[term.index]; };
  for (int i = 0; i < problem.num_rows(); ++i) {
    const std::span<const Entry> row = problem.rows[i];
    if (problem.row_lower[i] != problem.row_upper[i] || !std::ranges::all_of(row, is_integer)) note(row);
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) note(problem.cone_rows[i]);
  return found;
}

/// The constraints that fall to one block, over its own numbering of the columns.
struct Part {
  std::vector<int> columns;
  std::vector<Constraint> equations;
  std::vector<Constraint> others;
};

class Analysis {
 public:
  Analysis(const Problem& problem, const Settings& settings, lowering::Box box, std::vector<bool> wide)
      : problem_(problem),
        settings_(settings),
        box_(std::move(box)),
        member_(std::move(wide)),
        budget_(most_work, settings.should_stop) {}

  std::optional<Result> run() {
    const bool is_large = std::ranges::count(member_, true) > few_columns;
    std::vector<Constraint> constraints =
        project(problem_, member_, is_large, settings_.feasibility_tolerance, budget_);
    for (Constraint& constraint : constraints) round_sides(constraint);
    admit_narrow_columns(constraints);
    std::vector<Block> blocks = blocks_of(std::move(constraints));
    if (blocks.empty() || settings_.keep_variables_affine) return std::nullopt;
    Result result = substitute(problem_, blocks, settings_.feasibility_tolerance);
    if (result.infeasible || settings_.keep_all_points || !drop_idle_vectors(blocks, result.problem)) return result;
    return substitute(problem_, blocks, settings_.feasibility_tolerance);
  }

 private:
  std::vector<Block> blocks_of(std::vector<Constraint> constraints) {
    for (Constraint& constraint : constraints) drop_other_columns(constraint);
    // Merging would pass the errors of the others on to the equations.
    const auto others = std::stable_partition(constraints.begin(), constraints.end(), is_exact_equation);
    std::vector<Constraint> merged(others, constraints.end());
    merge_equal_forms(merged);
    constraints.erase(std::ranges::move(merged, others).out, constraints.end());

    std::vector<Block> blocks;
    for (Part& part : divide(std::move(constraints))) {
      try {
        Block block{part.columns, Basis(static_cast<int>(part.columns.size()), budget_)};
        if (solve(part, block.basis) && block.is_moderate_for(problem_)) blocks.push_back(std::move(block));
      } catch (const TooLarge&) {
        if (budget_.exhausted()) break;
      }
    }
    return blocks;
  }

  bool is_integral(const Constraint& constraint) const {
    return std::ranges::all_of(constraint.terms, [this](const Term& term) { return problem_.integer[term.index]; });
  }
  static bool is_exact_equation(const Constraint& constraint) {
    return constraint.lower == constraint.upper && constraint.error == 0.0;
  }
  bool is_free(int j) const { return box_[j].lower == -infinity && box_[j].upper == infinity; }
  bool is_costly(int j) const {
    return problem_.cost[j] != 0.0 &&
           std::abs(problem_.cost[j] > 0.0 ? box_[j].lower : box_[j].upper) < least_wide_range;
  }

  void round_sides(Constraint& constraint) {
    if (!is_integral(constraint)) return;
    const double lower = std::ceil(constraint.lower - constraint.error);
    const double upper = std::floor(constraint.upper + constraint.error);
    if (lower > upper) throw Infeasible();
    if (lower == upper) {
      constraint.lower = constraint.upper = lower;
      constraint.error = 0.0;
    }
  }

  /// A narrow column in a block loses its bounds to rows, and with them all that is made of a binary in a big-M row or
  /// a cone. So it joins only if its equation is hard to meet, or is all that holds it.
  void admit_narrow_columns(std::span<const Constraint> constraints) {
    const std::vector<bool> is_tied = columns_beyond_equations(problem_);
    const auto is_thinning = [](const Term& term) { return magnitude(term.value) >= least_thinning_coefficient; };
    const auto would_lose = [&](const Term& term) { return !member_[term.index] && is_tied[term.index]; };
    std::vector<bool> all = member_, admitted = member_;
    std::vector<Constraint> equations;
    std::ranges::copy_if(constraints, std::back_inserter(equations), is_exact_equation);
    for (const Constraint& equation : equations) {
      const bool admits =
          std::ranges::any_of(equation.terms, is_thinning) || std::ranges::none_of(equation.terms, would_lose);
      for (const Term& term : equation.terms) {
        all[term.index] = true;
        if (admits) admitted[term.index] = true;
      }
    }
    if (std::ranges::count(all, true) > few_columns) return;
    member_ = std::move(all);
    if (member_ != admitted) blocks_of(std::move(equations));  // which throws if they have no solution
    member_ = std::move(admitted);
  }

  /// Moves the columns that no block will hold into the sides.
  void drop_other_columns(Constraint& constraint) const {
    Affine rest;
    std::erase_if(constraint.terms, [&](const Term& term) {
      if (!member_[term.index]) rest.terms.push_back({term.index, static_cast<double>(term.value)});
      return !member_[term.index];
    });
    if (rest.terms.empty()) return;
    const auto [least, most] = lowering::range_of(rest, box_);
    constraint.is_held_below = constraint.is_held_below || (constraint.lower > -infinity && most == infinity);
    constraint.is_held_above = constraint.is_held_above || (constraint.upper < infinity && least == -infinity);
    constraint.lower -= most;
    constraint.upper -= least;
    constraint.error = infinity;  // the box has errors of its own, so these sides are a guide and no more
    constraint.make_primitive();
  }

  static bool is_slab(const Constraint& constraint) {
    return constraint.is_limited_below() && constraint.is_limited_above();
  }

  /// Whether a search could run along the constraint for ever.
  bool joins_columns(const Constraint& constraint) const {
    const auto free = std::ranges::count_if(constraint.terms, [this](const Term& term) { return is_free(term.index); });
    return is_slab(constraint) || free >= 2;
  }

  std::vector<Part> divide(std::vector<Constraint> constraints) {
    DisjointSets sets(problem_.num_columns());
    // What a constraint that the problem lacks would make of long vectors is not known.
    if (settings_.keep_all_points) std::erase_if(constraints, std::not_fn(is_exact_equation));
    for (const Constraint& constraint : constraints) {
      if (!joins_columns(constraint)) continue;
      for (const Term& term : constraint.terms) sets.join(term.index, constraint.terms[0].index);
    }
    std::map<int, Part> parts;
    std::vector<int> position(member_.size());
    for (int j = 0; j < std::ssize(member_); ++j) {
      if (!member_[j]) continue;
      std::vector<int>& columns = parts[sets.find(j)].columns;
      position[j] = static_cast<int>(columns.size());
      columns.push_back(j);
    }
    for (Constraint& constraint : constraints) {
      const int leader = sets.find(constraint.terms[0].index);
      const auto is_inside = [&](const Term& term) { return sets.find(term.index) == leader; };
      if (!std::ranges::all_of(constraint.terms, is_inside)) continue;
      for (Term& term : constraint.terms) term.index = position[term.index];
      (is_exact_equation(constraint) ? parts[leader].equations : parts[leader].others).push_back(std::move(constraint));
    }
    std::vector<Part> wanted;
    for (auto& [leader, part] : parts) {
      if (part.columns.size() >= 2 && part.columns.size() <= most_block_columns) wanted.push_back(std::move(part));
    }
    std::ranges::stable_sort(wanted, {}, [](const Part& part) { return part.columns.size(); });
    return wanted;
  }

  /// Such constraints, as in networks and schedules, have integer vertices or come near to it.
  static bool is_plain(const Constraint& constraint) {
    const auto is_unit = [](const Term& term) { return magnitude(term.value) == 1; };
    const auto is_whole = [](double side) { return std::isinf(side) || std::abs(side - std::round(side)) < 1e-9; };
    return std::ranges::all_of(constraint.terms, is_unit) && is_whole(constraint.lower) && is_whole(constraint.upper) &&
           constraint.unit == 1.0;
  }

  /// Returns whether the basis is better than the columns.
  bool solve(const Part& part, Basis& basis) const {
    for (const Constraint& equation : part.equations) {
      if (!basis.restrict_to(equation.terms, nearest_integer(equation.lower))) throw Infeasible();
    }
    const bool has_hard_equation = !basis.had_unit_pivots() || !std::ranges::all_of(part.equations, is_plain);
    const bool has_hard_slab = !std::ranges::all_of(part.others, is_plain) &&
                               !std::ranges::all_of(part.columns, [this](int j) { return is_costly(j); });
    if (!has_hard_equation && !has_hard_slab) return false;
    const double gain = basis.reduce(metric_of(part));
    return !part.equations.empty() || gain >= least_gain;
  }

  double width_of_column(int j, bool costs_hold) const {
    const double range = std::max(1.0, box_[j].upper - box_[j].lower);
    if (costs_hold && is_costly(j)) return std::min(range, width_of_costly_column);
    return is_free(j) ? width_of_free_column : std::min(range, width_of_open_column);
  }

  static double width_of(const Constraint& constraint) {
    const double range = constraint.upper - constraint.lower;
    if (!is_slab(constraint)) return width_of_row;
    const bool is_held = constraint.is_held_below || constraint.is_held_above;
    return std::max(1.0, is_held ? std::min(range, constraint.unit) : range);
  }

  SparseRows metric_of(const Part& part) const {
    // One column that gains without end could pay for all others.
    const bool costs_hold =
        std::ranges::all_of(part.columns, [this](int j) { return problem_.cost[j] == 0.0 || is_costly(j); });
    SparseRows metric;
    // Powers of two keep the rows exact.
    const auto weight_of = [](double width) { return std::exp2(-std::round(std::log2(width))); };
    for (int k = 0; k < std::ssize(part.columns); ++k) {
      metric.push(k, weight_of(width_of_column(part.columns[k], costs_hold)));
      metric.finish_row();
    }
    for (const Constraint& constraint : part.others) {
      const double weight = weight_of(width_of(constraint));
      for (const auto& [k, value] : constraint.terms) metric.push(k, weight * static_cast<double>(value));
      metric.finish_row();
    }
    return metric;
  }

  const Problem& problem_;
  const Settings& settings_;
  lowering::Box box_;
  std::vector<bool> member_;  // by column: whether a block may hold it
  Budget budget_;
};

}  // namespace

std::optional<Result> reformulate(const Problem& problem, const Settings& settings) {
  if (size_of(problem) > most_nonzeros) return std::nullopt;
  const auto given_range = [&problem](int j) { return problem.upper[j] - problem.lower[j]; };
  if (std::ranges::count(wide_columns(problem, given_range), true) < 2) return std::nullopt;
  lowering::Box box = lowering::implied_bounds(problem);
  std::vector<bool> wide = wide_columns(problem, [&box](int j) { return box[j].upper - box[j].lower; });
  add_columns_of_knapsacks(problem, box, wide);
  if (std::ranges::count(wide, true) < 2) return std::nullopt;
  try {
    return Analysis(problem, settings, std::move(box), std::move(wide)).run();
  } catch (const Infeasible&) {
    return Result{.infeasible = true, .problem = {}, .postsolve = {}};
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace conecut::presolve::lattice
