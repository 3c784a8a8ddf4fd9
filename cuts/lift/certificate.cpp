#include "cuts/lift/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"
#include "cuts/lift/anchors.hpp"

namespace conecut::cuts::lift {
namespace {

// The cut's coefficients have a norm near 1. Parts up to this size leave rounding errors of about 1e-10 in them.
constexpr double largest_safe_part = 1e6;
constexpr double rounding_margin = 1e-14;  // of the constants that were summed
// A free column's coefficient must not be so small that cleaning, which has no bound to remove it with, drops the cut.
constexpr double least_free_coefficient = 2e-5;

/// linear(x) + the sum over the lifted z of z * cofactor(x). It starts as a sum of products of nonnegative factors, and
/// no step lowers it at a 0-1 point. Exact duals would make the cofactors cancel.
class ProductSum {
 public:
  explicit ProductSum(const Request& request)
      : lifted_(request.lifted),
        linear_{std::vector<double>(request.relaxation.num_columns())},
        cofactors_(lifted_.size(), linear_) {}

  void add(Factor factor, std::span<const Entry> terms, double offset, double weight) {
    cofactors_[factor.position].add(terms, offset, factor.complemented ? -weight : weight);
    if (factor.complemented) linear_.add(terms, offset, weight);
    constants_ += std::abs(weight * offset);
    for (const Entry& term : terms) largest_part_ = std::max(largest_part_, std::abs(weight * term.value));
  }

  /// Uses z z = z, and z w = w z.
  void merge_binary_products() {
    for (std::size_t k = 0; k < lifted_.size(); ++k) {
      std::vector<double>& own = cofactors_[k].coefficients;
      cofactors_[k].constant += std::exchange(own[lifted_[k]], 0.0);
      for (std::size_t l = 0; l < k; ++l) cofactors_[l].coefficients[lifted_[k]] += std::exchange(own[lifted_[l]], 0.0);
    }
  }

  /// Clears the anchor's column from the cofactors by adding multiples of z h or (1 - z) h, for the anchor h >= 0.
  void absorb(const Anchor& anchor) {
    for (int k = 0; k < std::ssize(lifted_); ++k) {
      const double multiple = cofactors_[k].coefficients[anchor.column] / anchor.pivot;
      add({k, multiple > 0.0}, anchor.terms, anchor.offset, std::abs(multiple));
      cofactors_[k].coefficients[anchor.column] = 0.0;
    }
  }

  std::optional<DenseAffine> to_linear() const {
    if (largest_part_ > largest_safe_part) return std::nullopt;
    DenseAffine result = linear_;
    result.constant += rounding_margin * constants_;
    for (std::size_t k = 0; k < lifted_.size(); ++k) {
      if (std::ranges::any_of(cofactors_[k].coefficients, [](double left) { return left != 0.0; })) return std::nullopt;
      result.coefficients[lifted_[k]] += cofactors_[k].constant;
    }
    if (!std::isfinite(result.constant + length(result.coefficients))) return std::nullopt;
    return result;
  }

 private:
  std::span<const int> lifted_;
  DenseAffine linear_;
  std::vector<DenseAffine> cofactors_;
  double constants_ = 0.0;
  double largest_part_ = 0.0;
};

void add_row_products(const LiftedSet& set, const ipm::Point& duals, ProductSum& sum) {
  const Problem& system = set.system;
  for (const auto& [factor, row, image] : set.rows) {
    const double dual = duals.row_duals[image];
    const double side = dual > 0.0 ? system.row_lower[row] : system.row_upper[row];
    if (std::isfinite(side)) sum.add(factor, system.rows[row], -side, dual);
  }
}

void add_cone_products(const LiftedSet& set, const ipm::Point& duals, ProductSum& sum) {
  const Problem& system = set.system;
  for (const auto& [factor, source, image] : set.cones) {
    const auto [kind, start, size] = system.cones[source];
    const auto first = duals.cone_duals.begin() + set.distance.cones[image].start;
    std::vector<double> dual(first, first + size);
    ConeShape(kind).move_into_dual(dual);
    for (int i = 0; i < size; ++i) sum.add(factor, system.cone_rows[start + i], system.cone_offset[start + i], dual[i]);
  }
}

/// Adds a multiple of each free column's anchor that takes a tiny coefficient to zero, or else away from it.
void settle_free_columns(const Problem& relaxation, std::span<const Anchor> anchors, DenseAffine& cut) {
  const double least = least_free_coefficient * length(cut.coefficients);
  for (const auto& [column, pivot, terms, offset] : anchors) {
    const double coefficient = cut.coefficients[column];
    const bool is_free = relaxation.lower[column] == -infinity && relaxation.upper[column] == infinity;
    if (!is_free || std::abs(coefficient) >= least) continue;
    const double target = coefficient * pivot > 0.0 ? std::copysign(least, pivot) : 0.0;
    cut.add(terms, offset, (target - coefficient) / pivot);
    cut.coefficients[column] = target;
  }
}

}  // namespace

std::optional<DenseAffine> certify(const Request& request, const LiftedSet& set, const ipm::Point& duals) {
  ProductSum sum(request);
  add_row_products(set, duals, sum);
  add_cone_products(set, duals, sum);
  sum.merge_binary_products();
  const std::vector<Anchor> anchors = find_anchors(request.relaxation, request.x);
  for (const Anchor& anchor : anchors) sum.absorb(anchor);
  std::optional<DenseAffine> cut = sum.to_linear();
  if (cut) settle_free_columns(request.relaxation, anchors, *cut);
  return cut;
}

}  // namespace conecut::cuts::lift
