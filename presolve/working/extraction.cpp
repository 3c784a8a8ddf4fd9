#include <vector>

#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

void append_blank_row(SparseRows& rows, std::size_t length, LimitCheck& check) {
  check.spend(20 + 8 * length);
  for (std::size_t k = 0; k < length; ++k) rows.push(0, 0.0);
  rows.finish_row();
}

/// Adds the rows and cones with blank entries, and returns where the entries of each row of the working problem belong.
std::vector<Entry*> lay_out_rows(const WorkingProblem& working, Problem& problem, LimitCheck& check) {
  for (int i = 0; i < working.num_rows(); ++i) {
    const Row& row = working.row(i);
    if (row.role != Role::linear) continue;
    append_blank_row(problem.rows, working.row_entries(i).size(), check);
    const Interval sides = shifted(row.sides, -row.offset);
    problem.row_lower.push_back(sides.lower);
    problem.row_upper.push_back(sides.upper);
  }
  for (int cone = 0; cone < working.num_cones(); ++cone) {
    if (working.members(cone).empty()) continue;
    for (const int i : working.members(cone)) {
      append_blank_row(problem.cone_rows, working.row_entries(i).size(), check);
      problem.cone_offset.push_back(working.row(i).offset);
    }
    finish_cone(problem, working.kind(cone), working.parameters(cone));
  }

  std::vector<Entry*> places(working.num_rows(), nullptr);
  for (int i = 0, next = 0; i < working.num_rows(); ++i) {
    if (working.row(i).role == Role::linear) places[i] = problem.rows[next++].data();
  }
  for (int cone = 0, next = 0; cone < working.num_cones(); ++cone) {
    for (const int i : working.members(cone)) places[i] = problem.cone_rows[next++].data();
  }
  return places;
}

}  // namespace

Problem extract(WorkingProblem& working, LimitCheck check) {
  Problem problem;
  problem.cost_offset = working.cost_offset();
  // Filled column by column, the rows come out sorted.
  std::vector<Entry*> next_entry = lay_out_rows(working, problem, check);
  for (int j = 0; j < working.num_columns(); ++j) {
    const Column& column = working.column(j);
    if (column.removed) continue;
    check.spend(50 + 8 * working.column_entries(j).size());
    const Interval bounds = column.integer ? column.bounds : bounds_beyond_cones(working, j);
    problem.add_column(column.cost, bounds.lower, bounds.upper, column.integer);
    const int kept = working.postsolve().keep(j);
    for (const Link& link : working.column_entries(j)) *next_entry[link.index]++ = {kept, link.value};
  }
  return problem;
}

}  // namespace conecut::presolve
