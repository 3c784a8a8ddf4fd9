#include <cmath>
#include <random>

#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

/// Chooses a few items. The chosen ones share a unit of weight, whose risk is a norm:
/// min cost'z + ||risk * w||, with sum w = 1 and 0 <= w <= z. For a given z the norm is 1 / ||z / risk||.
struct Selection {
  static constexpr int items = 9;

  Selection(unsigned seed, int fewest_items, int most_items) : fewest(fewest_items), most(most_items) {
    std::mt19937 generator(seed);
    Expression count;
    Expression total;
    Expression price;
    std::vector<Expression> risks;
    for (int i = 0; i < items; ++i) {
      cost.push_back(0.1 + 0.01 * static_cast<double>(generator() % 100));
      risk.push_back(3.0 + 0.1 * static_cast<double>(generator() % 70));
      const Variable chosen = model.add_binary();
      const Variable weight = model.add_variable(0, 1);
      model.add(weight <= chosen);
      count += chosen;
      total += weight;
      price += cost[i] * chosen;
      risks.push_back(risk[i] * weight);
    }
    const Variable spread = model.add_variable(0, infinity);
    model.add(between(fewest, count, most));
    model.add(total == 1);
    model.add(norm(risks) <= spread);
    model.minimize(price + spread);
  }

  /// Infinite for a choice that is not allowed.
  double value(const std::vector<double>& choice) const {
    double count = 0.0;
    double price = 0.0;
    double precision = 0.0;
    for (int i = 0; i < items; ++i) {
      if (choice[i] < 0 || choice[i] > 1) return infinity;
      count += choice[i];
      price += choice[i] * cost[i];
      precision += choice[i] / (risk[i] * risk[i]);
    }
    return count < fewest || count > most ? infinity : price + 1.0 / std::sqrt(precision);
  }

  /// Of all choices with at most one item dropped and one added.
  double best_value_around(std::vector<double> choice) const {
    choice.push_back(0.0);  // stands for no item
    double best = infinity;
    for (double& dropped : choice) {
      for (double& added : choice) {
        --dropped, ++added;
        best = std::min(best, value(choice));
        ++dropped, --added;
      }
    }
    return best;
  }

  /// The first three items, with all the weight on one of them.
  std::vector<double> poor_start() const {
    std::vector<double> start(model.num_variables(), 0.0);
    start[0] = start[1] = start[2] = start[4] = 1.0;
    start.back() = risk[0];
    return start;
  }

  int fewest;
  int most;
  std::vector<double> cost;
  std::vector<double> risk;
  Model model;
};

void expect_local_optimum(const Selection& selection, const std::string& engine) {
  Solver solver(selection.model);
  for (const char* part : {"presolve", "cuts", "heuristics"}) solver.set(part, "off");
  solver.set("heuristics.swaps", "on");
  solver.set("engine", engine);
  solver.set("branching", "index");
  solver.set("node_limit", 1);
  solver.set_start(selection.poor_start());
  const Result result = solver.solve();
  REQUIRE(result.stats.plugins.at("swaps").found >= 1);
  std::vector<double> choice;
  for (std::size_t j = 0; j + 1 < result.x.size(); j += 2) choice.push_back(result.x[j]);
  CHECK(*result.objective == doctest::Approx(selection.value(choice)).epsilon(1e-5));
  CHECK(*result.objective == doctest::Approx(selection.best_value_around(choice)).epsilon(1e-5));
}

TEST_CASE("swaps end at a point that no exchange of one or two integers improves") {
  for (const std::string engine : {"ipm", "lp"}) {
    for (unsigned seed = 0; seed < 25; ++seed) {
      CAPTURE(engine);
      CAPTURE(seed);
      expect_local_optimum(Selection(seed, 3, 3), engine);
      expect_local_optimum(Selection(seed, 1, 6), engine);
    }
  }
}

// Each of the parallel routes has two links, of which the budget buys two in all. The relaxation spreads over them
// evenly, and only both links of one route carry the flow, at a loss of 1 / 1 + 1 / 1.
TEST_CASE("a sparse dive picks one whole route where the relaxation uses a little of each") {
  Model model;
  Expression links;
  Expression total_flow;
  Expression total_loss;
  for (int route = 0; route < 7; ++route) {
    const Variable flow = model.add_variable(-infinity, infinity);
    total_flow += flow;
    for (int link = 0; link < 2; ++link) {
      const Variable built = model.add_binary();
      const Variable loss = model.add_variable(0, infinity);
      model.add(norm(std::vector<Expression>{2 * flow, loss - built}) <= loss + built);  // flow^2 <= loss * built
      links += built;
      total_loss += loss;
    }
  }
  model.add(links <= 2);
  model.add(total_flow == 1);
  model.minimize(total_loss);
  Solver solver(model);
  for (const char* part : {"presolve", "cuts", "heuristics"}) solver.set(part, "off");
  solver.set("heuristics.dive", "on");
  solver.set("heuristics.dive.rule", "sparse");
  solver.set("engine", "ipm");
  solver.set("branching", "index");
  solver.set("node_limit", 1);
  const Result result = solver.solve();
  REQUIRE(result.stats.plugins.at("dive").found >= 1);
  CHECK(*result.objective == doctest::Approx(2.0).epsilon(1e-3));
}

}  // namespace
}  // namespace conecut::testing
