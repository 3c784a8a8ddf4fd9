#include "cuts/dcc/split_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::cuts::dcc {
namespace {

constexpr double rounding_error = 1e-13;  // of the parts of a difference
constexpr double least_divisor = 1e-6;    // in steps of the column; a nearer pole makes the secant too steep
constexpr double least_slope = 1e-9;      // as a share of the heights
constexpr double least_lift = 1e-6;       // of a secant over its function, as a share of its height

/// The radius of the slice at z, or nothing if it is empty.
std::optional<double> radius_at(const Quadric& quadric, const Square* square, double z) {
  const double first = quadric.first.along(z);
  const double second = quadric.second.along(z);
  const double used = quadric.constant + (square != nullptr ? square->at(z) : 0.0);
  const double room = first * second - used;
  if (first < 0.0 || second < 0.0 || room < -rounding_error * used) return std::nullopt;
  return std::sqrt(std::max(room, 0.0));
}

void drop_squares(Quadric& quadric, std::span<const Split> splits) {
  std::vector<int> columns;
  for (const Split& split : splits) columns.push_back(split.column);
  std::ranges::sort(columns);
  std::erase_if(quadric.squares,
                [&](const Square& square) { return std::ranges::binary_search(columns, square.column); });
}

std::optional<Quadric> cylinder_cut(const Quadric& quadric, std::span<const Split> splits) {
  if (quadric.second.constant <= 0.0) return std::nullopt;
  Affine secants{.constant = quadric.constant};
  for (const auto& [column, floor] : splits) {
    const Square& square = *quadric.square_of(column);
    const Affine line = secant(column, floor, square.at(floor), square.at(floor + 1.0));
    secants.terms.insert(secants.terms.end(), line.terms.begin(), line.terms.end());
    secants.constant += line.constant;
  }
  normalize(secants.terms);
  Quadric cut = quadric;
  cut.first = quadric.first.plus(-1.0 / quadric.second.constant, secants);
  cut.is_norm = false;
  cut.constant = 0.0;
  drop_squares(cut, splits);
  return cut;
}

// Each square takes an equal part of the constant, which bends its root from a V into a hyperbola.
std::optional<Quadric> cone_cut(const Quadric& quadric, std::span<const Split> splits) {
  const double part = quadric.constant / static_cast<double>(splits.size());
  std::vector<Split> useful;
  std::vector<Affine> lines;
  for (const Split& split : splits) {
    const Square& square = *quadric.square_of(split.column);
    const auto root = [&](double z) { return std::sqrt(square.at(z) + part); };
    const Affine line = secant(split.column, split.floor, root(split.floor), root(split.floor + 1.0));
    const double middle = split.floor + 0.5;
    if (root(middle) >= (1.0 - least_lift) * line.along(middle)) continue;
    useful.push_back(split);
    lines.push_back(line);
  }
  if (useful.empty()) return std::nullopt;
  Quadric cut = quadric;
  cut.constant = part * static_cast<double>(splits.size() - useful.size());
  for (Affine& line : lines) {
    if (line.is_constant()) {
      cut.constant += line.constant * line.constant;
    } else {
      cut.rest.push_back(std::move(line));
    }
  }
  drop_squares(cut, useful);
  return cut;
}

std::vector<Affine> tail_of(const Quadric& quadric) {
  std::vector<Affine> tail = quadric.rest;
  for (const Square& square : quadric.squares) tail.push_back(square.root());
  if (quadric.constant > 0.0) tail.push_back({.constant = std::sqrt(quadric.constant)});
  return tail;
}

}  // namespace

std::optional<Curve> Curve::of(const Quadric& quadric, const Problem& problem) {
  if (!quadric.rest.empty() || quadric.squares.size() > 1) return std::nullopt;
  for (const bool swapped : {false, true}) {
    const Affine& divisor = swapped ? quadric.first : quadric.second;
    Curve curve;
    curve.bounded_ = swapped ? quadric.second : quadric.first;
    curve.constant_ = quadric.constant;
    if (!quadric.squares.empty()) {
      curve.square_ = quadric.squares[0];
    } else if (!quadric.is_norm && !divisor.is_constant() && problem.integer[divisor.terms[0].index]) {
      curve.square_.column = divisor.terms[0].index;
    } else {
      continue;
    }
    if (quadric.is_norm) return curve;
    curve.divisor_ = divisor;
    if (divisor.depends_only_on(curve.column())) return curve;
  }
  return std::nullopt;
}

std::optional<double> Curve::height(double z) const {
  const double numerator = square_.at(z) + constant_;
  if (!divisor_) return std::sqrt(numerator);
  const double step = divisor_->is_constant() ? 0.0 : std::abs(divisor_->terms[0].value);
  if (divisor_->along(z) <= least_divisor * step) return std::nullopt;
  return numerator / divisor_->along(z);
}

std::optional<Affine> Curve::cut(double floor) const {
  const auto low = height(floor);
  const auto high = height(floor + 1.0);
  if (!low || !high) return std::nullopt;
  Affine cut = bounded_.plus(-1.0, secant(column(), floor, *low, *high));
  // Where the curve meets its bound at both integers, only rounding is left of the slope.
  const auto is_noise = [&](const Entry& term) { return std::abs(term.value) <= least_slope * (*low + *high); };
  if (cut.depends_only_on(column()) && std::ranges::all_of(cut.terms, is_noise)) return std::nullopt;
  return cut;
}

std::optional<BoundChange> Curve::bound_at_pole(double z) const {
  if (!divisor_ || divisor_->is_constant() || divisor_->along(z) > 0.0) return std::nullopt;
  if (square_.at(z) + constant_ <= least_lift * (square_.weight + constant_)) return std::nullopt;
  return divisor_->terms[0].value > 0.0 ? BoundChange::at_least(column(), z + 1.0)
                                        : BoundChange::at_most(column(), z - 1.0);
}

std::optional<Quadric> slice_cut(const Quadric& quadric, Split split) {
  const auto [column, floor] = split;
  if (!quadric.first.depends_only_on(column) || !quadric.second.depends_only_on(column)) return std::nullopt;
  const Square* square = quadric.square_of(column);
  const auto low = radius_at(quadric, square, floor);
  const auto high = radius_at(quadric, square, floor + 1.0);
  const auto middle = radius_at(quadric, square, floor + 0.5);
  if (!low || !high || !middle || *low + *high >= 2.0 * (1.0 - least_lift) * *middle) return std::nullopt;
  Quadric cut = quadric;
  cut.first = cut.second = secant(column, floor, *low, *high);
  cut.is_norm = true;
  cut.constant = 0.0;
  drop_squares(cut, {&split, 1});
  return cut;
}

std::optional<Quadric> square_cut(const Quadric& quadric, std::span<const Split> splits) {
  if (splits.empty()) return std::nullopt;
  return quadric.has_constant_head() ? cylinder_cut(quadric, splits) : cone_cut(quadric, splits);
}

std::vector<Affine> facets_of(const Quadric& quadric) {
  if (quadric.rest.size() + quadric.squares.size() > 1) return {};
  const std::vector<Affine> tail = tail_of(quadric);
  if (tail.empty()) return {quadric.first, quadric.second};
  if (tail.size() > 1 || !quadric.is_norm) return {};
  return {quadric.first.plus(-1.0, tail[0]), quadric.first.plus(1.0, tail[0])};
}

ConeBlock cone_of(const Quadric& quadric) {
  std::vector<Affine> entries = tail_of(quadric);
  if (!quadric.is_norm) entries.insert(entries.begin(), quadric.second.times(0.5));
  entries.insert(entries.begin(), quadric.first);
  return presolve::cone_of(quadric.is_norm ? plain_norm : rotated_norm, entries);
}

Affine tangent_of(const Quadric& quadric, std::span<const double> x) {
  Affine tangent = quadric.first.times(quadric.second.constant);
  for (const Affine& form : tail_of(quadric)) {
    const double value = form.at(x);
    tangent = tangent.plus(-2.0 * value, form);
    tangent.constant += value * value;
  }
  return tangent;
}

Row row_of(const Affine& nonnegative) {
  double largest = 0.0;
  for (const Entry& term : nonnegative.terms) largest = std::max(largest, std::abs(term.value));
  Affine scaled = nonnegative.times(largest > 0.0 ? std::ldexp(1.0, -std::ilogb(largest)) : 1.0);
  return {std::move(scaled.terms), -scaled.constant, infinity};
}

double relative_excess(const Quadric& quadric, std::span<const double> x) {
  double left = quadric.constant;
  for (const Affine& form : quadric.rest) left += std::pow(form.at(x), 2);
  for (const Square& square : quadric.squares) left += square.at(x[square.column]);
  const double first = quadric.first.at(x);
  const double right = first * (quadric.is_norm ? std::abs(first) : quadric.second.at(x));
  return left > right ? (left - right) / std::max(left, std::abs(right)) : 0.0;
}

}  // namespace conecut::cuts::dcc
