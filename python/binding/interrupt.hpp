#pragma once

#include <csignal>

#include "conecut/solver.hpp"

namespace conecut::python {

/// While one lives, the first Ctrl-C stops its solver and those of the scopes around it. The second goes to Python.
/// For the main thread only.
class InterruptScope {
 public:
  explicit InterruptScope(Solver& solver);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

 private:
  static void on_signal(int number);

  Solver& solver_;
  InterruptScope* outer_;
  struct sigaction previous_ {};
};

}  // namespace conecut::python
