#include "bcc/ipm_relaxation.hpp"

#include <utility>

namespace conecut::bcc {

IpmRelaxation::IpmRelaxation(const Problem& problem, const ActiveCuts& cuts, IpmDriver driver)
    : problem_(problem), cuts_(cuts), driver_(std::move(driver)), lower_(problem.lower), upper_(problem.upper) {}

RelaxedSolution IpmRelaxation::solve(const Domain& domain, double cutoff, Accuracy accuracy) {
  // Imposing a bound that the constraints imply would only add a row and make the problem degenerate.
  for (int j = 0; j < problem_.num_columns(); ++j) {
    const bool imposed = domain.is_imposed(j);
    lower_[j] = imposed ? domain.lower()[j] : problem_.lower[j];
    upper_[j] = imposed ? domain.upper()[j] : problem_.upper[j];
  }
  return driver_.solve(problem_with_cuts(), {lower_, upper_}, {domain.lower(), domain.upper()}, cutoff, accuracy);
}

const Problem& IpmRelaxation::problem_with_cuts() {
  if (cuts_.revision() != revision_) {
    revision_ = cuts_.revision();
    with_cuts_ = problem_;
    for (const SharedCut& cut : cuts_.global()) append_to(*with_cuts_, *cut);
    for (const SharedCut& cut : cuts_.local()) append_to(*with_cuts_, *cut);
  }
  return with_cuts_ ? *with_cuts_ : problem_;
}

}  // namespace conecut::bcc
