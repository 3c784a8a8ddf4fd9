#include "presolve/presolve.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "cones/norm_view.hpp"
#include "presolve/draft/implied_box.hpp"
#include "presolve/reductions/cliques.hpp"
#include "presolve/reductions/coefficients.hpp"
#include "presolve/reductions/probing.hpp"
#include "presolve/reductions/reductions.hpp"
#include "presolve/reductions/substitution.hpp"

namespace conecut::presolve {
namespace {

/// Ordinary problems need a tenth of this work. The floor lets a small problem follow any chain to its end.
constexpr std::int64_t work_per_element = 200;
constexpr std::int64_t work_floor = 3'000'000;

/// Each round of sweeps reads the whole problem, and late rounds find little.
constexpr int max_rounds = 6;

/// A round that removes no more than this share of the rows and columns is the last.
constexpr double worthwhile_share = 0.002;

/// Probing is repeated while its finds number more than this share of the rows and columns.
constexpr int max_probing_rounds = 4;
constexpr double worthwhile_probing_share = 0.05;

std::int64_t work_limit(const Problem& problem) {
  const std::int64_t elements = std::int64_t{problem.rows.nonzeros()} + problem.cone_rows.nonzeros() +
                                problem.num_rows() + problem.cone_rows.size() + problem.num_columns();
  return work_floor + work_per_element * elements;
}

Images images_for(const Settings& settings) {
  if (settings.keep_all_points) return Images::onto;
  return settings.keep_variables_affine ? Images::affine : Images::any;
}

class Presolver {
 public:
  Presolver(const Problem& problem, const Settings& settings)
      : check_(settings.check),
        draft_(problem, settings.feasibility_tolerance, check_),
        budget_(work_limit(problem), settings.should_stop),
        images_(images_for(settings)),
        probes_(settings.probe) {}

  Result run() && {
    settle();
    sweep_while_it_pays();
    if (images_ == Images::any && may_continue()) {
      const int size_before = draft_.size();
      fix_dominated_columns(draft_, budget_);
      settle();
      if (size_before - draft_.size() > worthwhile_share * size_before) sweep_while_it_pays();
    }
    for (int round = 0; probes_ && round < max_probing_rounds && may_continue() && draft_.has_integers(); ++round) {
      const int finds = probe_and_merge_cliques();
      if (finds > 0) sweep_while_it_pays();
      if (finds <= worthwhile_probing_share * draft_.size()) break;
    }
    if (draft_.infeasible()) return {.infeasible = true, .problem = {}, .postsolve = {}};
    Problem reduced = extract(draft_, check_);
    return {.problem = std::move(reduced), .postsolve = std::move(draft_.postsolve())};
  }

 private:
  void sweep_while_it_pays() {
    for (int round = 0; round < max_rounds && may_continue(); ++round) {
      const int size_before = draft_.size();
      merge_parallel_rows(draft_, budget_);
      if (images_ == Images::any) merge_parallel_columns(draft_, budget_);
      use_implied_bounds();
      settle();
      if (size_before - draft_.size() <= worthwhile_share * size_before) break;
    }
  }

  void use_implied_bounds() {
    const bool has_integers = draft_.has_integers();
    // A user's plugin would not expect to be asked to branch on a continuous variable.
    if (has_integers && images_ == Images::any) find_implied_integers(draft_, budget_);
    if (has_integers) round_integer_rows(draft_, budget_);
    ImpliedBox box(draft_, budget_);
    if (!box.propagate()) return draft_.declare_infeasible();
    keep_integer_bounds(draft_, box);
    if (has_integers) tighten_coefficients(draft_, box, budget_);
    // An unseen constraint could magnify what little room such a column has.
    if (images_ != Images::onto) fix_pinned_columns(draft_, box);
  }

  int probe_and_merge_cliques() {
    CliqueTable cliques;
    int finds = probe(draft_, cliques, budget_);
    remove_fixed_columns();
    if (may_continue()) finds += merge_cliques(draft_, cliques, budget_);
    settle();
    return finds;
  }

  void remove_fixed_columns() {
    for (int j = 0; j < draft_.num_columns(); ++j) {
      const Column& column = draft_.column(j);
      if (!column.removed && column.bounds.is_point()) draft_.fix(j, column.bounds.lower);
    }
  }

  /// Works off the agenda. Longer equalities come last, when the bounds and lengths that choose their pivots are known.
  void settle() {
    while (may_continue() && (has_local_work() || !draft_.agenda().equalities.empty())) {
      visit_rows();
      visit_columns();
      if (!draft_.agenda().rows.empty()) continue;
      visit_cones();
      if (!has_local_work()) visit_equalities();
    }
  }

  void visit_rows() {
    drain(draft_.agenda().rows, draft_.matrix().rows(), [this](int i) {
      if (draft_.row(i).role != Role::linear) return;
      reduce_row(draft_, i);
      if (!draft_.row(i).is_equality()) return;
      if (draft_.row_entries(i).size() == 2) {
        substitute_from_equality(draft_, i);
      } else {
        draft_.agenda().equalities.push(i);
      }
    });
  }

  void visit_columns() {
    drain(draft_.agenda().columns, draft_.matrix().columns(), [this](int j) {
      if (draft_.column(j).removed) return;
      reduce_column(draft_, j, images_);
      draft_.spread_news(j);
    });
  }

  void visit_equalities() {
    drain(draft_.agenda().equalities, draft_.matrix().rows(), [this](int i) {
      if (draft_.row(i).is_equality()) substitute_from_equality(draft_, i);
    });
  }

  void visit_cones() {
    const auto size_of = [this](int cone) { return std::ssize(draft_.members(cone)); };
    draft_.agenda().cones.drain(size_of, [&](int cone) {
      if (!draft_.is_norm(cone)) {
        remove_constant_cone(draft_, cone);
        return spend(size_of(cone));
      }
      std::int64_t work = 1;
      for (const int i : draft_.members(cone)) work += 1 + std::ssize(draft_.row_entries(i));
      if (!spend(work)) return false;
      if (!draft_.members(cone).empty()) shrink_cone(draft_, cone);
      if (!draft_.members(cone).empty()) reshape_cone(draft_, cone);
      return true;
    });
  }

  template <class Visit>
  void drain(Worklist& worklist, const Lines& lines, Visit visit) {
    const auto length_of = [&lines](int line) { return lines.length(line); };
    worklist.drain(length_of, [&](int line) {
      if (!spend(1 + lines.length(line))) return false;
      visit(line);
      return true;
    });
  }

  bool spend(std::int64_t work) { return budget_.spend(work + draft_.take_search_work()) && !draft_.infeasible(); }
  bool may_continue() const { return !budget_.exhausted() && !draft_.infeasible(); }
  bool has_local_work() {
    const Agenda& agenda = draft_.agenda();
    return !agenda.rows.empty() || !agenda.columns.empty() || !agenda.cones.empty();
  }

  LimitCheck check_;
  Draft draft_;
  Budget budget_;
  Images images_;
  bool probes_;
};

/// The engines lose a small head of a rotated cone that is written as a quadratic one, so this is no matter of choice.
void rotate_cones(Problem& problem, const Settings& settings) {
  const auto may_rotate = [&](const Cone& cone) {
    return as_norm(cone.kind) == plain_norm && !problem.cone_rows[cone.start].empty();
  };
  if (std::ranges::none_of(problem.cones, may_rotate)) return;
  Draft draft(problem, settings.feasibility_tolerance, settings.check);
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (may_rotate(problem.cones[k])) reshape_cone(draft, k);
  }
  Problem reshaped = extract(draft);
  problem.cone_rows = std::move(reshaped.cone_rows);
  problem.cone_offset = std::move(reshaped.cone_offset);
  problem.cones = std::move(reshaped.cones);
  problem.cone_parameters = std::move(reshaped.cone_parameters);
}

Result copy_with_rounded_bounds(const Problem& problem, double tolerance) {
  Result result{.problem = problem, .postsolve = Postsolve(problem.num_columns())};
  for (int j = 0; j < problem.num_columns(); ++j) {
    result.postsolve.keep(j);
    if (!problem.integer[j]) continue;
    const auto [lower, upper] = integer_hull({problem.lower[j], problem.upper[j]}, tolerance);
    result.problem.lower[j] = lower;
    result.problem.upper[j] = upper;
    result.infeasible = result.infeasible || lower > upper;
  }
  return result;
}

}  // namespace

Result run(const Problem& problem, const Settings& settings) {
  if (settings.enabled) return Presolver(problem, settings).run();
  LimitCheck(settings.check).will_copy(problem);
  Result result = copy_with_rounded_bounds(problem, settings.feasibility_tolerance);
  if (!result.infeasible) rotate_cones(result.problem, settings);
  return result;
}

}  // namespace conecut::presolve
