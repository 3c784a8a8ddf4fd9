#include "presolve/structure/quadric.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::presolve {
namespace {

bool is_on_one_integer(const Affine& form, const Problem& problem) {
  return form.terms.size() == 1 && problem.integer[form.terms[0].index];
}

/// h^2 - w^2 = (h + w)(h - w) shows a paraboloid or a hyperbola when a factor loses its continuous columns.
void factor_head(Quadric& quadric, std::vector<Affine>& tail, const Problem& problem) {
  const Affine head = quadric.first;
  if (head.is_constant() || is_on_one_integer(head, problem)) return;
  for (auto entry = tail.begin(); entry != tail.end(); ++entry) {
    if (entry->is_constant() || entry->terms.size() + 1 < head.terms.size()) continue;
    for (const double sign : {1.0, -1.0}) {
      Affine factor = head.plus(-sign, *entry);
      if (!factor.is_constant() && !is_on_one_integer(factor, problem)) continue;
      quadric.first = head.plus(sign, *entry);
      quadric.second = std::move(factor);
      quadric.is_norm = false;
      tail.erase(entry);
      return;
    }
  }
}

void merge_squares(Quadric& quadric, std::vector<Square> squares) {
  std::ranges::stable_sort(squares, {}, &Square::column);
  for (const Square& square : squares) {
    if (quadric.squares.empty() || quadric.squares.back().column != square.column) {
      quadric.squares.push_back(square);
      continue;
    }
    Square& sum = quadric.squares.back();
    const double share = square.weight / (sum.weight + square.weight);
    quadric.constant += share * sum.at(square.centre);
    sum.centre += share * (square.centre - sum.centre);
    sum.weight += square.weight;
  }
}

}  // namespace

Affine Square::root() const { return Affine{{{column, 1.0}}, -centre}.times(std::sqrt(weight)); }

const Square* Quadric::square_of(int column) const {
  const auto found = std::ranges::lower_bound(squares, column, {}, &Square::column);
  return found != squares.end() && found->column == column ? &*found : nullptr;
}

Quadric quadric_of(const Problem& problem, const Cone& cone) {
  const auto entry = [&](int i) { return Affine::of_cone_row(problem, cone.start + i); };
  Quadric quadric;
  quadric.is_norm = !norm_of(cone.kind).is_rotated();
  quadric.first = entry(0);
  quadric.second = quadric.is_norm ? entry(0) : entry(1).times(2.0);
  std::vector<Affine> tail;
  for (int i = quadric.is_norm ? 1 : 2; i < cone.size; ++i) tail.push_back(entry(i));
  if (quadric.is_norm) factor_head(quadric, tail, problem);
  if (quadric.first.is_constant()) std::swap(quadric.first, quadric.second);

  std::vector<Square> squares;
  for (Affine& form : tail) {
    if (form.is_constant()) {
      quadric.constant += form.constant * form.constant;
    } else if (is_on_one_integer(form, problem)) {
      const auto [column, value] = form.terms[0];
      squares.push_back({column, value * value, -form.constant / value});
    } else {
      quadric.rest.push_back(std::move(form));
    }
  }
  merge_squares(quadric, std::move(squares));
  return quadric;
}

void Gram::add_square(std::span<const double> form) {
  for (std::size_t i = 0; i < order; ++i) {
    if (form[i] == 0.0) continue;
    for (std::size_t j = 0; j < order; ++j) values[i * order + j] += form[i] * form[j];
  }
}

std::vector<int> columns_of(std::span<const Affine> forms) {
  std::vector<int> columns;
  for (const Affine& form : forms) {
    for (const Entry& term : form.terms) columns.push_back(term.index);
  }
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  return columns;
}

ConeBlock cone_of(NormView norm, std::span<const Affine> entries, int replaces_cone) {
  ConeBlock cone{norm.kind(), {}, {}, replaces_cone};
  for (const auto& [terms, constant] : entries) {
    cone.rows.append(terms);
    cone.offset.push_back(constant);
  }
  return cone;
}

Affine secant(int column, double floor, double at_floor, double at_ceiling) {
  const double slope = at_ceiling - at_floor;
  constexpr double negligible_share = 1e-14;
  if (std::abs(slope) <= negligible_share * std::abs(at_floor)) return {.constant = at_floor};
  return {{{column, slope}}, at_floor - slope * floor};
}

}  // namespace conecut::presolve
