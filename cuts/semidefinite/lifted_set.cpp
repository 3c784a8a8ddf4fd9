#include "cuts/semidefinite/lifted_set.hpp"

namespace conecut::cuts::semidefinite {

LiftedSet::LiftedSet(const Problem& relaxation, std::span<const int> columns, std::span<const int> binaries)
    : relaxation_(relaxation), binaries_(binaries.begin(), binaries.end()), plain_(relaxation.num_columns(), none) {
  for (const int column : columns) {
    plain_[column] = constraints_.add_column(0.0, -infinity, infinity);
    monomials_.push_back({column, none});
  }
  add_products();
  for (int i = 0; i < relaxation.num_rows(); ++i) {
    lift_row(relaxation.rows[i], relaxation.row_lower[i], relaxation.row_upper[i]);
  }
  for (const int j : columns) lift_row(std::array{Entry{j, 1.0}}, relaxation.lower[j], relaxation.upper[j]);
  for (const Cone& cone : relaxation.cones) lift_cone(cone);
  add_moments();
}

// The square of a binary is itself, and the product of two has one column for both orders.
void LiftedSet::add_products() {
  products_.assign(binaries_.size(), std::vector<int>(monomials_.size(), none));
  for (int k = 0; k < std::ssize(binaries_); ++k) {
    const int own = plain_[binaries_[k]];
    products_[k][own] = own;
    for (int earlier = 0; earlier < k; ++earlier) products_[k][plain_[binaries_[earlier]]] = products_[earlier][own];
    for (int j = 0; j < std::ssize(products_[k]); ++j) {
      if (products_[k][j] != none) continue;
      products_[k][j] = constraints_.add_column(0.0, -infinity, infinity);
      monomials_.push_back({monomials_[j].column, binaries_[k]});
    }
    factors_.push_back({k, 0.0, 1.0});
    factors_.push_back({k, 1.0, -1.0});
  }
}

Affine LiftedSet::times(Factor factor, std::span<const Entry> terms, double offset) const {
  Affine result;
  for (const auto& [column, value] : terms) {
    if (plain_[column] == none) {
      offset += value * relaxation_.lower[column];
      continue;
    }
    result.terms.push_back({plain_[column], factor.constant * value});
    result.terms.push_back({products_[factor.place][plain_[column]], factor.slope * value});
  }
  result.terms.push_back({plain_[binaries_[factor.place]], factor.slope * offset});
  result.constant = factor.constant * offset;
  normalize(result.terms);
  return result;
}

void LiftedSet::lift_row(std::span<const Entry> terms, double lower, double upper) {
  const auto require = [this](const Affine& value, bool is_zero) {
    if (!value.terms.empty()) constraints_.add_row(value.terms, -value.constant, is_zero ? -value.constant : infinity);
  };
  for (const auto [place, constant, slope] : factors_) {
    if (lower == upper) {
      // An equality times 1 - y follows from the first of them and those times y.
      if (place == 0 || slope > 0.0) require(times({place, constant, slope}, terms, -lower), true);
      continue;
    }
    if (lower > -infinity) require(times({place, constant, slope}, terms, -lower), false);
    if (upper < infinity) require(times({place, -constant, -slope}, terms, -upper), false);
  }
}

void LiftedSet::lift_cone(const Cone& cone) {
  for (const Factor factor : factors_) {
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      const Affine entry = times(factor, relaxation_.cone_rows[i], relaxation_.cone_offset[i]);
      constraints_.add_cone_row(entry.terms, entry.constant);
    }
    constraints_.finish_cone(cone.kind);
  }
}

void LiftedSet::add_moments() {
  moments_.order = static_cast<int>(binaries_.size()) + 1;
  moments_.add_entry({}, 1.0);
  for (int i = 0; i < std::ssize(binaries_); ++i) {
    moments_.add_entry(std::array{Entry{product(i, i), 1.0}}, 0.0);
    for (int j = 0; j <= i; ++j) moments_.add_entry(std::array{Entry{product(i, j), 1.0}}, 0.0);
  }
}

}  // namespace conecut::cuts::semidefinite
