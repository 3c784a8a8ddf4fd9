#include <doctest/doctest.h>

#include <cmath>
#include <numeric>

#include "cones/norm_view.hpp"
#include "cones/p_norm.hpp"
#include "instances/random.hpp"

namespace conecut {
namespace {

// Zero on the boundary of the cone, which is its own dual, and positive inside.
double depth(ConeKind kind, const std::vector<double>& v) {
  if (kind == ConeKind::quadratic) return v[0] - std::hypot(v[1], v[2], v[3]);
  return v[0] + v[1] - std::sqrt((v[0] - v[1]) * (v[0] - v[1]) + 2 * (v[2] * v[2] + v[3] * v[3]));
}

template <class Test>
void for_random_vectors(const Test& test) {
  instances::Random random(1);
  for (const ConeKind kind : {ConeKind::quadratic, ConeKind::rotated}) {
    for (int round = 0; round < 300; ++round) {
      std::vector<double> v(4);
      for (double& entry : v) entry = random.thousandths(-1000, 2000);
      test(kind, v);
    }
  }
}

TEST_CASE("exactly the points outside a cone are violated, and are cut off by an extreme dual ray") {
  for_random_vectors([](ConeKind kind, const std::vector<double>& v) {
    const bool outside = depth(kind, v) < 0.0;
    CHECK((ConeShape(kind).violation(v, std::vector(4, 1.0)) > 0.0) == outside);
    std::vector<double> cut(4);
    REQUIRE(ConeShape(kind).separate(v, cut) == outside);
    if (!outside) return;
    CHECK(std::inner_product(cut.begin(), cut.end(), v.begin(), 0.0) < 0.0);
    CHECK(std::abs(depth(kind, cut)) <= 1e-12);
  });
}

TEST_CASE("any vector with a positive head moves to the boundary of the dual cone") {
  for_random_vectors([](ConeKind kind, std::vector<double> dual) {
    dual[0] = std::abs(dual[0]) + 0.1;
    REQUIRE(norm_of(kind).make_extreme(dual));
    CHECK(std::abs(depth(kind, dual)) <= 1e-12);
  });
}

TEST_CASE("negative heads over a zero tail are separated") {
  for (const ConeKind kind : {ConeKind::quadratic, ConeKind::rotated}) {
    const std::vector v{-1.0, kind == ConeKind::rotated ? -1.0 : 0.0, 0.0, 0.0};
    std::vector<double> cut(4);
    REQUIRE(ConeShape(kind).separate(v, cut));
    CHECK(cut[0] > 0.0);
    CHECK(depth(kind, cut) >= 0.0);
  }
}

TEST_CASE("a p-norm cone separates by Hoelder's inequality, and its dual has the conjugate order") {
  instances::Random random(2);
  for (const auto& [p, q] : {std::pair(1.0, infinity), std::pair(3.0, 1.5), std::pair(infinity, 1.0)}) {
    const std::vector<double> parameters{p, 0, 1};
    const ConeShape shape(ConeKind::p_norm, parameters);
    const auto norm = [](double a, double b, double order) {
      return std::isinf(order) ? std::max(a, b) : std::pow(std::pow(a, order) + std::pow(b, order), 1 / order);
    };
    for (int round = 0; round < 200; ++round) {
      std::vector<double> v(3), cut(3);
      for (double& entry : v) entry = random.thousandths(-1000, 2000) + 1e-5 * round * (&entry - v.data());
      const double excess = norm(std::abs(v[1]), std::max(v[2], 0.0), p) - v[0];
      CHECK((shape.violation(v, {}) > 0.0) == (excess > 0.0));
      REQUIRE(shape.separate(v, cut) == (excess > 0.0));
      if (excess > 0.0) CHECK(std::inner_product(cut.begin(), cut.end(), v.begin(), 0.0) == doctest::Approx(-excess));
      shape.move_into_dual(v);
      CHECK(v[2] <= 0.0);
      CHECK(v[0] >= norm(std::abs(v[1]), -v[2], q) - 1e-12);
    }
  }
}

}  // namespace
}  // namespace conecut
