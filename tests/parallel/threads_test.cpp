#include <atomic>
#include <chrono>
#include <optional>
#include <stdexcept>
#include <thread>
#include <utility>

#include "instances/families.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/nearest_sum.hpp"

namespace conecut::testing {
namespace {

Solver on_threads(const Model& model, int threads) {
  Solver solver(model);
  solver.set("threads", threads);
  return solver;
}

TEST_CASE("any number of threads finds the enumerated optimum") {
  unsigned seed = 0;
  for (const int threads : {2, 3, 8}) {
    for (const std::string engine : {"auto", "ipm", "lp"}) {
      CAPTURE(threads);
      CAPTURE(engine);
      const NearestSum known(20, ++seed);
      Solver solver = on_threads(known.model, threads);
      solver.set("engine", engine);
      solver.set("deterministic", seed % 2 == 0 ? "on" : "off");
      solver.set_debug_solution(known.solution);
      const ThreadStats stats = expect_optimum(solver, known.optimum).stats.threads;
      CHECK(stats.count == threads);
      CHECK(stats.idle_share >= 0);
      CHECK(stats.idle_share + stats.synchronisation_share < 1);
    }
  }
}

TEST_CASE("threads agree with one thread on families that use cuts, heuristics and norms" *
          doctest::test_suite("long")) {
  for (const auto& [family, size] :
       {std::pair("knapsack", 40), std::pair("steiner", 5), std::pair("turbine", 7),
        std::pair("mean_risk_correlated", 40), std::pair("higher_moment_cardinality", 64)}) {
    const std::string name = family;
    CAPTURE(name);
    const Model model = instances::find_family(family).generate(size, 1);
    Solver solver = on_threads(model, 4);
    const Result alone = on_threads(model, 1).solve();
    REQUIRE(alone.status == Status::optimal);
    expect_optimum(solver, model.objective(alone.x));
  }
}

TEST_CASE("runs repeat exactly") {
  const NearestSum known(20, 1);
  for (const int threads : {2, 5}) {
    const auto run = [&] {
      Solver solver = on_threads(known.model, threads);
      std::vector<double> story;
      solver.on_progress([&](const Event& event) {
        story.insert(story.end(), {event.bound, event.node ? event.node->bound : *event.objective});
      });
      const Result result = solver.solve();
      story.insert(story.end(), result.x.begin(), result.x.end());
      story.push_back(static_cast<double>(result.stats.lp_iterations));
      story.push_back(static_cast<double>(result.stats.ipm_iterations));
      return story;
    };
    const std::vector<double> first = run();
    for (int repeat = 0; repeat < 3; ++repeat) CHECK(run() == first);
  }
}

TEST_CASE("a small problem starts no thread") {
  Solver solver = on_threads(NearestSum(4, 1).model, 8);
  CHECK(solver.solve().stats.threads.count == 1);
}

TEST_CASE("threads meet a node limit exactly, and a stop with a valid bound") {
  const NearestSum known(20, 2);
  Solver solver = on_threads(known.model, 3);
  solver.set("node_limit", 1000);
  const Result limited = solver.solve();
  CHECK(limited.status == Status::node_limit);
  CHECK(limited.nodes == 1000);
  CHECK(limited.stats.threads.count == 3);

  solver.set("node_limit", infinity);
  solver.stop_when([](const Event& event) { return event.nodes >= 1000; });
  const Result stopped = solver.solve();
  CHECK(stopped.status == Status::interrupted);
  CHECK(stopped.bound <= known.optimum);
}

/// Counts its instances, and throws on a thread that did not make it, or on request on any but the first.
class Witness final : public Propagator {
 public:
  Witness(std::atomic<int>* instances, bool fails) : fails_(instances->fetch_add(1) > 0 && fails) {}
  void propagate(NodeView& node) override {
    if (thread_ != std::this_thread::get_id()) throw std::logic_error("called from another thread");
    if (fails_ && node.depth() > 0) throw std::domain_error("mine");
  }

 private:
  bool fails_;
  std::thread::id thread_ = std::this_thread::get_id();
};

TEST_CASE("each thread has its own plugins, and callbacks come one at a time") {
  const NearestSum known(20, 3);
  Solver solver = on_threads(known.model, 4);
  solver.set("restarts", 0);
  std::atomic<int> instances = 0;
  solver.add_propagator<Witness>("witness", &instances, false);
  std::int64_t calls = 0, nodes = 0;  // not atomic, for the thread sanitizer to watch
  solver.set_log([&](std::string_view) { ++calls; });
  solver.set_lazy_constraints([&](std::span<const double>) { return ++calls, std::vector<LinearConstraint>(); });
  solver.on_progress([&](const Event& event) {
    ++calls;
    if (event.node && (event.nodes != ++nodes || event.node->parent >= nodes)) throw std::logic_error("out of order");
  });
  CHECK(expect_optimum(solver, known.optimum).nodes == nodes);
  CHECK(instances == 4);
}

class NodeCounter final : public Propagator {
 public:
  explicit NodeCounter(std::atomic<int>* count) : count_(count) {}
  void propagate(NodeView& node) override {
    if (std::exchange(last_, node.node_count()) != node.node_count()) ++*count_;
  }

 private:
  std::atomic<int>* count_;
  std::int64_t last_ = -1;
};

TEST_CASE("the search goes on while a callback is busy") {
  const NearestSum known(20, 3);
  Solver solver = on_threads(known.model, 2);
  std::atomic<int> nodes = 0;
  solver.add_propagator<NodeCounter>("counter", &nodes);
  const std::thread::id caller = std::this_thread::get_id();
  std::optional<bool> went_on;
  int goal = 0;
  solver.on_progress([&](const Event& /*event*/) {
    // The goal counts from the caller's last event: a late callback finds the search already paused by its backlog.
    if (std::this_thread::get_id() == caller) goal = nodes + 100;
    if (std::this_thread::get_id() == caller || went_on.has_value()) return;
    for (int polls = 0; polls < 60'000 && nodes < goal; ++polls)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    went_on = nodes >= goal;
  });
  expect_optimum(solver, known.optimum);
  CHECK(went_on.value_or(false));
}

TEST_CASE("what a plugin or a callback throws on any thread reaches the caller") {
  const NearestSum known(20, 3);
  Solver solver = on_threads(known.model, 3);
  solver.on_progress([](const Event& event) {
    if (event.nodes > 600) throw std::range_error("mine");
  });
  CHECK_THROWS_AS(solver.solve(), std::range_error);
  solver.on_progress({});
  std::atomic<int> instances = 0;
  solver.add_propagator<Witness>("witness", &instances, true);
  CHECK_THROWS_AS(solver.solve(), std::domain_error);
}

TEST_CASE("a large continuous problem has the same answer on threads") {
  std::mt19937 random(1);
  Model model;
  const std::vector<Variable> x = model.add_variables(1200, -1, 1);
  for (int k = 0; k < 1200; ++k) {
    const auto any = [&] { return x[random() % x.size()]; };
    model.add(norm({any() + any(), any() - any()}) <= 1);
  }
  model.maximize(sum(x));
  const Result alone = on_threads(model, 1).solve(), together = on_threads(model, 3).solve();
  CHECK(together.status == Status::optimal);
  CHECK(together.x == alone.x);
}

}  // namespace
}  // namespace conecut::testing
