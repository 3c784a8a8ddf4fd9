#include "ipm/newton/square_block.hpp"

#include "algebra/blas.hpp"

namespace conecut::ipm {

void SquareBlock::clear() {
  rows_.clear();
  columns_.clear();
  triangle_.clear();
}

bool SquareBlock::analyze(const ConicMatrix& matrix, int longest_left_out) {
  constexpr double most_fill = 4.0;  // entries of the triangle for each one of the rows
  clear();
  matrix_ = &matrix;
  const SquaresBatch& squares = matrix.cones->squares();
  for (int i = squares.start(); i < squares.end(); ++i) {
    if (std::ssize(matrix.rows[i]) > longest_left_out) rows_.push_back(i);
  }
  if (rows_.empty()) return false;
  slots_.assign(matrix.columns, -1);
  double entries = 0.0;
  for (const int i : rows_) {
    for (const Entry& term : matrix.rows[i]) slots_[term.index] = 0;
    entries += static_cast<double>(matrix.rows[i].size());
  }
  for (int j = 0; j < matrix.columns; ++j) {
    if (slots_[j] < 0) continue;
    slots_[j] = static_cast<int>(columns_.size());
    columns_.push_back(j);
  }
  if (0.5 * std::pow(static_cast<double>(columns_.size()), 2) > most_fill * entries) clear();
  return !rows_.empty();
}

// A slice of rows leaves out the columns before its first, which saves two thirds on a triangular factor.
In SquareBlock::triangle(const ScalingMatrix& inverse, LimitCheck& check) {
  constexpr int rows_of_slice = 128;
  if (!triangle_.empty() || rows_.empty()) return triangle_;
  const std::size_t side = columns_.size();
  check.assign(gram_, side * side);
  for (std::span<const int> rest = rows_; !rest.empty();) {
    const int height = std::min(rows_of_slice, static_cast<int>(rest.size()));
    std::size_t first = side;
    for (const int i : rest.first(height)) first = std::min<std::size_t>(first, slots_[matrix_->rows[i].front().index]);
    slice_.assign(height * (side - first), 0.0);
    for (int k = 0; k < height; ++k) {
      const double weight = inverse.on_diagonal(rest[k]);
      for (const auto& [j, value] : matrix_->rows[rest[k]]) slice_[(slots_[j] - first) * height + k] = weight * value;
    }
    add_gram({slice_.data(), height, static_cast<int>(side - first), height}, &gram_[first * side + first],
             static_cast<int>(side), check);
    rest = rest.subspan(height);
  }
  triangle_.reserve(side * (side + 1) / 2);
  for (std::size_t a = 0; a < side; ++a) {
    for (std::size_t b = 0; b <= a; ++b) triangle_.push_back(gram_[b * side + a]);
    check.spend(4 * a);
  }
  return triangle_;
}

}  // namespace conecut::ipm
