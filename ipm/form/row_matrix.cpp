#include "ipm/form/row_matrix.hpp"

#include <type_traits>

namespace conecut::ipm {
namespace {

// A vectorised entry costs about a quarter of an indexed one, after a start-up of some dozen.
bool is_dense(std::span<const Entry> row) {
  return row.size() >= 12 && row.back().index - row.front().index < 3 * std::ssize(row);
}

}  // namespace

void RowMatrix::assign(const SparseRows& rows) {
  runs_.clear();
  columns_.clear();
  values_.clear();
  dense_rows_.clear();
  dense_values_.clear();
  columns_.reserve(rows.nonzeros());
  values_.reserve(rows.nonzeros());
  for (int i = 0; i < rows.size(); ++i) {
    const auto row = rows[i];
    if (is_dense(row)) {
      const DenseRow dense{i, row.front().index, row.back().index - row.front().index + 1, dense_values_.size()};
      dense_rows_.push_back(dense);
      dense_values_.resize(dense.start + dense.size);
      for (const auto& [column, value] : row) dense_values_[dense.start + column - dense.first_column] = value;
      continue;
    }
    const int length = static_cast<int>(row.size());
    if (runs_.empty() || runs_.back().length != length || runs_.back().first_row + runs_.back().rows != i) {
      runs_.push_back({i, 0, length});
    }
    ++runs_.back().rows;
    for (const auto& [column, value] : row) {
      columns_.push_back(column);
      values_.push_back(value);
    }
  }
}

template <class Visit>
void RowMatrix::for_each_sparse_row(Visit visit) const {
  const int* columns = columns_.data();
  const double* values = values_.data();
  for (const Run& run : runs_) {
    const auto sweep = [&](auto length) {
      for (int i = run.first_row, end = i + run.rows; i < end; ++i, columns += length, values += length) {
        visit(i, columns, values, length);
      }
    };
    switch (run.length) {
      case 1:
        sweep(std::integral_constant<int, 1>());
        break;
      case 2:
        sweep(std::integral_constant<int, 2>());
        break;
      case 3:
        sweep(std::integral_constant<int, 3>());
        break;
      default:
        sweep(run.length);
    }
  }
}

void RowMatrix::multiply(In x, Out y) const {
  for_each_sparse_row([=](int i, const int* columns, const double* values, auto length) {
    double sum = 0.0;
    for (int k = 0; k < length; ++k) sum += values[k] * x[columns[k]];
    y[i] = sum;
  });
  vectorized([=, this] {
    for (const DenseRow& dense : dense_rows_) {
      const double* values = dense_values_.data() + dense.start;
      const double* part = x.data() + dense.first_column;
      y[dense.row] = lanes::sum(dense.size, [=](int k) { return values[k] * part[k]; });
    }
  });
}

void RowMatrix::add_transposed(In y, Out x) const {
  for_each_sparse_row([=](int i, const int* columns, const double* values, auto length) {
    const double factor = y[i];
    for (int k = 0; k < length; ++k) x[columns[k]] += factor * values[k];
  });
  vectorized([=, this] {
    for (const DenseRow& dense : dense_rows_) {
      const double* values = dense_values_.data() + dense.start;
      double* part = x.data() + dense.first_column;
      lanes::for_each(dense.size, [=, factor = y[dense.row]](int k) { part[k] += factor * values[k]; });
    }
  });
}

double RowMatrix::work() const {
  return static_cast<double>(values_.size() + 3 * runs_.size() + 10 * dense_rows_.size()) +
         0.25 * static_cast<double>(dense_values_.size());
}

}  // namespace conecut::ipm
