// The released examples, built against today's headers. Each checks its own answer.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

// What the examples include. With that in place, each fits in a namespace, and they cost one compilation.
#include <algorithm>
#include <cmath>
#include <conecut/conecut.hpp>
#include <conecut/risk.hpp>
#include <iostream>
#include <utility>
#include <vector>

// NOLINTBEGIN(bugprone-suspicious-include)
namespace released_branching_rule {
#include <examples/branching_rule.cpp>
}
namespace released_continuous {
#include <examples/continuous.cpp>
}
namespace released_modelling {
#include <examples/modelling.cpp>
}
namespace released_quadratic {
#include <examples/quadratic.cpp>
}
namespace released_risk {
#include <examples/risk.cpp>
}
namespace released_separator {
#include <examples/separator.cpp>
}
namespace released_warm_start {
#include <examples/warm_start.cpp>
}
// NOLINTEND(bugprone-suspicious-include)

namespace conecut::testing {
namespace {

TEST_CASE("the released examples reach their answers") {
  CHECK(released_branching_rule::main() == 0);
  CHECK(released_continuous::main() == 0);
  CHECK(released_modelling::main() == 0);
  CHECK(released_quadratic::main() == 0);
  CHECK(released_risk::main() == 0);
  CHECK(released_separator::main() == 0);
  CHECK(released_warm_start::main() == 0);
}

TEST_CASE("the released plugins load, are called, and keep the optimum") {
  const std::string examples = CONECUT_RELEASED "/examples", built = CONECUT_RELEASED_PLUGINS;
  const auto run = [&](const std::string& longest_cut) {
    const Ending ending = run_conecut({"solve", examples + "/plugins/knapsack.lp", "--json", "-", "--plugin",
                                       built + "/released_costly.so", "--plugin", built + "/released_overfull.so",
                                       "--set", "heuristics=off", "--set", "cuts=off", "--set", "cuts.overfull=on",
                                       "--set", "cuts.overfull.size=" + longest_cut});
    CAPTURE(ending.errors);
    REQUIRE(ending.status == 0);
    const auto result = nlohmann::json::parse(ending.output);
    CHECK(result.at("objective").get<double>() == 63);  // by enumeration
    return result.at("stats").at("plugins");
  };
  CHECK(run("20").at("overfull").at("found").get<int>() > 0);
  CHECK(run("1").at("costly").at("found").get<int>() > 0);
}

}  // namespace
}  // namespace conecut::testing
