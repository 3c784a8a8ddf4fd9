#include "bench/resolves/recorder.hpp"

#include "conecut/files.hpp"
#include "conecut/solver.hpp"

namespace conecut::bench {
namespace {

/// The solver makes its engines deep inside, so they can reach the recording only through a global.
struct Recording {
  Solver* solver = nullptr;
  int wanted_solves = 0;
  Trace longest;
} recording;

/// Appends the items, and makes the call's range end with them.
template <class Item>
void keep(std::span<const Item> items, std::vector<Item>& store, Call& call) {
  if (call.end == 0) call.begin = static_cast<int>(store.size());
  store.insert(store.end(), items.begin(), items.end());
  call.end = static_cast<int>(store.size());
}

}  // namespace

Trace record(const std::filesystem::path& model, int solves, double seconds) {
  Solver solver(read_model(model));
  solver.set("engine", "lp");
  solver.set("time_limit", seconds);
  recording = {&solver, solves, {}};
  solver.solve();
  return std::exchange(recording, {}).longest;
}

RecordingEngine::RecordingEngine(const Problem& problem, std::function<bool()> should_stop, const LimitCheck& set_up)
    : Engine(problem, std::move(should_stop), set_up) {
  trace_.problem = problem;
}

RecordingEngine::~RecordingEngine() {
  if (trace_.solves > recording.longest.solves) recording.longest = std::move(trace_);
}

void RecordingEngine::set_bounds(int variable, double lower, double upper) {
  const int row = variable - problem().num_columns();
  trace_.calls.push_back({row < 0 ? Call::set_bounds : Call::set_row_bounds, row < 0 ? variable : row, lower, upper});
  Engine::set_bounds(variable, lower, upper);
}

void RecordingEngine::set_cost(int column, double cost) {
  trace_.calls.push_back({Call::set_cost, column, cost});
  Engine::set_cost(column, cost);
}

int RecordingEngine::add_row(std::span<const Entry> entries, double lower, double upper) {
  keep(entries, trace_.entries, trace_.calls.emplace_back(Call{Call::add_row, 0, lower, upper}));
  return Engine::add_row(entries, lower, upper);
}

void RecordingEngine::remove_rows(std::span<const int> rows) {
  if (!rows.empty()) keep(rows, trace_.rows, trace_.calls.emplace_back(Call{Call::remove_rows}));
  Engine::remove_rows(rows);
}

void RecordingEngine::set_basis(std::span<const lp::Position> columns, std::span<const lp::Position> rows) {
  Call& call = trace_.calls.emplace_back(Call{Call::set_basis});
  keep(columns, trace_.positions, call);
  keep(rows, trace_.positions, call);
  Engine::set_basis(columns, rows);
}

lp::Status RecordingEngine::solve(const lp::Limits& limits) {
  const lp::Status status = Engine::solve(limits);
  if (status == lp::Status::interrupted) return status;
  trace_.calls.push_back({.limits = limits, .answer = answer_of(status, solution().objective, limits.cutoff)});
  if (++trace_.solves == recording.wanted_solves) recording.solver->request_stop();
  return status;
}

void RecordingEngine::save() {
  trace_.calls.push_back({Call::save});
  Engine::save();
}

void RecordingEngine::restore() {
  trace_.calls.push_back({Call::restore});
  Engine::restore();
}

void RecordingEngine::discard() {
  trace_.calls.push_back({Call::discard});
  Engine::discard();
}

}  // namespace conecut::bench
