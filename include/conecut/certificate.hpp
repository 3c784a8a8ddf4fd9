#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "conecut/model.hpp"

namespace conecut {

/// What a certificate shows about a model. Values are in the model's own sense.
struct Verification {
  enum class Claim {
    optimal,     ///< the point is feasible, none is better than the bound, and the gap is at most 1% or 0.01
    infeasible,  ///< there is no feasible point
    bounded,     ///< the same with any gap, and perhaps without the point or the bound
  };

  bool proved = false;
  /// One line: what was proved and under which assumptions, or the first step that fails.
  std::string message;
  /// Of the step that fails, counted from 1.
  long line = 0;

  // These hold only if the claim was proved.

  Claim claim = Claim::bounded;
  /// The point's objective is at least as good as this.
  std::optional<double> objective;
  double bound = 0.0;
  /// The number of infinite bounds that the proof replaced by finite ones without a derivation.
  int assumptions = 0;
  /// The claim is about the continuous relaxation, and its point may be fractional.
  bool relaxed = false;
  /// The violation that the point was allowed, as Model::violation measures it.
  double tolerance = 0.0;
};

/// Checks what Solver::set_certificate wrote, in exact arithmetic and without the solver. Throws a FileError if the
/// file cannot be read, is cut off or is garbled.
Verification verify_certificate(const Model& model, const std::filesystem::path& path);

}  // namespace conecut
