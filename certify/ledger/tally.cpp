#include "certify/ledger/tally.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::certify {

double Precise::above() const {
  double sum = high_;
  const double excess = add_to(sum, low_) + 2.0 * error_;
  if (std::isnan(excess)) return infinity;
  return excess <= 0.0 ? sum : std::nextafter(sum + excess, infinity);
}

void Tally::clear(int columns) {
  constant_ = 0.0;
  for (const int j : listed_) {
    linear_[j] = 0.0;
    is_listed_[j] = false;
  }
  listed_.clear();
  if (!products_.empty()) products_ = {};
  linear_.resize(columns);
  is_listed_.resize(columns);
}

Precise& Tally::at(int column) {
  if (!std::exchange(is_listed_[column], true)) listed_.push_back(column);
  return linear_[column];
}

void Tally::add(std::span<const Entry> terms, double constant, const Precise& factor) {
  for (const auto& [j, value] : terms) at(j).add(factor, value);
  constant_.add(factor, constant);
}

void Tally::add(const RowFact& row, double multiplier) {
  for (const auto& [j, value] : row.terms) at(j).add(multiplier, value);
  for (const auto& [i, j, value] : row.products) at(i, j).add(multiplier, value);
  constant_.add(-multiplier, multiplier > 0.0 ? row.lower : row.upper);
}

void Tally::add_product(const Affine& left, const Affine& right, double factor) {
  if (left.constant != 0.0) add(right, Precise::product(factor, left.constant));
  for (const auto& [i, first] : left.terms) {
    const Precise scaled = Precise::product(factor, first);
    for (const auto& [j, second] : right.terms) at(i, j).add(scaled, second);
    at(i).add(scaled, right.constant);
  }
}

void Tally::add_determinant(const ConeFact& cone, double factor) {
  const int heads = norm_of(cone.kind).heads;
  add_product(cone.entries[0], cone.entries[heads - 1], heads * factor);
  for (const Affine& entry : std::span(cone.entries).subspan(heads)) add_product(entry, entry, -factor);
}

std::vector<int> Tally::linearise(proof::Box box, const std::vector<bool>& integer) {
  std::vector<int> unbounded;
  if (products_.empty()) return unbounded;
  const auto is_fixed = [&](int j) { return box.lower[j] == box.upper[j]; };
  std::map<int, Precise> squares;
  for (const auto& [key, value] : std::exchange(products_, {})) {
    const auto i = static_cast<int>(key >> 32), j = static_cast<int>(key & 0xffffffff);
    if (is_fixed(i) || is_fixed(j)) {
      at(is_fixed(i) ? j : i).add(value, box.lower[is_fixed(i) ? i : j]);
    } else if (i == j) {
      squares[i].add(value, 1.0);
    } else {
      for (const int k : {i, j}) squares[k].add(value.magnitude(), 0.5);
    }
  }
  for (const auto& [j, value] : squares) {
    const double far = std::max(std::abs(box.lower[j]), std::abs(box.upper[j]));
    if (integer[j] && box.lower[j] >= 0.0 && box.upper[j] <= 1.0) {
      at(j).add(value, 1.0);
    } else if (value.above() > 0.0) {
      far < infinity ? constant_.add(Precise::product(far, far), value.above()) : unbounded.push_back(j);
    }
  }
  return unbounded;
}

Precise Tally::greatest_term(int column, proof::Box box) const {
  const Precise& coefficient = linear_[column];
  if (coefficient.is_zero()) return 0.0;
  const bool rises = coefficient.above() > 0.0, falls = coefficient.below() < 0.0;
  const double lower = box.lower[column], upper = box.upper[column];
  if ((rises && upper == infinity) || (falls && lower == -infinity)) return infinity;
  if (rises && falls) return Precise::product(coefficient.magnitude(), std::max(std::abs(lower), std::abs(upper)));
  Precise term;
  if (rises || falls) term.add(coefficient, rises ? upper : lower);
  return term;
}

Maximum Tally::maximum(proof::Box box) const {
  Maximum most{constant_, {}};
  for (const int j : listed_) {
    if (const Precise term = greatest_term(j, box); term.value() != infinity) {
      most.finite_part.add(term, 1.0);
    } else {
      const bool lacks_upper = linear_[j].above() > 0.0 && box.upper[j] == infinity;
      most.unbounded.push_back({j, lacks_upper ? Side::upper : Side::lower, 0.0});
    }
  }
  return most;
}

BoundChange Tally::implied_bound(int column, const Maximum& most, proof::Box box) const {
  const Precise& coefficient = linear_[column];
  const double sign = coefficient.above() < 0.0 ? 1.0 : -1.0;
  BoundChange bound{column, sign > 0.0 ? Side::upper : Side::lower, sign * infinity};
  const Precise own = greatest_term(column, box);
  const bool is_unbounded = own.value() == infinity;
  if ((sign < 0.0 && coefficient.below() <= 0.0) || most.unbounded.size() > (is_unbounded ? 1U : 0U)) return bound;
  Precise rest = most.finite_part;
  if (!is_unbounded) rest.add(own, -1.0);
  double value = -rest.above() / coefficient.value() + 0.0;
  for (const double margin : {0.0, 1e-15, 1e-12}) {
    value += sign * margin * std::abs(value);
    Precise at_bound = rest;
    at_bound.add(coefficient, value);
    if (at_bound.above() <= 0.0) return {column, bound.side, value};
  }
  return bound;
}

}  // namespace conecut::certify
