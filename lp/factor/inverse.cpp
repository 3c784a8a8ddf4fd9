#include "lp/factor/inverse.hpp"

namespace conecut::lp {
namespace {

constexpr double usual_threshold = 0.1;
constexpr double safe_threshold = 0.5;
/// Bounds the rounding errors that updates gather. In a large matrix, few of them meet.
constexpr int most_updates = 500, rows_per_further_update = 40;
constexpr int cost_of_two_passes = 4;  // by columns and then by rows, against the first of them

int row_pass_work(std::span<const Entry> row) { return 4 + static_cast<int>(row.size()); }

}  // namespace

Inverse::Inverse(const Matrix& matrix, const std::function<bool()>& should_stop)
    : matrix_(matrix), threshold_(usual_threshold), elimination_(should_stop), column_values_(matrix.num_columns()) {
  index_steps();
}

void Inverse::factorize(std::span<const Position> positions) {
  if (saved_updates_ >= 0 && !is_displaced_) {
    std::swap(kernel_, saved_kernel_);
    is_displaced_ = true;
  }
  const std::int64_t work_before = work_;
  load_kernel(positions);
  work_ += elimination_.run(kernel_rows_, static_cast<int>(column_list_.size()), threshold_, pivots_);

  local_rows_.assign(row_list_.size(), -1);
  local_columns_.assign(column_list_.size(), -1);
  kernel_.rows.resize(pivots_.size());
  kernel_.variables.resize(pivots_.size());
  for (int step = 0; step < pivots_.size(); ++step) {
    local_rows_[pivots_.row[step]] = local_columns_[pivots_.column[step]] = step;
    kernel_.rows[step] = row_list_[pivots_.row[step]];
    kernel_.variables[step] = column_list_[pivots_.column[step]];
  }
  work_ += kernel_.lu.assign(pivots_, local_rows_, local_columns_);
  index_steps();
  // The values and duals are corrected after each factorisation, at about two passes over the matrix.
  kernel_.build_work = work_ - work_before + 2 * matrix_.nonzeros() + 6 * std::ssize(positions);
}

void Inverse::load_kernel(std::span<const Position> positions) {
  const int n = matrix_.num_columns();
  column_list_.clear();
  local_columns_.assign(n, -1);
  for (int column = 0; column < n; ++column) {
    if (positions[column] != Position::basic) continue;
    local_columns_[column] = static_cast<int>(column_list_.size());
    column_list_.push_back(column);
  }
  row_list_.clear();
  kernel_rows_.truncate(0);
  for (int row = 0; row < matrix_.num_rows(); ++row) {
    if (positions[n + row] == Position::basic) continue;
    row_list_.push_back(row);
    for (const auto& [column, value] : matrix_.row(row)) {
      if (local_columns_[column] >= 0) kernel_rows_.push(local_columns_[column], value);
    }
    kernel_rows_.finish();
    work_ += 2 * row_pass_work(matrix_.row(row));
  }
  work_ += 500 + 2 * std::ssize(positions);
}

void Inverse::index_steps() {
  const int m = matrix_.num_rows();
  row_steps_.assign(m, -1);
  variable_steps_.assign(matrix_.num_columns() + m, -1);
  outer_rows_.grow(m);
  outer_rows_.clear();
  outer_rows_.insert_range(0, m);
  outer_work_ = matrix_.nonzeros() + m * row_pass_work({});
  for (int step = 0; step < kernel_.lu.num_steps(); ++step) {
    if (const int row = kernel_.rows[step]; row >= 0) {
      row_steps_[row] = step;
      outer_rows_.erase(row);
      outer_work_ -= row_pass_work(matrix_.row(row));
    }
    const int variable = kernel_.variables[step];
    if (variable >= 0 && kernel_.lu.inverse_pivot(step) != 0.0) variable_steps_[variable] = step;
  }
  outer_.grow(m);
  forward_.grow(kernel_.lu.num_steps());
  backward_.grow(kernel_.lu.num_steps());
  work_ += 3 * kernel_.lu.num_steps() + m / 2;
}

bool Inverse::is_basic(int variable) const {
  const int row = variable - matrix_.num_columns();
  return variable_steps_[variable] >= 0 || (row >= 0 && row_steps_[row] < 0);
}

void Inverse::tighten() { threshold_ = safe_threshold; }

// While the cost of a solve grows evenly, the cost of an iteration is least when the two are equal.
bool Inverse::is_worn(double share) const {
  const int limit = most_updates + matrix_.num_rows() / rows_per_further_update;
  return num_updates() >= share * limit || (num_updates() > 0 && static_cast<double>(kernel_.lu.update_work()) >
                                                                     share * static_cast<double>(kernel_.build_work));
}

void Inverse::add_to_row(int row, Pair value) {
  if (row_steps_[row] >= 0) {
    forward_.add(row_steps_[row], value);
  } else {
    outer_.add(row, -1.0 * value);
  }
}

void Inverse::add_column(int variable, Pair factor) {
  if (variable >= matrix_.num_columns()) return add_to_row(variable - matrix_.num_columns(), -1.0 * factor);
  for (const auto& [row, value] : matrix_.column(variable)) add_to_row(row, value * factor);
  work_ += 5 + 2 * std::ssize(matrix_.column(variable));
}

void Inverse::add_second(std::span<const Entry> rows) {
  for (const auto& [row, value] : rows) {
    const int step = row_steps_[row];
    if (step >= 0) {
      forward_.add(step, {0.0, value});
    } else {
      outer_.add(row, {0.0, -value});
    }
  }
  work_ += 2 * std::ssize(rows);
}

void Inverse::solve(Packed<PairEntry>& result) {
  work_ += 40 + kernel_.lu.solve(forward_, spike_);
  const int n = matrix_.num_columns();
  result.reset(matrix_.num_rows());
  solved_columns_.reset(n);
  int column_work = 0, first_work = 0;
  forward_.drain([&](int step, Pair value) {
    value = kernel_.lu.inverse_pivot(step) * value;
    const int variable = kernel_.variables[step];
    if (!is_significant(value) || variable < 0) return;
    const PairEntry entry{variable, value.first, value.second};
    result.push_if(is_significant(value.first), entry);
    if (variable >= n) return;
    solved_columns_.push(entry);
    const int work = 6 + static_cast<int>(matrix_.column(variable).size());
    column_work += work;
    first_work += is_significant(value.first) ? work : 0;
  });
  work_ += 5 * solved_columns_.size();
  if (cost_of_two_passes * first_work < std::min(column_work, outer_work_)) {
    solve_outer_rows_of_first(result);
  } else if (column_work < outer_work_) {
    solve_outer_rows_by_columns(column_work, result);
  } else {
    solve_outer_rows_by_rows(result);
  }
}

/// The second solution is wanted only where the first is nonzero, which is often a small part of it.
void Inverse::solve_outer_rows_of_first(Packed<PairEntry>& result) {
  const int n = matrix_.num_columns();
  for (const auto& [column, first, second] : solved_columns_) {
    column_values_[column].second = second;
    if (!is_significant(first)) continue;
    outer_.add(matrix_.column(column), {first, 0.0});
    work_ += 6 + 2 * std::ssize(matrix_.column(column));
  }
  outer_.drain([&](int row, Pair value) {
    if (!outer_rows_.contains(row) || !is_significant(value.first)) return;
    result.push({n + row, value.first, value.second + gather(matrix_.row(row), column_values_).second});
    work_ += row_pass_work(matrix_.row(row));
  });
  for (const PairEntry& entry : solved_columns_) column_values_[entry.index] = {};
  work_ += 2 * solved_columns_.size() + outer_rows_.num_words();
}

void Inverse::solve_outer_rows_by_columns(int column_work, Packed<PairEntry>& result) {
  const int n = matrix_.num_columns();
  if (column_work < matrix_.num_rows()) {
    for (const auto& [column, first, second] : solved_columns_) outer_.add(matrix_.column(column), {first, second});
    outer_.drain([&](int row, Pair value) {
      result.push_if(outer_rows_.contains(row) & is_significant(value.first), {n + row, value.first, value.second});
    });
    work_ += 2 * column_work + outer_rows_.num_words();
    return;
  }
  for (const auto& [j, first, second] : solved_columns_) outer_.add_unmarked(matrix_.column(j), {first, second});
  outer_rows_.for_each([&](int row) {
    const Pair value = outer_.values[row];
    result.push_if(is_significant(value.first), {n + row, value.first, value.second});
  });
  outer_.pattern.clear();
  std::fill_n(outer_.values.begin(), matrix_.num_rows(), Pair{});
  work_ += column_work + 2 * matrix_.num_rows();
}

void Inverse::solve_outer_rows_by_rows(Packed<PairEntry>& result) {
  const int n = matrix_.num_columns();
  for (const auto& [column, first, second] : solved_columns_) column_values_[column] = {first, second};
  outer_rows_.for_each([&](int row) {
    Pair sum = std::exchange(outer_.values[row], {});
    sum += gather(matrix_.row(row), column_values_);
    result.push_if(is_significant(sum.first), {n + row, sum.first, sum.second});
  });
  outer_.pattern.clear();
  for (const PairEntry& entry : solved_columns_) column_values_[entry.index] = {};
  work_ += outer_work_;
}

void Inverse::row_of(int variable, Packed<Entry>& result) {
  if (variable_steps_[variable] >= 0) {
    backward_.add(variable_steps_[variable], 1.0);
    return finish_transposed(result);
  }
  const int row = variable - matrix_.num_columns();
  combine_rows(matrix_.row(row), result);
  result.push({row, -1.0});
}

void Inverse::combine_rows(std::span<const Entry> columns, Packed<Entry>& result) {
  for (const auto& [column, value] : columns) {
    if (variable_steps_[column] >= 0) backward_.add(variable_steps_[column], value);
  }
  work_ += 2 * std::ssize(columns);
  finish_transposed(result);
}

void Inverse::finish_transposed(Packed<Entry>& result) {
  work_ += 40 + kernel_.lu.solve_transposed(backward_, transformation_);
  result.reset(matrix_.num_rows());
  backward_.drain([&](int step, double value) {
    const int row = kernel_.rows[step];
    result.push_if((row >= 0) & is_significant(value), {row, value});
  });
  work_ += 3 * result.size();
}

void Inverse::update(int entering, int leaving, double pivot) {
  const int step = kernel_.lu.num_steps();
  const int row = variable_steps_[leaving] < 0 ? leaving - matrix_.num_columns() : -1;
  kernel_.lu.update(variable_steps_[leaving], transformation_, spike_, pivot);
  kernel_.rows.push_back(row);
  kernel_.variables.push_back(entering);
  variable_steps_[leaving] = -1;
  variable_steps_[entering] = step;
  if (row >= 0) {
    row_steps_[row] = step;
    outer_rows_.erase(row);
    outer_work_ -= row_pass_work(matrix_.row(row));
  }
  forward_.grow(step + 1);
  backward_.grow(step + 1);
  work_ += 40 + (transformation_.size() + spike_.size()) / 2;
}

void Inverse::add_row() {
  const int row = matrix_.num_rows() - 1;
  row_steps_.push_back(-1);
  variable_steps_.push_back(-1);
  outer_rows_.grow(row + 1);
  outer_rows_.insert(row);
  outer_.grow(row + 1);
  outer_work_ += row_pass_work(matrix_.row(row));
}

// A removed row of the kernel stays in the factors without a name: its value is basic, so nothing depends on it.
void Inverse::renumber_rows(std::span<const int> new_rows) {
  const int n = matrix_.num_columns();
  for (int& row : kernel_.rows) row = row >= 0 ? new_rows[row] : -1;
  for (int& variable : kernel_.variables) {
    if (variable >= n) variable = new_rows[variable - n] >= 0 ? n + new_rows[variable - n] : -1;
  }
  index_steps();
}

void Inverse::save() {
  saved_updates_ = num_updates();
  is_displaced_ = false;
}

void Inverse::restore() {
  const bool is_indexed = !is_displaced_ && std::ssize(row_steps_) == matrix_.num_rows();
  if (is_displaced_) std::swap(kernel_, saved_kernel_);
  is_displaced_ = false;
  while (num_updates() > saved_updates_) {
    const int revived = kernel_.lu.undo();
    const int row = kernel_.rows.back();
    const int entered = kernel_.variables.back();
    kernel_.rows.pop_back();
    kernel_.variables.pop_back();
    if (!is_indexed) continue;
    variable_steps_[entered] = -1;
    if (revived >= 0) {
      variable_steps_[kernel_.variables[revived]] = revived;
    } else {
      row_steps_[row] = -1;
      outer_rows_.insert(row);
      outer_work_ += row_pass_work(matrix_.row(row));
    }
  }
  if (!is_indexed) index_steps();
}

}  // namespace conecut::lp
