// The files that release 0.1.0 wrote, and the names that its users rely on.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "conecut/files.hpp"
#include "tests/cli/program.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

std::string released(std::string_view name) { return CONECUT_RELEASED "/files/" + std::string(name); }

struct ReleasedModel {
  const char* file;
  const char* solution;
  double optimum;  // by SCIP for the first, and by Gurobi for the others
};

constexpr ReleasedModel plant{"plant.lp", "plant.sol", 331.744897};
constexpr ReleasedModel knapsack{"knapsack.mps", "knapsack.sol", 786};
constexpr ReleasedModel facility{"facility.cbf.gz", "facility.sol", 209.245625};
constexpr ReleasedModel moment{"moment.cbf", "moment.sol", 0.0154997192};

struct ReleasedSearch {
  const char* checkpoint;
  ReleasedModel model;
  int nodes;
  int open_nodes;
  std::string_view power_method = "auto";
};

TEST_CASE("a released checkpoint goes on from its whole tree to the optimum") {
  for (const ReleasedSearch& search : std::to_array<ReleasedSearch>({
           {"plant.checkpoint", plant, 14, 12},
           {"knapsack.checkpoint", knapsack, 25, 24},
           {"knapsack_finished.checkpoint", knapsack, 51, 0},
           {"facility.checkpoint.gz", facility, 3, 4},
           {"moment.checkpoint", moment, 6, 7},
           {"moment_planes.checkpoint", moment, 4, 5, "cutting_planes"},
       })) {
    for (const std::string engine : {"auto", "ipm", "lp"}) {
      if (engine == "ipm" && search.power_method == "cutting_planes") continue;  // they need LP nodes
      INFO(std::string(search.checkpoint), " with the engine ", engine);
      Solver solver(read_model(released(search.model.file)));
      solver.set("engine", engine);
      solver.set("power.method", search.power_method);
      std::string log;
      solver.set_log([&log](std::string_view line) { log.append(line) += '\n'; });
      solver.resume(released(search.checkpoint));
      CHECK(expect_optimum(solver, search.model.optimum).nodes >= search.nodes);
      CHECK_MESSAGE(contains(log, "Resuming with " + std::to_string(search.open_nodes) + " open nodes"), log);
    }
  }
}

TEST_CASE("a released solution is read, and passes the check") {
  for (const ReleasedModel& known : {plant, knapsack, facility, moment}) {
    INFO(std::string(known.file));
    const Model model = read_model(released(known.file));
    const std::vector<double> x = read_solution(model, released(known.solution));
    CHECK(model.objective(x) == doctest::Approx(known.optimum).epsilon(1e-4).scale(0));
    CHECK(read_start(model, released(known.solution)) == x);
    CHECK(run_conecut({"check", released(known.file), released(known.solution)}).status == 0);
  }
}

TEST_CASE("each released option takes each of its released values") {
  Options options;
  options.set("time_limit", 5);
  options.read(released("all.opt"));
  CHECK(options.number("time_limit") == infinity);
}

void require_keys_of(const nlohmann::json& then, const nlohmann::json& now) {
  REQUIRE(std::string(now.type_name()) == then.type_name());
  if (then.is_array() && !then.empty()) require_keys_of(then.front(), now.at(0));
  if (!then.is_object()) return;
  for (const auto& member : then.items()) {
    const std::string& key = member.key();
    CAPTURE(key);
    require_keys_of(member.value(), now.at(key));
  }
}

TEST_CASE("a result has each released key, and a trace the released heading") {
  const Scratch scratch;
  // The poor start makes sure of a second point for the pool.
  const std::string start = scratch.write("start.sol", "z3 0\nz4 0\nz9 0\nz10 0\n");
  const Ending ending = run_conecut({"solve", released(plant.file), "--threads", "1", "--set", "heuristics=off",
                                     "--start", start, "--set", "branching=index", "--set", "pool_size=3", "--set",
                                     "duals=on", "--json", "-", "--trace", scratch.path("trace.csv")});
  REQUIRE(ending.status == 0);
  require_keys_of(nlohmann::json::parse(content_of(released("plant.json"))), nlohmann::json::parse(ending.output));

  const std::string trace = content_of(released("plant.trace.csv"));
  CHECK(content_of(scratch.path("trace.csv")).starts_with(trace.substr(0, trace.find("\nnode,") + 1)));
}

TEST_CASE("each command has its released flags") {
  std::istringstream lines(content_of(released("flags.txt")));
  std::string command, flag, last_command, help;
  while (lines >> command >> flag) {
    if (command != std::exchange(last_command, command)) {
      help = run_conecut({command, "--help"}).output;
      std::ranges::replace(help, ',', ' ');
    }
    CHECK_MESSAGE(contains(help, ' ' + flag + ' '), command, ' ', flag);
  }
  CHECK(last_command == "generate");
}

}  // namespace
}  // namespace conecut::testing
