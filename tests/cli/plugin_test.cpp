#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

namespace conecut::testing {
namespace {

using nlohmann::json;

constexpr const char* knapsack_file = CONECUT_SOURCE_FOLDER "/examples/plugins/knapsack.lp";

int knapsack_optimum() {
  constexpr std::array profits{10, 13, 18, 31, 7, 15, 22, 26}, weights{11, 15, 20, 35, 10, 19, 27, 30},
      volumes{21, 9, 17, 25, 6, 12, 14, 29};
  const auto total = [](const auto& values, int subset) {
    int sum = 0;
    for (int j = 0; j < std::ssize(values); ++j) sum += values[j] * (subset >> j & 1);
    return sum;
  };
  int best = 0;
  for (int subset = 0; subset < 1 << profits.size(); ++subset) {
    if (total(weights, subset) <= 73 && total(volumes, subset) <= 62) best = std::max(best, total(profits, subset));
  }
  return best;
}

json solve_with_plugins(const std::string& model, std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"solve", model, "--json", "-"});
  flags.insert(flags.end(), {"--plugin", CONECUT_COSTLY, "--plugin", CONECUT_OVERFULL});
  const Ending ending = run_conecut(flags);
  CAPTURE(ending.errors);
  REQUIRE(ending.status == 0);
  return json::parse(ending.output);
}

int plugin_count(const json& result, const char* plugin, const char* key) {
  return result.at("stats").at("plugins").at(plugin).at(key).get<int>();
}

TEST_CASE("the guide's rule and cut are called, take their options, and keep the optimum") {
  const json with_cuts =
      solve_with_plugins(knapsack_file, {"--set", "heuristics=off", "--set", "cuts=off", "--set", "cuts.overfull=on"});
  CHECK(with_cuts.at("objective").get<double>() == knapsack_optimum());
  CHECK(plugin_count(with_cuts, "overfull", "found") > 0);

  // No single item overfills a row.
  const json without = solve_with_plugins(knapsack_file, {"--set", "heuristics=off", "--set", "cuts=off", "--set",
                                                          "cuts.overfull=on", "--set", "cuts.overfull.size=1"});
  CHECK(without.at("objective").get<double>() == knapsack_optimum());
  CHECK(plugin_count(without, "overfull", "found") == 0);
  CHECK(plugin_count(without, "costly", "calls") > 0);
}

TEST_CASE("the guide's plugins work on a model with cones and general integers") {
  const json result = solve_with_plugins(Scratch().write("disc.cbf", disc_cbf), {"--set", "presolve=off"});
  CHECK(result.at("objective").get<double>() == doctest::Approx(5.5).epsilon(1e-4));
}

TEST_CASE("a plugin made with the toolkit replaces a big M by the column's true reach") {
  // The ball lets y reach 2, so the optimum is 2 * 2 - 1. The relaxation pays for only a fiftieth of z.
  const Scratch scratch;
  const std::string model = scratch.write("switch.lp", R"(maximize
 2 y - z
subject to
 switch: y - 100 z <= 0
 first: u - y - w = 0
 second: v - y + w = 0
 ball: [ u ^ 2 + v ^ 2 ] <= 8
bounds
 u free
 v free
 w free
binary
 z
end
)");
  const auto solve = [&model](const std::string& choice) {
    std::vector<std::string> flags{"solve", model, "--json", "-", "--plugin", CONECUT_REACH};
    for (const char* setting : {"presolve=off", "heuristics=off", "cuts=off", "branching=index", "engine=ipm"})
      flags.insert(flags.end(), {"--set", setting});
    flags.insert(flags.end(), {"--set", "cuts.reach=" + choice});
    return json::parse(run_conecut(flags).output);
  };
  const json with = solve("auto"), without = solve("off");
  CHECK(with.at("objective").get<double>() == doctest::Approx(3));
  CHECK(with.at("stats").at("root_bound").get<double>() == doctest::Approx(3));
  CHECK(without.at("stats").at("root_bound").get<double>() == doctest::Approx(4 - 0.02));
  CHECK(plugin_count(with, "reach", "found") > 0);
}

TEST_CASE("the guide shows the files that are tested") {
  const std::string guide = content_of(CONECUT_SOURCE_FOLDER "/docs/how-to/plugin-guide.md");
  for (const std::string name : {"costly.cpp", "overfull.cpp", "knapsack.lp"}) {
    const std::string file = content_of(CONECUT_SOURCE_FOLDER "/examples/plugins/" + name);
    CHECK_MESSAGE((!file.empty() && contains(guide, file)), name);
  }
}

TEST_CASE("a plugin's options are listed, and checked before the model is read") {
  const std::string listing = run_conecut({"options", "--plugin", CONECUT_OVERFULL, "--plugin", CONECUT_COSTLY}).output;
  CHECK(contains(listing, "cuts.overfull.size = 20"));
  CHECK(contains(listing, "|costly"));
  check_bad_input({"solve", "absent.cbf", "--plugin", CONECUT_OVERFULL, "--set", "cuts.overfull.sise=3"},
                  "did you mean 'cuts.overfull.size'?");
}

TEST_CASE("a file that is no usable plugin is refused with its cause") {
  const Scratch scratch;
  const auto check_refusal = [](const std::string& path, const std::string& cause) {
    check_bad_input({"solve", knapsack_file, "--plugin", path}, path + ": " + cause);
  };
  const auto unfit = [](const std::string& fault) { return CONECUT_UNFIT_FOLDER "/unfit_" + fault + ".so"; };
  const std::string library = content_of(CONECUT_COSTLY);
  check_refusal("libm.so.6", "cannot open");
  check_refusal(scratch.path(""), "not a shared library");
  check_refusal(scratch.write("empty.so", ""), "not a shared library");
  check_refusal(knapsack_file, "not a shared library");
  check_refusal(scratch.write("half.so", library.substr(0, library.size() / 2)), "the library is cut short");
  check_refusal(unfit("no_entry"), "not a conecut plugin");
  check_refusal(unfit("other_version"), "built for version 999 of the plugin API");
  check_refusal(unfit("other_layout"), "built with other headers");
  check_refusal(unfit("unresolved"), "cannot load: undefined symbol: defined_nowhere");
  check_refusal(unfit("throwing"), "option 'gap' takes");
}

}  // namespace
}  // namespace conecut::testing
