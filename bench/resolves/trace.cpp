#include "bench/resolves/trace.hpp"

#include <algorithm>
#include <fstream>

namespace conecut::bench {
namespace {

template <class Item>
void transfer(std::ofstream& file, const std::vector<Item>& items) {
  const std::size_t size = items.size();
  file.write(reinterpret_cast<const char*>(&size), sizeof size);
  file.write(reinterpret_cast<const char*>(items.data()), size * sizeof(Item));
}

template <class Item>
void transfer(std::ifstream& file, std::vector<Item>& items) {
  std::size_t size = 0;
  file.read(reinterpret_cast<char*>(&size), sizeof size);
  items.resize(size);
  file.read(reinterpret_cast<char*>(items.data()), size * sizeof(Item));
}

template <class File, class Data>
void transfer_lists(File& file, Data& trace) {
  auto& problem = trace.problem;
  for (auto* values : {&problem.cost, &problem.lower, &problem.upper, &problem.row_lower, &problem.row_upper}) {
    transfer(file, *values);
  }
  transfer(file, trace.calls);
  transfer(file, trace.entries);
  transfer(file, trace.rows);
  transfer(file, trace.positions);
}

}  // namespace

double answer_of(lp::Status status, double objective, double cutoff) {
  if (status == lp::Status::optimal) return std::min(objective, cutoff);
  const bool is_pruned = status == lp::Status::cutoff || status == lp::Status::infeasible;
  return is_pruned ? cutoff : std::numeric_limits<double>::quiet_NaN();
}

void write_trace(const Trace& trace, const std::filesystem::path& path) {
  std::ofstream file(path, std::ios::binary);
  file.exceptions(std::ios::failbit);
  transfer_lists(file, trace);
  transfer(file, std::vector{trace.problem.cost_offset});
  for (int i = 0; i < trace.problem.num_rows(); ++i) {
    transfer(file, std::vector(trace.problem.rows[i].begin(), trace.problem.rows[i].end()));
  }
}

Trace read_trace(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  file.exceptions(std::ios::failbit);
  Trace trace;
  transfer_lists(file, trace);
  std::vector<double> offset;
  transfer(file, offset);
  trace.problem.cost_offset = offset.at(0);
  std::vector<Entry> row;
  while (trace.problem.num_rows() < std::ssize(trace.problem.row_lower)) {
    transfer(file, row);
    trace.problem.rows.append(row);
  }
  trace.solves = static_cast<int>(std::ranges::count(trace.calls, Call::solve, &Call::kind));
  return trace;
}

}  // namespace conecut::bench
