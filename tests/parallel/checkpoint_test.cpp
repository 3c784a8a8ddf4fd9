#include "checkpoint/checkpoint.hpp"

#include "checkpoint/model_codec.hpp"
#include "checkpoint/units.hpp"
#include "instances/families.hpp"
#include "model/fingerprint.hpp"
#include "solver/unit.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/nearest_sum.hpp"
#include "tests/support/random_model.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

struct Saved {
  /// Solves so many nodes, and saves the state.
  Result stop_after(const Model& model, int nodes, int threads = 1, bool resumes = false) const {
    Solver solver(model);
    solver.set("node_limit", nodes);
    solver.set("threads", threads);
    solver.set_checkpoint(path);
    if (resumes) solver.resume(path);
    return solver.solve();
  }

  Solver resumed(const Model& model) const {
    Solver solver(model);
    solver.resume(path);
    return solver;
  }

  Scratch scratch;
  std::string path = scratch.path("state");
};

TEST_CASE_FIXTURE(Saved, "a search in many legs, on changing numbers of threads, reaches the optimum") {
  const NearestSum known(18, 4);
  Result result = stop_after(known.model, 1);
  int legs = 0;
  for (; result.status == Status::node_limit; ++legs) {
    const Result next = stop_after(known.model, 100, 1 + legs % 3, true);
    if (next.status == Status::node_limit) REQUIRE(next.nodes == result.nodes + 100);
    CHECK(next.bound >= result.bound);
    result = next;
  }
  CHECK(legs > 2);
  CHECK(result.status == Status::optimal);
  CHECK(*result.objective == doctest::Approx(known.optimum).epsilon(1e-4));
  Solver again = resumed(known.model);
  CHECK(expect_optimum(again, known.optimum).nodes == result.nodes);
}

TEST_CASE_FIXTURE(Saved, "a stop at any moment loses nothing") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomModel known = random_model(seed);
    Solver solver(known.model);
    solver.set("branching", seed % 2 == 0 ? "disjunction" : "reliability");
    solver.set("cuts", seed % 3 == 0 ? "auto" : "off");
    solver.set_checkpoint(path);
    solver.stop_when([calls = 0U, seed](const Event&) mutable { return ++calls > seed % 4; });
    if (seed % 10 == 0) solver.request_stop();
    solver.solve();
    Solver next = resumed(known.model);
    if (known.optimum) {
      expect_optimum(next, *known.optimum);
    } else {
      CHECK(next.solve().status == Status::infeasible);
    }
  }
}

TEST_CASE_FIXTURE(Saved, "the checkpoints that threads write on the way are whole") {
  const NearestSum known(20, 5);
  Solver solver(known.model);
  solver.set("threads", 3);
  solver.set("checkpoint_interval", 0);
  solver.set_checkpoint(path);
  std::vector<std::string> copies;
  solver.on_progress([&](const Event& event) {
    if (event.node && event.nodes % 700 == 0) copies.push_back(content_of(path));
  });
  solver.solve();
  REQUIRE(copies.size() > 1);
  for (const std::string& copy : copies) {
    scratch.write("state", copy);
    Solver next = resumed(known.model);
    expect_optimum(next, known.optimum);
  }
}

TEST_CASE_FIXTURE(Saved, "a damaged or foreign checkpoint is refused with the cause") {
  const NearestSum known(12, 6);
  stop_after(known.model, 20);
  const std::string good = content_of(path);
  const auto check_refusal = [&](const std::string& bytes, const char* cause) {
    scratch.write("state", bytes);
    CHECK_THROWS_WITH_AS(resumed(known.model), doctest::Contains(cause), FileError);
  };
  CHECK_THROWS_WITH_AS(resumed(NearestSum(12, 7).model), doctest::Contains("another model"), FileError);
  Solver relaxed = resumed(known.model);
  relaxed.set("relax", "on");
  CHECK_THROWS_WITH_AS(relaxed.solve(), doctest::Contains("needs relax=off"), FileError);

  check_refusal("VER\n1\n", "not a conecut checkpoint");
  check_refusal("conecut-checkpoint 27\n", "version 27");
  check_refusal(good.substr(0, good.size() / 2), "cut short");
  std::string flipped = good;
  flipped[good.size() / 2] ^= 1;
  check_refusal(flipped, "checksum");
}

TEST_CASE_FIXTURE(Saved, "a narrower gap keeps the points and the bound, and starts a new tree") {
  const NearestSum known(14, 8);
  Solver solver(known.model);
  solver.set("gap", 0.9);
  solver.set_checkpoint(path);
  solver.solve();
  Solver next = resumed(known.model);
  expect_optimum(next, known.optimum);
}

TEST_CASE_FIXTURE(Saved, "a checkpoint that cannot be written does not cost the result") {
  const NearestSum known(10, 9);
  Solver solver(known.model);
  CHECK_THROWS_AS(solver.set_checkpoint(scratch.path("missing/state")), FileError);
  solver.set_checkpoint("/dev/full");
  CHECK(expect_optimum(solver, known.optimum).checkpoint_error.has_value());
}

TEST_CASE_FIXTURE(Saved, "a memory limit ends the solve with a checkpoint") {
  const NearestSum known(14, 10);
  stop_after(known.model, 30);
  Solver solver = resumed(known.model);
  solver.set("memory_limit", 1);
  solver.set_checkpoint(path);
  const Result result = solver.solve();
  CHECK(result.status == Status::memory_limit);
  CHECK(result.objective.has_value());
  CHECK(checkpoint::read_checkpoint(path).frontier.progress.nodes == 30);
  Solver next = resumed(known.model);
  expect_optimum(next, known.optimum);
}

TEST_CASE("a stored checkpoint of version 1 goes on from its tree") {
  const NearestSum known(12, 1);
  Solver solver(known.model);
  std::string log;
  solver.set_log([&log](std::string_view line) { log += line; });
  solver.resume(CONECUT_STORED "/nearest_sum.v1.checkpoint");
  expect_optimum(solver, known.optimum);
  CHECK(log.find("Resuming with") != std::string::npos);
}

TEST_CASE_FIXTURE(Saved, "units that are dealt out and collected reach the optimum") {
  const NearestSum known(18, 11);
  stop_after(known.model, 50);
  checkpoint::Dealer dealer(checkpoint::read_checkpoint(path), 1);
  std::array<UnitSearch, 2> workers{UnitSearch(known.model, {}, dealer.base()),
                                    UnitSearch(known.model, {}, dealer.base())};
  int units = 0;
  for (; dealer.waiting_nodes() > 0; ++units) {
    const auto [number, unit] = dealer.deal(2);
    CHECK(dealer.whole().bound() <= known.optimum + 1e-6);
    dealer.collect(number, workers[units % 2].run(unit, 2e6, infinity));
  }
  CHECK(units > 3);
  write_checkpoint(dealer.whole(), path);
  Solver solver = resumed(known.model);
  CHECK(expect_optimum(solver, known.optimum).nodes == dealer.nodes_done());
}

TEST_CASE("a model keeps its fingerprint on the way to a worker") {
  Model model = instances::higher_moment_cardinality(8, 1, {});
  const Variable x = model.add_variable(0, 1), y = model.add_variable(0, 1), z = model.add_binary();
  model.add(x * x + x * y + y * y <= 1);
  model.add(power_cone({x, y}, {1, 2}, {z}));
  model.add_indicator(z, false, x <= 0.5);
  model.add_indicator(z, true, norm({x, y}, 3) <= 1);
  model.add_sos2({x, y, z});
  model.set_semicontinuous(y, 0.1, 1);
  model.maximize(y - x * x);
  CHECK(fingerprint(ModelCodec::decode(ModelCodec::encode(model))) == fingerprint(model));
}

}  // namespace
}  // namespace conecut::testing
