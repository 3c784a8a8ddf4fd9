#include "lp/basis.hpp"

namespace conecut::lp {
namespace {

/// A residual below this share of the tolerance is left alone.
constexpr double harmless_share = 1e-3;
/// After a move or a correction of this size, cancellation may have left errors near the tolerance.
constexpr double large_move = 1e5;
constexpr double large_correction = 1e-3;
/// The residuals are looked at once in this many times the work that it takes.
constexpr int correction_interval = 10;

}  // namespace

Basis::Basis(const ScaledProblem& problem, const std::function<bool()>& should_stop, LimitCheck set_up)
    : problem_(problem), matrix_(problem.matrix()), inverse_(matrix_, should_stop) {
  vertex_.allocate(problem.num_variables(), set_up);
  for (int v = 0; v < vertex_.size(); ++v) load_bounds(v);
  for (int j = 0; j < problem.num_columns(); ++j) vertex_.make_nonbasic(j, false);
  products_.grow(problem.num_columns());
  set_up.spend(20 * vertex_.size());
  restore_costs();
  set_up.spend(20 * vertex_.size());
  work_ += 40 * matrix_.nonzeros() + 60 * vertex_.size();
}

bool Basis::factorize() {
  inverse_.factorize(vertex_.position);
  bool is_unchanged = true;
  for (int v = 0; v < vertex_.size(); ++v) {
    if (inverse_.is_basic(v) == vertex_.is_basic(v)) continue;
    is_unchanged = false;
    if (vertex_.is_basic(v)) {
      vertex_.make_nonbasic(v, vertex_.upper[v] - vertex_.value[v] < vertex_.value[v] - vertex_.lower[v]);
    } else {
      vertex_.make_basic(v);
      vertex_.weight[v] = 1.0;
    }
  }
  work_ += 2 * vertex_.size();
  return is_unchanged;
}

void Basis::refresh() {
  if (factorize()) {
    correct_values();
  } else {
    recompute_values();
  }
  correct_reduced_costs();
}

bool Basis::correct_values() {
  const int n = matrix_.num_columns();
  double largest = 0.0;
  for (int i = 0; i < matrix_.num_rows(); ++i) {
    const double residual = dot(matrix_.row(i), vertex_.value) - vertex_.value[n + i];
    if (std::abs(residual) <= harmless_share * vertex_.tolerance[n + i]) continue;
    inverse_.add_to_row(i, {residual, 0.0});
    largest = std::max(largest, std::abs(residual));
  }
  work_ += matrix_.nonzeros() + 4 * matrix_.num_rows();
  largest_move_ = largest;
  if (largest > 0.0) apply_solution();
  corrected_at_ = work();
  return largest > 0.0;
}

void Basis::recompute_values() {
  for (int v = 0; v < vertex_.size(); ++v) vertex_.value[v] = vertex_.is_basic(v) ? 0.0 : vertex_.resting_value(v);
  correct_values();
  if (largest_move_ > large_move) correct_values();
  vertex_.violated.clear();
  for (int v = 0; v < vertex_.size(); ++v) vertex_.check(v);
  work_ += 5 * vertex_.size();
}

bool Basis::may_have_drifted() const {
  return largest_move_ > large_move ||
         work() - corrected_at_ > correction_interval * std::int64_t{matrix_.nonzeros() + 4 * matrix_.num_rows()};
}

// The duals are read from the rows' reduced costs. They give the columns' reduced costs afresh, and whatever is then
// left on the basic columns is solved away.
void Basis::correct_reduced_costs() {
  const int n = matrix_.num_columns();
  std::vector<double>& reduced = vertex_.reduced_cost;
  for (int pass = 0; pass < 2; ++pass) {
    std::copy_n(cost_.begin(), n, reduced.begin());
    for (int i = 0; i < matrix_.num_rows(); ++i) {
      const double dual = reduced[n + i] - cost_[n + i];
      if (dual == 0.0) continue;
      for (const auto& [j, value] : matrix_.row(i)) reduced[j] -= dual * value;
      work_ += 4 + std::ssize(matrix_.row(i));
    }
    double largest = 0.0;
    residuals_.reset(n);
    for (int j = 0; j < n; ++j) {
      const double residual = vertex_.is_basic(j) ? std::exchange(reduced[j], 0.0) : 0.0;
      residuals_.push_if(std::abs(residual) > harmless_share * problem_.dual_tolerance(), {j, residual});
      largest = std::max(largest, std::abs(residual));
    }
    work_ += 2 * vertex_.size();
    if (residuals_.empty()) return;
    inverse_.combine_rows(residuals_, inverse_row_);
    price();
    for (const auto& [v, value] : row_) reduced[v] -= value;
    if (largest < large_correction) return;
  }
}

void Basis::load_bounds(int variable) {
  vertex_.lower[variable] = problem_.lower(variable);
  vertex_.upper[variable] = problem_.upper(variable);
  vertex_.tolerance[variable] = problem_.primal_tolerance(variable);
  if (vertex_.is_basic(variable)) vertex_.check(variable);
}

double Basis::place(int variable, bool wish_upper) {
  vertex_.make_nonbasic(variable, wish_upper);
  const double target = vertex_.resting_value(variable);
  const double move = target - std::exchange(vertex_.value[variable], target);
  if (move != 0.0) {
    inverse_.add_column(variable, {move, 0.0});
    largest_move_ = std::max(largest_move_, std::abs(move));
    has_moves_ = true;
  }
  return move;
}

void Basis::settle() {
  if (std::exchange(has_moves_, false)) apply_solution();
}

void Basis::apply_solution() {
  inverse_.solve(correction_);
  double largest = largest_move_;
  for (const PairEntry& entry : correction_) {
    vertex_.value[entry.index] -= entry.first;
    vertex_.check(entry.index);
    largest = std::max(largest, std::abs(entry.first));
  }
  largest_move_ = largest;
  work_ += 3 * correction_.size();
}

void Basis::shift_cost(int variable, double shift) {
  cost_[variable] += shift;
  vertex_.reduced_cost[variable] += shift;
  has_shifted_costs_ = true;
}

void Basis::restore_costs() {
  cost_.assign(problem_.cost().begin(), problem_.cost().end());
  cost_.resize(vertex_.size(), 0.0);
  has_shifted_costs_ = false;
}

double Basis::objective() const {
  const int end = has_shifted_costs_ ? vertex_.size() : matrix_.num_columns();
  double sum = 0.0;
#pragma omp simd reduction(+ : sum)
  for (int v = 0; v < end; ++v) sum += cost_[v] * vertex_.value[v];
  work_ += end / 3;
  return sum;
}

void Basis::compute_row(int basic) {
  compute_inverse_row(basic);
  price();
}

void Basis::price() {
  const int n = matrix_.num_columns();
  row_.reset(vertex_.size());
  int entries = 0;
  for (const auto& [i, weight] : inverse_row_) {
    row_.push_if(!vertex_.is_basic(n + i), {n + i, -weight});
    entries += static_cast<int>(matrix_.row(i).size());
  }
  price_by_rows(entries);
}

void Basis::price_by_rows(int entries) {
  const int n = matrix_.num_columns();
  if (entries > n) {
    double* const products = products_.values.data();
    for (const auto& [i, weight] : inverse_row_) work_ += matrix_.add_multiple(i, weight, products);
    for (int j = 0; j < n; ++j) {
      const double product = std::exchange(products[j], 0.0);
      row_.push_if(is_significant(product) & !vertex_.is_basic(j), {j, product});
    }
    work_ += n;
    return;
  }
  for (const auto& [i, weight] : inverse_row_) products_.add(matrix_.row(i), weight);
  products_.drain([&](int j, double product) {
    row_.push_if(is_significant(product) & !vertex_.is_basic(j), {j, product});
  });
  work_ += 2 * entries + n / 32 + 6 * inverse_row_.size();
}

void Basis::compute_column(int nonbasic, bool for_weights) {
  inverse_.add_column(nonbasic, {1.0, 0.0});
  if (for_weights) inverse_.add_second(inverse_row_);
  inverse_.solve(column_);
}

double Basis::column_entry(int basic) const {
  const PairEntry* const entry = std::ranges::find(column_, basic, &PairEntry::index);
  return entry == column_.end() ? 0.0 : entry->first;
}

void Basis::step_values(int entering, double step) {
  double largest = std::max(largest_move_, std::abs(step));
  for (const PairEntry& entry : column_) {
    vertex_.value[entry.index] -= step * entry.first;
    vertex_.check(entry.index);
    largest = std::max(largest, std::abs(step * entry.first));
  }
  vertex_.value[entering] += step;
  largest_move_ = largest;
  work_ += 3 * column_.size();
}

void Basis::exchange(int entering, int leaving, double pivot, bool leaves_at_upper) {
  const double step = vertex_.reduced_cost[entering] / pivot;
  if (step != 0.0) {
    for (const auto& [v, value] : row_) vertex_.reduced_cost[v] -= step * value;
  }
  vertex_.make_basic(entering);
  vertex_.check(entering);
  vertex_.make_nonbasic(leaving, leaves_at_upper);
  vertex_.reduced_cost[leaving] = -step;
  inverse_.update(entering, leaving, pivot);
  work_ += row_.size();
}

void Basis::add_row() {
  const int variable = vertex_.size();
  const std::span<const Entry> row = matrix_.row(matrix_.num_rows() - 1);
  vertex_.resize(variable + 1);
  cost_.push_back(0.0);
  vertex_.value[variable] = dot(row, vertex_.value);
  load_bounds(variable);
  inverse_.add_row();
  work_ += 80 + 10 * std::ssize(row);
}

void Basis::remove_rows(std::span<const int> rows, std::span<const int> new_rows) {
  vertex_.remove(rows, matrix_.num_columns());
  cost_.resize(vertex_.size());
  inverse_.renumber_rows(new_rows);
  work_ += 100 + 30 * (std::ssize(new_rows) - rows.front());
}

void Basis::assign(const Vertex& vertex) {
  vertex_ = vertex;
  cost_.resize(vertex_.size());
  work_ += 100 + vertex_.size();
}

}  // namespace conecut::lp
