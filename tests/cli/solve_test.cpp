#include <doctest/doctest.h>
#include <sys/stat.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "conecut/files.hpp"
#include "tests/cli/program.hpp"

namespace conecut::testing {
namespace {

using nlohmann::json;

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(1e-4); }

// A market-split problem, on which branch and bound needs hours: equations over binaries with half their sum on the
// right. With the slacks, every choice of the binaries is feasible.
std::string write_hard_model(const Scratch& scratch) {
  constexpr int equations = 7, binaries = 60;
  std::mt19937 random(1);
  Model model;
  std::vector<Variable> x(binaries);
  for (Variable& each : x) each = model.add_binary();
  const std::vector<Variable> slack = model.add_variables(equations, 0.0);
  for (int i = 0; i < equations; ++i) {
    Expression imbalance;
    for (const Variable each : x) imbalance += static_cast<double>(random() % 100) * (each - 0.5);
    model.add(norm({imbalance - std::fmod(imbalance.constant(), 1.0)}) <= slack[i]);
  }
  model.minimize(sum(slack));
  write_model(model, scratch.path("hard.cbf"));
  return scratch.path("hard.cbf");
}

TEST_CASE("solve writes the optimum in the file's sense, and check accepts its solution") {
  const Scratch scratch;
  const std::string model = scratch.write("disc.cbf", disc_cbf), solution = scratch.path("disc.sol");
  const Ending solved = run_conecut({"solve", model, "--json", scratch.path("r.json"), "--solution", solution,
                                     "--threads", "1", "--time-limit", "600", "--gap", "1e-6"});
  CHECK(solved.status == 0);
  CHECK(contains(solved.output, "optimal"));
  CHECK(solved.errors.empty());

  const json result = json::parse(content_of(scratch.path("r.json")));
  CHECK(result.at("status").get<std::string>() == "optimal");
  CHECK(result.at("objective").get<double>() == near(5.5));
  CHECK(result.at("bound").get<double>() == near(5.5));
  CHECK(result.at("x").at(0).get<double>() == near(1.5));
  CHECK(result.at("x").at(1).get<double>() == 2.0);
  CHECK(run_conecut({"check", model, solution}).status == 0);
}

TEST_CASE("the log keeps out of a result on standard output") {
  for (const char* output : {"-", "/dev/stdout"}) {
    const Ending ending = run_conecut({"solve", "-", "--json", output}, disc_cbf);
    CHECK(json::parse(ending.output).at("objective").get<double>() == near(5.5));
    CHECK(contains(ending.errors, "optimal"));
  }
}

TEST_CASE("--relax drops integrality, and --quiet the log") {
  const Ending ending = run_conecut({"solve", "-", "--relax", "--quiet", "--json", "-"}, disc_cbf);
  CHECK(json::parse(ending.output).at("objective").get<double>() == near(2.5 * std::sqrt(5.0)));
  CHECK(ending.errors.empty());
}

TEST_CASE("infeasible and unbounded are answers, with status 0") {
  const Scratch scratch;
  const std::string head = "VER\n1\nOBJSENSE\nMAX\nVAR\n1 1\nL+ 1\nOBJACOORD\n1\n0 1\n";
  const Ending unbounded = run_conecut({"solve", "-", "--json", "-"}, head);
  CHECK(unbounded.status == 0);
  CHECK(json::parse(unbounded.output).at("status").get<std::string>() == "unbounded");

  const Ending infeasible = run_conecut({"solve", "-", "--json", "-", "--solution", scratch.path("none.sol")},
                                        head + "CON\n1 1\nL- 1\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 1\n");
  CHECK(infeasible.status == 0);
  CHECK(json::parse(infeasible.output).at("status").get<std::string>() == "infeasible");
  CHECK(json::parse(infeasible.output).at("x").is_null());
  CHECK(scratch.file_count() == 0);
}

TEST_CASE("a limit gives status 1 and a result, and the last setting wins") {
  const Scratch scratch;
  const std::string model = write_hard_model(scratch);
  const Ending by_nodes =
      run_conecut({"solve", "--set", "node_limit=900", "--set", "seed=1", "--node-limit", "3", model, "--json", "-"});
  CHECK(by_nodes.status == 1);
  CHECK(json::parse(by_nodes.output).at("status").get<std::string>() == "node_limit");
  CHECK(json::parse(by_nodes.output).at("nodes").get<int>() == 3);

  const Ending by_time = run_conecut({"solve", model, "--time-limit", "0.01", "--json", "-"});
  CHECK(by_time.status == 1);
  CHECK(json::parse(by_time.output).at("status").get<std::string>() == "time_limit");
}

TEST_CASE("--start gives the solver its first point") {
  const Scratch scratch;
  const std::string start = scratch.write("start.sol", "conecut-solution 1\n0 1.4999\n1 2\n");
  const Ending ending = run_conecut({"solve", "-", "--start", start, "--node-limit", "0", "--json", "-"}, disc_cbf);
  CHECK(json::parse(ending.output).at("objective").get<double>() == near(5.4999));
}

TEST_CASE("an interrupt ends the solve and keeps its result") {
  const Scratch scratch;
  Program program({"solve", write_hard_model(scratch), "--json", scratch.path("r.json"), "--time-limit", "60"});
  program.await_output();
  program.interrupt();
  CHECK(program.finish().status == 1);
  CHECK(json::parse(content_of(scratch.path("r.json"))).at("status").get<std::string>() == "interrupted");
}

TEST_CASE("a second interrupt ends the program, even when its output is stuck") {
  const Scratch scratch;
  const std::string unread_pipe = scratch.path("pipe");
  REQUIRE(mkfifo(unread_pipe.c_str(), S_IRWXU) == 0);
  Program program({"solve", write_hard_model(scratch), "--json", unread_pipe});
  program.await_output();
  program.keep_interrupting();
  CHECK(program.finish().status == -1);
}

TEST_CASE("bad input is reported before the solve") {
  const Scratch scratch;
  const std::string model = scratch.write("disc.cbf", disc_cbf);
  check_bad_input({"solve", scratch.path("absent.cbf")}, "absent.cbf: cannot open");
  check_bad_input({"solve", scratch.write("bad.cbf", "VER\n1\nOBJSENSE\nUP\n")}, "bad.cbf:4: expected MIN or MAX");
  check_bad_input({"solve", model, "--json", scratch.path("absent/r.json")}, "r.json: cannot write");
  check_bad_input({"solve", model, "--solution", model}, "would replace the model");
  check_bad_input({"solve", model, "--json", "-", "--solution", "-"}, "the same output");
  check_bad_input({"solve", model, "--start", model}, "conecut-solution");
  check_bad_input({"solve", model, "--set", "colour=blue"}, "colour");
  check_bad_input({"solve", model, "--set", "presolve"}, "NAME=VALUE");
  check_bad_input({"solve", model, "--gap", "wide"}, "wide");
}

}  // namespace
}  // namespace conecut::testing
