#include "model/power/recognition.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "cones/p_norm.hpp"
#include "model/interval.hpp"

namespace conecut::power {
namespace {

/// A power cone whose head `r` is a column that only one row bounds.
struct Summand {
  int cone = 0;
  int r = 0;  // 0 or 1
};

/// The factor for which form = factor * unit.
std::optional<double> ratio_of(const Affine& form, const Affine& unit) {
  const double lead = unit.terms.empty() ? unit.constant : unit.terms[0].value;
  if (lead == 0.0 || form.terms.size() != unit.terms.size()) return std::nullopt;
  const double factor = (form.terms.empty() ? form.constant : form.terms[0].value) / lead;
  const Affine rest = form.plus(-factor, unit);
  const bool is_multiple = rest.terms.empty() && std::abs(rest.constant) <= 1e-14 * std::abs(form.constant);
  return is_multiple ? std::optional(factor) : std::nullopt;
}

class Recogniser {
 public:
  Recogniser(const Problem& problem, const Extensions& extensions, bool may_absorb)
      : problem_(problem), extensions_(extensions), lower_(problem.lower) {
    found_.is_absorbed_row.resize(problem.num_rows());
    for (int j = 0; j < problem.num_columns(); ++j)
      uses_.push_back({!may_absorb || problem.integer[j] || problem.cost[j] != 0.0});
    for (int i = 0; i < problem.cone_rows.size(); ++i) {
      for (const Entry& term : problem.cone_rows[i]) uses_[term.index].elsewhere = true;
    }
    for (int i = 0; i < problem.num_rows(); ++i) {
      if (!take_as_bound(i)) count_row(i, 1);
    }
    for (const PowerCone& cone : extensions.power_cones) power_entries_.push_back(entries_of(cone.rows, cone.offset));
    for (const NormCone& cone : extensions.norms) {
      std::vector<Affine> entries = entries_of(cone.rows, cone.offset);
      Affine head = std::move(entries.front());
      entries.erase(entries.begin());
      found_.norms.push_back({cone.p, std::move(head), std::move(entries)});
    }
  }

  Recognition run() && {
    join_power_cones();
    for (OrderCone& norm : found_.norms) {
      for (Affine& entry : norm.entries) {
        while (expand_name(entry, problem_.num_columns())) continue;
        norm.one_sided.push_back(expand_positive_part(entry));
      }
    }
    return std::move(found_);
  }

 private:
  struct Uses {
    bool elsewhere = false;
    int entries = 0;
    int rows = 0;
    std::int64_t row_sum = 0;  // the index of the row, when there is one
  };

  std::vector<Affine> entries_of(const SparseRows& rows, std::span<const double> offset) {
    std::vector<Affine> entries;
    for (int i = 0; i < rows.size(); ++i) {
      entries.push_back({{rows[i].begin(), rows[i].end()}, offset[i]});
      count_entry(entries.back(), 1);
    }
    return entries;
  }

  /// Such a row still holds once its column has been absorbed, and fixed at zero.
  bool take_as_bound(int row) {
    if (problem_.rows[row].size() != 1) return false;
    const auto [j, value] = problem_.rows[row][0];
    const Interval bounds = Interval{problem_.row_lower[row], problem_.row_upper[row]} / value;
    if (bounds.lower > 0.0 || bounds.upper < infinity) return false;
    lower_[j] = std::max(lower_[j], bounds.lower);
    return true;
  }

  void count_entry(const Affine& entry, int change) {
    for (const Entry& term : entry.terms) uses_[term.index].entries += change;
  }

  void count_row(int row, int change) {
    for (const Entry& term : problem_.rows[row]) {
      uses_[term.index].rows += change;
      uses_[term.index].row_sum += std::int64_t{change} * row;
    }
    found_.is_absorbed_row[row] = change < 0;
  }

  /// For an entry that is a multiple of a column which is otherwise in one row alone, and has no upper bound: that row.
  std::optional<int> only_row(const Affine& entry) const {
    if (entry.terms.size() != 1 || entry.constant != 0.0) return std::nullopt;
    const int j = entry.terms[0].index;
    const Uses& uses = uses_[j];
    if (uses.elsewhere || uses.entries != 1 || uses.rows != 1) return std::nullopt;
    if (lower_[j] > 0.0 || problem_.upper[j] < infinity) return std::nullopt;
    return static_cast<int>(uses.row_sum);
  }

  double coefficient(int row, int column) const {
    return std::ranges::lower_bound(problem_.rows[row], column, {}, &Entry::index)->value;
  }

  /// Replaces the entry's column by its value where the row is at `side`, but no less than `floor`.
  void substitute(Affine& entry, int row, double side, double floor) {
    const auto [column, factor] = entry.terms[0];
    const double pivot = coefficient(row, column);
    Affine value{{}, side / pivot};
    value.terms.reserve(problem_.rows[row].size());
    for (const auto& [j, a] : problem_.rows[row]) {
      if (j != column) value.terms.push_back({j, -a / pivot});
    }
    entry = value.times(floor == 0.0 ? std::abs(factor) : factor);
    count_row(row, -1);
    count_entry(entry, 1);
    found_.columns.push_back(column);
    found_.recoveries.emplace_back(
        [j = column, value = std::move(value), floor](std::span<double> x) { x[j] = std::max(value.at(x), floor); });
  }

  bool expand_name(Affine& entry, int longest_row) {
    const auto row = only_row(entry);
    if (!row || problem_.row_lower[*row] != problem_.row_upper[*row]) return false;
    if (lower_[entry.terms[0].index] > -infinity || std::ssize(problem_.rows[*row]) > longest_row) return false;
    substitute(entry, *row, problem_.row_lower[*row], -infinity);
    return true;
  }

  // The least |w| with w >= form is the positive part of the form.
  bool expand_positive_part(Affine& entry) {
    const auto row = only_row(entry);
    if (!row) return false;
    const bool rises = coefficient(*row, entry.terms[0].index) > 0.0;
    const double side = rises ? problem_.row_lower[*row] : problem_.row_upper[*row];
    if (std::isinf(side) || std::isfinite(rises ? problem_.row_upper[*row] : problem_.row_lower[*row])) return false;
    substitute(entry, *row, side, 0.0);
    return true;
  }

  /// All or none: cones that stay are reformulated as written, so their columns must stay too.
  void join_power_cones() {
    if (power_entries_.empty()) return;
    const auto before = std::tuple(uses_, found_);
    std::map<int, std::vector<Summand>> by_row;
    for (int k = 0; k < std::ssize(power_entries_); ++k) {
      for (Affine& entry : power_entries_[k]) {
        while (expand_name(entry, 2)) continue;
      }
    }
    for (int k = 0; k < std::ssize(power_entries_); ++k) {
      if (power_entries_[k].size() != 3 || extensions_.power_cones[k].weights.size() != 2) continue;
      for (const int r : {0, 1}) {
        if (const auto row = only_row(power_entries_[k][r])) by_row[*row].push_back({k, r});
      }
    }
    std::vector<bool> is_joined(power_entries_.size());
    for (const auto& [row, summands] : by_row) {
      if (std::ranges::any_of(
              summands, [&](int k) -> bool { return is_joined[k]; }, &Summand::cone))
        continue;
      if (!join(row, summands)) continue;
      for (const Summand& summand : summands) is_joined[summand.cone] = true;
    }
    if (std::ranges::find(is_joined, false) == is_joined.end()) return;
    std::tie(uses_, found_) = before;
    found_.has_power_cones = true;
  }

  double order_of(const Summand& summand) const {
    const std::vector<double>& weights = extensions_.power_cones[summand.cone].weights;
    return (weights[0] + weights[1]) / weights[summand.r];
  }

  // (c_j r_j)^(1/p) t^(1 - 1/p) >= |w_j| and sum a_j r_j <= b t  say that  t^p >= sum a_j / (b c_j) |w_j|^p.
  bool join(int row, std::span<const Summand> summands) {
    OrderCone norm{order_of(summands[0]), power_entries_[summands[0].cone][1 - summands[0].r]};
    const auto term_of = [this](const Summand& summand) { return power_entries_[summand.cone][summand.r].terms[0]; };
    const double sign = coefficient(row, term_of(summands[0]).index) > 0.0 ? 1.0 : -1.0;
    const double side = sign > 0.0 ? problem_.row_upper[row] : problem_.row_lower[row];
    if (std::isinf(side)) return false;

    Affine room = Affine{{problem_.rows[row].begin(), problem_.rows[row].end()}, -side}.times(-sign);
    std::vector<Entry> sum;
    for (const Summand& summand : summands) {
      const auto [r, c] = term_of(summand);
      sum.push_back({r, sign * coefficient(row, r)});
      const Affine& t = power_entries_[summand.cone][1 - summand.r];
      const bool matches =
          order_of(summand) == norm.p && t.terms == norm.head.terms && t.constant == norm.head.constant;
      if (!matches || c <= 0.0 || sum.back().value <= 0.0) return false;
    }
    room.terms.insert(room.terms.end(), sum.begin(), sum.end());
    normalize(room.terms);
    const double b = ratio_of(room, norm.head).value_or(0.0);
    if (b <= 0.0) return false;

    for (std::size_t k = 0; k < summands.size(); ++k) {
      const double weight = std::pow(sum[k].value / (b * term_of(summands[k]).value), 1.0 / norm.p);
      norm.entries.push_back(power_entries_[summands[k].cone][2].times(weight));
      found_.columns.push_back(sum[k].index);
    }
    count_row(row, -1);
    found_.recoveries.emplace_back([sum, room, entries = norm.entries, p = norm.p](std::span<double> x) {
      std::vector<double> values(entries.size());
      std::ranges::transform(entries, values.begin(), [x](const Affine& entry) { return entry.at(x); });
      const double largest = p_norm(values, infinity);
      double total = 0.0;
      for (double& value : values) total += value = largest > 0.0 ? std::pow(std::abs(value) / largest, p) : 1.0;
      for (std::size_t k = 0; k < sum.size(); ++k) {
        x[sum[k].index] = values[k] / total * std::max(room.at(x), 0.0) / sum[k].value;
      }
    });
    found_.norms.push_back(std::move(norm));
    return true;
  }

  const Problem& problem_;
  const Extensions& extensions_;
  std::vector<double> lower_;  // with the rows that are bounds
  std::vector<Uses> uses_;
  std::vector<std::vector<Affine>> power_entries_;
  Recognition found_;
};

}  // namespace

Recognition recognise(const Problem& problem, const Extensions& extensions, bool may_absorb) {
  return Recogniser(problem, extensions, may_absorb).run();
}

}  // namespace conecut::power
