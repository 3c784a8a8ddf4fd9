#include <algorithm>
#include <vector>

#include "presolve/reductions.hpp"
#include "presolve/substitution.hpp"

namespace conecut::presolve {
namespace {

/// Returns the new index of each column that is left.
std::vector<int> extract_columns(Draft& draft, Problem& problem) {
  std::vector<int> new_index(draft.num_columns(), -1);
  for (int j = 0; j < draft.num_columns(); ++j) {
    const Column& column = draft.column(j);
    if (column.removed) continue;
    const Interval bounds = column.integer ? column.bounds : bounds_beyond_cones(draft, j);
    problem.add_column(column.cost, bounds.lower, bounds.upper, column.integer);
    new_index[j] = draft.postsolve().keep(j);
  }
  return new_index;
}

void append_renumbered(std::span<const Link> entries, std::span<const int> new_index, SparseRows& rows) {
  for (const Link& link : entries) rows.push(new_index[link.index], link.value);
  rows.finish_row();
  const std::span<Entry> row = rows[rows.size() - 1];
  if (!std::ranges::is_sorted(row, {}, &Entry::index)) std::ranges::sort(row, {}, &Entry::index);
}

}  // namespace

Problem extract(Draft& draft) {
  Problem problem;
  problem.cost_offset = draft.cost_offset();
  const std::vector<int> new_index = extract_columns(draft, problem);
  for (int i = 0; i < draft.num_rows(); ++i) {
    const Row& row = draft.row(i);
    if (row.role != Role::linear) continue;
    append_renumbered(draft.row_entries(i), new_index, problem.rows);
    const Interval sides = row.sides.plus(-row.offset);
    problem.row_lower.push_back(sides.lower);
    problem.row_upper.push_back(sides.upper);
  }
  for (int cone = 0; cone < draft.num_cones(); ++cone) {
    if (draft.members(cone).empty()) continue;
    for (const int i : draft.members(cone)) {
      append_renumbered(draft.row_entries(i), new_index, problem.cone_rows);
      problem.cone_offset.push_back(draft.row(i).offset);
    }
    problem.finish_cone(draft.kind(cone));
  }
  return problem;
}

}  // namespace conecut::presolve
