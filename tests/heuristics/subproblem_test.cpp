#include <functional>
#include <random>
#include <utility>

#include "tests/support/ball_model.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"

namespace conecut::testing {
namespace {

class Caller final : public Heuristic {
 public:
  explicit Caller(std::function<void(NodeView&)> call) : call_(std::move(call)) {}
  void search(NodeView& node) override { call_(node); }

 private:
  std::function<void(NodeView&)> call_;
};

/// Hands a fractional root to `call`.
void at_a_node(const std::function<void(NodeView&, Solver&)>& call) {
  Solver solver(BallModel().model);
  for (const char* part : {"presolve", "cuts", "heuristics"}) solver.set(part, "off");
  solver.set("engine", "ipm");
  solver.set("node_limit", 1);
  solver.set("threads", 1);
  solver.add_heuristic<Caller>("caller", [&](NodeView& node) { call(node, solver); });
  REQUIRE(solver.solve().stats.plugins.at("caller").calls == 1);
}

/// Splits 30 items evenly by four weights at once, which takes any search a great many nodes.
Problem market_split() {
  std::mt19937 generator(1);
  Model model;
  std::vector<Variable> items(30);
  for (Variable& item : items) item = model.add_binary();
  Expression misses;
  for (int row = 0; row < 4; ++row) {
    Expression excess;
    for (const Variable item : items) excess += static_cast<double>(generator() % 100) * (item - 0.5);
    const Variable miss = model.add_variable(0);
    model.add(excess <= miss);
    model.add(-excess <= miss);
    misses += miss;
  }
  model.minimize(misses);
  return model.problem();
}

TEST_CASE("a subproblem agrees with enumeration, and wants only what beats its cutoff") {
  at_a_node([](NodeView& node, Solver&) {
    for (unsigned seed = 500; seed < 560; ++seed) {
      CAPTURE(seed);
      const RandomModel known = random_model(seed);
      const Problem& problem = known.model.problem();
      if (!known.optimum) {
        const SubproblemResult result = node.solve_subproblem(problem, {});
        CHECK((result.finished && result.x.empty() && result.bound == infinity));
        continue;
      }
      const double optimum = known.model.objective_sign() * *known.optimum;
      for (const double cutoff : {infinity, optimum + 0.01}) {
        const SubproblemResult result = node.solve_subproblem(problem, {.cutoff = cutoff, .gap = 1e-6});
        REQUIRE((result.finished && !result.x.empty()));
        CHECK(problem.objective(result.x) == doctest::Approx(optimum).epsilon(1e-5));
        CHECK(result.bound == doctest::Approx(optimum).epsilon(1e-5));
        CHECK(known.model.violation(result.x).amount <= 1e-6);
      }
      const SubproblemResult none = node.solve_subproblem(problem, {.cutoff = optimum - 0.01, .start = known.solution});
      CHECK((none.finished && none.x.empty() && none.bound == optimum - 0.01));
    }
  });
}

TEST_CASE("a subproblem keeps a feasible start, and ignores any other") {
  at_a_node([](NodeView& node, Solver&) {
    const BallModel ball;
    const std::vector<double> inside(6, 1.0);
    const std::vector<double> outside(6, 4.0);
    const SubproblemResult kept = node.solve_subproblem(ball.model.problem(), {.nodes = 0, .start = inside});
    CHECK((!kept.finished && kept.x == inside));
    CHECK(node.solve_subproblem(ball.model.problem(), {.nodes = 0, .start = outside}).x.empty());
    const SubproblemResult solved = node.solve_subproblem(ball.model.problem(), {.start = inside});
    CHECK(ball.model.objective(solved.x) == BallModel::optimum);
  });
}

TEST_CASE("a subproblem stops at its limits, and its work is booked to the plugin") {
  at_a_node([](NodeView& node, Solver& solver) {
    const Problem problem = market_split();
    constexpr std::int64_t work = 20'000'000;
    CHECK_FALSE(node.solve_subproblem(problem, {.work = work}).finished);
    CHECK(node.effort().plugin >= work);
    CHECK(node.effort().plugin <= 1.2 * work);

    const SubproblemResult result = node.solve_subproblem(problem, {.nodes = 7});
    CHECK((!result.finished && result.nodes == 7));

    solver.request_stop();
    const SubproblemResult stopped = node.solve_subproblem(problem, {});
    CHECK((!stopped.finished && stopped.nodes == 0));
  });
}

TEST_CASE("a subproblem may be continuous or unbounded") {
  at_a_node([](NodeView& node, Solver&) {
    Problem relaxed = BallModel().model.problem();
    relaxed.integer.assign(6, false);
    const SubproblemResult result = node.solve_subproblem(relaxed, {});
    CHECK(result.finished);
    CHECK(relaxed.objective(result.x) == doctest::Approx(-std::sqrt(6 * 20.5)));
    const SubproblemResult none = node.solve_subproblem(relaxed, {.cutoff = -12});
    CHECK((none.finished && none.x.empty()));

    relaxed.add_column(-1.0, 0.0, infinity, true);
    const SubproblemResult unbounded = node.solve_subproblem(relaxed, {});
    CHECK((!unbounded.finished && unbounded.bound == -infinity));
  });
}

TEST_CASE("a malformed subproblem or request throws") {
  at_a_node([](NodeView& node, Solver&) {
    Problem problem = node.problem();
    const std::vector<double> short_start(2);
    CHECK_THROWS_AS(node.solve_subproblem(problem, {.start = short_start}), Error);
    CHECK_THROWS_AS(node.solve_subproblem(problem, {.cutoff = std::nan("")}), Error);
    CHECK_THROWS_AS(node.solve_subproblem(problem, {.gap = -1}), Error);
    problem.lower.pop_back();
    CHECK_THROWS_AS(node.solve_subproblem(problem, {}), ModelError);
  });
}

}  // namespace
}  // namespace conecut::testing
