#include "lp/certificate.hpp"

namespace conecut::lp {
namespace {

/// A reduced cost that needs an infinite bound counts as zero up to this many dual tolerances, plus the rounding error
/// of large duals.
constexpr double forgiven_tolerances = 10.0;
constexpr double dual_noise = 1e-14;
constexpr double largest_forgiven_noise = 1e-6;
constexpr double sum_noise = 2e-16;

/// A ray must clear zero by more than the rounding of the data explains.
constexpr double ray_margin = 1e-12;
/// It must hold even if a column that it does not quite cancel grows to this size, or by this factor.
constexpr double ray_reach = 1e6;
constexpr double ray_growth = 100.0;

}  // namespace

double Certificate::prove_bound() {
  const Vertex& vertex = basis_.vertex();
  const int n = problem_.num_columns();
  reduced_costs_.assign(problem_.cost().begin(), problem_.cost().end());
  duals_.reset(problem_.num_rows());
  for (int i = 0; i < problem_.num_rows(); ++i) offer_dual(i, vertex.reduced_cost[n + i]);
  Sum sum = add_rows();
  add_columns(sum);

  const double forgiven =
      forgiven_tolerances * problem_.dual_tolerance() + std::min(dual_noise * sum.largest_dual, largest_forgiven_noise);
  for (const auto& [j, reduced] : dropped_) {
    if (std::abs(reduced) > forgiven) {
      reduced_costs_[j] = reduced;
      sum.value = -infinity;
    }
    sum.value += std::min(0.0, reduced * vertex.value[j]);
  }
  // Ordinary rounding is left in, so that an exact bound stays exact.
  const double error = sum_noise * sum.magnitude;
  const double bound = error > 1e-12 * (1.0 + std::abs(sum.value)) ? sum.value - error : sum.value;
  return std::isnan(bound) ? -infinity : bound;
}

bool Certificate::prove_infeasible(double sign) {
  clear();
  for (const auto& [i, weight] : basis_.inverse_row()) offer_dual(i, sign * weight);
  Sum sum = add_rows();
  add_columns(sum);
  double margin = ray_margin * (sum.magnitude + sum.largest_dual);
  for (const auto& [j, reduced] : dropped_) {
    const double size = std::abs(basis_.vertex().value[j]);
    const bool is_noise = std::abs(reduced) <= 10.0 * dual_noise * sum.largest_dual;
    margin += std::abs(reduced) * (is_noise ? size : ray_reach + ray_growth * size);
  }
  return sum.value > margin;
}

void Certificate::clear() {
  reduced_costs_.assign(problem_.num_columns(), 0.0);
  duals_.reset(problem_.num_rows());
}

void Certificate::offer_dual(int row, double dual) {
  const Vertex& vertex = basis_.vertex();
  const int v = problem_.num_columns() + row;
  duals_.push_if(((dual > 0.0) & (vertex.lower[v] > -infinity)) | ((dual < 0.0) & (vertex.upper[v] < infinity)),
                 {row, dual});
}

Certificate::Sum Certificate::add_rows() {
  const Vertex& vertex = basis_.vertex();
  const int n = problem_.num_columns();
  double* const reduced = reduced_costs_.data();
  Sum sum;
  std::int64_t work = problem_.num_rows();
  for (const auto& [i, dual] : duals_) {
    const double term = std::min(dual * vertex.lower[n + i], dual * vertex.upper[n + i]);
    sum.value += term;
    sum.magnitude += std::abs(term);
    sum.largest_dual = std::max(sum.largest_dual, std::abs(dual));
    const std::span<const Entry> row = problem_.matrix().row(i);
    for (const auto& [j, value] : row) reduced[j] -= dual * value;
    work += 4 + std::ssize(row) / 2;
  }
  basis_.add_work(work);
  return sum;
}

void Certificate::add_columns(Sum& sum) {
  const Vertex& vertex = basis_.vertex();
  const int n = problem_.num_columns();
  double value = 0.0;
  double magnitude = 0.0;
  dropped_.reset(n);
  for (int j = 0; j < n; ++j) {
    const double reduced = reduced_costs_[j];
    const double* const bounds = reduced > 0.0 ? vertex.lower.data() : vertex.upper.data();
    const bool is_finite = std::abs(bounds[j]) < infinity;
    const double term = reduced * (is_finite ? bounds[j] : 0.0);
    dropped_.push_if(!is_finite & (reduced != 0.0), {j, reduced});
    value += term;
    magnitude += std::abs(term);
  }
  for (const Entry& entry : dropped_) reduced_costs_[entry.index] = 0.0;
  sum.value += value;
  sum.magnitude += magnitude;
  basis_.add_work(30 + 2 * n);
}

}  // namespace conecut::lp
