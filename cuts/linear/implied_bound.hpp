#pragma once

#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/linear/probing.hpp"

namespace conecut::cuts {

/// If a literal z implies y <= b, and y <= u holds anyway, then y + (u - b) z <= u; likewise for lower bounds.
class ImpliedBound final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override;
  void forget() override;

  Probing probing_;
  std::vector<Implications> implications_;
};

}  // namespace conecut::cuts
