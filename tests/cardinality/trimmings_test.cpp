// Sparse models with all that practice adds to them, against one conic solve for each setting of the integers.

#include <random>

#include "conecut/conecut.hpp"
#include "presolve/presolve.hpp"
#include "relaxations/cardinality/form.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

class TrimmedModel {
 public:
  static constexpr int size = 7;

  explicit TrimmedModel(unsigned seed) : generator_(seed) {
    add_items();
    add_counts();
    add_rows();
    add_risk();
  }

  /// Rows of every kind: on switches, on items, and on any columns at all.
  std::vector<LinearConstraint> draw_rows() {
    const auto any = [this](const std::vector<Expression>& list) { return list[generator_() % size]; };
    std::vector<LinearConstraint> rows;
    rows.reserve(3);
    for (int k = 0; k < 3; ++k) rows.push_back(any(on_) + any(on_) + any(on_) <= 2);
    rows.push_back(any(on_) + any(on_) >= any(on_));
    rows.push_back(any(y_) + any(y_) <= 0.4 + 0.2 * any(on_));
    rows.push_back(model.variable(static_cast<int>(generator_() % model.num_variables())) + any(y_) >= 0.1);
    return rows;
  }

  Model model;
  std::vector<Variable> integers;

 private:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(generator_); }
  bool one_in(unsigned count) { return generator_() % count == 0; }

  Variable add_size_of(const Expression& expression) {
    const Variable bound = model.add_variable();
    model.add(bound >= expression);
    model.add(bound >= -between(0.5, 1.5) * expression);
    return bound;
  }

  void add_items() {
    const bool is_signed = one_in(3), has_least = one_in(3), is_shifted = one_in(5), is_turned = one_in(4),
               is_chained = one_in(4);
    is_priced_ = one_in(3);
    for (int i = 0; i < size; ++i) {
      integers.push_back(model.add_binary());
      on_.push_back(is_turned && one_in(2) ? 1 - integers[i] : Expression(integers[i]));
      y_.push_back(model.add_variable() - (is_shifted ? 0.25 * i : 0.0));
      if (is_signed && is_chained) {
        const Variable length = add_size_of(y_[i]);
        model.add(length <= 0.75 * on_[i]);
        cost_ += 0.01 * length;
      } else {
        model.add(y_[i] <= 0.75 * on_[i]);
        model.add(y_[i] >= (is_signed ? -0.5 : has_least ? 0.125 : 0.0) * on_[i]);
      }
      cost_ -= between(is_signed ? -0.3 : 0.0, 0.3) * y_[i];
      if (is_priced_ || one_in(20)) cost_ += between(-0.004, 0.03) * on_[i];
    }
  }

  Expression total(const std::vector<Expression>& parts, int first, int end) const {
    Expression sum;
    for (int i = first; i < end; ++i) sum += parts[i];
    return sum;
  }

  void add_counts() {
    const int most = 2 + static_cast<int>(generator_() % 3);
    if (!is_priced_ || one_in(2)) model.add(one_in(5) ? total(on_, 0, size) == most : total(on_, 0, size) <= most);
    if (one_in(3)) model.add(total(on_, 0, 4) <= 2);
    if (one_in(4)) model.add(total(on_, 0, 2) <= 1);
    if (one_in(4)) model.add(total(on_, 3, size) <= 2);
    if (one_in(5)) model.add(total(on_, 4, size) >= 1);
    if (one_in(5)) model.add(on_[1] <= on_[5]);
    if (one_in(5)) model.add(2 * on_[0] + 3 * on_[2] + 1.5 * on_[3] + 2.5 * on_[6] <= 4 + y_[1]);
  }

  void add_rows() {
    if (!one_in(4)) model.add(total(y_, 0, size) + (one_in(4) ? 0.02 * total(on_, 0, size) : Expression()) == 1);
    for (int row = one_in(6) ? 16 : one_in(2) ? 1 : 0; row > 0; --row) {
      Expression exposure;
      for (const Expression& y : y_) exposure += between(-1, 1) * y;
      model.add(exposure <= between(0.3, 0.8));
    }
    if (!one_in(3)) return;
    Expression turnover;
    for (const Expression& y : y_) turnover += add_size_of(y - between(-0.1, 0.3));
    if (one_in(2)) model.add(turnover <= between(1.2, 2.0));
    cost_ += between(0.0, 0.05) * turnover;
  }

  void add_risk() {
    std::vector<Expression> risk(3);
    for (Expression& factor : risk) {
      for (const Expression& y : y_) factor += between(-0.2, 0.3) * y;
    }
    for (const Expression& y : y_) risk.push_back(between(0.2, 0.6) * y);
    if (one_in(4)) risk[0] += between(0.1, 0.3) * integers.emplace_back(model.add_integer(-1, 0));
    if (one_in(4)) risk[1] += between(-0.2, 0.2);
    if (one_in(4)) {
      const Variable intercept = model.add_variable();
      for (Expression& entry : risk) entry += between(0.0, 0.3) * intercept;
    }
    const auto kind = generator_() % 4;
    const Variable price = model.add_variable(kind == 3 || one_in(2) ? 0.0 : -infinity);
    if (kind == 0) model.add(norm(risk) <= 2 * price);
    if (kind == 1 || kind == 2) model.add(rotated_cone(price, between(0.2, 1.0), risk));
    if (kind >= 2) model.add(norm(risk) <= between(0.2, 0.45));
    model.minimize(cost_ + price);
  }

  std::mt19937 generator_;
  std::vector<Expression> y_, on_;
  Expression cost_;
  bool is_priced_ = false;
};

/// Empty if there is none.
std::vector<double> best_point(const TrimmedModel& trimmed) {
  Model model = trimmed.model;
  std::vector<double> best;
  for (unsigned chosen = 0; chosen < 1U << trimmed.integers.size(); ++chosen) {
    for (std::size_t i = 0; i < trimmed.integers.size(); ++i) {
      const int j = trimmed.integers[i].index();
      const double value = trimmed.model.problem().lower[j] + ((chosen >> i) & 1U);
      model.set_bounds(model.variable(j), value, value);
    }
    const auto result = ContinuousSolver(model).solve();
    if (result.status != ContinuousStatus::optimal) continue;
    if (best.empty() || model.objective(result.x) < model.objective(best)) best = result.x;
  }
  return best;
}

TEST_CASE("buy-ins, short positions, costs, sectors and further rows leave the engine in use, and right") {
  constexpr unsigned seeds = 120;
  unsigned fitting = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    const TrimmedModel trimmed(seed);
    const presolve::Result reduced = presolve::run(trimmed.model.problem(), {});
    fitting += static_cast<unsigned>(bcc::cardinality::fits(presolve::Structure(reduced.problem)));
    const std::vector<double> best = best_point(trimmed);
    for (const char* presolve : {"off", "on"}) {
      CAPTURE(std::string(presolve));
      Solver solver(trimmed.model);
      solver.set("heuristics", "off");
      solver.set("gap", 1e-6);
      solver.set("threads", 1);
      solver.set("presolve", presolve);
      if (best.empty()) {
        CHECK(solver.solve().status == Status::infeasible);
      } else {
        expect_optimum(solver, trimmed.model.objective(best));
      }
    }
  }
  CHECK(fitting > 0.8 * seeds);
}

TEST_CASE("rows that a callback holds back leave the engine in use, and right") {
  std::int64_t nodes = 0, lp_iterations = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    TrimmedModel trimmed(seed);
    const Model without_rows = trimmed.model;
    const std::vector<LinearConstraint> rows = trimmed.draw_rows();
    for (const LinearConstraint& row : rows) trimmed.model.add(row);
    const std::vector<double> best = best_point(trimmed);
    Solver solver(without_rows);
    solver.set("heuristics", "off");
    solver.set("gap", 1e-6);
    solver.set("threads", 1);
    solver.set_lazy_constraints([&rows](std::span<const double> /*x*/) { return std::vector(rows); });
    if (best.empty()) {
      CHECK(solver.solve().status == Status::infeasible);
      continue;
    }
    const Result result = expect_optimum(solver, trimmed.model.objective(best));
    if (!bcc::cardinality::fits(presolve::Structure(without_rows.problem()))) continue;
    nodes += result.nodes;
    lp_iterations += result.stats.lp_iterations;
  }
  CHECK(nodes > 100);
  CHECK(lp_iterations < nodes);
}

}  // namespace
}  // namespace conecut::testing
