#include "presolve/structure/perspective/switches.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::presolve::perspective {
namespace {

constexpr double rounding = 1e-13;               // relative; a column with any real room is not pinned
constexpr std::size_t most_forcing_columns = 4;  // of one row, which keeps the search linear

bool agree(double a, double b) {
  return std::isfinite(a - b) && std::abs(a - b) <= rounding * std::max(std::abs(a), std::abs(b));
}

/// Bounds on a column that hold while a switch is off.
struct Confinement {
  int column;
  Switch under;
  double lower;
  double upper;
};

class ConfinementSearch {
 public:
  ConfinementSearch(const Problem& problem, std::span<const double> lower, std::span<const double> upper)
      : problem_(problem), lower_(lower), upper_(upper), wanted_(problem.num_columns()) {
    for (int i = 0; i < problem.cone_rows.size(); ++i) {
      for (const Entry& term : problem.cone_rows[i]) wanted_[term.index] = !problem.integer[term.index];
    }
  }

  std::vector<Confinement> run() && {
    for (int i = 0; i < problem_.num_rows(); ++i) {
      const auto row = problem_.rows[i];
      if (row.size() == 2) {
        read_pair(i, row[0], row[1]);
        read_pair(i, row[1], row[0]);
      } else {
        read_forcing(row, 1.0, problem_.row_upper[i]);
        read_forcing(row, -1.0, -problem_.row_lower[i]);
      }
    }
    for (const Cone& cone : problem_.cones) {
      read_head(cone, cone.start);
      if (norm_of(cone.kind).is_rotated()) read_head(cone, cone.start + 1);
    }
    return std::move(found_);
  }

 private:
  bool is_binary(int j) const { return problem_.integer[j] && lower_[j] == 0.0 && upper_[j] == 1.0; }

  void read_pair(int row, Entry x, Entry z) {
    if (!wanted_[x.index] || !is_binary(z.index)) return;
    for (const int off : {0, 1}) {
      const auto bound = [&](double side) {
        return agree(side, off * z.value) ? 0.0 : (side - off * z.value) / x.value;
      };
      const double one = bound(problem_.row_lower[row]);
      const double other = bound(problem_.row_upper[row]);
      found_.push_back({x.index, {z.index, off}, std::min(one, other), std::max(one, other)});
    }
  }

  /// In sign * row <= side, a binary that takes all the slack holds the other columns at their bounds.
  void read_forcing(std::span<const Entry> row, double sign, double side) {
    const auto lowest = [&](Entry term) { return sign * term.value > 0.0 ? lower_[term.index] : upper_[term.index]; };
    double slack = side;
    for (const Entry& term : row) slack -= sign * term.value * lowest(term);
    std::vector<Switch> forcing;
    for (const auto& [column, value] : row) {
      if (is_binary(column) && agree(std::abs(value), slack)) forcing.push_back({column, sign * value > 0.0 ? 1 : 0});
    }
    if (forcing.size() > most_forcing_columns) return;
    for (const Switch under : forcing) {
      for (const Entry& term : row) {
        if (wanted_[term.index]) found_.push_back({term.index, under, lowest(term), lowest(term)});
      }
    }
  }

  void read_head(const Cone& cone, int head) {
    const auto terms = problem_.cone_rows[head];
    if (terms.size() != 1 || !is_binary(terms[0].index)) return;
    const double offset = problem_.cone_offset[head];
    if (offset != 0.0 && offset != -terms[0].value) return;
    for (int i = cone.start + (norm_of(cone.kind).heads); i < cone.start + cone.size; ++i) {
      const auto entry = problem_.cone_rows[i];
      if (entry.size() != 1 || !wanted_[entry[0].index]) continue;
      const double value = -problem_.cone_offset[i] / entry[0].value;
      found_.push_back({entry[0].index, {terms[0].index, offset == 0.0 ? 0 : 1}, value, value});
    }
  }

  const Problem& problem_;
  std::span<const double> lower_;
  std::span<const double> upper_;
  std::vector<bool> wanted_;
  std::vector<Confinement> found_;
};

}  // namespace

Switches::Switches(const Problem& problem, std::span<const double> lower, std::span<const double> upper) {
  if (problem.cones.empty() || problem.num_integers() == 0) return;
  std::vector<Confinement> found = ConfinementSearch(problem, lower, upper).run();
  const auto key = [](const Confinement& confinement) { return std::pair(confinement.column, confinement.under); };
  std::ranges::sort(found, {}, key);
  for (auto next = found.begin(); next != found.end();) {
    const auto [column, under] = key(*next);
    double low = lower[column];
    double high = upper[column];
    for (; next != found.end() && key(*next) == std::pair(column, under); ++next) {
      low = std::max(low, next->lower);
      high = std::min(high, next->upper);
    }
    if (!agree(low, high)) continue;
    rests_.resize(problem.num_columns());
    rests_[column].push_back({under, low});
    is_switched_.resize(problem.num_columns());
    is_switched_[column] = true;
  }
}

}  // namespace conecut::presolve::perspective
