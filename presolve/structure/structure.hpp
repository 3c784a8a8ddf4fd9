#pragma once

#include "conecut/problem.hpp"

namespace conecut::presolve {

/// What is known of a problem's form. Each part is found once, when first asked for, and any thread may ask.
class Structure {
 public:
  /// The problem must outlive it.
  explicit Structure(const Problem& problem) : problem_(problem) {}

  const Problem& problem() const { return problem_; }

 private:
  const Problem& problem_;
};

}  // namespace conecut::presolve
