#include "relaxations/cardinality/envelope.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "presolve/structure/diagonal_split.hpp"

namespace conecut::bcc::cardinality {
namespace {

constexpr int order = 12;
constexpr int kept = 3;

/// Positive definite, with correlations of both signs.
Vector random_covariance(std::mt19937& generator) {
  Vector matrix(std::size_t{order} * order);
  for (int factor = 0; factor < 3 * order; ++factor) {
    Vector loadings(order);
    for (double& loading : loadings) loading = std::normal_distribution(0.3)(generator);
    for (int i = 0; i < order * order; ++i) matrix[i] += loadings[i / order] * loadings[i % order];
  }
  return matrix;
}

/// It keeps the first items.
struct Node {
  Node(int slots, unsigned seed) : generator(seed), matrix(random_covariance(generator)), gram(matrix, order) {
    box = {Vector(order), Vector(order, 1.0), Vector(order, 1.0), {0, 1, 2}, slots};
    std::fill_n(box.undecided.begin(), kept, 0.0);
    gram.split_off(presolve::large_diagonal(matrix, order), Vector(order, 1.0));
    gram.adapt_to(box);
  }

  Vector point_with(int nonzeros) {
    Vector x(order);
    for (int i = 0; i < kept + nonzeros; ++i) x[i] = std::uniform_real_distribution(0.01, 1.0)(generator);
    std::shuffle(x.begin() + kept, x.end(), generator);
    return x;
  }

  double half_square(const Vector& x) const {
    double sum = 0.0;
    for (int i = 0; i < order * order; ++i) sum += matrix[i] * x[i / order] * x[i % order];
    return 0.5 * sum;
  }

  std::mt19937 generator;
  Vector matrix;
  Gram gram;
  Box box;
};

TEST_CASE("a tangent of the envelope lies below the square at every point within the slots") {
  int conditioned = 0;
  for (unsigned seed = 0; seed < 70; ++seed) {
    CAPTURE(seed);
    Node node(1 + static_cast<int>(seed % 7), seed);
    conditioned += static_cast<int>(node.gram.is_conditioned());
    const DenseCone cone{0, Vector(order), 1.0, {}};
    Envelope envelope(cone, node.gram);
    for (int nonzeros = 0; nonzeros <= order - kept; ++nonzeros) {
      const Vector x = node.point_with(nonzeros);
      std::vector<int> support;
      for (int i = 0; i < order; ++i) {
        if (x[i] != 0.0) support.push_back(i);
      }
      Vector gradient(order);
      const double value = envelope.evaluate(x, support, node.box, gradient);
      const bool is_exact = nonzeros <= node.box.slots && (!node.gram.is_conditioned() || nonzeros <= 0);
      if (is_exact) CHECK(value == doctest::Approx(node.half_square(x)));
      for (int trial = 0; trial < 20; ++trial) {
        const Vector y = node.point_with(node.box.slots);
        double tangent = value;
        for (int i = 0; i < order; ++i) tangent += gradient[i] * (y[i] - x[i]);
        CHECK(tangent <= node.half_square(y) + 1e-9);
      }
    }
  }
  CHECK(conditioned >= 15);
}

}  // namespace
}  // namespace conecut::bcc::cardinality
