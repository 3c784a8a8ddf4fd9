#include "solver/verdict.hpp"

#include "conecut/continuous.hpp"
#include "conecut/error.hpp"

namespace conecut {

Status status_of(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent) {
  if (conclusion.unbounded) return Status::unbounded;
  if (incumbent.is_proved_by(conclusion.bound)) return Status::optimal;
  if (conclusion.bound == infinity) return Status::infeasible;
  return conclusion.limit.value_or(Status::numerical_trouble);
}

bool rests_on_rounding(const ConicForm& form, const Result& result) {
  constexpr double largest_share = 0.05;
  return result.status == Status::optimal &&
         form.added_cost(result.x) > largest_share * std::max(1.0, std::abs(result.objective.value_or(0.0)));
}

}  // namespace conecut
