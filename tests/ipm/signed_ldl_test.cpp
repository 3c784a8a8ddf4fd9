#include "ipm/factor/signed_ldl.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "instances/random.hpp"

namespace conecut::ipm {
namespace {

struct Matrix {
  Pattern pattern;
  std::vector<double> values;
};

// A dominant diagonal of mixed signs makes the matrix quasi-definite. Coordinates repeat, in both triangles.
Matrix random_matrix(int size, int entries, instances::Random& random) {
  Matrix matrix;
  for (int i = 0; i < size; ++i) {
    matrix.pattern.coordinates.push_back({i, i});
    matrix.pattern.signs.push_back(random.integer(0, 1) == 0 ? 1 : -1);
    matrix.pattern.labels.push_back(i);
    matrix.values.push_back(matrix.pattern.signs[i]);
  }
  for (int k = 0; k < entries; ++k) {
    const Coordinate place{random.integer(0, size - 1), random.integer(0, size - 1)};
    if (place.row == place.column) continue;
    const double value = random.thousandths(-1000, 1000);
    matrix.pattern.coordinates.push_back(place);
    matrix.values.push_back(value);
    for (const int i : {place.row, place.column}) matrix.values[i] += matrix.pattern.signs[i] * std::abs(value);
  }
  return matrix;
}

// Gauss-Jordan elimination, which needs no pivoting under a dominant diagonal.
std::vector<double> solve_densely(const Matrix& matrix, std::vector<double> x) {
  const int size = matrix.pattern.size();
  std::vector<double> dense(size * size);
  double* a = dense.data();
  for (std::size_t k = 0; k < matrix.values.size(); ++k) {
    const auto [row, column] = matrix.pattern.coordinates[k];
    a[column * size + row] = a[row * size + column] += matrix.values[k];
  }
  for (int k = 0; k < size; ++k) {
    for (int i = 0; i < size; ++i) {
      const double factor = i == k ? 0.0 : a[i * size + k] / a[k * size + k];
      for (int j = k; j < size; ++j) a[i * size + j] -= factor * a[k * size + j];
      x[i] -= factor * x[k];
    }
  }
  for (int i = 0; i < size; ++i) x[i] /= a[i * size + i];
  return x;
}

TEST_CASE("the signed factorisation agrees with a dense solve, from diagonal to full matrices") {
  instances::Random random(1);
  SignedLdl factor;
  for (const int size : {0, 1, 2, 7, 40, 230}) {
    for (const int density : {0, 1, 3, 40}) {
      INFO("size ", size, ", density ", density);
      const Matrix matrix = random_matrix(size, density * size, random);
      Graph graph;
      graph.assign(matrix.pattern);
      Ordering ordering;
      factor.use_threads(1 + density % 3);
      std::vector<int> positions;
      factor.analyze(matrix.pattern, graph, ordering.find(graph, matrix.pattern.labels), positions);
      std::ranges::fill(factor.values(), 0.0);
      for (std::size_t k = 0; k < matrix.values.size(); ++k) factor.values()[positions[k]] += matrix.values[k];
      REQUIRE(factor.factorize());

      std::vector<double> x(size);
      for (double& entry : x) entry = random.thousandths(-1000, 1000);
      const std::vector<double> expected = solve_densely(matrix, x);
      factor.solve(x);
      CHECK(std::ranges::equal(x, expected, [](double a, double b) { return std::abs(a - b) <= 1e-10; }));
    }
  }
}

}  // namespace
}  // namespace conecut::ipm
