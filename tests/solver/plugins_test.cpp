#include <algorithm>
#include <functional>

#include "tests/cardinality/sparse_portfolio.hpp"
#include "tests/support/ball_model.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

using Action = std::function<void(NodeView&)>;

struct SeparatorOf final : Separator {
  explicit SeparatorOf(Action given) : action(std::move(given)) {}
  void separate(NodeView& node) override { action(node); }
  Action action;
};

struct HeuristicOf final : Heuristic {
  explicit HeuristicOf(Action given) : action(std::move(given)) {}
  void search(NodeView& node) override { action(node); }
  Action action;
};

struct PropagatorOf final : Propagator {
  explicit PropagatorOf(Action given) : action(std::move(given)) {}
  void propagate(NodeView& node) override { action(node); }
  Action action;
};

struct OnExpression final : BranchingRule {
  explicit OnExpression(Expression given) : subject(std::move(given)) {}
  std::optional<Branching> choose(NodeView& node) override {
    return Branching::on_expression(subject, node.value(subject));
  }
  Expression subject;
};

struct OnLastVariable final : BranchingRule {
  explicit OnLastVariable(int* given) : made(given) {}
  std::optional<Branching> choose(NodeView& node) override {
    const Candidate last = node.fractional().back();
    *made += last.variable.index() < 0 ? 1 : 0;
    CHECK(node.value(last.variable) == doctest::Approx(last.value));
    CHECK(node.upper(last.variable) == node.upper()[last.column]);
    node.begin_trial();
    if (node.tighten(last.variable, -infinity, 0)) CHECK(node.upper()[last.column] == 0);
    node.end_trial();
    return Branching::on_variable(last.variable, last.value);
  }
  int* made;
};

struct Shallowest final : NodeSelector {
  static std::vector<Option> options() { return {Option::real("weight", 1, 0, 10, "Of the depth.")}; }
  Shallowest(const PluginOptions& options, double* seen) : weight(options.number("weight")) { *seen = weight; }
  Rank rank(const OpenNode& node, const SearchState& /*search*/) override { return {weight * node.depth}; }
  double weight;
};

struct Recorder final : EventListener {
  explicit Recorder(std::vector<Event>* given) : events(given) {}
  void notify(const Event& event) override { events->push_back(event); }
  std::vector<Event>* events;
};

struct Fixture : BallModel {
  Fixture() {
    solver.set("heuristics", "off");
    solver.set("presolve.integer_squares", "off");  // it would leave the plugins nothing to do
    solver.set("branching", "index");
    solver.set_debug_solution(solution);
  }
  Solver solver{model};
};

TEST_CASE("a rule that speaks of variables also branches on the binaries of ordered sets and semi-continuity") {
  for (const bool as_set : {true, false}) {
    // Only one of the three can be nonzero, and the last gains 4 * 2 - 2^2 / 2.
    Model model;
    const std::vector<Variable> x = model.add_variables(3, 0, 2);
    model.maximize(2 * x[0] + 3 * x[1] + 4 * x[2] - 0.5 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[0] * x[1]));
    model.add(sum(x) <= 3);
    if (as_set) model.add_sos1(x);
    if (!as_set) std::ranges::for_each(x, [&](Variable each) { model.set_semicontinuous(each, 1.6, 2); });
    int made = 0;
    Solver solver(model);
    for (const char* option : {"cuts", "heuristics", "cardinality"}) solver.set(option, "off");
    solver.set("threads", 1);
    solver.add_branching_rule<OnLastVariable>("last", &made);
    const PluginStats stats = expect_optimum(solver, 6).stats.plugins.at("last");
    CHECK(made > 0);
    CHECK(stats.found == stats.calls);
  }
}

TEST_CASE_FIXTURE(Fixture, "a linear cut tightens the root bound") {
  solver.add_separator<SeparatorOf>("sum", [&](NodeView& node) { node.add_cut(sum(n) <= 10, Scope::global); });
  const Result result = expect_optimum(solver, optimum);
  CHECK(*result.stats.root_bound == doctest::Approx(10));
  CHECK(result.stats.plugins.at("sum").found == 1);

  solver.set("cuts", "off");
  CHECK(*expect_optimum(solver, optimum).stats.root_bound > 10.5);
}

TEST_CASE_FIXTURE(Fixture, "a conic cut tightens the root bound") {
  // A sum of squares of integers is an integer, and sqrt(6 * 20) is below 11.
  const ConeConstraint smaller_ball = norm({n.begin(), n.end()}) <= std::sqrt(20.0);
  solver.add_separator<SeparatorOf>("ball", [&](NodeView& node) { node.add_cut(smaller_ball, Scope::global); });
  CHECK(*expect_optimum(solver, optimum).stats.root_bound < 11);
}

TEST_CASE_FIXTURE(Fixture, "a local cut stays in its subtree") {
  // Were the cut to leave the down child of the root, it would cut off the debug solution in the up child.
  solver.set("search", "depth_first_down");
  solver.set("cuts", "off");
  solver.add_separator<SeparatorOf>("local", [&](NodeView& node) {
    if (node.upper(n[0]) <= 1) node.add_cut(sum(n) <= 8, Scope::local);
  });
  CHECK(expect_optimum(solver, optimum).stats.plugins.at("local").found > 0);
}

TEST_CASE_FIXTURE(Fixture, "the debug solution names the plugin that loses it") {
  SUBCASE("by a cut") {
    solver.add_separator<SeparatorOf>("bad", [&](NodeView& node) { node.add_cut(sum(n) <= 9, Scope::global); });
  }
  SUBCASE("by a bound") {
    solver.add_propagator<PropagatorOf>("bad", [&](NodeView& node) { node.tighten(n[0], 0, 1); });
  }
  CHECK_THROWS_WITH_AS(solver.solve(), doctest::Contains("bad lost the debug solution"), DebugSolutionLost);
}

TEST_CASE_FIXTURE(Fixture, "a propagator that orders the integers shrinks the tree") {
  solver.set("cuts", "off");
  solver.set("symmetry", "off");
  const Result plain = expect_optimum(solver, optimum);
  solver.add_propagator<PropagatorOf>("order", [&](NodeView& node) {
    for (std::size_t i = 1; i < n.size(); ++i) node.tighten(n[i], 0, node.upper(n[i - 1]));
  });
  const Result ordered = expect_optimum(solver, optimum);
  CHECK(ordered.stats.plugins.at("order").found > 0);
  CHECK(ordered.nodes <= plain.nodes);
}

TEST_CASE_FIXTURE(Fixture, "a heuristic's points are checked") {
  solver.set("node_limit", 1);
  solver.add_heuristic<HeuristicOf>("guess", [&](NodeView& node) {
    CHECK_FALSE(node.submit_variables(std::vector<double>(6, 2.0)));
    CHECK(node.submit_variables(solution));
    CHECK_FALSE(node.submit_variables(std::vector<double>(6, 1.0)));
    CHECK_THROWS_AS(node.submit(std::vector<double>(99)), ModelError);
  });
  const Result result = solver.solve();
  CHECK(result.x == solution);
  CHECK(result.stats.plugins.at("guess").found == 1);
}

TEST_CASE_FIXTURE(Fixture, "a trial that is left open leaves no trace") {
  solver.add_heuristic<HeuristicOf>("careless", [&](NodeView& node) {
    CHECK_THROWS_AS(node.end_trial(), Error);
    node.begin_trial();
    CHECK_FALSE(node.tighten(n[0], 5, 5));
    CHECK(node.solve_trial().pruned);
  });
  expect_optimum(solver, optimum);
}

TEST_CASE_FIXTURE(Fixture, "a rule may branch on an integral expression only") {
  solver.add_branching_rule<OnExpression>("pair", n[0] + n[1]);
  CHECK(expect_optimum(solver, optimum).stats.plugins.at("pair").found > 0);
  solver.add_branching_rule<OnExpression>("pair", n[0] + 0.5 * n[1]);
  CHECK_THROWS_AS(solver.solve(), Error);
}

TEST_CASE_FIXTURE(Fixture, "a node selector is chosen by being added, and gets its options") {
  double seen = 0.0;
  solver.add_node_selector<Shallowest>("shallowest", &seen);
  solver.set("search.shallowest.weight", 3);
  CHECK(expect_optimum(solver, optimum).stats.plugins.at("shallowest").calls > 0);
  CHECK(seen == 3);
  CHECK_THROWS_AS(solver.add_node_selector<Shallowest>("dive", &seen), OptionError);
}

TEST_CASE_FIXTURE(Fixture, "a listener sees every node, and bounds that are valid") {
  std::vector<Event> events;
  solver.add_event_listener<Recorder>("recorder", &events);
  const Result result = expect_optimum(solver, optimum);
  CHECK(std::ranges::count(events, Event::Kind::node_done, &Event::kind) == result.nodes);
  CHECK(std::ranges::min(events, {}, &Event::bound).bound >= optimum - 1e-6);
  CHECK(events.back().objective == optimum);
}

TEST_CASE("a plugin sees variables that presolve removed") {
  BallModel ball;
  const Variable copy = ball.model.add_variable(), constant = ball.model.add_variable(4, 4);
  ball.model.add(copy == 2 * ball.n[0] + 1);
  Solver solver(ball.model);
  solver.add_separator<SeparatorOf>("reader", [&](NodeView& node) {
    CHECK(node.value(copy) == doctest::Approx(2 * node.value(ball.n[0]) + 1));
    CHECK(node.lower(constant) == 4);
  });
  CHECK(expect_optimum(solver, BallModel::optimum).stats.plugins.at("reader").calls > 0);
}

struct Undecided final : BranchingRule {
  std::optional<Branching> choose(NodeView& /*node*/) override { return std::nullopt; }
};

TEST_CASE("a plugin that does nothing changes neither the engine nor the tree") {
  const Action nothing = [](NodeView& /*node*/) {};
  std::vector<Event> events;
  const std::vector<std::function<void(Solver&)>> additions{
      [&](Solver& solver) { solver.add_separator<SeparatorOf>("idle", nothing); },
      [&](Solver& solver) { solver.add_heuristic<HeuristicOf>("idle", nothing); },
      [&](Solver& solver) { solver.add_propagator<PropagatorOf>("idle", nothing); },
      [&](Solver& solver) { solver.add_event_listener<Recorder>("idle", &events); },
      [&](Solver& solver) { solver.add_branching_rule<Undecided>("idle"); }};
  std::int64_t nodes = 0;
  for (unsigned seed = 0; seed < 6; ++seed) {
    const SparsePortfolio portfolio(14, 4, seed);
    const auto counts = [&](const std::function<void(Solver&)>& add) {
      Solver solver(portfolio.model);
      solver.set("threads", 1);
      solver.set("cardinality", seed % 2 == 0 ? "on" : "off");
      if (add) add(solver);
      const Result result = solver.solve();
      return std::array{result.nodes, result.stats.ipm_iterations, result.stats.lp_iterations};
    };
    const auto alone = counts({});
    nodes += alone[0];
    for (const auto& add : additions) CHECK(counts(add) == alone);
  }
  CHECK(nodes > 30);
}

TEST_CASE("a sparse portfolio takes a plugin's cuts without starting again") {
  const SparsePortfolio portfolio(14, 4, 0);
  const Result alone = Solver(portfolio.model).solve();
  std::string log;
  Solver solver(portfolio.model);
  solver.set("heuristics", "off");
  solver.set_log([&](std::string_view line) { log += line; });
  solver.add_separator<SeparatorOf>("losers", [&](NodeView& node) {
    for (const Variable weight : portfolio.weights) {
      if (alone.x[weight.index()] < 1e-9) node.add_cut(weight <= 0.0, Scope::global);
    }
  });
  CHECK(expect_optimum(solver, alone.objective.value_or(0.0)).stats.plugins.at("losers").found > 0);
  CHECK(log.find("starting again") == std::string::npos);
}

}  // namespace
}  // namespace conecut::testing
