#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "conecut/plugins.hpp"
#include "cones/cone_type.hpp"
#include "model/disjoint_sets.hpp"
#include "model/size.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t first_node_limit = 1000, growth_of_node_limit = 4;
constexpr double gap_of_a_component = 1e-7;  // the gaps add up, while the objectives may cancel
constexpr double slack_of_a_bound = 1e-9;    // relative
constexpr std::int64_t work_per_linked_term = 10;

/// Columns that no row or cone ties to any others, once the root's fixed columns are left aside.
struct Component {
  std::vector<int> columns;
  std::vector<int> rows;
  std::vector<int> cones;
  std::vector<Entry> costs;
  bool is_fractional = false;
  bool is_solved = false;
  double bound = -infinity;
  std::vector<double> point;  // the best known, for `columns`
  double objective = infinity;
};

std::vector<Component> components_of(const NodeView& node) {
  const Problem& problem = node.convex_problem();
  const auto is_free = [lower = node.root_lower(), upper = node.root_upper()](int j) { return lower[j] < upper[j]; };
  LinkedColumns links(problem, is_free);

  std::vector<Component> components;
  std::vector<int> place(problem.num_columns(), -1);
  const auto around = [&](int j) -> Component& {
    int& known = place[links.sets.find(j)];
    if (known < 0) known = static_cast<int>(components.size());
    return known < std::ssize(components) ? components[known] : components.emplace_back();
  };
  for (const Candidate& candidate : node.fractional()) around(candidate.column).is_fractional = true;
  if (components.size() < 2) return {};
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (!is_free(j)) continue;
    around(j).columns.push_back(j);
    if (problem.cost[j] != 0.0) around(j).costs.push_back({j, problem.cost[j]});
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    if (links.in_row[i] >= 0) around(links.in_row[i]).rows.push_back(i);
  }
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (links.in_cone[k] >= 0) around(links.in_cone[k]).cones.push_back(k);
  }
  // An outer approximation may be integral and still far from the cones.
  std::erase_if(components,
                [](const Component& component) { return !component.is_fractional && component.cones.empty(); });
  return components;
}

/// Its own columns come first, and then the fixed ones that its constraints hold.
Problem problem_of(const Component& component, const NodeView& node) {
  const Problem& whole = node.convex_problem();
  Problem part;
  std::unordered_map<int, int> place;
  const auto take = [&](int j, double cost) {
    if (!place.contains(j))
      place[j] = part.add_column(cost, node.root_lower()[j], node.root_upper()[j], whole.integer[j]);
    return place[j];
  };
  const auto renamed = [&take](std::span<const Entry> terms) {
    std::vector<Entry> entries;
    for (const auto& [j, value] : terms) entries.push_back({take(j, 0.0), value});
    normalize(entries);
    return entries;
  };
  for (const int j : component.columns) take(j, whole.cost[j]);
  for (const int i : component.rows) part.add_row(renamed(whole.rows[i]), whole.row_lower[i], whole.row_upper[i]);
  for (const int k : component.cones) {
    const Cone& cone = whole.cones[k];
    for (int i = cone.start; i < cone.start + cone.size; ++i)
      part.add_cone_row(renamed(whole.cone_rows[i]), whole.cone_offset[i]);
    finish_cone(part, cone.kind, ConeShape::parameters_of(whole, cone));
  }
  return part;
}

/// One tree over independent parts is as large as the product of theirs. So they are solved apart, except one that is
/// larger than the rest. Their bounds become cuts, and their points become parts of every incumbent. Nothing is fixed,
/// so no optimum is lost.
class Components final : public Heuristic {
 public:
  static constexpr bool needs_convex_problem = true;

  void search(NodeView& node) override {
    if (node.is_subproblem()) return;
    if (!std::exchange(has_looked_, true)) find_parts(node);
    if (parts_.empty()) return;
    const bool is_due = node.node_count() >= next_attempt_;
    if (is_due) solve_parts(node);
    for (const Component& part : parts_) {
      if (part.bound == infinity) return node.raise_bound(infinity);
      const double least = part.bound - slack_of_a_bound * std::abs(part.bound);
      if (!part.costs.empty() && dot(part.costs, node.x()) < least) node.add_cut(Row{part.costs, least}, Scope::global);
    }
    node.charge(node.convex_problem().num_columns());
    const auto has_point = [this](const Candidate& candidate) { return has_point_[candidate.column]; };
    if (std::ranges::all_of(node.fractional(), has_point)) node.complete(mended(node.x(), true));
    if (!node.incumbent().empty() && (is_due || node.incumbent_objective() < mended_objective_)) {
      node.submit(mended(node.incumbent(), false));
      mended_objective_ = node.incumbent_objective();
    }
  }

 private:
  void find_parts(NodeView& node) {
    const Problem& problem = node.convex_problem();
    node.charge(work_per_linked_term * nonzeros_of(problem));
    parts_ = components_of(node);
    std::ranges::stable_sort(parts_, {}, [](const Component& part) { return part.columns.size(); });
    std::size_t columns = 0;
    for (const Component& part : parts_) columns += part.columns.size();
    if (!parts_.empty() && 2 * parts_.back().columns.size() > columns) parts_.pop_back();
    has_point_.resize(problem.num_columns());
  }

  /// After a part that is too hard, the others wait until the tree has had as many nodes.
  void solve_parts(NodeView& node) {
    next_attempt_ = node.node_count() + node_limit_;
    for (Component& part : parts_) {
      if (part.is_solved) continue;
      const Problem problem = problem_of(part, node);
      const SubproblemResult result = node.solve_subproblem(problem, {.nodes = node_limit_, .gap = gap_of_a_component});
      part.bound = std::max(part.bound, result.bound);
      if (!result.x.empty() && problem.objective(result.x) < part.objective) {
        part.objective = problem.objective(result.x);
        part.point = result.x;
        for (const int j : part.columns) has_point_[j] = true;
      }
      part.is_solved = result.finished || result.nodes < node_limit_;
      if (!part.is_solved) node_limit_ *= growth_of_node_limit;
      if (!part.is_solved || part.bound == infinity || node.should_stop()) return;
    }
  }

  std::vector<double> mended(std::span<const double> x, bool also_if_worse) const {
    std::vector<double> result(x.begin(), x.end());
    for (const Component& part : parts_) {
      if (part.point.empty() || (!also_if_worse && dot(part.costs, x) <= part.objective)) continue;
      for (std::size_t k = 0; k < part.columns.size(); ++k) result[part.columns[k]] = part.point[k];
    }
    return result;
  }

  bool has_looked_ = false;
  std::vector<Component> parts_;
  std::vector<bool> has_point_;  // by column
  std::int64_t node_limit_ = first_node_limit;
  std::int64_t next_attempt_ = 0;
  double mended_objective_ = infinity;
};

}  // namespace

PluginRecipe components_heuristic() { return recipe_for<Heuristic, Components>("components"); }

}  // namespace conecut::heuristics
