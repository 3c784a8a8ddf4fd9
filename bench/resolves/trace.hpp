#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "lp/simplex.hpp"

namespace conecut::bench {

/// One call of the tree to its simplex engine. Lists are ranges of the trace's arrays.
struct Call {
  enum Kind { set_bounds, set_row_bounds, set_cost, add_row, remove_rows, set_basis, solve, save, restore, discard };

  Kind kind = solve;
  int index = 0;
  double lower = 0.0;  ///< or the cost
  double upper = 0.0;
  int begin = 0;
  int end = 0;
  lp::Limits limits = {};
  double answer = 0.0;
};

/// All that one engine was asked.
struct Trace {
  Problem problem;
  std::vector<Call> calls;
  std::vector<Entry> entries;
  std::vector<int> rows;
  std::vector<lp::Position> positions;
  int solves = 0;
};

/// What engines must agree on: the optimum, but no more than the cutoff. It is NaN when a solve settled nothing.
double answer_of(lp::Status status, double objective, double cutoff);

// The files are raw memory, for this build alone.
void write_trace(const Trace& trace, const std::filesystem::path& path);
Trace read_trace(const std::filesystem::path& path);

}  // namespace conecut::bench
