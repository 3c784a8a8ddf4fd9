#include "presolve/working/matrix.hpp"

#include <algorithm>

#include "presolve/numerics.hpp"

namespace conecut::presolve {

std::int64_t Lines::nonzeros() const {
  std::int64_t total = 0;
  for (const Place& place : places_) total += place.length;
  return total;
}

void Lines::allocate(LimitCheck& check) {
  int total = 0;
  for (Place& place : places_) {
    place.start = total;
    total += place.capacity;
  }
  pool_.reserve(3 * static_cast<std::size_t>(total));  // room for lists to move; pages cost nothing until touched
  check.assign(pool_, total);
}

void Lines::append(int line, Link link) {
  Place& place = places_[line];
  if (place.length == place.capacity) {
    const int start = static_cast<int>(pool_.size());
    place.capacity = std::max(2, 2 * place.capacity);
    pool_.resize(start + place.capacity);
    std::copy_n(pool_.begin() + place.start, place.length, pool_.begin() + start);
    place.start = start;
  }
  pool_[place.start + place.length++] = link;
}

void Lines::remove(int line, int position, Lines& crossing) {
  const int last = --places_[line].length;
  if (position == last) return;
  const Link moved = at(line, last);
  at(line, position) = moved;
  crossing.at(moved.index, moved.twin).twin = position;
}

Matrix::Matrix(const SparseRows& top, const SparseRows& bottom, int num_columns, LimitCheck check)
    : position_(num_columns, absent) {
  const int num_rows = top.size() + bottom.size();
  const auto source = [&](int row) { return row < top.size() ? top[row] : bottom[row - top.size()]; };
  check.assign(rows_.places_, num_rows);
  check.assign(columns_.places_, num_columns);
  for (int row = 0; row < num_rows; ++row) {
    rows_.places_[row].capacity = static_cast<int>(source(row).size());
    for (const Entry& entry : source(row)) ++columns_.places_[entry.index].capacity;
  }
  rows_.allocate(check);
  columns_.allocate(check);
  for (int row = 0; row < num_rows; ++row) {
    int& length = rows_.places_[row].length;
    check.spend(20 * source(row).size());
    for (const auto& [column, value] : source(row)) {
      const int position = columns_.places_[column].length++;
      columns_.at(column, position) = {row, length, value};
      rows_.at(row, length++) = {column, position, value};
    }
  }
}

void Matrix::clear_row(int row) {
  for (const Link& link : rows_[row]) columns_.remove(link.index, link.twin, rows_);
  rows_.places_[row].length = 0;
}

void Matrix::clear_column(int column) {
  for (const Link& link : columns_[column]) rows_.remove(link.index, link.twin, columns_);
  columns_.places_[column].length = 0;
}

void Matrix::scale_row(int row, double factor) {
  for (int position = 0; position < rows_.length(row); ++position) {
    set(row, position, factor * rows_.at(row, position).value);
  }
}

std::span<const Entry> Matrix::add_to_row(int row, std::span<const Entry> terms, double factor) {
  dropped_.clear();
  // Indexing the row costs its length, which pays only when there are about as many terms to look up.
  const bool indexed = terms.size() > 2 && rows_[row].size() <= 8 * terms.size();
  if (indexed) {
    for (int position = 0; const Link& link : rows_[row]) position_[link.index] = position++;
  }
  for (const auto& [column, value] : terms) {
    const int position = indexed ? position_[column] : find(row, column);
    if (position == absent) {
      insert(row, column, factor * value);
      continue;
    }
    const double old = rows_.at(row, position).value;
    const double sum = cancelling_sum(old, factor * value, coefficient_noise);
    if (sum != 0.0) {
      set(row, position, sum);
      continue;
    }
    if (const double rest = cancelling_sum(old, factor * value, roundoff); rest != 0.0)
      dropped_.push_back({column, rest});
    if (indexed) {
      position_[rows_[row].back().index] = position;
      position_[column] = absent;
    }
    erase(row, position);
  }
  if (indexed) {
    for (const Link& link : rows_[row]) position_[link.index] = absent;
  }
  return dropped_;
}

int Matrix::find(int row, int column) {
  const bool along_row = rows_.length(row) <= columns_.length(column);
  const std::span<const Link> line = along_row ? rows_[row] : columns_[column];
  const auto found = std::ranges::find(line, along_row ? column : row, &Link::index);
  search_work_ += found - line.begin();
  if (found == line.end()) return absent;
  return along_row ? static_cast<int>(found - line.begin()) : found->twin;
}

void Matrix::insert(int row, int column, double value) {
  if (value == 0.0) return;
  const int position = rows_.length(row);
  rows_.append(row, {column, columns_.length(column), value});
  columns_.append(column, {row, position, value});
}

void Matrix::set(int row, int position, double value) {
  Link& link = rows_.at(row, position);
  link.value = value;
  columns_.at(link.index, link.twin).value = value;
}

void Matrix::erase(int row, int position) {
  const Link link = rows_.at(row, position);
  columns_.remove(link.index, link.twin, rows_);
  rows_.remove(row, position, columns_);
}

}  // namespace conecut::presolve
