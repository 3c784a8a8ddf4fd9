#pragma once

#include <string_view>

#include "bcc/limits.hpp"
#include "conecut/solver.hpp"
#include "model/lowering/quadratics.hpp"
#include "model/power/lowering.hpp"
#include "presolve/presolve.hpp"

namespace conecut {

/// Writes the log of one solve. The clock decides only when it prints.
class Log {
 public:
  Log(const LogSink& sink, const bcc::Limits& limits) : sink_(sink), limits_(limits) {}

  void line(std::string_view text) const;
  void model(const Model& model) const;
  void power(const power::Lowered& lowered) const;
  void convexified(const lowering::Convexified& functions) const;
  void sizes(std::string_view title, const Problem& problem) const;
  void perspectives(const presolve::perspective::Finds& finds) const;
  /// Warns of numbers that lie far apart.
  void ranges(const Problem& problem, bool is_rescaled) const;
  /// A row of the progress table for each incumbent, for the root, and then at growing intervals.
  void progress(const Event& event);
  void summary(const Result& result) const;

 private:
  const LogSink& sink_;
  const bcc::Limits& limits_;
  int rows_ = 0;
  double next_row_seconds_ = 0.0;
};

}  // namespace conecut
