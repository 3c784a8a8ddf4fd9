#include "cuts/dcc/perspective.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cuts/dcc/hidden_squares.hpp"

namespace conecut::cuts::dcc {
namespace {

constexpr double least_switch = 1e-3;  // below it, x / z is mostly noise

bool is_binary(const NodeView& node, int column) {
  return node.problem().integer[column] && node.root_lower()[column] >= 0.0 && node.root_upper()[column] <= 1.0;
}

std::vector<int> switches_of(const NodeView& node) {
  const Problem& problem = node.problem();
  std::vector<int> switches(problem.num_columns(), -1);
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto row = problem.rows[i];
    if (row.size() != 2) continue;
    for (const auto& [x, z] : {std::pair(row[0], row[1]), std::pair(row[1], row[0])}) {
      const double side = x.value > 0.0 ? problem.row_upper[i] : problem.row_lower[i];
      if (side == 0.0 && node.root_lower()[x.index] >= 0.0 && !problem.integer[x.index] && is_binary(node, z.index))
        switches[x.index] = z.index;
    }
  }
  for (const Cone& cone : problem.cones) {
    if (cone.size > 3) continue;
    const Quadric quadric = quadric_of(problem, cone);
    const Form& head = quadric.first;
    if (head.terms.size() != 1 || head.constant != 0.0 || !is_binary(node, head.terms[0].index)) continue;
    for (const Form& form : quadric.rest) {
      if (form.terms.size() == 1 && form.constant == 0.0) switches[form.terms[0].index] = head.terms[0].index;
    }
  }
  return switches;
}

}  // namespace

Switches::Switches(const NodeView& node) : binary(switches_of(node)), is_switched(binary.size()) {
  for (std::size_t j = 0; j < binary.size(); ++j) is_switched[j] = binary[j] >= 0;
}

std::optional<Perspective> Perspective::of(const Quadric& quadric, const Switches& switches, std::int64_t& work_left) {
  if (!quadric.has_constant_head() || quadric.second.constant <= 0.0 || quadric.rest.size() < 2) return std::nullopt;
  const auto hidden = HiddenSquares::of(quadric, switches.is_switched, work_left);
  auto exposed = hidden ? hidden->expose_all() : std::nullopt;
  if (!exposed) return std::nullopt;
  Perspective perspective;
  perspective.quadric_ = std::move(*exposed);
  for (const Square& square : perspective.quadric_.squares)
    perspective.switches_.push_back(switches.binary[square.column]);
  return perspective;
}

std::optional<Quadric> Perspective::hull_of(const Quadric& quadric, const Switches& switches) {
  if (!quadric.has_constant_head() || quadric.rest.size() != 1 || !quadric.squares.empty()) return std::nullopt;
  const Form& entry = quadric.rest[0];
  const int z = switches.binary[entry.terms[0].index];
  if (entry.terms.size() != 1 || z < 0 || quadric.first.depends_only_on(z)) return std::nullopt;
  const Form linear{entry.terms};
  Form room = quadric.first.times(quadric.second.constant).plus(-2.0 * entry.constant, linear);
  room.constant -= quadric.constant + entry.constant * entry.constant;
  return Quadric{std::move(room), Form{{{z, 1.0}}}, false, {linear}, {}, 0.0};
}

Quadric Perspective::cut(const NodeView& node, Touch touch) const {
  const auto x = node.x();
  double spread = 0.0;
  double open = 0.0;
  for (std::size_t k = 0; k < switches_.size(); ++k) {
    if (node.lower()[switches_[k]] > 0.0) continue;
    spread += std::sqrt(quadric_.squares[k].weight) * x[quadric_.squares[k].column];
    open += x[switches_[k]];
  }
  const double common = spread / std::max(open, least_switch);

  Form tangents{.constant = quadric_.constant};
  for (std::size_t k = 0; k < switches_.size(); ++k) {
    const auto [column, weight, centre] = quadric_.squares[k];
    const int z = switches_[k];
    const bool is_own = x[z] > least_switch && (touch == Touch::each || node.lower()[z] > 0.0);
    const double point = is_own ? x[column] / x[z] : common / std::sqrt(weight);
    tangents.terms.push_back({column, 2.0 * weight * (point - centre)});
    tangents.terms.push_back({z, -weight * point * point});
    tangents.constant += weight * centre * centre;
  }
  normalize(tangents.terms);
  return {
      quadric_.first.plus(-1.0 / quadric_.second.constant, tangents), quadric_.second, false, quadric_.rest, {}, 0.0};
}

}  // namespace conecut::cuts::dcc
