#include "cuts/linear/linear_separator.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace conecut::cuts {
namespace {

// A dense row slows every later solve. Below the root, a cut serves fewer nodes and must be shorter.
constexpr int always_short_enough = 50;
constexpr double longest_share_of_columns = 0.1;
constexpr int longest_below_root = 25;

// One call may add this many nonzeros, and this share of the problem's.
constexpr double nonzeros_always_allowed = 100.0;
constexpr double share_of_nonzeros = 0.3;
constexpr double cost_of_a_row = 5.0;  // in nonzeros

constexpr std::int64_t work_per_cleaned_term = 30;
constexpr std::int64_t work_between_stop_checks = 100'000;

int longest_cut_at(const NodeView& node) {
  if (node.depth() > 0) return longest_below_root;
  return always_short_enough + static_cast<int>(longest_share_of_columns * node.problem().num_columns());
}

constexpr int most_cuts_at_root = 200;  // or one for each fractional column
constexpr int most_cuts_at_node = 10;

}  // namespace

Round::Round(NodeView& node, std::int64_t work_limit)
    : node_(node),
      domains_(ColumnDomains::at_root(node)),
      x_(node.x()),
      longest_cut_(longest_cut_at(node)),
      work_before_(node.effort().plugin),
      work_limit_(work_limit) {}

bool Round::is_over() { return is_stopped() || work() >= work_limit_; }

bool Round::is_stopped() {
  if (const std::int64_t spent = work(); spent >= next_stop_check_ && !is_stopped_) {
    next_stop_check_ = spent + work_between_stop_checks;
    is_stopped_ = node_.should_stop();
  }
  return is_stopped_;
}

bool Round::offer(Inequality& cut) {
  charge(work_per_cleaned_term * std::ssize(cut.terms));
  if (!clean(cut, domains_) || std::ssize(cut.terms) > longest_cut_) return false;
  const double depth = efficacy(cut, x_);
  if (!(depth >= least_efficacy)) return false;
  found_.push_back({{.terms = cut.terms, .upper = cut.rhs}, depth / std::sqrt(cut.terms.size() + cost_of_a_row)});
  return true;
}

std::vector<Row> Round::best_cuts(int count) {
  std::ranges::stable_sort(found_, std::greater{}, &Found::merit);
  std::vector<Row> rows;
  const Problem& problem = node_.problem();
  double room = nonzeros_always_allowed + share_of_nonzeros * (problem.rows.nonzeros() + problem.cone_rows.nonzeros());
  for (Found& found : found_) {
    if (std::ssize(rows) == count || room < 0.0) break;
    std::ranges::sort(found.row.terms, {}, &Entry::index);
    const bool repeats = !rows.empty() && rows.back().upper == found.row.upper && rows.back().terms == found.row.terms;
    if (repeats) continue;
    room -= std::ssize(found.row.terms);
    rows.push_back(std::move(found.row));
  }
  found_.clear();
  return rows;
}

void LinearSeparator::separate(NodeView& node) {
  for (const Row& cut : find_cuts(node)) node.add_cut(cut, Scope::global);
}

std::vector<Row> LinearSeparator::find_cuts(NodeView& node) {
  if (node.depth() == 0 && node.separation_round() == 0) forget();
  const std::int64_t allowance = budget_.allowance(node);
  if (allowance == 0 || node.x().empty()) return {};
  Round round(node, allowance);
  search(round);
  std::vector<Row> cuts = round.best_cuts(
      node.depth() == 0 ? std::max<int>(most_cuts_at_root, std::ssize(node.fractional())) : most_cuts_at_node);
  budget_.record(node, !cuts.empty());
  return cuts;
}

}  // namespace conecut::cuts
