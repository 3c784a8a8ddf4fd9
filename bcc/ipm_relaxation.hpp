#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bcc/cuts.hpp"
#include "bcc/ipm_driver.hpp"
#include "bcc/relaxation.hpp"

namespace conecut::bcc {

/// The conic relaxation itself, solved by the interior-point engine.
class IpmRelaxation final : public Relaxation {
 public:
  IpmRelaxation(const Problem& problem, const ActiveCuts& cuts, IpmDriver driver);

  RelaxedSolution solve(const Domain& domain, double cutoff, Accuracy accuracy) override;
  std::int64_t work() const override { return driver_.work(); }

 private:
  const Problem& problem_with_cuts();

  const Problem& problem_;
  const ActiveCuts& cuts_;
  IpmDriver driver_;
  std::optional<Problem> with_cuts_;
  std::int64_t revision_ = 0;
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace conecut::bcc
