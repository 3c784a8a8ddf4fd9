#include <vector>

#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

void append_blank_row(SparseRows& rows, std::size_t length, LimitCheck& check) {
  check.spend(20 + 8 * length);
  for (std::size_t k = 0; k < length; ++k) rows.push(0, 0.0);
  rows.finish_row();
}

/// Adds the rows and cones with blank entries, and returns where the entries of each row of the draft belong.
std::vector<Entry*> lay_out_rows(const Draft& draft, Problem& problem, LimitCheck& check) {
  for (int i = 0; i < draft.num_rows(); ++i) {
    const Row& row = draft.row(i);
    if (row.role != Role::linear) continue;
    append_blank_row(problem.rows, draft.row_entries(i).size(), check);
    const Interval sides = shifted(row.sides, -row.offset);
    problem.row_lower.push_back(sides.lower);
    problem.row_upper.push_back(sides.upper);
  }
  for (int cone = 0; cone < draft.num_cones(); ++cone) {
    if (draft.members(cone).empty()) continue;
    for (const int i : draft.members(cone)) {
      append_blank_row(problem.cone_rows, draft.row_entries(i).size(), check);
      problem.cone_offset.push_back(draft.row(i).offset);
    }
    finish_cone(problem, draft.kind(cone), draft.parameters(cone));
  }

  std::vector<Entry*> places(draft.num_rows(), nullptr);
  for (int i = 0, next = 0; i < draft.num_rows(); ++i) {
    if (draft.row(i).role == Role::linear) places[i] = problem.rows[next++].data();
  }
  for (int cone = 0, next = 0; cone < draft.num_cones(); ++cone) {
    for (const int i : draft.members(cone)) places[i] = problem.cone_rows[next++].data();
  }
  return places;
}

}  // namespace

Problem extract(Draft& draft, LimitCheck check) {
  Problem problem;
  problem.cost_offset = draft.cost_offset();
  // Filled column by column, the rows come out sorted.
  std::vector<Entry*> next_entry = lay_out_rows(draft, problem, check);
  for (int j = 0; j < draft.num_columns(); ++j) {
    const Column& column = draft.column(j);
    if (column.removed) continue;
    check.spend(50 + 8 * draft.column_entries(j).size());
    const Interval bounds = column.integer ? column.bounds : bounds_beyond_cones(draft, j);
    problem.add_column(column.cost, bounds.lower, bounds.upper, column.integer);
    const int kept = draft.postsolve().keep(j);
    for (const Link& link : draft.column_entries(j)) *next_entry[link.index]++ = {kept, link.value};
  }
  return problem;
}

}  // namespace conecut::presolve
