#include "lp/certificate.hpp"

#include "model/check.hpp"

namespace conecut::lp {

proof::ProvedBound Certificate::prove_bound(double largest_error) {
  const int n = problem_.num_columns();
  lagrangian_.start(problem_.cost());
  duals_.reset(problem_.num_rows());
  for (int i = 0; i < problem_.num_rows(); ++i) offer_dual(i, basis_.vertex().reduced_cost[n + i]);
  prove(largest_error);
  return bound_;
}

bool Certificate::prove_infeasible(double sign) {
  lagrangian_.start_without_objective(problem_.num_columns());
  duals_.reset(problem_.num_rows());
  for (const auto& [i, weight] : basis_.inverse_row()) offer_dual(i, sign * weight);
  prove(0.0);
  return bound_.proves_infeasibility();
}

void Certificate::note_crossing() {
  lagrangian_.start_without_objective(problem_.num_columns());
  duals_.reset(problem_.num_rows());
  bound_ = proof::ProvedBound::of_empty_box();
}

void Certificate::offer_dual(int row, double dual) {
  const Vertex& vertex = basis_.vertex();
  const int v = problem_.num_columns() + row;
  duals_.push_if(((dual > 0.0) & (vertex.lower[v] > -infinity)) | ((dual < 0.0) & (vertex.upper[v] < infinity)),
                 {row, dual});
}

void Certificate::prove(double largest_error) {
  const Vertex& vertex = basis_.vertex();
  const int n = problem_.num_columns();
  std::int64_t work = 30 + 2 * n + problem_.num_rows();
  for (const auto& [i, dual] : duals_) {
    const std::span<const Entry> row = problem_.matrix().row(i);
    lagrangian_.add_row(row, vertex.lower[n + i], vertex.upper[n + i], dual);
    work += 4 + std::ssize(row) / 2;
  }
  // A side of zero may be what rounding left of larger numbers.
  if (!lagrangian_.has_objective()) lagrangian_.weaken(data_rounding * lagrangian_.largest_term());
  bound_ =
      proof::safe_bound(lagrangian_, {vertex.lower, vertex.upper}, std::span(vertex.value).first(n), largest_error);
  basis_.add_work(work);
}

}  // namespace conecut::lp
