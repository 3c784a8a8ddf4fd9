#include "cuts/perspective/tangents.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::cuts::perspective {
namespace {

constexpr double least_switch = 1e-3;  // below it, x / z is mostly noise

bool is_held_on(presolve::Switch under, const NodeView& node) {
  return under.on_at(node.lower()) > 0.0 && under.on_at(node.upper()) > 0.0;
}

}  // namespace

std::optional<Tangents> Tangents::of(const dcc::Quadric& quadric, const presolve::Switches& switches,
                                     std::int64_t& work_left) {
  auto exposed = presolve::perspective::with_diagonal(quadric, switches.is_switched(), work_left);
  if (!exposed) return std::nullopt;
  Tangents tangents;
  tangents.quadric_ = std::move(*exposed);
  for (const dcc::Square& square : tangents.quadric_.squares)
    tangents.off_values_.push_back(switches.of(square.column)[0]);
  return tangents;
}

dcc::Quadric Tangents::cut(const NodeView& node, Touch touch) const {
  const auto x = node.x();
  double spread = 0.0;
  double open = 0.0;
  for (std::size_t k = 0; k < off_values_.size(); ++k) {
    if (is_held_on(off_values_[k].under, node)) continue;
    spread += std::sqrt(quadric_.squares[k].weight) * std::abs(x[quadric_.squares[k].column] - off_values_[k].value);
    open += off_values_[k].under.on_at(x);
  }
  const double common = spread / std::max(open, least_switch);

  Affine sum{.constant = quadric_.constant};
  for (std::size_t k = 0; k < off_values_.size(); ++k) {
    const auto [column, weight, centre] = quadric_.squares[k];
    const auto [under, off] = off_values_[k];
    const double on = under.on_at(x);
    const double moved = x[column] - off;
    const bool is_own = on > least_switch && (touch == Touch::each || is_held_on(under, node));
    const bool goes_down = node.root_upper()[column] <= off || (moved < 0.0 && node.root_lower()[column] < off);
    const double point = is_own ? moved / on : (goes_down ? -common : common) / std::sqrt(weight);
    const double slope = 2.0 * weight * (point + off - centre);
    sum.terms.push_back({column, slope});
    sum.terms.push_back({under.binary, -weight * point * point * under.slope()});
    sum.constant += quadric_.squares[k].at(off) - slope * off - weight * point * point * under.off;
  }
  normalize(sum.terms);
  return {quadric_.first.plus(-1.0 / quadric_.second.constant, sum), quadric_.second, false, quadric_.rest, {}, 0.0};
}

}  // namespace conecut::cuts::perspective
