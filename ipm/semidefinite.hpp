#pragma once

#include "ipm/cones/square_matrix.hpp"
#include "ipm/engine.hpp"

namespace conecut::ipm {

/// A symmetric matrix of affine functions that must be positive semidefinite. `rows x + offset` is its lower triangle,
/// in the order (0, 0), (1, 0), (1, 1), (2, 0), ...
struct MatrixInequality {
  int order = 0;
  SparseRows rows;
  std::vector<double> offset;

  void add_entry(std::span<const Entry> terms, double constant) {
    rows.append(terms);
    offset.push_back(constant);
  }
};

/// The equation for the cost gains, for each inequality, the inner product of its dual with each column's matrix.
/// Under a status that settles nothing, this is the best iterate. No bound comes with it: a proof must check the duals.
struct SemidefiniteSolution : Point {
  std::vector<SquareMatrix> matrix_duals;
  Status status = Status::failed;
  double objective = infinity;
  int iterations = 0;
  std::int64_t work = 0;
};

/// Solves the problem under the inequalities by dense linear algebra, which suits orders up to about 60 and some
/// hundreds of columns. Of the settings it takes the tolerance, max_iterations and should_stop.
/// Throws std::invalid_argument if an inequality does not fit its order or the problem's columns.
SemidefiniteSolution solve_semidefinite(const Problem& problem, std::span<const MatrixInequality> inequalities,
                                        const Settings& settings = {});

}  // namespace conecut::ipm
