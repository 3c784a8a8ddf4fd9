#include "presolve/structure/binary_symmetric/binary_squares.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "presolve/structure/diagonal_split.hpp"

namespace conecut::presolve::binary_symmetric {
namespace {

// The search for a diagonal is cubic in the number of binaries, and its factor is dense.
constexpr std::size_t most_sparse_binaries = 120, most_dense_binaries = 400;
// A long entry has far more products than terms, and each cone is expanded several times.
constexpr std::size_t most_expanded_binaries = 2000, most_pairs_per_binary = 1000, most_pairs_per_term = 100;
// McCormick's bound weakens with each product, while that of a shifted diagonal does not.
constexpr std::size_t few_products_per_binary = 6;
constexpr double cancelled_product = 1e-14;  // of its diagonal entries
constexpr double least_pivot = 1e-9;         // relative to its diagonal entry
constexpr double diagonal_share = 0.999;     // of the one found, so that the rest stays definite

/// Leaves the Cholesky factor in the upper triangle. Returns false unless the matrix is safely definite.
bool factor_in_place(Gram& a) {
  const std::size_t n = a.order;
  for (std::size_t i = 0; i < n; ++i) {
    const double diagonal = a(i, i);
    for (std::size_t k = 0; k < i; ++k) {
      for (std::size_t j = i; j < n; ++j) a(i, j) -= a(k, i) * a(k, j);
    }
    if (!(a(i, i) > least_pivot * std::abs(diagonal))) return false;
    const double root = std::sqrt(a(i, i));
    for (std::size_t j = i; j < n; ++j) a(i, j) /= root;
  }
  return true;
}

/// The terms of the forms, with each column's place in `columns` for its index.
SparseRows by_place(const std::vector<Affine>& forms, std::span<const int> columns) {
  SparseRows rows;
  for (const Affine& form : forms) {
    for (const auto& [column, value] : form.terms)
      rows.push(static_cast<int>(std::ranges::lower_bound(columns, column) - columns.begin()), value);
    rows.finish_row();
  }
  return rows;
}

}  // namespace

BinarySquares::BinarySquares(const std::vector<Affine>& entries, Diagonal diagonal) {
  take_single_columns(entries);
  const std::vector<int> columns = columns_of(entries);
  std::size_t terms = 0, pairs = 0;
  for (const Affine& entry : rest_) {
    terms += entry.terms.size();
    pairs += entry.terms.size() * entry.terms.size();
  }
  const bool is_dense = 8 * terms >= columns.size() * columns.size();
  const bool is_small = columns.size() <= (is_dense ? most_dense_binaries : most_sparse_binaries);
  const bool can_expand = columns.size() <= most_expanded_binaries &&
                          pairs <= std::min(most_pairs_per_binary * columns.size(), most_pairs_per_term * terms);
  if (rest_.empty() || !(is_small || can_expand)) return;

  Affine offsets;  // the sum less x'Gx
  for (const Affine& entry : entries) {
    offsets.add(2.0 * entry.constant, entry).constant -= entry.constant * entry.constant;
  }
  normalize(offsets.terms);
  const SparseRows forms = by_place(entries, columns);
  expand(forms, columns, offsets);
  // A single square needs a cone of only three entries.
  has_few_products_ =
      rest_.size() > 1 && !products_.empty() && products_.size() <= few_products_per_binary * columns.size();
  if (is_small && diagonal == Diagonal::search) take_diagonal(forms, columns, offsets);
}

void BinarySquares::take_single_columns(const std::vector<Affine>& entries) {
  for (const Affine& entry : entries) {
    if (entry.terms.size() > 1) {
      rest_.push_back(entry);
      continue;
    }
    linear_.constant += entry.constant * entry.constant;
    for (const auto& [column, a] : entry.terms) linear_.terms.push_back({column, a * (a + 2.0 * entry.constant)});
  }
  normalize(linear_.terms);
}

/// Sums the Gram matrix a row at a time, in work that grows with its entries alone.
void BinarySquares::expand(const SparseRows& forms, std::span<const int> columns, const Affine& offsets) {
  const int count = static_cast<int>(columns.size());
  const SparseRows uses = forms.transposed(count);
  std::vector<double> row(count), diagonal(count);
  std::vector<int> touched, last_row(count, -1);
  beside_products_ = offsets;
  for (int i = 0; i < count; ++i) {
    for (const auto& [form, a] : uses[i]) {
      diagonal[i] += a * a;
      for (const auto& [j, b] : forms[form]) {
        if (j >= i) break;
        if (std::exchange(last_row[j], i) != i) touched.push_back(j);
        row[j] += a * b;
      }
    }
    beside_products_.terms.push_back({columns[i], diagonal[i]});
    std::ranges::sort(touched);
    for (const int j : touched) {
      const double sum = std::exchange(row[j], 0.0);
      if (std::abs(sum) > cancelled_product * std::sqrt(diagonal[i] * diagonal[j]))
        products_.push_back({columns[i], columns[j], 2.0 * sum});
    }
    touched.clear();
  }
}

/// Any diagonal is valid once the rest has a factor, so the search need not be accurate.
void BinarySquares::take_diagonal(const SparseRows& forms, std::span<const int> columns, const Affine& offsets) {
  Gram gram(columns.size());
  for (int k = 0; k < forms.size(); ++k) gram.add_square(forms[k], std::identity());
  std::vector<double> diagonal = large_diagonal(gram.values, static_cast<int>(columns.size()));
  for (std::size_t i = 0; i < columns.size(); ++i) {
    diagonal[i] *= diagonal_share;
    gram(i, i) -= diagonal[i];
  }
  if (!factor_in_place(gram)) return;

  linear_ = offsets;
  rest_.assign(columns.size(), {});
  for (std::size_t i = 0; i < columns.size(); ++i) {
    linear_.terms.push_back({columns[i], diagonal[i]});
    for (std::size_t j = i; j < columns.size(); ++j) {
      if (gram(i, j) != 0.0) rest_[i].terms.push_back({columns[j], gram(i, j)});
    }
  }
  normalize(linear_.terms);
}

Affine BinarySquares::underestimator(std::span<const double> x) const {
  Affine best = linear_;
  for (const Affine& entry : rest_) {
    const double value = entry.at(x);
    best.add(2.0 * value, entry).constant -= value * value;
  }
  if (!products_.empty()) {
    Affine bound = mccormick_bound(x);
    if (bound.at(x) > best.at(x)) best = std::move(bound);
  }
  normalize(best.terms);
  return best;
}

Affine BinarySquares::mccormick_bound(std::span<const double> x) const {
  Affine bound = beside_products_;
  for (const auto& [first, second, weight] : products_) {
    if (weight < 0.0) {
      bound.terms.push_back({x[first] < x[second] ? first : second, weight});
    } else if (x[first] + x[second] > 1.0) {
      bound.add(weight, {{{first, 1.0}, {second, 1.0}}, -1.0});
    }
  }
  return bound;
}

}  // namespace conecut::presolve::binary_symmetric
