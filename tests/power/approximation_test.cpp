#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <random>

#include "lp/simplex.hpp"
#include "model/conic_form.hpp"
#include "model/power/geometry.hpp"
#include "model/power/shares.hpp"
#include "relaxations/outer/approximation.hpp"

namespace conecut {
namespace {

/// The polygon is farthest from the unit ball where two neighbouring planes meet.
double measured_error(const bcc::Facets& facets, double p) {
  double worst = 0.0;
  for (int i = 0; i + 1 < facets.count(); ++i) {
    const auto [a, b] = facets.plane(i);
    const auto [c, d] = facets.plane(i + 1);
    const double determinant = a * d - b * c;
    if (determinant > 1e-9) worst = std::max(worst, p_norm(std::array{d - b, a - c}, p) / determinant - 1.0);
  }
  return worst;
}

Model unit_ball_model(int size, double p) {
  Model model;
  const std::vector<Variable> x = model.add_variables(size);
  model.add(norm({x.begin(), x.end()}, p) <= 1.0);
  model.maximize(sum(x));
  return model;
}

TEST_CASE("the gradient approximation's error obeys the thesis's estimate and the accuracy asked for") {
  for (const double p : {1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0}) {
    for (const double accuracy : {1e-1, 1e-2, 1e-3, 1e-5}) {
      CAPTURE(p);
      CAPTURE(accuracy);
      const bcc::Facets facets(p, accuracy);
      const double error = measured_error(facets, p);
      CHECK(error <= accuracy);
      if (accuracy > 1e-3) continue;
      const double step = std::numbers::pi / (2 * (facets.count() - 1));
      const double estimate = p >= 2 ? (p - 1) / 8 * step * step : std::pow((1 - 1 / p) * step, p) / p;
      CHECK(error / estimate == doctest::Approx(1.0).epsilon(0.02));
    }
  }
}

TEST_CASE("the facet chosen in constant time is the highest of all") {
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> coordinate(0.0, 1.0);
  for (const double p : {1.3, 2.0, 3.7, 1e17}) {
    const bcc::Facets facets(p, 1e-3);
    for (int trial = 0; trial < 50; ++trial) {
      const double a = trial == 0 ? 0.0 : coordinate(generator);
      const double b = trial == 1 ? 0.0 : coordinate(generator);
      double highest = 0.0;
      for (int i = 0; i < facets.count(); ++i)
        highest = std::max(highest, facets.plane(i)[0] * a + facets.plane(i)[1] * b);
      const auto [alpha, beta] = facets.highest_at(a, b);
      CHECK(alpha * a + beta * b == doctest::Approx(highest).epsilon(1e-12));
      CHECK(highest <= p_norm(std::array{a, b}, p) + 1e-12);
    }
  }
}

TEST_CASE("a tower of any size has J - 1 cells, and the errors of its fixed polyhedra multiply by level") {
  for (const auto& [p, approximation] :
       {std::pair(3.0, Approximation::tangents), std::pair(2.0, Approximation::lifted_polyhedron)}) {
    for (const int size : {2, 3, 7, 8, 13}) {
      CAPTURE(size);
      const Model model = unit_ball_model(size, p);
      const ConicForm form(model, Integrality::enforced, {}, {power::Method::polyhedron});
      CHECK(form.power().cones == size - 1);
      const bcc::Settings settings{
          .approximation = approximation, .polyhedron_accuracy = 1e-3, .power_method = power::Method::polyhedron};
      lp::Simplex simplex(bcc::OuterApproximation(form.problem(), settings).linear());
      REQUIRE(simplex.solve() == lp::Status::optimal);
      CHECK(-simplex.objective() >= std::pow(size, 1 - 1 / p) - 1e-7);
      CHECK(p_norm(simplex.x().first(size), p) <= std::pow(1.001, std::ceil(std::log2(size))));
    }
  }
}

TEST_CASE("the reformulation of p = r / s takes at most ceil(log2 r) rotated cones for each entry") {
  for (const auto& [r, s] : {std::pair(3, 1), {4, 1}, {5, 2}, {59, 49}, {1001, 17}}) {
    const Model model = unit_ball_model(5, static_cast<double>(r) / s);
    const ConicForm form(model, Integrality::enforced);
    CHECK(form.power().is_exact);
    CHECK(std::ranges::count(form.problem().cones, ConeKind::rotated, &Cone::kind) <= 5 * std::ceil(std::log2(r)));
    const std::vector<double> on_boundary(5, std::pow(5.0, -static_cast<double>(s) / r));
    CHECK(worst_violation(form.problem(), form.lift(on_boundary), Integrality::enforced).amount <= 1e-12);
  }
}

TEST_CASE("an irrational weight is not taken for a fraction") {
  CHECK(power::shares_of(std::array{1.0, std::numbers::pi - 1.0}).remainder > 0);
  CHECK(power::shares_of(std::array{1.0, 2.0 + 1e-11}).remainder > 0);
  CHECK(power::shares_of(std::array{0.2, 0.3, 0.5}).counts == std::vector<std::int64_t>{2, 3, 5});
}

}  // namespace
}  // namespace conecut
