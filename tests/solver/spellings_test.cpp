// Structure that a method needs, written in a form that hides it.

#include <cmath>
#include <numeric>
#include <random>

#include "conecut/conecut.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

struct Draws {
  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
  }
  std::mt19937 random{1};
};

Result solve_to(const Model& model, double optimum) {
  Solver solver(model);
  solver.set("threads", 1);
  solver.set("node_limit", 2000);
  return expect_optimum(solver, optimum);
}

TEST_CASE_FIXTURE(Draws, "a mean-risk problem with short positions is solved as its long twin is") {
  Model longs, both;
  std::vector<Expression> long_risk, risk;
  Expression long_cost, cost;
  for (int i = 0; i < 60; ++i) {
    const double spread = std::sqrt(between(54, 72)), charge = between(5, 20), gain = charge + between(1, 4);
    const Variable y = longs.add_variable(0), held = longs.add_binary();
    longs.add(y <= held);
    long_risk.push_back(spread * y);
    long_cost += charge * held - gain * y;

    // Through a chain, around 2, under a complemented switch, and gaining either way.
    const Variable x = both.add_variable(), size = both.add_variable(), closed = both.add_binary();
    both.add(x - 2 <= size);
    both.add(2 - x <= size);
    both.add(size <= 1 - closed);
    risk.push_back(spread * (x - 2));
    cost += charge * (1 - closed) + (i % 2 == 0 ? gain : -gain) * (x - 2);
  }
  const Variable long_head = longs.add_variable(), head = both.add_variable();
  longs.add(norm(long_risk) <= long_head);
  longs.minimize(long_cost + 1.645 * long_head);
  both.add(norm(risk) <= head);
  both.minimize(cost + 1.645 * head);
  CHECK(solve_to(both, Solver(longs).solve().objective.value()).nodes < 10);
}

enum class Shorts { signed_column, shared_switch, shared_row, exclusive_switches, free_switches };

/// A market-neutral book of at most four names.
Model long_short_book(Shorts spelling, unsigned seed) {
  Draws draws{std::mt19937(seed)};
  Model model;
  Expression net, gross, names, cost, market;
  std::vector<Expression> risk;
  for (int i = 0; i < 24; ++i) {
    const auto add_switch = [&] {
      return (i + seed) % 3 == 0 ? 1 - model.add_binary() : Expression(model.add_binary());
    };
    Expression x, size, held = add_switch();
    if (spelling == Shorts::signed_column) {
      x = model.add_variable();
      size = model.add_variable();
      for (const double sign : {1.0, -1.0}) model.add(sign * x <= size);
      model.add(size <= 0.3 * held);
    } else {
      const Expression bought = model.add_variable(0), sold = (1 + i % 2) * model.add_variable(0);
      const Expression is_short = spelling >= Shorts::exclusive_switches ? add_switch() : held;
      x = bought - sold;
      size = bought + sold;
      model.add((spelling == Shorts::shared_row ? size : bought) <= 0.3 * held);
      if (spelling != Shorts::shared_row) model.add(sold <= 0.3 * is_short);
      if (spelling >= Shorts::exclusive_switches) held += is_short;
      if (spelling == Shorts::exclusive_switches) model.add(held <= 1);
    }
    net += x;
    gross += size;
    names += held;
    cost += draws.between(-0.04, 0.04) * x + 1e-3 * size + 1e-4 * held;
    market += draws.between(0.1, 0.2) * x;
    risk.push_back(draws.between(0.15, 0.4) * x);
  }
  model.add(net == 0);
  model.add(gross <= 1);
  model.add(names <= 4);
  risk.push_back(market);
  const Variable variance = model.add_variable();
  model.add(rotated_cone(variance, 0.5, risk));
  model.minimize(cost + variance);
  return model;
}

TEST_CASE("long and short parts are joined into the signed quantity that they stand for") {
  for (unsigned seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    const Result plain = Solver(long_short_book(Shorts::signed_column, seed)).solve();
    for (const Shorts spelling :
         {Shorts::shared_switch, Shorts::shared_row, Shorts::exclusive_switches, Shorts::free_switches}) {
      CAPTURE(static_cast<int>(spelling));
      Solver solver(long_short_book(spelling, seed));
      solver.set("threads", 1);
      const Result result = expect_optimum(solver, plain.objective.value());
      CHECK(result.stats.reductions.at("signed_parts") == 24);
      CHECK(result.nodes <= 10 + 3 * plain.nodes);
      Solver checked(solver.model());
      checked.set_debug_solution(result.x);
      expect_optimum(checked, plain.objective.value());
    }
  }
}

TEST_CASE("the complemented members of a choice are turned back") {
  Model model;
  Expression chosen, height;
  for (int k = 0; k < 8; ++k) {
    const Variable z = model.add_binary();
    const Expression on = k % 2 == 0 ? 1 - z : Expression(z);
    chosen += on;
    height += std::sqrt(k + 1.0) * on;
  }
  model.add(chosen == 2);
  const Variable x = model.add_variable(), miss = model.add_variable();
  model.add(norm({height - 4, x - 1, x + 1}) <= miss);
  model.minimize(miss);
  const double nearest = std::sqrt(3.0) + std::sqrt(5.0);
  CHECK(solve_to(model, std::hypot(nearest - 4, std::sqrt(2.0))).stats.reductions.at("orientation") == 4);
}

TEST_CASE_FIXTURE(Draws, "a choice among balls has the nearest for its optimum") {
  for (int balls = 2; balls < 7; ++balls) {
    CAPTURE(balls);
    Model model;
    const Variable x = model.add_variable(-10, 10), y = model.add_variable(-10, 10);
    Expression chosen;
    double optimum = infinity;
    for (int k = 0; k < balls; ++k) {
      const double east = between(-5, 5), north = between(-5, 5), radius = between(0.5, 2);
      const Variable z = model.add_binary();
      if (k % 2 == 0) model.add(norm({y - north, east - x}) <= radius + 30 * (1 - z));
      if (k % 2 != 0) model.add(square(x - east) + square(y - north) <= radius * radius + 900 * (1 - z));
      chosen += z;
      optimum = std::min(optimum, 3 * east + 4 * north - 5 * radius);
    }
    model.add(chosen == 1);
    model.minimize(3 * x + 4 * y);
    const Result result = solve_to(model, optimum);
    CHECK(result.stats.reductions.at("regions") == balls);
    CHECK(result.nodes <= 1);
  }
}

TEST_CASE("an objective of whole multiples of any one number has its lattice") {
  for (const double factor : {1.0, 1.0 / 7, std::sqrt(2.0)}) {
    CAPTURE(factor);
    Model model;
    std::vector<Expression> entries;
    Expression total;
    for (int i = 0; i < 24; ++i) {
      entries.push_back((1 + 1e-3 * i) * model.add_binary());
      total += model.variable(i);
    }
    model.add(std::accumulate(entries.begin(), entries.end(), Expression()) <= 12.6);
    model.maximize(factor * total);
    Solver solver(model);
    for (const char* option : {"presolve", "cuts"}) solver.set(option, "off");
    solver.set("node_limit", 200);
    expect_optimum(solver, 12 * factor);
  }
}

TEST_CASE_FIXTURE(Draws, "scenarios that leave the LP still hold") {
  constexpr int assets = 12;
  Model model;
  const Variable worst = model.add_variable();
  std::vector<Variable> weights, held;
  for (int j = 0; j < assets; ++j) {
    weights.push_back(model.add_variable(0));
    held.push_back(model.add_binary());
    model.add(weights[j] == 0.5 * held[j]);
  }
  std::vector<std::vector<double>> losses(300);
  for (std::vector<double>& scenario : losses) {
    Expression loss;
    for (const Variable weight : weights) loss += scenario.emplace_back(between(-1, 1)) * weight;
    model.add(loss <= worst);
  }
  model.add(sum(weights) == 1);
  model.minimize(worst);
  double optimum = infinity;
  for (int j = 0; j < assets; ++j) {
    for (int k = 0; k < j; ++k) {
      double largest = -infinity;
      for (const std::vector<double>& scenario : losses) largest = std::max(largest, 0.5 * (scenario[j] + scenario[k]));
      optimum = std::min(optimum, largest);
    }
  }
  Solver solver(model);
  solver.set("presolve", "off");
  expect_optimum(solver, optimum);
}

TEST_CASE("power cones become a norm when their bounds are rows") {
  constexpr int size = 30;
  Model model;
  const Variable x = model.add_integer(-5, 5), head = model.add_variable();
  const std::vector<Variable> shares = model.add_variables(size), excesses = model.add_variables(size);
  for (int k = 0; k < size; ++k) {
    model.add(shares[k] >= 0);
    model.add(excesses[k] >= 0);
    model.add(excesses[k] >= k / 10.0 - x);
    model.add(power_cone({shares[k], head}, {1, 2}, {excesses[k]}));
  }
  model.add(sum(shares) == head);
  model.minimize(head + 2 * x);
  double optimum = infinity;
  for (int value = -5; value <= 5; ++value) {
    double cubes = 0.0;
    for (int k = 0; k < size; ++k) cubes += std::pow(std::max(k / 10.0 - value, 0.0), 3);
    optimum = std::min(optimum, std::cbrt(cubes) + 2 * value);
  }
  CHECK(solve_to(model, optimum).stats.ipm_solves == 0);
}

TEST_CASE("a product of two choices bounds a norm") {
  Model model;
  Expression width = 1, height = 1, cost;
  for (Expression* side : {&width, &height}) {
    const Variable small = model.add_binary(), large = model.add_binary();
    model.add(small + large <= 1);
    *side += 3 * small + 8 * large;
    cost += (side == &width ? 4 : 5) * (small + 2.5 * large);
  }
  const Variable x = model.add_variable(), y = model.add_variable();
  model.add(rotated_cone(width, 0.5 * height, {x, y}));
  model.maximize(1.8 * x + 2.4 * y - cost);  // 3 sqrt(width * height), less the cost
  expect_optimum(model, 27 - 22.5);
}

}  // namespace
}  // namespace conecut::testing
