#include <nlohmann/json.hpp>

#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

nlohmann::json json_of(const Result& result) {
  const Scratch scratch;
  write_result(result, scratch.path("result.json"));
  return nlohmann::json::parse(content_of(scratch.path("result.json")));
}

TEST_CASE("the JSON result holds every figure, and escapes names") {
  Result result;
  result.status = Status::node_limit;
  result.objective = 0.1;
  result.bound = -1e-30;
  result.gap = 1;
  result.nodes = 5'000'000'000;
  result.seconds = 2.5;
  result.x = {1, -0.25};
  result.stats = {-3.0,
                  4,
                  50,
                  6,
                  {1, 2, 3, 4, 5, 6, 7, 8, 0.25},
                  {2, 0.5, 0.25},
                  {{"a\"b\\c\n", {7, 8, 0.5, 9}}},
                  {{"presolve", 0.125}}};
  result.stats.reductions = {{"probing", 3}};
  const auto expected = nlohmann::json::parse(R"({
    "status": "node_limit", "objective": 0.1, "bound": -1e-30, "gap": 1, "nodes": 5000000000, "seconds": 2.5,
    "x": [1, -0.25],
    "stats": {"root_bound": -3, "violation": null, "assumed_bounds": 0,
              "ipm_solves": 4, "ipm_iterations": 50, "lp_iterations": 6,
              "warm_starts": {"infeasible_at_once": 1, "cutoff_at_once": 2, "optimal_at_once": 3, "warm": 4, "cold": 5,
                              "stalled": 6, "warm_iterations": 7, "lp_iterations": 8, "lp_seconds": 0.25},
              "threads": {"count": 2, "idle_share": 0.5, "synchronisation_share": 0.25},
              "phases": {"presolve": 0.125}, "reductions": {"probing": 3},
              "plugins": {"a\"b\\c\n": {"calls": 7, "found": 8, "seconds": 0.5, "subproblems": 9}}}})");
  CHECK(json_of(result).dump() == expected.dump());
}

TEST_CASE("the JSON result holds the duals if there are any, and a pool of several points") {
  Result result;
  result.pool = {{1.5, {1, 0}}};
  CHECK_FALSE(json_of(result).contains("pool"));
  CHECK_FALSE(json_of(result).contains("duals"));
  result.pool.push_back({2, {0, 1}});
  result.duals = Duals{{1, -2}, {3}, {0}, {{5, 3, 4}, {1}}, {}, {{6, 7}}, {0.5, 0}};
  const nlohmann::json json = json_of(result);
  CHECK(json.at("pool") ==
        nlohmann::json::parse(R"([{"objective": 1.5, "x": [1, 0]}, {"objective": 2, "x": [0, 1]}])"));
  CHECK(json.at("duals") == nlohmann::json::parse(R"({"rows": [1, -2], "quadratic_rows": [3], "indicators": [0],
    "cones": [[5, 3, 4], [1]], "norms": [], "power_cones": [[6, 7]], "reduced_costs": [0.5, 0]})"));
}

TEST_CASE("absent and infinite values are null") {
  const nlohmann::json json = json_of(Result());
  for (const char* key : {"objective", "bound", "gap", "x"}) CHECK(json.at(key).is_null());
  CHECK(json.at("stats").at("root_bound").is_null());
  CHECK(json.at("stats").at("plugins").is_object());
}

}  // namespace
}  // namespace conecut::testing
