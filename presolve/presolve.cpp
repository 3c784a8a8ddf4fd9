#include "presolve/presolve.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "cones/norm_view.hpp"
#include "presolve/reductions/reductions.hpp"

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

Keep keep_of(const Settings& settings) {
  if (settings.keep_all_points) return Keep::all_points;
  return settings.keep_variables_affine ? Keep::affine_variables : Keep::optimum;
}

bool is_enabled(const Reduction& reduction, const Settings& settings) {
  return reduction.keeps >= keep_of(settings) && !settings.disabled.contains(reduction.info.name);
}

class Presolver {
 public:
  Presolver(const Problem& problem, const Settings& settings)
      : check_(settings.check),
        working_(problem, settings.feasibility_tolerance, check_),
        budget_(work_limit(problem), settings.should_stop),
        pass_{working_, budget_, keep_of(settings)} {
    for (const Reduction& reduction : reduction_table()) {
      if (is_enabled(reduction, settings)) enabled_[static_cast<int>(reduction.timing)].push_back({&reduction, {}});
    }
  }

  Result run() && {
    settle();
    sweep_while_it_pays();
    if (may_continue() && shrinks_by(Timing::once)) sweep_while_it_pays();
    for (int round = 0; round < max_probing_rounds && may_continue() && working_.has_integers(); ++round) {
      pass_.finds = 0;
      shrinks_by(Timing::probing);
      if (pass_.finds > 0) sweep_while_it_pays();
      if (pass_.finds <= worthwhile_probing_share * working_.size()) break;
    }
    Result result{.infeasible = working_.infeasible(), .problem = {}, .postsolve = {}};
    for (const auto& of_timing : enabled_) {
      for (const auto& [reduction, counts] : of_timing) {
        if (counts.calls > 0) result.statistics.emplace(reduction->info.name, counts);
      }
    }
    if (result.infeasible) return result;
    result.problem = extract(working_, check_);
    result.postsolve = std::move(working_.postsolve());
    return result;
  }

 private:
  void apply(Timing timing, int index = -1) {
    pass_.index = index;
    const bool is_of_a_cone = timing == Timing::second_order_cone || timing == Timing::other_cone;
    for (auto& [reduction, counts] : enabled_[static_cast<int>(timing)]) {
      if (working_.infeasible() || (is_of_a_cone && working_.members(index).empty())) return;
      if (reduction->needs_integers && !working_.has_integers()) continue;
      const std::int64_t changes_before = working_.num_changes();
      reduction->apply(pass_);
      ++counts.calls;
      counts.found += working_.num_changes() - changes_before;
    }
  }

  /// Applies reductions of the whole problem, and follows them up. Returns whether that was worth while.
  bool shrinks_by(Timing timing) {
    const int size_before = working_.size();
    apply(timing);
    pass_.box.reset();
    pass_.cliques = {};
    settle();
    return size_before - working_.size() > worthwhile_share * size_before;
  }

  void sweep_while_it_pays() {
    for (int round = 0; round < max_rounds && may_continue(); ++round) {
      if (!shrinks_by(Timing::sweep)) break;
    }
  }

  /// Works off the agenda. Longer equalities come last, when the bounds and lengths that choose their pivots are known.
  void settle() {
    while (may_continue() && (has_local_work() || !working_.agenda().equalities.empty())) {
      visit_rows();
      visit_columns();
      if (!working_.agenda().rows.empty()) continue;
      visit_cones();
      if (!has_local_work()) visit_equalities();
    }
  }

  void visit_rows() {
    drain(working_.agenda().rows, working_.matrix().rows(), [this](int i) {
      if (working_.row(i).role != Role::linear) return;
      apply(Timing::row, i);
      if (!working_.row(i).is_equality()) return;
      if (working_.row_entries(i).size() == 2) {
        apply(Timing::equality, i);
      } else {
        working_.agenda().equalities.push(i);
      }
    });
  }

  void visit_columns() {
    drain(working_.agenda().columns, working_.matrix().columns(), [this](int j) {
      if (working_.column(j).removed) return;
      apply(Timing::column, j);
      working_.notify_rows(j);
    });
  }

  void visit_equalities() {
    drain(working_.agenda().equalities, working_.matrix().rows(), [this](int i) {
      if (working_.row(i).is_equality()) apply(Timing::equality, i);
    });
  }

  void visit_cones() {
    const auto size_of = [this](int cone) { return std::ssize(working_.members(cone)); };
    working_.agenda().cones.drain(size_of, [&](int cone) {
      if (!working_.is_norm(cone)) {
        apply(Timing::other_cone, cone);
        return spend(size_of(cone));
      }
      std::int64_t work = 1;
      for (const int i : working_.members(cone)) work += 1 + std::ssize(working_.row_entries(i));
      if (!spend(work)) return false;
      apply(Timing::second_order_cone, cone);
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

  bool spend(std::int64_t work) { return budget_.spend(work + working_.take_search_work()) && !working_.infeasible(); }
  bool may_continue() const { return !budget_.exhausted() && !working_.infeasible(); }
  bool has_local_work() {
    const Agenda& agenda = working_.agenda();
    return !agenda.rows.empty() || !agenda.columns.empty() || !agenda.cones.empty();
  }

  LimitCheck check_;
  WorkingProblem working_;
  Budget budget_;
  Pass pass_;
  std::array<std::vector<std::pair<const Reduction*, ReductionStatistics>>, static_cast<int>(Timing::last) + 1>
      enabled_;
};

/// The engines lose a small head of a rotated cone that is written as a quadratic one, so this is no matter of choice.
void rotate_cones(Problem& problem, const Settings& settings) {
  const auto may_rotate = [&](const Cone& cone) {
    return as_norm(cone.kind) == plain_norm && !problem.cone_rows[cone.start].empty();
  };
  if (std::ranges::none_of(problem.cones, may_rotate)) return;
  WorkingProblem working(problem, settings.feasibility_tolerance, settings.check);
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (may_rotate(problem.cones[k])) reshape_cone(working, k);
  }
  Problem reshaped = extract(working);
  take_cones(problem, std::move(reshaped));
}

Result reduce(const Problem& problem, const Settings& settings) {
  Result result = Presolver(problem, settings).run();
  if (settings.disabled.contains("cone_reshaping")) rotate_cones(result.problem, settings);
  for (const Reduction& reduction : reduction_table()) {
    if (reduction.timing != Timing::last || !is_enabled(reduction, settings)) continue;
    if (reduction.needs_integers && result.problem.num_integers() == 0) continue;
    if (result.infeasible || (settings.should_stop && settings.should_stop())) break;
    const int found = reduction.reformulate(result, settings);
    result.statistics.emplace(reduction.info.name, ReductionStatistics{1, found});
  }
  return result;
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

const ImpliedBox* Pass::implied_box() {
  if (!box && !box.emplace(working, budget).propagate()) working.declare_infeasible();
  return working.infeasible() ? nullptr : &*box;
}

std::span<const ReductionInfo> reductions() {
  static const std::vector<ReductionInfo> all = [] {
    std::vector<ReductionInfo> infos;
    for (const Reduction& reduction : reduction_table()) infos.push_back(reduction.info);
    return infos;
  }();
  return all;
}

void take_cones(Problem& problem, Problem source) {
  problem.cone_rows = std::move(source.cone_rows);
  problem.cone_offset = std::move(source.cone_offset);
  problem.cones = std::move(source.cones);
  problem.cone_parameters = std::move(source.cone_parameters);
}

void tidy(Result& presolved, const Settings& settings) {
  Settings quick = settings;
  for (const Reduction& reduction : reduction_table()) {
    if (reduction.timing == Timing::probing || reduction.timing == Timing::last)
      quick.disabled.emplace(reduction.info.name);
  }
  Result tidied = run(presolved.problem, quick);
  for (const auto& [name, counts] : tidied.statistics) {
    presolved.statistics[name].calls += counts.calls;
    presolved.statistics[name].found += counts.found;
  }
  presolved.infeasible = tidied.infeasible;
  if (tidied.infeasible) return;
  presolved.problem = std::move(tidied.problem);
  presolved.postsolve.append(tidied.postsolve);
}

Result run(const Problem& problem, const Settings& settings) {
  if (settings.enabled) return reduce(problem, settings);
  LimitCheck(settings.check).will_copy(problem);
  Result result = copy_with_rounded_bounds(problem, settings.feasibility_tolerance);
  if (!result.infeasible) rotate_cones(result.problem, settings);
  return result;
}

}  // namespace conecut::presolve
