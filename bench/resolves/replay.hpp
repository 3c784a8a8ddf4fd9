#pragma once

#include <cmath>
#include <ctime>
#include <span>

#include "bench/resolves/trace.hpp"

namespace conecut::bench {

/// The figures of one replay, without the first solve, which is cold.
struct Replay {
  double seconds = infinity;  ///< of the processor
  std::int64_t iterations = 0;
  std::int64_t work = 0;
  int disagreements = 0;  ///< with the recorded answers
};

inline double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Whether two answers differ by more than the engines' tolerances explain. A solve without an iteration limit must
/// settle what the recorded one settled.
inline bool disagrees(double answer, const Call& call) {
  if (std::isnan(call.answer) || answer == call.answer) return false;
  if (std::isnan(answer)) return call.limits.iterations == lp::Limits().iterations;
  return !(std::abs(answer - call.answer) <= 1e-4 * (1.0 + std::min(std::abs(answer), std::abs(call.answer))));
}

/// The player has the changing methods of lp::Simplex, and a solve() that returns answer_of() its result.
template <class Player>
Replay replay(const Trace& trace, Player& player) {
  const int columns = trace.problem.num_columns();
  Replay start;
  int disagreements = 0;
  for (const Call& call : trace.calls) {
    const auto part = [&](const auto& items) { return std::span(items).subspan(call.begin, call.end - call.begin); };
    switch (call.kind) {
        // clang-format off
      case Call::set_bounds: player.set_bounds(call.index, call.lower, call.upper); break;
      case Call::set_row_bounds: player.set_row_bounds(call.index, call.lower, call.upper); break;
      case Call::set_cost: player.set_cost(call.index, call.lower); break;
      case Call::add_row: player.add_row(part(trace.entries), call.lower, call.upper); break;
      case Call::remove_rows: player.remove_rows(part(trace.rows)); break;
      case Call::save: player.save(); break;
      case Call::restore: player.restore(); break;
      case Call::discard: player.discard(); break;
      // clang-format on
      case Call::set_basis:
        player.set_basis(part(trace.positions).first(columns), part(trace.positions).subspan(columns));
        break;
      case Call::solve:
        disagreements += disagrees(player.solve(call.limits), call);
        if (start.seconds == infinity) start = {processor_seconds(), player.iterations(), player.work()};
    }
  }
  return {processor_seconds() - start.seconds, player.iterations() - start.iterations, player.work() - start.work,
          disagreements};
}

}  // namespace conecut::bench
