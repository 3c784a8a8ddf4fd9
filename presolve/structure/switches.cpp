#include "presolve/structure/switches.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/logic.hpp"
#include "cones/norm_view.hpp"
#include "model/validation.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::presolve {
namespace {

constexpr double same_value = 1e-13;             // relative; a column with any real width is not pinned
constexpr double same_end = 1e-12;               // relative to the range: rounding error, and no more
constexpr int longest_chain = 3;                 // of rows
constexpr std::size_t most_forcing_columns = 4;  // of one row, which keeps the search linear

bool agree(double a, double b) {
  return std::isfinite(a - b) && std::abs(a - b) <= same_value * std::max(std::abs(a), std::abs(b));
}

class ImplicationSearch {
 public:
  explicit ImplicationSearch(const Problem& problem) : problem_(problem), wanted_(problem.num_columns()) {
    for (int i = 0; i < problem.cone_rows.size(); ++i) {
      for (const Entry& term : problem.cone_rows[i]) wanted_[term.index] = !is_binary(problem, term.index);
    }
  }

  std::vector<Implication> run(std::span<const Implication> bound_implications) && {
    for (const Implication& known : bound_implications) {
      if (wanted_[known.column]) found_.push_back(known);
    }
    for (int i = 0; i < problem_.num_rows(); ++i) {
      if (problem_.rows[i].size() == 2) continue;
      read_forcing(problem_.rows[i], 1.0, problem_.row_upper[i]);
      read_forcing(problem_.rows[i], -1.0, -problem_.row_lower[i]);
    }
    for (const Cone& cone : problem_.cones) {
      for (int k = 0; as_norm(cone.kind) && k < norm_of(cone.kind).heads; ++k) read_head(cone, cone.start + k);
      if (const auto logic = as_logic(problem_, cone); logic && logic->kind == constraints::Kind::indicator)
        read_indicator(cone);
    }
    return std::move(found_);
  }

 private:
  /// In sign * row <= side, a binary that takes all the slack holds the other columns at their bounds.
  void read_forcing(std::span<const Entry> row, double sign, double side) {
    const auto lowest = [&](Entry term) {
      return (sign * term.value > 0.0 ? problem_.lower : problem_.upper)[term.index];
    };
    double slack = side;
    for (const Entry& term : row) slack -= sign * term.value * lowest(term);
    std::vector<Switch> forcing;
    for (const auto& [column, value] : row) {
      if (is_binary(problem_, column) && agree(std::abs(value), slack))
        forcing.push_back({column, sign * value > 0.0 ? 1 : 0});
    }
    if (forcing.size() > most_forcing_columns) return;
    for (const Switch under : forcing) {
      for (const Entry& term : row) {
        if (wanted_[term.index]) found_.push_back({term.index, under, {lowest(term), lowest(term)}});
      }
    }
  }

  void read_head(const Cone& cone, int head) {
    const auto terms = problem_.cone_rows[head];
    if (terms.size() != 1 || !problem_.integer[terms[0].index]) return;
    const double offset = problem_.cone_offset[head];
    if (offset != 0.0 && offset != -terms[0].value) return;
    for (int i = cone.start + norm_of(cone.kind).heads; i < cone.start + cone.size; ++i) {
      const auto entry = problem_.cone_rows[i];
      if (entry.size() != 1 || !wanted_[entry[0].index]) continue;
      const double value = -problem_.cone_offset[i] / entry[0].value;
      found_.push_back({entry[0].index, {terms[0].index, offset == 0.0 ? 0 : 1}, {value, value}});
    }
  }

  void read_indicator(const Cone& cone) {
    const auto on = problem_.cone_rows[cone.start];
    if (on.size() != 1 || !is_binary(problem_, on[0].index)) return;
    for (const int off : {0, 1}) {
      if (problem_.cone_offset[cone.start] + off * on[0].value != 1.0) continue;
      for (int i = cone.start + 1; i < cone.start + cone.size; ++i) {
        const auto excess = problem_.cone_rows[i];
        if (excess.size() != 1 || !wanted_[excess[0].index]) continue;
        const Interval when_off = Interval{-infinity, 0.0 - problem_.cone_offset[i]} / excess[0].value;
        found_.push_back({excess[0].index, {on[0].index, off}, when_off});
      }
    }
  }

  const Problem& problem_;
  std::vector<bool> wanted_;
  std::vector<Implication> found_;
};

std::vector<Implication> merged(std::vector<Implication> found) {
  const auto key = [](const Implication& implication) { return std::pair(implication.column, implication.under); };
  std::ranges::sort(found, {}, key);
  std::vector<Implication> result;
  for (const Implication& next : found) {
    if (result.empty() || key(result.back()) != key(next)) result.push_back(next);
    result.back().when_off = intersection(result.back().when_off, next.when_off);
    result.back().when_on = intersection(result.back().when_on, next.when_on);
  }
  return result;
}

/// What rows on two continuous columns make of the sorted implications that are known for either.
std::vector<Implication> pass_on(const Problem& problem, std::span<const Implication> known) {
  std::vector<Implication> found;
  for (int i = 0; i < problem.num_rows() && !known.empty(); ++i) {
    const std::span<const Entry> row = problem.rows[i];
    if (row.size() != 2 || problem.integer[row[0].index] || problem.integer[row[1].index]) continue;
    for (const int k : {0, 1}) {
      const Entry source = row[k], target = row[1 - k];
      const auto implied = [&](Interval range) {
        const Interval term =
            source.value * intersection(range, {problem.lower[source.index], problem.upper[source.index]});
        return Interval{problem.row_lower[i] - term.upper, problem.row_upper[i] - term.lower} / target.value;
      };
      const std::span<const Implication> of_source(
          std::ranges::lower_bound(known, source.index, {}, &Implication::column),
          std::ranges::upper_bound(known, source.index, {}, &Implication::column));
      if (of_source.size() > 2 * most_forcing_columns) continue;
      for (const auto& [column, under, when_off, when_on] : of_source) {
        const Interval off = implied(when_off), on = implied(when_on);
        if (off.lower > on.lower || off.upper < on.upper) found.push_back({target.index, under, off, on});
      }
    }
  }
  return found;
}

/// Takes the indicator if its 0 pins the column. Of two equal sides, the one that its cost favours counts as full.
void try_indicator(Switch under, Interval when_off, Interval when_on, double cost, SwitchedRange& range) {
  const double low = std::min(when_off.lower, when_on.lower);
  const double high = std::max(when_off.upper, when_on.upper);
  if (!std::isfinite(high - low) || high <= low) return;
  if (range.has_indicator() && std::abs(range.full - range.off) * (range.is_two_sided ? 2.0 : 1.0) <= high - low)
    return;
  const ScaledColumn indicator{under.binary, under.slope(), static_cast<double>(under.off)};
  const double slack = same_end * (high - low);
  if (when_off.upper <= low + slack) {
    range = {low, high, indicator};
  } else if (when_off.lower >= high - slack) {
    range = {high, low, indicator};
  } else if (is_pinned(when_off)) {
    const double lead = (high - when_off.lower) - (when_off.lower - low);
    range = {when_off.lower, lead > 0.0 || (lead == 0.0 && cost <= 0.0) ? high : low, indicator, true};
  }
}

}  // namespace

Interval VariableBound::at(double value) const {
  const auto bound = [&](double side) {
    return agree(side, value * by.value) ? 0.0 : (side - value * by.value) / bounded.value;
  };
  const double one = bound(sides.lower), other = bound(sides.upper);
  return {std::min(one, other), std::max(one, other)};
}

std::vector<VariableBound> find_variable_bounds(const Problem& problem) {
  std::vector<VariableBound> found;
  for (int i = 0; i < problem.num_rows(); ++i) {
    const std::span<const Entry> row = problem.rows[i];
    if (row.size() != 2) continue;
    for (const int k : {0, 1}) {
      if (!problem.integer[row[1 - k].index] || is_binary(problem, row[k].index)) continue;
      found.push_back({row[k], row[1 - k], {problem.row_lower[i], problem.row_upper[i]}});
    }
  }
  return found;
}

bool is_pinned(Interval range) { return agree(range.lower, range.upper); }

std::vector<Implication> find_bound_implications(const Problem& problem,
                                                 std::span<const VariableBound> variable_bounds) {
  std::vector<Implication> found;
  for (const VariableBound& bound : variable_bounds) {
    for (const int off : {0, 1})
      found.push_back({bound.bounded.index, {bound.by.index, off}, bound.at(off), bound.at(1 - off)});
  }
  found = merged(std::move(found));
  for (int link = 1; link < longest_chain; ++link) {
    const std::vector<Implication> passed_on = pass_on(problem, found);
    if (passed_on.empty()) break;
    found.insert(found.end(), passed_on.begin(), passed_on.end());
    found = merged(std::move(found));
  }
  return found;
}

std::vector<Implication> find_implications(const Problem& problem, std::span<const Implication> bound_implications) {
  return merged(ImplicationSearch(problem).run(bound_implications));
}

Switches::Switches(const Structure& structure, std::span<const double> lower, std::span<const double> upper) {
  const Problem& problem = structure.problem();
  if (problem.cones.empty() || problem.num_integers() == 0) return;
  for (const auto& [column, under, when_off, when_on] : structure.implications()) {
    if (problem.integer[column] || lower[under.binary] != 0.0 || upper[under.binary] != 1.0) continue;
    const auto [low, high] = intersection({lower[column], upper[column]}, when_off);
    if (!agree(low, high)) continue;
    off_values_.resize(problem.num_columns());
    off_values_[column].push_back({under, low});
    is_switched_.resize(problem.num_columns());
    is_switched_[column] = true;
  }
}

std::vector<SwitchedRange> switched_ranges(const Structure& structure, std::span<const double> lower,
                                           std::span<const double> upper) {
  const Problem& problem = structure.problem();
  const auto is_free_binary = [&](int j) { return problem.integer[j] && lower[j] == 0.0 && upper[j] == 1.0; };
  std::vector<SwitchedRange> ranges(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) {
    ranges[j] = {.off = lower[j], .full = upper[j]};
    if (std::abs(upper[j]) < std::abs(lower[j])) std::swap(ranges[j].off, ranges[j].full);
    if (is_free_binary(j)) ranges[j].indicator = {j, 1.0, 0.0};
  }
  for (const auto& [column, under, when_off, when_on] : structure.implications()) {
    if (!is_free_binary(under.binary) || is_free_binary(column)) continue;
    const Interval bounds{lower[column], upper[column]};
    try_indicator(under, intersection(when_off, bounds), intersection(when_on, bounds), problem.cost[column],
                  ranges[column]);
  }
  return ranges;
}

}  // namespace conecut::presolve
