#include "cuts/semidefinite/certificate.hpp"

#include "cones/norm_view.hpp"

namespace conecut::cuts::semidefinite {
namespace {

// The duals are normalised, so these are absolute. What is dropped moves into the cut's linear part or its constant.
constexpr double least_curvature = 1e-5;
constexpr double least_coefficient = 1e-7;
constexpr double rounding_share = 1e-13;

// A function of the lifted columns that is nonnegative on the lifted set.
struct Combination {
  std::vector<double> coefficients;
  double constant = 0.0;
  double magnitude = 0.0;  // of all that was summed

  void add(double dual, std::span<const Entry> terms, double offset) {
    for (const auto& [column, value] : terms) coefficients[column] += dual * value;
    for (const Entry& term : terms) magnitude += std::abs(dual * term.value);
    constant += dual * offset;
    magnitude += std::abs(dual * offset);
  }
};

Combination combine(const LiftedSet& set, const ipm::SemidefiniteSolution& duals) {
  const Problem& lifted = set.constraints();
  Combination sum{std::vector<double>(lifted.num_columns())};
  for (int i = 0; i < lifted.num_rows(); ++i) {
    const bool is_equality = lifted.row_upper[i] < infinity;
    if (is_equality || duals.row_duals[i] > 0.0) sum.add(duals.row_duals[i], lifted.rows[i], -lifted.row_lower[i]);
  }
  std::vector<double> cone_duals = duals.cone_duals;
  for (const Cone& cone : lifted.cones) {
    ConeShape(cone.kind).move_into_dual(ipm::Out(cone_duals).subspan(cone.start, cone.size));
  }
  for (int i = 0; i < lifted.cone_rows.size(); ++i) sum.add(cone_duals[i], lifted.cone_rows[i], lifted.cone_offset[i]);

  const ipm::MatrixInequality& moments = set.moments();
  const ipm::SquareMatrix dual = spectrum(duals.matrix_duals[0]).map([](double value) { return std::max(value, 0.0); });
  for (int i = 0, entry = 0; i < moments.order; ++i) {
    for (int j = 0; j <= i; ++j, ++entry) {
      sum.add((i == j ? 1.0 : 2.0) * dual(i, j), moments.rows[entry], moments.offset[entry]);
    }
  }
  return sum;
}

// Returns the rows of F, and adds ||F y||^2 to the sum, in which it is linear.
std::vector<std::vector<Entry>> add_squares(const LiftedSet& set, const ipm::SquareMatrix& curvature,
                                            Combination& sum) {
  const ipm::Spectrum axes = spectrum(curvature);
  std::vector<std::vector<Entry>> squares;
  for (int k = 0; k < curvature.order(); ++k) {
    if (!(axes.values[k] > least_curvature)) continue;
    std::vector<Entry>& row = squares.emplace_back();
    for (int i = 0; i < curvature.order(); ++i) {
      const double value = std::sqrt(axes.values[k]) * axes.frame(i, k);
      row.push_back({set.binaries()[i], std::abs(value) < least_coefficient ? 0.0 : value});
    }
    for (int i = 0; i < curvature.order(); ++i) {
      for (int j = 0; j < curvature.order(); ++j) sum.coefficients[set.product(i, j)] += row[i].value * row[j].value;
    }
    normalize(row);
  }
  return squares;
}

// An exact solve leaves no products. One that remains is bounded above through the side of its column nearer to x:
// for a binary y and an upper side u,  u y + (x - u) <= x y <= u y,  and for a lower side the reverse.
Affine without_products(const LiftedSet& set, const Combination& sum, const Enclosure& box, std::span<const double> x) {
  Affine linear{{}, sum.constant + rounding_share * sum.magnitude};
  for (std::size_t k = 0; k < sum.coefficients.size(); ++k) {
    const auto [column, binary] = set.monomials()[k];
    const double value = sum.coefficients[k];
    if (binary == LiftedSet::none) {
      linear.terms.push_back({column, value});
      continue;
    }
    const bool takes_upper = box.upper[column] - x[column] < x[column] - box.lower[column];
    const double side = takes_upper ? box.upper[column] : box.lower[column];
    linear.terms.push_back({binary, value * side});
    if (takes_upper != (value > 0.0)) linear.add(value, std::array{Entry{column, 1.0}}, -side);
  }
  normalize(linear.terms);
  return linear;
}

void drop_tiny_terms(const Enclosure& box, Affine& linear) {
  for (auto& [column, value] : linear.terms) {
    if (!(std::abs(value) * std::max(1.0, box.upper[column] - box.lower[column]) < least_coefficient)) continue;
    linear.constant += value * (value > 0.0 ? box.upper : box.lower)[column];
    value = 0.0;
  }
  normalize(linear.terms);
}

}  // namespace

ConeBlock proven_cut(const LiftedSet& set, const ipm::SemidefiniteSolution& duals, const Enclosure& box,
                     std::span<const double> x) {
  Combination sum = combine(set, duals);
  const std::vector<std::vector<Entry>> squares = add_squares(set, duals.matrix_duals[1], sum);
  Affine linear = without_products(set, sum, box, x);
  drop_tiny_terms(box, linear);

  ConeBlock cut;
  cut.kind = rotated_norm.kind();
  cut.rows.append(linear.terms);
  cut.rows.finish_row();
  for (const std::vector<Entry>& row : squares) cut.rows.append(row);
  cut.offset = {linear.constant, 0.5};
  cut.offset.resize(cut.rows.size(), 0.0);
  return cut;
}

}  // namespace conecut::cuts::semidefinite
