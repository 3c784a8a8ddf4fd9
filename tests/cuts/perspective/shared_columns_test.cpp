#include <random>

#include "presolve/structure/perspective/reformulation.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

/// A server takes a load at one of three speeds. At the utilisation v, its queue u is at least v / (1 - v).
struct Server {
  Server(unsigned seed, double most_speeds) {
    std::mt19937 generator(seed);
    const auto uniform = [&](double low, double high) { return std::uniform_real_distribution(low, high)(generator); };
    const double least_queue = seed % 2 == 0 ? 0.0 : uniform(0.0, 1.0);
    const Variable queue = model.add_variable(least_queue);
    Expression served, speeds, cost = queue;
    for (int level = 0; level < 3; ++level) {
      const double speed = uniform(1.2, 4.0), price = uniform(0.5, 1.0) * speed;
      const Variable is_chosen = model.add_binary(), utilisation = model.add_variable(0.0);
      model.add(utilisation <= is_chosen);
      model.add(rotated_cone(1.0 + queue, 0.5 * (queue - utilisation), {queue}));
      served += speed * utilisation;
      speeds += is_chosen;
      cost += price * is_chosen;
      optimum = std::min(optimum, price + std::max(least_queue, 1.0 / (speed - 1.0)));
    }
    model.add(served == 1.0);
    model.add(speeds <= most_speeds);
    model.minimize(cost);
  }

  Model model;
  double optimum = infinity;
};

double relaxed_optimum(const Problem& problem) {
  Solver solver{Model(problem)};
  solver.set("relax", "on");
  return solver.solve().objective.value();
}

int strengthen(Problem& problem) {
  presolve::Postsolve postsolve(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) postsolve.keep(j);
  return presolve::perspective::reformulate(problem, postsolve).cones;
}

TEST_CASE("cones that share a column under exclusive switches get a higher bound, and keep their optimum") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const Server server(seed, 1.0);
    Problem stronger = server.model.problem();
    CHECK(strengthen(stronger) == 3);
    CHECK(relaxed_optimum(stronger) <= server.optimum + 1e-6);
    if (seed % 2 == 0) CHECK(relaxed_optimum(stronger) > relaxed_optimum(server.model.problem()) + 0.01);

    Solver first(server.model), second(server.model);
    second.set_debug_solution(expect_optimum(first, server.optimum).x);
    second.set("heuristics", "off");
    expect_optimum(second, server.optimum);
  }
}

TEST_CASE("switches that may be on together share nothing") {
  Problem problem = Server(0, 2.0).model.problem();
  CHECK(strengthen(problem) == 0);
}

}  // namespace
}  // namespace conecut::testing
