#include "cuts/polymatroid/inequalities.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/covers.hpp"

namespace conecut::cuts {
namespace {

constexpr double tie = 1e-9;  // relative; a tie goes to the longer chain, whose cut is exact at more points
// The rest is a difference where a diagonal was split off. This share of the diagonal covers its rounding error.
constexpr double cancellation = 1e-12;

}  // namespace

ChainStep::ChainStep(double weight_before, double weight)
    : rise(weight / (std::sqrt(weight_before + weight) + std::sqrt(weight_before))),
      slope(weight / std::sqrt(weight_before + weight)) {}

void NormCut::add(double factor, const presolve::ScaledColumn& term) {
  if (term.column >= 0) cut_.terms.push_back({term.column, factor * term.scale});
  add(factor * term.offset);
}

void NormCut::add(double factor, const Problem& problem, int cone_row) {
  for (const auto& [column, value] : problem.cone_rows[cone_row]) cut_.terms.push_back({column, factor * value});
  add(factor * problem.cone_offset[cone_row]);
}

Inequality NormCut::below_head(const Problem& problem, const presolve::SwitchedNorm& norm) {
  add(-1.0, problem, norm.head_row);
  double largest = 0.0;
  for (const Entry& term : cut_.terms) largest = std::max(largest, std::abs(term.value));
  normalize(cut_.terms);
  for (Entry& term : cut_.terms) term.value /= largest;
  if (largest > 0.0) cut_.rhs /= largest;
  return std::move(cut_);
}

NormAtPoint::NormAtPoint(const Problem& problem, const presolve::SwitchedNorm& norm, std::span<const double> x)
    : problem_(problem), norm_(norm), x_(x) {
  for (const presolve::SwitchedSquare& square : norm.squares) {
    signed_levels_.push_back(square.signed_level(square.is_two_sided ? square.level.at(x) : 1.0));
    levels_.push_back(signed_levels_.back().at(x));
    indicators_.push_back(square.indicator.at(x));
  }
  for (const int row : norm.other_rows) {
    other_values_.push_back(dot(problem.cone_rows[row], x) + problem.cone_offset[row]);
    rest_ += other_values_.back() * other_values_.back();
  }
  for (const auto& [column, value] : norm.split_diagonal) rest_ -= (1.0 - cancellation) * value * x[column] * x[column];
  rest_ = std::max(rest_, 0.0);
}

double NormAtPoint::head() const {
  return dot(problem_.cone_rows[norm_.head_row], x_) + problem_.cone_offset[norm_.head_row];
}

double NormAtPoint::term(int i, const ChainStep& step) const {
  return step.rise * indicators_[i] - step.slope * (indicators_[i] - levels_[i]);
}

double NormAtPoint::weight_before_chain(const Partition& partition) const {
  double sum = norm_.constant;
  for (const int i : partition.inside) sum += weight(i);
  return sum;
}

std::vector<int> NormAtPoint::outside(const Partition& partition) const {
  std::vector<int> squares(levels_.size());
  std::iota(squares.begin(), squares.end(), 0);
  for (const int i : partition.chain) squares[i] = -1;
  for (const int i : partition.inside) squares[i] = -1;
  std::erase(squares, -1);
  return squares;
}

NormAtPoint::Parts NormAtPoint::parts_of(const Partition& partition) const {
  double inner = norm_.constant;
  for (const int i : partition.inside) inner += square(i);
  double chain = std::sqrt(inner);
  double before = weight_before_chain(partition);
  for (const int i : partition.chain) {
    chain += term(i, {before, weight(i)});
    before += weight(i);
  }
  chain = std::max(chain, 0.0);
  double total = chain * chain + rest_;
  for (const int i : outside(partition)) total += square(i);
  return {std::sqrt(inner), chain, std::sqrt(total)};
}

double NormAtPoint::bound(const Partition& partition) const { return parts_of(partition).bound; }

// Each norm is replaced by its product with a unit vector, so the cut is valid whatever the point.
Inequality NormAtPoint::gradient_cut(const Partition& partition) const {
  const Parts parts = parts_of(partition);
  const double share = parts.chain / parts.bound;
  NormCut cut;
  double before = weight_before_chain(partition);
  for (const int i : partition.chain) {
    const ChainStep step(before, weight(i));
    cut.add(share * (step.rise - step.slope), norm_.squares[i].indicator);
    cut.add(share * step.slope, signed_levels_[i]);
    before += weight(i);
  }
  if (parts.inner_root > 0.0) {
    const double factor = share / parts.inner_root;
    cut.add(factor * norm_.constant);
    for (const int i : partition.inside) cut.add(factor * weight(i) * levels_[i], signed_levels_[i]);
  }
  for (const int i : outside(partition)) cut.add(weight(i) * levels_[i] / parts.bound, signed_levels_[i]);
  for (std::size_t k = 0; k < other_values_.size(); ++k)
    cut.add(other_values_[k] / parts.bound, problem_, norm_.other_rows[k]);
  for (const auto& [column, value] : norm_.split_diagonal) cut.add(-value * x_[column] / parts.bound, {column, 1.0});
  return cut.below_head(problem_, norm_);
}

std::vector<std::vector<int>> NormAtPoint::orders() const {
  const auto by_falling = [this](const auto& key) {
    std::vector<int> order(levels_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), key);
    return order;
  };
  std::vector<std::vector<int>> orders{by_falling([this](int i) { return std::pair(indicators_[i], levels_[i]); })};
  // Over binaries alone the first order gives the most violated inequality.
  if (std::ranges::all_of(norm_.squares, &presolve::SwitchedSquare::is_binary)) return orders;
  orders.push_back(by_falling([this](int i) { return weight(i) * indicators_[i]; }));
  orders.push_back(by_falling([this](int i) { return weight(i) / std::max(indicators_[i], point_tolerance); }));
  return orders;
}

/// Takes each square that adds more in the chain than it would outside.
std::vector<int> NormAtPoint::greedy_chain(const std::vector<int>& order) const {
  std::vector<int> chain;
  double before = norm_.constant;
  double value = std::sqrt(before);
  for (const int i : order) {
    const double longer = value + term(i, {before, weight(i)});
    if (longer < (1.0 - tie) * std::sqrt(value * value + square(i))) continue;
    chain.push_back(i);
    before += weight(i);
    value = longer;
  }
  return chain;
}

Partition NormAtPoint::best_partition(const std::vector<int>& order) const {
  Partition best{order, {}};
  double highest = bound(best);
  const auto consider = [&](Partition partition) {
    const double value = bound(partition);
    if (value <= (1.0 + tie) * highest) return;
    highest = value;
    best = std::move(partition);
  };
  const std::vector<int> chain = greedy_chain(order);
  consider({chain, {}});
  // Squares that are short of their indicator go inside: all of them, or those that are switched fully on.
  for (const std::vector<int>* squares : {&order, &chain}) {
    for (const double least_indicator : {point_tolerance, 1.0 - point_tolerance}) {
      Partition partition;
      for (const int i : *squares) {
        const bool is_inside = indicators_[i] >= least_indicator && levels_[i] < indicators_[i] - point_tolerance;
        (is_inside ? partition.inside : partition.chain).push_back(i);
      }
      if (!partition.inside.empty()) consider(std::move(partition));
    }
  }
  return best;
}

std::optional<Inequality> conic_cover(const Inequality& knapsack, const ColumnDomains& domains,
                                      std::span<const double> x, std::int64_t& work) {
  MixedRow row;
  row.rhs = knapsack.rhs;
  for (const auto& [column, value] : knapsack.terms) {
    if (domains.lower[column] == domains.upper[column]) {
      row.rhs -= value * domains.lower[column];
      continue;
    }
    if (!domains.is_binary(column)) return std::nullopt;
    row.integers.push_back({column, Anchor::lower, value, std::clamp(x[column], 0.0, 1.0), 1.0});
    if (value < 0.0) row.complement(row.integers.back());
  }
  if (!KnapsackCover().separate(row, work)) return std::nullopt;

  Inequality cover;
  for (Term& term : row.integers) {
    if (term.anchor == Anchor::upper) row.complement(term);
    if (term.coefficient != 0.0) cover.terms.push_back({term.quantity, term.coefficient});
  }
  cover.rhs = row.rhs;
  return cover;
}

}  // namespace conecut::cuts
