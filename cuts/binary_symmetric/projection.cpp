#include "cuts/binary_symmetric/projection.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"

namespace conecut::cuts::binary_symmetric {

Projection::Projection(const Problem& problem, const WeakCoupling& coupling)
    : problem_(problem), place_(problem.num_columns(), -1) {
  master_.cost_offset = problem.cost_offset;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (coupling.is_binary[j]) place_[j] = master_.add_column(problem.cost[j], 0.0, 1.0, true);
  }
  const auto is_binary = [this](const Entry& term) { return place_[term.index] >= 0; };
  for (int i = 0; i < problem.num_rows(); ++i) {
    if (!std::ranges::all_of(problem.rows[i], is_binary)) continue;
    master_.add_row(mapped(problem.rows[i]), problem.row_lower[i], problem.row_upper[i]);
  }
  continuous_cost_ = master_.add_column(1.0, -infinity, infinity);
  for (const CoupledCone& cone : coupling.cones) add_cone(cone, master_.add_column(0.0, 0.0, 1.0));
}

/// ||rest||^2 + room <= capacity - linear, in units of the radius.
void Projection::add_cone(const CoupledCone& cone, int room) {
  const double unit = 1.0 / cone.radius;
  Affine slack = Affine().add(unit * unit, cone.capacity).add(-unit * unit, cone.squares.linear());
  normalize(slack.terms);
  std::vector<Entry> terms = mapped(slack.terms);
  terms.push_back({room, -1.0});
  if (cone.squares.rest().empty()) {
    master_.add_row(terms, -slack.constant, infinity);
    return;
  }
  master_.add_cone_row({}, 0.5);
  master_.add_cone_row(terms, slack.constant);
  for (const Affine& entry : cone.squares.rest()) {
    const Affine scaled = Affine().add(unit, entry);
    master_.add_cone_row(mapped(scaled.terms), scaled.constant);
  }
  master_.finish_cone(rotated_norm.kind());
}

bool Projection::add(const Linearizations& cuts) {
  std::vector<double> continuous(problem_.num_columns());
  std::vector<Entry> terms;
  for (const auto& [column, value] : cuts.beside_rooms.terms) {
    if (place_[column] >= 0) {
      terms.push_back({place_[column], value});
    } else {
      continuous[column] = value;
    }
  }
  for (int j = 0; j < problem_.num_columns(); ++j) {
    if (place_[j] < 0 && continuous[j] != (cuts.is_feasibility_cut ? 0.0 : problem_.cost[j])) return false;
  }
  if (!cuts.is_feasibility_cut) terms.push_back({continuous_cost_, 1.0});
  for (const auto& [cone, multiplier] : cuts.multipliers) terms.push_back({continuous_cost_ + 1 + cone, multiplier});
  const auto is_finite = [](const Entry& term) { return std::isfinite(term.value); };
  if (!std::isfinite(cuts.beside_rooms.constant) || !std::ranges::all_of(terms, is_finite)) return false;
  master_.add_row(terms, -cuts.beside_rooms.constant, infinity);
  return true;
}

std::vector<double> Projection::binaries_of(std::span<const double> x) const {
  std::vector<double> columns(place_.size());
  for (std::size_t j = 0; j < place_.size(); ++j) {
    if (place_[j] >= 0) columns[j] = std::clamp(x[place_[j]], 0.0, 1.0);
  }
  return columns;
}

std::vector<Entry> Projection::mapped(std::span<const Entry> terms) const {
  std::vector<Entry> result;
  for (const auto& [column, value] : terms) result.push_back({place_[column], value});
  return result;
}

}  // namespace conecut::cuts::binary_symmetric
