#include "bcc/activities.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc {
namespace {

void add_term(Extreme& extreme, double term, int sign) {
  if (std::isinf(term)) {
    extreme.infinite_terms += sign;
  } else {
    extreme.sum += sign * term;
  }
}

bool leaves_little_room(const Extreme& extreme, double slack, double widest_term) {
  if (slack == infinity) return false;
  return extreme.infinite_terms == 1 || (extreme.infinite_terms == 0 && slack < widest_term);
}

}  // namespace

Activities::Activities(const Problem& problem) : objective_form_(problem.num_rows()), forms_(problem.rows) {
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] != 0.0) forms_.push(j, problem.cost[j]);
  }
  forms_.finish_row();
  for (int i = 0; i < problem.cone_rows.size(); ++i) forms_.append(problem.cone_rows[i]);
  by_column_ = forms_.transposed(problem.num_columns());

  ranges_.resize(forms_.size());
  for (int form = 0; form < forms_.size(); ++form) {
    refresh(form, problem.lower, problem.upper);
    double& widest = ranges_[form].widest_term;
    for (const auto& [j, a] : terms(form))
      widest = std::max(widest, std::abs(a) * (problem.upper[j] - problem.lower[j]));
  }
}

Interval Activities::range(int form) const {
  const Range& range = ranges_[form];
  return {range.least.infinite_terms > 0 ? -infinity : range.least.sum,
          range.greatest.infinite_terms > 0 ? infinity : range.greatest.sum};
}

void Activities::move_bound(int column, Side side, double from, double to) {
  for (const auto& [form, a] : forms_with(column)) {
    Extreme& extreme = (a > 0.0) == (side == Side::lower) ? ranges_[form].least : ranges_[form].greatest;
    add_term(extreme, a * from, -1);
    add_term(extreme, a * to, 1);
  }
}

double Activities::refresh(int form, std::span<const double> lower, std::span<const double> upper) {
  Range& range = ranges_[form];
  range.least = range.greatest = {};
  double largest = 0.0;
  for (const auto& [j, a] : terms(form)) {
    const double low = a * (a > 0.0 ? lower[j] : upper[j]);
    const double high = a * (a > 0.0 ? upper[j] : lower[j]);
    add_term(range.least, low, 1);
    add_term(range.greatest, high, 1);
    if (std::isfinite(low)) largest = std::max(largest, std::abs(low));
    if (std::isfinite(high)) largest = std::max(largest, std::abs(high));
  }
  return largest;
}

bool Activities::may_tighten(int form, Interval allowed) const {
  const Range& range = ranges_[form];
  return leaves_little_room(range.least, allowed.upper - range.least.sum, range.widest_term) ||
         leaves_little_room(range.greatest, range.greatest.sum - allowed.lower, range.widest_term);
}

}  // namespace conecut::bcc
