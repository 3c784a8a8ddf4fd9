#pragma once

#include <filesystem>

#include "bench/resolves/trace.hpp"
#include "lp/engine.hpp"

namespace conecut::bench {

/// Runs the tree on a model until one engine has had `solves` solves or the time is up, and returns the longest trace.
Trace record(const std::filesystem::path& model, int solves, double seconds);

/// The engine of this program's build of the solver. It hands its trace to record() when it ends.
class RecordingEngine : public lp::Engine {
 public:
  RecordingEngine(const Problem& problem, std::function<bool()> should_stop, const LimitCheck& set_up);
  ~RecordingEngine();

  void set_bounds(int variable, double lower, double upper);
  void set_cost(int column, double cost);
  int add_row(std::span<const Entry> entries, double lower, double upper);
  void remove_rows(std::span<const int> rows);
  void set_basis(std::span<const lp::Position> columns, std::span<const lp::Position> rows);
  lp::Status solve(const lp::Limits& limits);
  void save();
  void restore();
  void discard();

 private:
  Trace trace_;
};

}  // namespace conecut::bench
