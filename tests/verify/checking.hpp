#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "conecut/certificate.hpp"
#include "conecut/cones.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {

/// The text runs from the second step to the claim.
inline Verification verify_text(const Model& model, const std::string& text) {
  const Scratch scratch;
  return verify_certificate(model, scratch.write("c", "conecut-certificate 1\n" + text + "\nchecksum none\n"));
}

inline Verification verify_steps(const Model& model, const std::string& steps,
                                 const std::string& claim = "bounded -inf inf") {
  return verify_text(model, "model " + std::to_string(model.num_variables()) + "\n" + steps + "\nclaim " + claim);
}

inline bool says(const Verification& verdict, const std::string& words) {
  return verdict.message.find(words) != std::string::npos;
}

inline void accepts(const Model& model, const std::string& steps, const std::string& claim = "bounded -inf inf") {
  const Verification verdict = verify_steps(model, steps, claim);
  INFO(steps, "\n", verdict.message);
  CHECK(verdict.proved);
}

/// At the last of the steps, and for that cause.
inline void refuses(const Model& model, const std::string& steps, const std::string& cause) {
  const Verification verdict = verify_steps(model, steps);
  INFO(steps, "\n", verdict.message);
  CHECK_FALSE(verdict.proved);
  CHECK(verdict.line == 3 + std::ranges::count(steps, '\n'));
  CHECK(says(verdict, cause));
}

inline void refuses_claim(const Model& model, const std::string& steps, const std::string& claim) {
  const Verification verdict = verify_steps(model, steps, claim);
  INFO(steps, "\n", verdict.message);
  CHECK_FALSE(verdict.proved);
  CHECK(says(verdict, "(claim)"));
}

}  // namespace conecut::testing
