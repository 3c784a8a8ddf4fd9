#include "presolve/structure/switched_norms.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "cones/norm_view.hpp"
#include "presolve/structure/diagonal_split.hpp"

namespace conecut::presolve {
namespace {

constexpr int fewest_indicators = 2;
// The inequalities are tight where whole sets of columns are full. A budget that fills one or two leaves them weak.
constexpr double least_total_level = 2.0;
constexpr double most_split_work = 1e9;        // for all cones
constexpr double least_diagonal_share = 1e-4;  // of the matrix's own diagonal entry
constexpr double vanishing_entry = 1e-12;      // relative to the entry's largest value
constexpr std::int64_t work_per_nonzero_read = 10;

class NormReader {
 public:
  NormReader(const Structure& structure, const NormSearch& search, std::int64_t& work)
      : problem_(structure.problem()),
        point_(search.point),
        ranges_(switched_ranges(structure, search.lower, search.upper)),
        place_(problem_.num_columns(), -1),
        work_(work) {}

  /// The result has no squares if the cone is of no use.
  SwitchedNorm read(const Cone& cone) {
    std::vector<int> tail(cone.size - 1);
    std::iota(tail.begin(), tail.end(), cone.start + 1);
    std::vector<int> switched = columns_of(tail);
    std::erase_if(switched, [this](int j) { return !ranges_[j].has_indicator(); });
    if (std::ssize(switched) < fewest_indicators || !is_used(switched)) return {};

    SwitchedNorm norm;
    norm.head_row = cone.start;
    for (const int row : tail) {
      if (!take_square(row, norm)) norm.other_rows.push_back(row);
    }
    // A triangular factor has a row with one entry too, and without that row the others would be singular.
    if (2 * indicators_in(norm) < std::ssize(switched)) {
      SwitchedNorm split = split_off_diagonal(cone.start, tail);
      if (indicators_in(split) > indicators_in(norm)) norm = std::move(split);
    }
    return indicators_in(norm) >= fewest_indicators ? norm : SwitchedNorm{};
  }

 private:
  static std::ptrdiff_t indicators_in(const SwitchedNorm& norm) {
    return std::ranges::count_if(norm.squares, &SwitchedSquare::has_indicator);
  }

  /// Also numbers them in place_.
  std::vector<int> columns_of(std::span<const int> rows) {
    std::vector<int> columns;
    for (const int row : rows) {
      for (const Entry& entry : problem_.cone_rows[row]) {
        int& place = place_[entry.index];
        if (place >= 0 && place < std::ssize(columns) && columns[place] == entry.index) continue;
        place = static_cast<int>(columns.size());
        columns.push_back(entry.index);
      }
    }
    return columns;
  }

  bool is_used(std::span<const int> switched) const {
    if (point_.empty()) return true;
    double total = 0.0;
    for (const int j : switched) {
      if (ranges_[j].indicator.column == j) return true;
      total += std::abs(ranges_[j].level(j).at(point_));
    }
    return total > least_total_level;
  }

  bool take_square(int row, SwitchedNorm& norm) const {
    const std::span<const Entry> entries = problem_.cone_rows[row];
    const double offset = problem_.cone_offset[row];
    if (entries.empty()) norm.constant += offset * offset;
    return entries.empty() || (entries.size() == 1 && take_square(entries[0], offset, norm));
  }

  bool take_square(Entry entry, double offset, SwitchedNorm& norm) const {
    const SwitchedRange& range = ranges_[entry.index];
    if (!std::isfinite(range.full) || !std::isfinite(range.off) || range.full == range.off) return false;
    const double off = std::abs(entry.value * range.off + offset);
    const double full = std::abs(entry.value * range.full + offset);
    if (range.indicator.column == entry.index) {
      // Any function of a binary is its lesser value, and a step up from there.
      const ScaledColumn step = full > off ? range.indicator : ScaledColumn{entry.index, -1.0, 1.0};
      norm.constant += std::min(off, full) * std::min(off, full);
      if (full != off) norm.squares.push_back({std::abs(full - off) * (full + off), step, step});
      return true;
    }
    if (off >= vanishing_entry * full) return false;
    norm.squares.push_back({full * full, range.level(entry.index), range.indicator, range.is_two_sided});
    return true;
  }

  SwitchedNorm split_off_diagonal(int head_row, std::span<const int> tail) {
    SwitchedNorm norm;
    norm.head_row = head_row;
    std::vector<int> factor;
    for (const int row : tail) {
      if (problem_.cone_offset[row] == 0.0) {
        factor.push_back(row);
      } else if (take_square(row, norm)) {
        continue;
      }
      norm.other_rows.push_back(row);
    }
    const std::vector<int> columns = columns_of(factor);
    const int order = static_cast<int>(columns.size());
    const double cost = static_cast<double>(order) * order * static_cast<double>(factor.size());
    if (order > std::ssize(factor) || split_work_ + cost > most_split_work) return {};
    split_work_ += cost;
    work_ += static_cast<std::int64_t>(cost);

    Gram gram(columns.size());
    for (const int row : factor) gram.add_square(problem_.cone_rows[row], [this](int j) { return place_[j]; });
    const std::vector<double> diagonal = large_diagonal(gram.values, order);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (diagonal[k] <= least_diagonal_share * gram(k, k)) continue;
      if (take_square({columns[k], std::sqrt(diagonal[k])}, 0.0, norm))
        norm.split_diagonal.push_back({columns[k], diagonal[k]});
    }
    return norm;
  }

  const Problem& problem_;
  std::span<const double> point_;
  std::vector<SwitchedRange> ranges_;
  std::vector<int> place_;
  std::int64_t& work_;
  double split_work_ = 0.0;
};

}  // namespace

std::vector<SwitchedNorm> find_switched_norms(const Structure& structure, const NormSearch& search,
                                              std::int64_t& work) {
  const Problem& problem = structure.problem();
  const auto may_qualify = [](const Cone& cone) {
    return as_norm(cone.kind) == plain_norm && cone.size > fewest_indicators;
  };
  if (std::ranges::none_of(problem.cones, may_qualify)) return {};
  work += work_per_nonzero_read * (problem.num_columns() + problem.num_rows() + problem.cone_rows.nonzeros());
  NormReader reader(structure, search, work);
  std::vector<SwitchedNorm> norms;
  for (const Cone& cone : problem.cones) {
    if (!may_qualify(cone)) continue;
    SwitchedNorm norm = reader.read(cone);
    if (!norm.squares.empty()) norms.push_back(std::move(norm));
  }
  return norms;
}

}  // namespace conecut::presolve
