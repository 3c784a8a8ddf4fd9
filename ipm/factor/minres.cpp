#include "ipm/factor/minres.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::ipm {
namespace {

constexpr double residual_goal = 1e-6;  // relative to the right-hand side, both scaled; refinement asks for the rest

struct Rotation {
  double cosine = 1.0;
  double sine = 0.0;
};

}  // namespace

double Minres::work_of_step(const Graph& graph) {
  return static_cast<double>(graph.neighbours().size()) + 8.0 * graph.size();
}

void Minres::analyze(const Pattern& pattern, const Graph& graph, std::vector<int>& positions, LimitCheck& check) {
  const int size = graph.size();
  work_of_step_ = work_of_step(graph);
  check.assign(columns_, graph.neighbours().size() / 2 + size);
  start_.assign(1, 0);
  for (int row = 0; row < size; ++row) {
    const auto first = columns_.begin() + start_.back();
    const auto diagonal = std::ranges::copy_if(graph[row], first, [row](int column) { return column < row; }).out;
    std::sort(first, diagonal);
    *diagonal = row;
    start_.push_back(static_cast<int>(diagonal - columns_.begin()) + 1);
    check.spend(10 * graph[row].size());
  }
  check.assign(positions, pattern.coordinates.size());
  for (std::size_t k = 0; k < positions.size(); ++k) {
    const auto [column, row] = std::minmax(pattern.coordinates[k].row, pattern.coordinates[k].column);
    const auto first = columns_.begin();
    positions[k] = static_cast<int>(std::lower_bound(first + start_[row], first + start_[row + 1], column) - first);
    check.spend(30);
  }
  check.assign(values_, columns_.size());
  for (Vector* each : {&scale_, &basis_, &last_basis_, &direction_, &last_direction_}) check.assign(*each, size);
}

// The matrix is scaled to a unit diagonal. A row that stays in the system has next to none of its own, so it takes
// that of its Schur complement: the nodes that come after the first negative pivot all do.
bool Minres::precondition(LimitCheck& check) {
  bool is_definite = true;
  for (int row = 0; row < std::ssize(scale_); ++row) {
    const int diagonal = start_[row + 1] - 1;
    is_definite = is_definite && values_[diagonal] > 0.0;
    double pivot = std::abs(values_[diagonal]);
    for (int k = start_[row]; k < diagonal; ++k) {
      values_[k] *= scale_[columns_[k]];
      if (!is_definite) pivot += values_[k] * values_[k];
    }
    scale_[row] = 1.0 / std::sqrt(pivot);
    for (int k = start_[row]; k <= diagonal; ++k) values_[k] *= scale_[row];
    values_[diagonal] *= scale_[row];
    check.spend(4 * (diagonal + 1 - start_[row]));
  }
  return std::isfinite(inner(scale_, scale_));
}

void Minres::add_product(In x, Out y) const {
  for (int row = 0; row < std::ssize(x); ++row) {
    const int diagonal = start_[row + 1] - 1;
    const double own = x[row];
    double sum = values_[diagonal] * own;
    for (int k = start_[row]; k < diagonal; ++k) {
      sum += values_[k] * x[columns_[k]];
      y[columns_[k]] += values_[k] * own;
    }
    y[row] += sum;
  }
}

// Lanczos' process makes the matrix tridiagonal, and Givens rotations solve the least-squares problem on that.
int Minres::solve(Out x, int most_steps, LimitCheck& check) {
  const In scale = scale_;
  for_each(x.size(), [=, basis = Out(basis_)](int i) { basis[i] = scale[i] * x[i]; });
  for (const Out each : {x, Out(last_basis_), Out(direction_), Out(last_direction_)}) std::ranges::fill(each, 0.0);
  double beta = std::sqrt(inner(basis_, basis_)), residual = beta;
  const double goal = residual_goal * residual;
  Rotation last, before_last;
  int steps = 0;
  for (; steps < most_steps && !(std::abs(residual) <= goal); ++steps) {
    set_multiple(basis_, 1.0 / beta, basis_);
    const Out next = last_basis_;
    set_multiple(next, -beta, next);
    add_product(basis_, next);
    const double alpha = inner(basis_, next);
    add_multiple(next, -alpha, basis_);
    const double next_beta = std::sqrt(inner(next, next));

    const double far = before_last.sine * beta, rotated = before_last.cosine * beta;
    const double near = last.cosine * rotated + last.sine * alpha, own = last.cosine * alpha - last.sine * rotated;
    const double length = std::hypot(own, next_beta);
    if (!(length > 0.0 && std::isfinite(length))) return most_steps;
    before_last = std::exchange(last, {own / length, next_beta / length});
    for_each(x.size(), [=, basis = In(basis_), newer = In(direction_), older = Out(last_direction_),
                        inverse = 1.0 / length, amount = last.cosine * residual](int i) {
      older[i] = inverse * (basis[i] - near * newer[i] - far * older[i]);
      x[i] += amount * scale[i] * older[i];
    });
    residual *= -last.sine;
    beta = next_beta;
    std::swap(basis_, last_basis_);
    std::swap(direction_, last_direction_);
    check.spend(work_of_step_);
  }
  return steps;
}

}  // namespace conecut::ipm
