#include "bcc/domain.hpp"

#include <algorithm>

namespace conecut::bcc {

Domain::Domain(const Problem& problem)
    : problem_(problem), lower_(problem.lower), upper_(problem.upper), imposed_(problem.integer), activities_(problem) {
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (lower_[j] > upper_[j]) empty_ = true;
    if (!problem.integer[j]) continue;
    integers_.push_back(j);
    if (!is_fixed(j)) ++unfixed_integers_;
  }
}

void Domain::tighten(BoundChange change) {
  const auto [column, side, value] = change;
  const bool is_lower = side == Side::lower;
  if (empty_ || (is_lower ? value <= lower_[column] : value >= upper_[column])) return;
  if (value > upper_[column] || value < lower_[column]) {
    empty_ = true;
    return;
  }
  trail_.push_back({column, side, is_lower ? lower_[column] : upper_[column]});
  set_bound(change);
}

void Domain::backtrack(Mark mark) {
  while (static_cast<int>(trail_.size()) > mark.trail_size) {
    set_bound(trail_.back());
    trail_.pop_back();
  }
  handed_out_ = std::min(handed_out_, mark.trail_size);
  empty_ = mark.empty;
}

std::optional<int> Domain::next_changed_column() {
  if (handed_out_ == static_cast<int>(trail_.size())) return std::nullopt;
  return trail_[handed_out_++].column;
}

void Domain::set_bound(BoundChange change) {
  const auto [column, side, value] = change;
  const int was_fixed = is_fixed(column);
  double& bound = side == Side::lower ? lower_[column] : upper_[column];
  activities_.move_bound(column, side, bound, value);
  bound = value;
  if (problem_.integer[column]) unfixed_integers_ += was_fixed - static_cast<int>(is_fixed(column));
}

}  // namespace conecut::bcc
