#include "cuts/dcc/source.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::cuts::dcc {
namespace {

constexpr std::int64_t work_for_factors = 100'000'000;  // enough for a dense cone on 290 columns
constexpr std::int64_t work_per_entry = 20;
constexpr double least_fraction = 1e-4;

/// Whether the two sides of the split are the column's only values.
bool is_whole_range(const NodeView& node, Split split) {
  return node.root_lower()[split.column] >= split.floor && node.root_upper()[split.column] <= split.floor + 1.0;
}

bool mixes_integers(const Quadric& quadric, const Problem& problem) {
  return std::ranges::any_of(quadric.rest, [&](const Affine& form) {
    return std::ranges::any_of(form.terms, [&](const Entry& term) { return problem.integer[term.index]; });
  });
}

/// A cone whose apex is integral is the hull of each of its splits.
bool has_integral_apex(const Quadric& quadric) {
  return !quadric.has_constant_head() && quadric.constant == 0.0 &&
         std::ranges::all_of(quadric.rest, [](const Affine& form) { return form.constant == 0.0; }) &&
         std::ranges::all_of(quadric.squares, [](const Square& s) { return s.centre == std::rint(s.centre); });
}

}  // namespace

std::int64_t work_to_copy(const Quadric& quadric) {
  std::int64_t terms = 0;
  for (const Affine& form : quadric.rest) terms += std::ssize(form.terms);
  return 4 * terms + work_per_entry * (std::ssize(quadric.rest) + std::ssize(quadric.squares) + 2);
}

Source::Source(int cone, Quadric quadric, std::optional<HiddenSquares> hidden)
    : cone_(cone), quadric_(std::move(quadric)), hidden_(std::move(hidden)) {
  if (hidden_) exposed_ = hidden_->expose_all();
}

int Source::head_column(const Problem& problem) const {
  if (quadric_.first.terms.size() != 1) return -1;
  const int column = quadric_.first.terms[0].index;
  return problem.integer[column] && quadric_.second.depends_only_on(column) ? column : -1;
}

std::optional<ConicCut> Source::cut_on(int column, NodeView& node) const {
  const std::optional<Quadric> exposed = hidden_ ? hidden_->expose(column) : std::nullopt;
  const Quadric& quadric = exposed ? *exposed : quadric_;
  const bool has_square = quadric.square_of(column) != nullptr;
  if (!has_square && column != head_column(node.problem())) return std::nullopt;
  node.charge(work_to_copy(quadric) + (exposed ? hidden_->work() : 0));

  const Split split = split_at(node, column);
  std::optional<Quadric> cut = slice_cut(quadric, split);
  if (!cut && has_square) cut = square_cut(quadric, {&split, 1});
  if (!cut) return std::nullopt;
  return ConicCut{std::move(*cut), is_whole_range(node, split) ? cone_ : -1};
}

std::optional<ConicCut> Source::joint_cut(NodeView& node) const {
  const Quadric& quadric = exposed_ ? *exposed_ : quadric_;
  node.charge(work_to_copy(quadric));
  std::vector<Split> splits;
  for (const Square& square : quadric.squares) {
    // Inside its range, a column at an integer gains nothing from a secant, and would lose its curvature.
    const int j = square.column;
    const double value = node.x()[j];
    const bool at_end = value < node.root_lower()[j] + 1.0 || value > node.root_upper()[j] - 1.0;
    if (at_end || std::abs(value - std::rint(value)) > least_fraction) splits.push_back(split_at(node, j));
  }
  std::optional<Quadric> cut = square_cut(quadric, splits);
  if (!cut) return std::nullopt;
  const bool replaces = std::ranges::all_of(splits, [&](Split split) { return is_whole_range(node, split); });
  return ConicCut{std::move(*cut), replaces ? cone_ : -1};
}

Sources find_sources(NodeView& node) {
  const Problem& problem = node.problem();
  Sources sources;
  std::int64_t work_left = work_for_factors;
  for (int k = 0; k < problem.num_cones() && !node.should_stop(); ++k) {
    const Cone& cone = problem.cones[k];
    bool has_integer = false;
    for (int i = cone.start; i < cone.start + cone.size && !has_integer; ++i) {
      for (const Entry& term : problem.cone_rows[i]) has_integer = has_integer || problem.integer[term.index];
    }
    if (!has_integer) continue;
    const Quadric& quadric = node.structure().quadric(k);
    if (const auto curve = Curve::of(quadric, problem)) {
      sources.curves.push_back(*curve);
      continue;
    }
    if (has_integral_apex(quadric)) continue;
    auto hidden =
        mixes_integers(quadric, problem) ? HiddenSquares::of(quadric, problem.integer, work_left) : std::nullopt;
    const bool has_squares = hidden || !quadric.squares.empty();
    Source source(k, quadric, std::move(hidden));
    if (has_squares || source.head_column(problem) >= 0) sources.cones.push_back(std::move(source));
  }
  node.charge(work_for_factors - work_left + problem.cone_rows.nonzeros());
  return sources;
}

Split split_at(const NodeView& node, int column) {
  const double floor = std::min(std::floor(node.x()[column]), node.root_upper()[column] - 1.0);
  return {column, std::ceil(std::max(floor, node.root_lower()[column]))};
}

bool add_to(NodeView& node, const ConicCut& cut, Scope scope) {
  const std::vector<Affine> facets = facets_of(cut.quadric);
  if (facets.empty()) {
    ConeBlock cone = cone_of(cut.quadric);
    cone.replaces_cone = cut.replaces_cone;
    return node.add_cut(cone, scope);
  }
  bool taken = false;
  for (const Affine& facet : facets) {
    if (!facet.is_constant() && node.add_cut(row_of(facet), scope)) taken = true;
  }
  return taken;
}

bool add_cheaply(NodeView& node, const ConicCut& cut) {
  const bool as_row = node.linear_relaxation() != nullptr && cut.quadric.has_constant_head();
  if (!as_row) return add_to(node, cut, Scope::global);
  const Affine tangent = tangent_of(cut.quadric, node.x());
  return !tangent.is_constant() && node.add_cut(row_of(tangent), Scope::global);
}

}  // namespace conecut::cuts::dcc
