#include "certify/certify.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "conecut/conecut.hpp"
#include "instances/families.hpp"
#include "tests/support/random_model.hpp"
#include "tests/support/scratch.hpp"

namespace conecut {
namespace {

struct Proofs {
  /// The checker must accept the certificate without assumptions, for this optimum.
  void require_optimum(const Model& model, double optimum) {
    Solver solver(model);
    solver.set("threads", 1);
    solver.set_certificate(path);
    const Result result = solver.solve();
    const Verification verdict = verify_certificate(model, path);
    INFO(verdict.message);
    REQUIRE(verdict.proved);
    CHECK(verdict.assumptions == 0);
    CHECK(verdict.bound == result.bound);
    if (std::isinf(optimum)) {
      CHECK(verdict.claim == Verification::Claim::infeasible);
      return;
    }
    CHECK(verdict.claim == Verification::Claim::optimal);
    CHECK(model.objective_sign() * (verdict.bound - optimum) <= 1e-9);
    CHECK(std::abs(verdict.bound - optimum) <= 2e-4 * std::abs(optimum) + 1e-6);
  }

  /// Without a first search, so the goal may be false.
  certify::Outcome prove(const Model& model, double bound) const {
    const certify::Goal goal{
        .bound = bound, .allowed_gap = [](double) { return 1e-4; }, .should_stop = [] { return false; }};
    return certify::write_certificate(model, goal, path);
  }

  bool has_step(const std::string& step) const {
    return testing::content_of(path).find('\n' + step + ' ') != std::string::npos;
  }

  testing::Scratch scratch;
  std::string path = scratch.path("proof");
};

std::vector<Expression> binaries(Model& model, int count) {
  std::vector<Expression> all;
  all.reserve(count);
  for (int j = 0; j < count; ++j) all.emplace_back(model.add_binary());
  return all;
}

TEST_CASE_FIXTURE(Proofs, "the optima of enumerated models are certified") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const testing::RandomModel known = testing::random_model(seed);
    require_optimum(known.model, known.optimum.value_or(infinity));
  }
}

TEST_CASE_FIXTURE(Proofs, "a false goal ends in the true optimum, and never in a certificate of the goal") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const testing::RandomModel known = testing::random_model(seed);
    if (!known.optimum) continue;
    const double optimum = known.model.objective_sign() * *known.optimum;
    const certify::Outcome outcome = prove(known.model, seed % 2 == 0 ? infinity : optimum + 1.0);
    CHECK(outcome.bound <= optimum + 1e-9);
    CHECK(outcome.bound >= optimum - 1e-3);
    CHECK(verify_certificate(known.model, path).proved);
  }
}

TEST_CASE_FIXTURE(Proofs, "the families' structure is used, and their answers are certified") {
  const std::vector<std::pair<Model, std::string>> cases{{instances::facility_location(4, 1), "close"},
                                                         {instances::portfolio(12, 1), "separate"},
                                                         {instances::conic_knapsack(15, 1), "cone"},
                                                         {instances::round_lot(5, 1), "close"},
                                                         {instances::steiner(4, 1), "assume"}};
  for (const auto& [model, step] : cases) {
    const std::string wanted = step;
    INFO(wanted);
    require_optimum(model, Solver(model).solve().objective.value_or(0.0));
    CHECK(has_step(step));
  }
}

TEST_CASE_FIXTURE(Proofs, "each kind of cone is certified") {
  Model model;
  const Variable x = model.add_integer(), y = model.add_variable();
  model.maximize(x + y);
  double optimum = 0.0;
  SUBCASE("exponential") {
    model.add(log_sum_exp({x, y}) <= 2.0);
    optimum = 1.0 + std::log(std::exp(2.0) - std::numbers::e);
  }
  SUBCASE("p-norm") {
    model.add(norm({x, y}, 3.0) <= 3.0);
    optimum = 2.0 + std::cbrt(19.0);
  }
  SUBCASE("power") {
    model.add(power_cone({3.5 - x, 2.0, 4.0}, {2.0, 1.0, 1.0}, {y}));
    optimum = 3.0 + std::sqrt(0.5) * std::pow(8.0, 0.25);
  }
  SUBCASE("semidefinite") {
    model.add(semidefinite(SymmetricMatrix::from_lower({{3.5 - x}, {y, 3.0}})));
    optimum = 3.0 + std::sqrt(1.5);
  }
  SUBCASE("a convex quadratic row") {
    model.add(square(x) + x * y + square(y) <= 10.0);
    optimum = 1.0 + std::sqrt(7.0);
  }
  SUBCASE("a rotated cone in a quadratic row") {
    const Variable u = model.add_variable(0.0), v = model.add_variable(0.0);
    model.add(square(x) + square(y) <= 3.0 * u * v);
    model.add(u + v <= 3.0);
    optimum = 2.0 + std::sqrt(2.75);
  }
  require_optimum(model, optimum);
}

TEST_CASE_FIXTURE(Proofs, "logical constraints are certified") {
  Model model;
  const Variable x = model.add_variable(0.0, 4.0), y = model.add_variable(0.0, 5.0), w = model.add_variable(0.0, 6.0);
  model.maximize(x + y + w);
  double optimum = 11.0;
  SUBCASE("SOS1") {
    model.add_sos1({x, y, w});
    optimum = 6.0;
  }
  SUBCASE("SOS2") { model.add_sos2({y, w, x}); }
  SUBCASE("semi-continuity") {
    model.set_semicontinuous(x, 3.0, 4.0);
    model.add(x <= 2.0);
  }
  SUBCASE("indicators") {
    const Variable z = model.add_binary();
    model.add_indicator(z, true, x + y <= 5.0);
    model.add_indicator(z, false, norm({y, w}) <= 4.0);
  }
  require_optimum(model, optimum);
}

TEST_CASE_FIXTURE(Proofs, "the squares of switched columns get perspectives") {
  Model model;
  QuadraticExpression cost;
  Expression total;
  for (const Expression& z : binaries(model, 6)) {
    const Variable x = model.add_variable(0.0);
    model.add(x <= z);
    cost = cost + square(x) + 0.11 * z;
    total += x;
  }
  model.add(total == 1.0);
  model.minimize(cost);
  require_optimum(model, 1.0 / 3.0 + 0.33);
  CHECK(has_step("perspective"));
}

TEST_CASE_FIXTURE(Proofs, "two norms with variable heads share the switches of a limit on holdings") {
  for (int seed = 1; seed <= 4; ++seed) {
    Model model;
    Expression total, holdings, gain;
    std::vector<Expression> first, second;
    for (const Expression& z : binaries(model, 8)) {
      const Variable x = model.add_variable(0.0);
      const double wave = std::sin(seed * (1.0 + static_cast<double>(first.size())));
      model.add(x <= z);
      total += x, holdings += z, gain += (1.0 + 0.2 * wave) * x;
      first.push_back((1.0 + 0.5 * wave) * x);
      second.push_back((1.0 - 0.3 * wave) * x);
    }
    const Variable risk = model.add_variable(0.0), other = model.add_variable(0.0);
    model.add(total == 1.0);
    model.add(holdings <= 3.0);
    model.add(norm(first) <= risk);
    model.add(norm(second) <= other);
    model.minimize(risk + other + 0.1 * gain);
    require_optimum(model, Solver(model).solve().objective.value_or(0.0));
  }
}

TEST_CASE_FIXTURE(Proofs, "a product with a binary need not be convex") {
  Model model;
  const Variable z = model.add_binary(), u = model.add_binary(), x = model.add_variable(-1.0, 2.0);
  model.minimize(3.0 * z * x - 2.0 * z * u + u + 0.5 * z);
  require_optimum(model, -3.5);
  CHECK(has_step("product"));
}

TEST_CASE_FIXTURE(Proofs, "cuts settle what would take a large tree") {
  Model model;
  Expression sum;
  double bound = infinity;
  SUBCASE("a common divisor, without bounds") {
    model.add(6.0 * model.add_integer() - 9.0 * model.add_integer() == 4.0);
  }
  SUBCASE("secants: no corner of the cube is near its centre") {
    std::vector<Expression> tail;
    for (const Expression& z : binaries(model, 30)) tail.push_back(z - 0.5);
    model.add(norm(tail) <= 2.7);
  }
  SUBCASE("a clique") {
    const std::vector<Expression> z = binaries(model, 12);
    for (std::size_t i = 0; i < z.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) model.add(z[i] + z[j] <= 1.0);
      sum += z[i];
    }
    model.maximize(sum);
    bound = -1.5;
  }
  const certify::Outcome outcome = prove(model, bound);
  CHECK(outcome.bound == bound);
  CHECK(outcome.nodes <= 1);
  CHECK(verify_certificate(model, path).proved);
}

TEST_CASE_FIXTURE(Proofs, "free columns that propagation cannot bound are enclosed") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable();
  model.add(0.3 * x + 0.7 * y <= 1.0);
  model.add(0.7 * x - 0.3 * y <= 1.0);
  model.maximize(x + 0.1 * y);
  require_optimum(model, 1.04 / 0.58);
  CHECK(has_step("enclose"));
}

TEST_CASE_FIXTURE(Proofs, "a search over integers without bounds ends") {
  Model model;
  const Variable x = model.add_integer(), y = model.add_integer(), z = model.add_integer();
  model.add(x - 2.0 * y == 0.0);
  model.add(x - 2.0 * z == 1.0);
  prove(model, infinity);
  CHECK(verify_certificate(model, path).proved);
}

class CutsOffThree : public Separator {
 public:
  explicit CutsOffThree(Variable x) : x_(x) {}
  void separate(NodeView& node) override { node.add_cut(x_ <= 1.0, Scope::global); }

 private:
  Variable x_;
};

TEST_CASE_FIXTURE(Proofs, "a plugin's cut that removes the optimum is the step that fails") {
  Model model;
  const Variable x = model.add_integer(0.0, 9.0), y = model.add_integer(0.0, 9.0);
  model.add(norm({x, y}) <= 3.9);
  model.maximize(3.0 * x + y);
  Solver solver(model);
  solver.set("heuristics", "off");
  solver.add_separator<CutsOffThree>("careless", x);
  solver.set_certificate(path);
  const Result result = solver.solve();
  CHECK(result.status == Status::numerical_trouble);
  CHECK(result.objective == 11.0);
  const Verification verdict = verify_certificate(model, path);
  CHECK(!verdict.proved);
  CHECK(verdict.message.find("a cut of the plugin careless") != std::string::npos);
}

TEST_CASE_FIXTURE(Proofs, "lazy constraints are refused, since the checker cannot see them") {
  Solver solver(instances::conic_knapsack(5, 1));
  solver.set_lazy_constraints([](auto) { return std::vector<LinearConstraint>(); });
  solver.set_certificate(path);
  CHECK_THROWS_AS(solver.solve(), OptionError);
}

}  // namespace
}  // namespace conecut
