#include "proof/lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"
#include "model/assertion.hpp"

namespace conecut::proof {
namespace {

/// A multiplier with terms below this share of the largest may be one that an interior point has not yet taken to zero.
constexpr double least_significance = 1e-2;

}  // namespace

void Lagrangian::reserve(const Problem& problem) {
  parts_.reserve(problem.num_rows() + problem.cone_rows.size());
  for (auto* each : {&reduced_costs_, &term_sizes_.all, &term_sizes_.significant}) each->reserve(problem.num_columns());
}

void Lagrangian::start(std::span<const double> cost, double offset) {
  start_from_tangent(cost, cost, offset);
  largest_term_ = 0.0;  // a given cost has no rounding error
}

void Lagrangian::start_from_tangent(std::span<const double> slopes, std::span<const double> sizes, double offset) {
  has_objective_ = true;
  cost_ = slopes;
  cost_sizes_ = sizes;
  parts_.clear();
  term_sizes_.all.clear();
  reduced_costs_.resize(slopes.size());
  double least = infinity, largest = 0.0;
#pragma omp simd reduction(min : least) reduction(max : largest)
  for (std::size_t j = 0; j < slopes.size(); ++j) {
    reduced_costs_[j] = slopes[j];
    const double size = std::abs(sizes[j]), nonzero = size == 0.0 ? infinity : size;
    least = nonzero < least ? nonzero : least;
    largest = size > largest ? size : largest;
  }
  least_cost_ = least;
  largest_term_ = largest;
  constant_ = offset_ = offset;
  magnitude_ = 0.0;
}

void Lagrangian::start_without_objective(int columns) {
  start({});
  has_objective_ = false;
  reduced_costs_.assign(columns, 0.0);
}

/// Returns whether the part counts.
bool Lagrangian::add_part(const Part& part) {
  if (part.multiplier == 0.0 || std::isinf(part.side)) return false;
  parts_.push_back(part);
  constant_ += part.multiplier * part.side;
  magnitude_ += std::abs(part.multiplier * part.side);
  return true;
}

void Lagrangian::add_row(std::span<const Entry> terms, double lower, double upper, double multiplier) {
  CONECUT_ASSERT(terms.empty() || terms.back().index < std::ssize(reduced_costs_));
  if (!add_part({terms, {}, multiplier > 0.0 ? lower : upper, multiplier})) return;
  double* const reduced = reduced_costs_.data();
  double largest = 0.0;
  for (const auto& [j, value] : terms) {
    reduced[j] -= multiplier * value;
    largest = std::max(largest, std::abs(value));
  }
  largest_term_ = std::max(largest_term_, largest * std::abs(multiplier));
}

void Lagrangian::add_dense_row(std::span<const double> terms, double lower, double upper, double multiplier) {
  CONECUT_ASSERT(terms.size() == reduced_costs_.size());
  if (!add_part({{}, terms, multiplier > 0.0 ? lower : upper, multiplier})) return;
  double* const reduced = reduced_costs_.data();
  double largest = 0.0;
#pragma omp simd reduction(max : largest)
  for (std::size_t j = 0; j < terms.size(); ++j) {
    reduced[j] -= multiplier * terms[j];
    largest = std::abs(terms[j]) > largest ? std::abs(terms[j]) : largest;
  }
  largest_term_ = std::max(largest_term_, largest * std::abs(multiplier));
}

void Lagrangian::add_constraints(const Problem& problem, std::span<double> row_multipliers,
                                 std::span<double> cone_multipliers) {
  CONECUT_ASSERT(std::ssize(row_multipliers) == problem.num_rows());
  CONECUT_ASSERT(std::ssize(cone_multipliers) == problem.cone_rows.size());
  for (int i = 0; i < problem.num_rows(); ++i) {
    double& multiplier = row_multipliers[i];
    if (std::isinf(multiplier > 0.0 ? problem.row_lower[i] : problem.row_upper[i])) multiplier = 0.0;
    add_row(problem.rows[i], problem.row_lower[i], problem.row_upper[i], multiplier);
  }
  for (const Cone& cone : problem.cones) {
    ConeShape(problem, cone).move_into_dual(cone_multipliers.subspan(cone.start, cone.size));
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    add_row(problem.cone_rows[i], -problem.cone_offset[i], -problem.cone_offset[i], cone_multipliers[i]);
  }
}

void Lagrangian::weaken(double amount) {
  CONECUT_ASSERT(!(amount < 0.0));
  constant_ -= amount;
}

const Lagrangian::TermSizes& Lagrangian::term_sizes() {
  std::vector<double>&all = term_sizes_.all, &significant = term_sizes_.significant;
  if (!all.empty()) return term_sizes_;
  all.resize(reduced_costs_.size());
  std::ranges::transform(cost_sizes_, all.begin(), [](double cost) { return std::abs(cost); });
  significant = all;
  const double threshold = least_significance * std::max(largest_term_, least_cost_);
  for (const Part& part : parts_) {
    const auto for_each_term = [&part](auto visit) {
      for (const auto& [j, value] : part.terms) visit(j, std::abs(part.multiplier * value));
      for (int j = 0; const double value : part.dense_terms) visit(j++, std::abs(part.multiplier * value));
    };
    double largest = 0.0;
    for_each_term([&](int j, double term) {
      all[j] += term;
      largest = std::max(largest, term);
    });
    if (largest >= threshold) for_each_term([&](int j, double term) { significant[j] += term; });
  }
  return term_sizes_;
}

}  // namespace conecut::proof
