// Tries both values of binary columns, for as long as that pays. Fixes, ties together and tightens what follows, and
// notes the pairs of values that exclude each other as cliques.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "presolve/reductions/coefficients.hpp"
#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

/// What probing may spend without a find, and what each find adds, in entries visited.
constexpr std::int64_t trial_work = 40'000;
constexpr std::int64_t trial_work_per_nonzero = 4;
constexpr std::int64_t work_per_find = 10'000;

/// Implications beyond this many for each nonzero are not kept.
constexpr std::int64_t pairs_per_nonzero = 4;

/// A steeper tie would bring a big M into the other rows of a column.
constexpr double steepest_tie = 1e4;

/// A range this narrow, relative to its ends, is a point widened by the allowance for rounding.
constexpr double point_width = 1e-12;

/// column = constant + slope * binary
struct Tie {
  int column;
  int binary;
  double constant;
  double slope;
};

/// The one value that an implied range leaves a column, if so.
std::optional<double> only_value(Interval implied, Interval bounds) {
  if (is_point(implied)) return implied.lower;
  const double width = implied.upper - implied.lower;
  if (std::isinf(width) || width > point_width * std::max(1.0, std::abs(implied.lower))) return std::nullopt;
  for (const double value : {bounds.lower, bounds.upper, std::round(implied.lower)}) {
    if (implied.lower <= value && value <= implied.upper) return value;
  }
  return std::nullopt;
}

class Prober {
 public:
  Prober(WorkingProblem& working, CliqueTable& cliques, Budget& budget)
      : working_(working),
        cliques_(cliques),
        budget_(budget),
        box_(working, budget),
        nonzeros_(working.matrix().rows().nonzeros()),
        first_branch_(working.num_columns()),
        seen_in_(working.num_columns(), -1),
        is_tied_(working.num_columns()) {}

  int run() {
    const std::vector<int> binaries = candidates();
    if (binaries.empty()) return 0;
    settle_box();
    Allowance allowance(budget_, trial_work + trial_work_per_nonzero * nonzeros_);
    for (const int j : binaries) {
      if (!allowance.lasts() || working_.infeasible()) break;
      const int finds_before = finds_;
      if (!is_point(box_[j]) && !is_tied_[j]) probe_column(j);
      if (finds_ > finds_before) allowance.extend(work_per_find);
    }
    if (!working_.infeasible()) apply_finds();
    return finds_;
  }

 private:
  /// Long columns imply the most.
  std::vector<int> candidates() const {
    std::vector<int> binaries;
    for (int j = 0; j < working_.num_columns(); ++j) {
      if (working_.column(j).is_binary()) binaries.push_back(j);
    }
    std::ranges::stable_sort(binaries, std::greater{}, [this](int j) { return working_.column_entries(j).size(); });
    return binaries;
  }

  void settle_box() {
    if (!box_.propagate()) working_.declare_infeasible();
  }

  void probe_column(int j) {
    const Interval values = box_[j];
    slacks_.clear();
    common_.clear();
    for (const bool is_upper : {false, true}) {
      if (try_value(j, is_upper)) continue;
      const double other = is_upper ? values.lower : values.upper;
      box_.restrict_to(j, {other, other});
      ++finds_;
      return settle_box();
    }
    for (const Slack& slack : slacks_) finds_ += static_cast<int>(remove_slack(working_, slack));
    for (const auto& [k, hull] : common_) {
      const bool is_tighter = hull.lower > box_[k].lower || hull.upper < box_[k].upper;
      finds_ += static_cast<int>(is_tighter && working_.column(k).integer);
      box_.restrict_to(k, hull);
    }
    settle_box();
  }

  /// Returns false when the value is infeasible.
  bool try_value(int j, bool is_upper) {
    const double value = is_upper ? box_[j].upper : box_[j].lower;
    box_.begin_trial();
    box_.restrict_to(j, {value, value});
    const bool feasible = box_.propagate();
    if (feasible) {
      note_changes(j, is_upper);
      note_slack(j);
    }
    box_.end_trial();
    return feasible;
  }

  void note_changes(int j, bool is_upper) {
    const int branch = literal_of(j, is_upper);
    for (const ImpliedBox::Change& change : box_.changes()) {
      const int k = change.column;
      const int last_seen = std::exchange(seen_in_[k], branch);
      if (k == j || last_seen == branch) continue;
      if (working_.column(k).is_binary() && cliques_.size() < pairs_per_nonzero * nonzeros_) {
        cliques_.add(std::array{branch, literal_of(k, box_[k].lower == change.replaced.lower)});
      }
      if (!is_upper) {
        first_branch_[k] = box_[k];
      } else if (last_seen == literal_of(j, false)) {
        compare_branches(j, k, first_branch_[k], box_[k]);
      }
    }
  }

  void compare_branches(int j, int k, Interval down, Interval up) {
    common_.emplace_back(k, Interval{std::min(down.lower, up.lower), std::max(down.upper, up.upper)});
    const std::optional<double> low = only_value(down, working_.column(k).bounds);
    const std::optional<double> high = only_value(up, working_.column(k).bounds);
    if (!low || !high || *low == *high || is_tied_[k]) return;
    const double slope = *high - *low;
    const double constant = *low - slope * working_.column(j).bounds.lower;
    if (std::max(std::abs(slope), std::abs(constant)) > steepest_tie || std::abs(slope) < 1.0 / steepest_tie) return;
    ties_.push_back({k, j, constant, slope});
    is_tied_[k] = true;
    ++finds_;
  }

  void note_slack(int j) {
    for (const Link& link : working_.column_entries(j)) {
      const Row& row = working_.row(link.index);
      if (row.role == Role::head) {
        for (const int i : working_.members(row.cone)) budget_.spend(1 + std::ssize(working_.row_entries(i)));
      } else if (!row.is_one_sided() || !may_have_new_slack(link.index)) {
        continue;
      }
      if (const auto slack = find_slack(working_, box_, link.index, j)) slacks_.push_back(*slack);
    }
  }

  /// The tightening of coefficients has dealt with a trial that changed nothing else, and a row much longer than the
  /// list of changes keeps too many free terms.
  bool may_have_new_slack(int i) {
    constexpr std::size_t length_per_change = 8;
    const std::size_t length = working_.row_entries(i).size();
    return length <= length_per_change * (box_.changes().size() - 1) &&
           budget_.spend(std::ssize(working_.row_entries(i)));
  }

  /// Ties are applied in the order found. A binary is probed only while it is not tied, so it outlives its ties.
  void apply_finds() {
    keep_integer_bounds(working_, box_, budget_);
    for (const auto& [k, j, constant, slope] : ties_) {
      // The bounds of the tied column may have narrowed since, and they would be lost.
      const Interval allowed = shifted(working_.column(k).bounds, -constant) / slope;
      working_.tighten_bounds(j, integer_hull(allowed, working_.tolerance()));
      const Entry term{j, slope};
      working_.substitute(k, constant, {&term, 1});
    }
  }

  WorkingProblem& working_;
  CliqueTable& cliques_;
  Budget& budget_;
  ImpliedBox box_;
  std::int64_t nonzeros_;
  std::vector<Interval> first_branch_;  // by column
  std::vector<int> seen_in_;            // by column, the literal of the last trial that changed it
  std::vector<bool> is_tied_;
  std::vector<std::pair<int, Interval>> common_;  // bounds that hold in both branches
  std::vector<Slack> slacks_;
  std::vector<Tie> ties_;
  int finds_ = 0;
};

}  // namespace

void probe(Pass& pass) {
  pass.finds += Prober(pass.working, pass.cliques, pass.budget).run();
  for (int j = 0; j < pass.working.num_columns(); ++j) {
    const Column& column = pass.working.column(j);
    if (!column.removed && is_point(column.bounds)) pass.working.fix(j, column.bounds.lower);
  }
}

}  // namespace conecut::presolve
