#pragma once

#include <cstdint>
#include <string>

namespace conecut::stress {

enum class Verdict {
  right,
  unsettled,  ///< a limit or numerical trouble, with a valid bound and point
  wrong,
};

/// What the checker makes of the certificate of a right answer. One that it refuses makes the verdict wrong.
enum class Proof { none, whole, with_assumptions, weaker };

struct Trial {
  Verdict verdict = Verdict::right;
  std::string account;
  Proof proof = Proof::none;
};

struct Conditions {
  bool mixes_cones = false;  ///< in place of the awkward second-order problems
  bool with_faults = false;  ///< factorisations fail and solves stall, at random
  std::string model_path;    ///< if given, the model is written there and the log is shown
};

/// Solves the seed's problem, in disguise and under random options, and judges the answer.
Trial run_trial(std::uint64_t seed, const Conditions& conditions);

}  // namespace conecut::stress
