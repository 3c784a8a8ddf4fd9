#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "conecut/plugins.hpp"
#include "cones/norm_view.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/jump/row_search.hpp"
#include "model/affine.hpp"
#include "model/interval.hpp"
#include "model/size.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t least_size_for_blind_try = 100'000;  // a smaller problem's root is soon solved
constexpr std::int64_t jump_work_per_nonzero = 400, set_up_work_per_nonzero = 40;
constexpr int most_cone_rounds = 6;
constexpr double inner_margin = 1e-7;

/// Adds rows that mend a cone which x violates. If its heads can rise that far they must, and else a plane cuts x off.
bool add_rows_against(const Problem& problem, const Cone& cone, std::span<const double> x, Problem& rows) {
  std::vector<double> values(cone.size), plane(cone.size);
  for (int k = 0; k < cone.size; ++k)
    values[k] = problem.cone_offset[cone.start + k] + dot(problem.cone_rows[cone.start + k], x);
  if (!ConeShape(problem, cone).separate(values, plane)) return false;
  const auto entry = [&](int k) { return Affine::of_cone_row(problem, cone.start + k); };
  const auto reach = [&](int k) {
    const auto bounds = [&rows](int j) { return Interval{rows.lower[j], rows.upper[j]}; };
    return range_over(problem.cone_rows[cone.start + k], problem.cone_offset[cone.start + k], bounds).upper;
  };
  const auto require = [&](int k, double least) { require_nonnegative(rows, entry(k).add(-least, {{}, 1.0})); };
  const int heads = is_norm(cone) ? norm_of(cone.kind).heads : 0;
  const double norm = (1.0 + inner_margin) * length(std::span(values).subspan(heads));
  if (heads == 1 && reach(0) >= norm) {
    require(0, norm);
    return true;
  }
  const int lesser = heads == 2 && reach(1) < reach(0) ? 1 : 0;
  const double level = std::min(reach(lesser), std::max(values[lesser], norm));
  if (heads == 2 && level > 0.0 && 2.0 * level * reach(1 - lesser) >= norm * norm) {
    require(lesser, level);
    require(1 - lesser, 0.5 * norm * norm / level);
    return true;
  }
  Affine cut;
  for (int k = 0; k < cone.size; ++k) cut.add(plane[k], entry(k));
  cut.constant += std::min(cut.at(x), 0.0);  // as far beyond the plane as x is before it
  require_nonnegative(rows, std::move(cut));
  return true;
}

/// Looks for a first point without a relaxation: before the root of a large problem, and later from rounded solutions.
class FeasibilityJump final : public Heuristic {
 public:
  static constexpr bool needs_solution = false;

  static std::vector<Option> options() { return {Budget::option(0.01)}; }
  explicit FeasibilityJump(const PluginOptions& options)
      : budget_(options, /*patience=*/1), is_forced_(options.forced()) {}

  void search(NodeView& node) override {
    const bool has_only_blind_point = std::exchange(has_blind_point_, false);
    if ((node.incumbent_objective() < infinity && !has_only_blind_point) || node.is_subproblem()) return;
    if (has_only_blind_point) return jump(node);
    const std::int64_t size = size_of(node.convex_problem());
    if (!node.x().empty())
      return budget_.attempt(node, static_cast<double>(jump_work_per_nonzero * size), [&node] { jump(node); });
    if (size >= least_size_for_blind_try || is_forced_) jump(node);
    has_blind_point_ = node.incumbent_objective() < infinity;
  }

 private:
  static void jump(NodeView& node) {
    const Problem& problem = node.convex_problem();
    const std::int64_t size = size_of(problem), work = jump_work_per_nonzero * size;
    Problem rows = problem;
    std::vector<double> x(problem.num_columns());
    for (int j = 0; j < problem.num_columns(); ++j) {
      rows.lower[j] = node.root_lower()[j];
      rows.upper[j] = node.root_upper()[j];
      const double wish = node.x().empty() ? 0.0 : node.x()[j];
      x[j] = std::clamp(problem.integer[j] ? std::round(wish) : wish, rows.lower[j], rows.upper[j]);
    }
    std::int64_t work_left = work;
    for (int round = 0; round < most_cone_rounds && work_left > 0; ++round) {
      work_left -= set_up_work_per_nonzero * size;
      RowSearch search(rows, x, node);
      if (!search.run(work_left)) break;
      if (problem.cones.empty()) search.lower_costs();
      int violated = 0;
      for (const Cone& cone : problem.cones) violated += static_cast<int>(add_rows_against(problem, cone, x, rows));
      if (violated > 0) continue;
      node.submit(x);
      break;
    }
    node.charge(work - work_left);
  }

  Budget budget_;
  bool is_forced_;
  bool has_blind_point_ = false;  // which a start from the relaxation is likely to beat
};

}  // namespace

PluginRecipe feasibility_jump_heuristic() { return recipe_for<Heuristic, FeasibilityJump>("feasibility_jump"); }

}  // namespace conecut::heuristics
