#include "cuts/round.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace conecut::cuts {
namespace {

// A dense row slows every later solve.
constexpr int always_short_enough = 100;
constexpr double longest_share_of_columns = 0.15;

constexpr std::int64_t work_per_cleaned_term = 30;
constexpr std::int64_t work_between_stop_checks = 100'000;

}  // namespace

Round::Round(NodeView& node, std::int64_t work_limit)
    : node_(node),
      domains_{node.root_lower(), node.root_upper(), node.problem().integer},
      x_(node.x()),
      longest_cut_(always_short_enough + static_cast<int>(longest_share_of_columns * node.problem().num_columns())),
      work_before_(node.effort().plugin),
      work_limit_(work_limit) {}

bool Round::is_over() {
  const std::int64_t spent = work();
  if (spent >= next_stop_check_) {
    next_stop_check_ = spent + work_between_stop_checks;
    if (node_.should_stop()) work_limit_ = 0;
  }
  return spent >= work_limit_;
}

bool Round::offer(Inequality& cut) {
  charge(work_per_cleaned_term * std::ssize(cut.terms));
  if (!clean(cut, domains_) || std::ssize(cut.terms) > longest_cut_) return false;
  const double depth = efficacy(cut, x_);
  if (!(depth >= least_efficacy)) return false;
  found_.push_back({{.terms = cut.terms, .upper = cut.rhs}, depth});
  return true;
}

std::vector<Row> Round::deepest(int count) {
  std::ranges::stable_sort(found_, std::greater{}, &Found::efficacy);
  std::vector<Row> rows;
  for (Found& found : found_) {
    if (std::ssize(rows) == count) break;
    std::ranges::sort(found.row.terms, {}, &Entry::index);
    const bool repeats = !rows.empty() && rows.back().upper == found.row.upper && rows.back().terms == found.row.terms;
    if (!repeats) rows.push_back(std::move(found.row));
  }
  found_.clear();
  return rows;
}

}  // namespace conecut::cuts
