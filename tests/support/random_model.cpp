#include "tests/support/random_model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

namespace conecut::testing {
namespace {

constexpr int general_integers = 4;
constexpr int switches = 3;

double norm_at(const std::vector<Expression>& entries, std::span<const double> x) {
  double squares = 0.0;
  for (const Expression& entry : entries) squares += entry.value(x) * entry.value(x);
  return std::sqrt(squares);
}

class Builder {
 public:
  explicit Builder(unsigned seed) : generator_(seed) {
    for (int i = 0; i < general_integers; ++i) integers_.push_back(model_.add_integer(-draw(0, 2), draw(1, 2)));
    for (int i = 0; i < switches; ++i) integers_.push_back(model_.add_binary());
    objective_ = combination();
    for (int i = 0; i < 2; ++i) add_row(/*is_equation=*/i == 0 && seed % 5 == 0);
    add_ball();
    if (seed % 4 != 0) {  // the others have an integral objective
      add_norm_cost();
      for (int i = 0; i < switches; ++i) add_switched_square(integers_[general_integers + i]);
    }
    seed % 3 == 0 ? model_.maximize(-objective_) : model_.minimize(objective_);
  }

  RandomModel enumerate() {
    RandomModel result{model_, std::nullopt, {}};
    std::vector<double> x(model_.num_variables());
    visit(0, x, result);
    if (result.optimum) *result.optimum *= model_.objective_sign();
    return result;
  }

 private:
  int draw(int low, int high) { return low + static_cast<int>(generator_() % (high - low + 1)); }

  Expression combination() {
    Expression sum;
    for (const Variable variable : integers_) sum += draw(-4, 4) * variable;
    return sum;
  }

  std::vector<Expression> shifted_combinations(int count) {
    std::vector<Expression> entries(count);
    for (Expression& entry : entries) {
      entry = combination();
      entry += 0.1 * draw(-30, 30);
    }
    return entries;
  }

  void add_row(bool is_equation) {
    const Expression left = combination();
    const double upper = draw(-2, 5) + (is_equation ? 0.0 : 0.5);
    const double lower = is_equation ? upper : -infinity;
    model_.add(between(lower, left, upper));
    tests_.emplace_back([=](auto x) { return lower <= left.value(x) && left.value(x) <= upper; });
  }

  void add_ball() {
    const auto entries = shifted_combinations(3);
    const double radius = draw(1, 6) + 0.123;  // its square is no multiple of 0.01, so no point is on the edge
    model_.add(norm(entries) <= radius);
    tests_.emplace_back([=](auto x) { return norm_at(entries, x) <= radius; });
  }

  void add_norm_cost() {
    const auto entries = shifted_combinations(3);
    const Variable t = model_.add_variable();
    model_.add(norm(entries) <= t);
    objective_ += t;
    closed_forms_.emplace_back([=](std::span<double> x) { x[t.index()] = norm_at(entries, x); });
  }

  // Costs (y - target)^2 for 0 <= y <= capacity * on.
  void add_switched_square(Variable on) {
    const double capacity = draw(1, 6);
    const double target = 0.1 * draw(5, 30);
    const Variable y = model_.add_variable(0);
    const Variable square = model_.add_variable();
    model_.add(y <= capacity * on);
    model_.add(rotated_cone(square, 0.5, {y - target}));
    objective_ += square;
    closed_forms_.emplace_back([=](std::span<double> x) {
      x[y.index()] = std::min(target, capacity * x[on.index()]);
      x[square.index()] = std::pow(x[y.index()] - target, 2);
    });
  }

  void visit(int next, std::vector<double>& x, RandomModel& best) const {
    if (next < std::ssize(integers_)) {
      const Problem& problem = model_.problem();
      for (x[next] = problem.lower[next]; x[next] <= problem.upper[next]; ++x[next]) visit(next + 1, x, best);
      return;
    }
    if (!std::ranges::all_of(tests_, [&](const auto& passes) { return passes(x); })) return;
    for (const auto& fill_in : closed_forms_) fill_in(x);
    if (objective_.value(x) >= best.optimum.value_or(infinity)) return;
    best.optimum = objective_.value(x);
    best.solution = x;
  }

  std::mt19937 generator_;
  Model model_;
  std::vector<Variable> integers_;
  Expression objective_;
  std::vector<std::function<bool(std::span<const double>)>> tests_;
  std::vector<std::function<void(std::span<double>)>> closed_forms_;
};

}  // namespace

RandomModel random_model(unsigned seed) { return Builder(seed).enumerate(); }

}  // namespace conecut::testing
