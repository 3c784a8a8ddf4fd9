#include "relaxations/quadratic/program.hpp"

#include <algorithm>

#include "lp/vectors.hpp"
#include "presolve/structure/quadric.hpp"

namespace conecut::bcc {
namespace {

constexpr double most_fill = 4.0;  // entries of the Hessian for each one of the squares
constexpr double small_hessian = 2500;
constexpr std::size_t longest_short_square = 4;

void lift_long_squares(std::vector<Affine>& squares, Problem& linear) {
  double terms = 0.0, products = 0.0;
  for (const Affine& form : squares) {
    terms += static_cast<double>(form.terms.size());
    products += std::pow(static_cast<double>(form.terms.size()), 2);
  }
  const double dense = std::pow(static_cast<double>(presolve::columns_of(squares).size()), 2);
  if (std::min(products, dense) <= most_fill * terms + small_hessian) return;
  for (Affine& form : squares) {
    if (form.terms.size() <= longest_short_square) continue;
    const Affine column = Affine::of_column(linear.add_column(0.0, -infinity, infinity));
    require_nonnegative(linear, form.add(-1.0, column), 0.0);
    form = column;
  }
}

SparseRows hessian_of(const std::vector<Affine>& squares, int columns, LimitCheck& check) {
  lp::Lists forms;
  for (const Affine& form : squares) forms.append(form.terms);
  const lp::Matrix factor(std::move(forms), columns, check);
  SparseRows hessian;
  std::vector<double> sums(columns);
  for (int j = 0; j < columns; ++j) {
    std::int64_t terms = 0;
    for (const auto& [k, value] : factor.column(j)) {
      check.spend(factor.add_multiple(k, 2.0 * value, sums.data()));
      terms += std::ssize(factor.row(k));
    }
    std::vector<Entry> row;
    const auto take = [&](int other) {
      if (sums[other] != 0.0) row.push_back({other, std::exchange(sums[other], 0.0)});
    };
    if (terms > columns) {
      for (int other = 0; other < columns; ++other) take(other);
    } else {
      for (const Entry& use : factor.column(j)) std::ranges::for_each(factor.row(use.index), take, &Entry::index);
      normalize(row);
    }
    hessian.append(row);
  }
  return hessian;
}

}  // namespace

lp::Curvature take_objective(const Problem& problem, const presolve::QuadraticObjective& objective, Problem& linear,
                             LimitCheck check) {
  std::vector<Affine> squares = objective.squares(problem);
  lift_long_squares(squares, linear);
  std::ranges::copy(objective.cost, linear.cost.begin());
  for (const Epigraph& epigraph : objective.epigraphs) {
    linear.lower[epigraph.column] = linear.upper[epigraph.column] = 0.0;
  }
  linear.cost_offset = objective.is_norm() ? 0.0 : objective.offset;
  for (const Affine& form : squares) {
    for (const auto& [j, value] : form.terms) linear.cost[j] += 2.0 * form.constant * value;
    linear.cost_offset += form.constant * form.constant;
  }
  lp::Curvature curvature{hessian_of(squares, linear.num_columns(), check)};
  if (objective.is_norm()) curvature.root_offset = objective.offset;
  return curvature;
}

}  // namespace conecut::bcc
