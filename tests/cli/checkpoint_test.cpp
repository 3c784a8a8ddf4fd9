#include <doctest/doctest.h>

#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "conecut/files.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/nearest_sum.hpp"

namespace conecut::testing {
namespace {

struct LongSearch {
  LongSearch() { write_model(known.model, model); }

  std::vector<std::string> arguments(int threads) const {
    std::vector<std::string> words{"solve",        model,
                                   "--checkpoint", state,
                                   "--set",        "checkpoint_interval=0.005",
                                   "--threads",    std::to_string(threads)};
    if (std::filesystem::exists(state)) words.insert(words.end(), {"--resume", state});
    return words;
  }

  void check_ending() const {
    std::vector<std::string> words = arguments(2);
    words.insert(words.end(), {"--quiet", "--json", "-"});
    const auto result = nlohmann::json::parse(run_conecut(words).output);
    CHECK(result["status"] == "optimal");
    CHECK(result["objective"].get<double>() == doctest::Approx(known.optimum).epsilon(1e-4));
  }

  NearestSum known{22, 1};
  Scratch scratch;
  std::string model = scratch.path("model.cbf"), state = scratch.path("state");
};

TEST_CASE_FIXTURE(LongSearch, "a run that is killed at random moments and resumed reaches the optimum") {
  std::mt19937 random(1);
  for (int round = 0; round < 10; ++round) {
    Program program(arguments(1 + round % 3));
    std::this_thread::sleep_for(std::chrono::milliseconds(10 + random() % 80));
    program.send(SIGKILL);
    CHECK(program.finish().errors.empty());
  }
  check_ending();
}

TEST_CASE_FIXTURE(LongSearch, "an interrupt leaves a checkpoint") {
  Program program({"solve", model, "--checkpoint", state});
  program.await_output();
  program.send(SIGINT);
  program.finish();
  REQUIRE(std::filesystem::exists(state));
  check_ending();
}

TEST_CASE_FIXTURE(LongSearch, "a closed pipe costs no other output") {
  const std::string point = scratch.path("point");
  const auto status_with = [&](const std::string& json) {
    return Program({"solve", model, "--checkpoint", state, "--solution", point, "--json", json, "--node-limit", "50"},
                   "", Program::Output::closed_pipe)
        .finish()
        .status;
  };
  CHECK(status_with(scratch.path("json")) == 1);
  CHECK(nlohmann::json::parse(content_of(scratch.path("json")))["status"] == "node_limit");
  for (const std::string& path : {point, state}) CHECK(std::filesystem::remove(path));
  CHECK(status_with("-") == 2);
  for (const std::string& path : {point, state}) CHECK(std::filesystem::exists(path));
}

TEST_CASE_FIXTURE(LongSearch, "a solve whose only output is a closed pipe stops") {
  CHECK(Program({"solve", model}, "", Program::Output::closed_pipe).finish().status == 1);
}

TEST_CASE_FIXTURE(LongSearch, "checkpoint paths are checked before the solve") {
  check_bad_input({"solve", model, "--resume", model}, "not a conecut checkpoint");
  check_bad_input({"solve", model, "--checkpoint", model}, "would replace the model");
  check_bad_input({"solve", model, "--checkpoint", "-"}, "needs a file");
}

}  // namespace
}  // namespace conecut::testing
