// A constraint handler of one's own. The model gives each city two roads, and the handler forbids separate loops.

#include <algorithm>
#include <cmath>
#include <conecut/conecut.hpp>
#include <iostream>
#include <utility>
#include <vector>

using namespace conecut;

struct Road {
  int from;
  int to;
  Variable used;
};

class OneTour final : public ConstraintHandler {
 public:
  OneTour(int cities, std::vector<Road> roads) : cities_(cities), roads_(std::move(roads)) {}

  bool check(std::span<const double> x) override {
    return std::ranges::max(loops([x](Variable used) { return x[used.index()]; })) == 0;
  }

  // Unless a loop is the whole tour, two roads must leave it.
  std::optional<Branching> enforce(NodeView& node) override {
    const std::vector<int> loop_of = loops([&node](Variable used) { return node.value(used); });
    if (std::ranges::max(loop_of) == 0) return std::nullopt;
    for (int first = 0; first < cities_; ++first) {
      if (loop_of[first] != first) continue;
      Expression leaving;
      for (const auto& [from, to, used] : roads_) {
        if ((loop_of[from] == first) != (loop_of[to] == first)) leaving += used;
      }
      node.add_cut(leaving >= 2, Scope::global);
    }
    return std::nullopt;
  }

  // Only taking a road away can part the cities.
  std::optional<std::vector<Lock>> locks() override {
    std::vector<Lock> all;
    all.reserve(roads_.size());
    for (const Road& road : roads_) all.push_back({.variable = road.used, .down = true, .up = false});
    return all;
  }

 private:
  /// For each city, the first city of its loop.
  template <class Value>
  std::vector<int> loops(Value value) const {
    std::vector<int> loop_of(cities_);
    for (int city = 0; city < cities_; ++city) loop_of[city] = city;
    for (const auto& [from, to, used] : roads_) {
      const auto [kept, merged] = std::minmax({loop_of[from], loop_of[to]});
      if (value(used) > 0.5) std::ranges::replace(loop_of, merged, kept);
    }
    return loop_of;
  }

  int cities_;
  std::vector<Road> roads_;
};

int main() {
  // Four towns of three cities lie on a circle, so the shortest tour goes round it.
  const int cities = 12;
  const auto distance = [](int a, int b) {
    const auto angle = [](int city) { return 1.5 * (city - city % 3) / 3 + 0.1 * (city % 3); };
    return 200 * std::abs(std::sin((angle(a) - angle(b)) / 2));
  };

  Model model;
  std::vector<Road> roads;
  std::vector<Expression> degrees(cities);
  Expression length;
  double round_the_circle = 0;
  for (int from = 0; from < cities; ++from) {
    round_the_circle += distance(from, (from + 1) % cities);
    for (int to = from + 1; to < cities; ++to) {
      const Variable used = model.add_binary();
      roads.push_back({from, to, used});
      degrees[from] += used;
      degrees[to] += used;
      length += distance(from, to) * used;
    }
  }
  for (const Expression& degree : degrees) model.add(degree == 2);
  model.minimize(length);

  Solver solver(model);
  const double in_loops = solver.solve().objective.value_or(0);
  solver.add_constraint_handler<OneTour>("one_tour", cities, roads);
  const double in_one_tour = solver.solve().objective.value_or(0);
  std::cout << "length " << in_loops << " in loops, " << in_one_tour << " in one tour\n";

  return in_loops < in_one_tour && std::abs(in_one_tour - round_the_circle) < 1e-6 ? 0 : 1;
}
