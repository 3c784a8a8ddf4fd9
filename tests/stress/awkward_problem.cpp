#include "tests/stress/awkward_problem.hpp"

#include <algorithm>
#include <functional>

#include "tests/support/feasibility.hpp"

namespace conecut::stress {
namespace {

constexpr double exactly_feasible = 1e-13;
constexpr double nearly_feasible = 5e-5;
constexpr double barely = 2e-3;  // clear of the above

class Builder {
 public:
  explicit Builder(Dice& dice) : dice_(dice) {
    add_integers();
    objective_ = combination();
    for (int rows = dice_.draw(0, 3); rows > 0; --rows) add_row();
    if (!dice_.one_in(4)) add_ball();
    if (dice_.one_in(3)) add_degenerate_constraints();
    if (dice_.one_in(2)) add_norm_cost();
    for (const Variable on : switches_) {
      if (const auto add =
              dice_.pick<void (Builder::*)(Variable)>({nullptr, &Builder::add_big_m, &Builder::add_big_m,
                                                       &Builder::add_perspective, &Builder::add_thin_cone})) {
        (this->*add)(on);
      }
    }
    add_extreme_parts();
    if (tell(6, "large costs")) scale_objective(dice_.power_of_ten(3, has_penalty_ ? 3 : 15));
    if (tell(10, "small costs")) scale_objective(dice_.power_of_ten(-12, -3));
    if (tell(8, "large offset")) objective_ += dice_.power_of_ten(3, 9);
    model_.minimize(objective_);
  }

  KnownProblem finish() {
    std::vector<double> x(model_.num_variables());
    enumerate(0, x);
    if (tell(16, "ray")) {
      add_ray();
    } else if (tell(16, "curve")) {
      add_curve();
    }
    known_.problem = model_.problem();
    for (int j = 0; j < std::ssize(known_.solution); ++j)
      known_.rounding += 1e-13 * std::abs(known_.problem.cost[j] * known_.solution[j]);
    return known_;
  }

 private:
  bool tell(int one_in, const char* what) {
    if (!dice_.one_in(one_in)) return false;
    known_.story.append(what).append(", ");
    return true;
  }

  void add_integers() {
    for (int count = dice_.draw(1, 4); count > 0; --count) {
      const int lower = -dice_.draw(0, 2), upper = dice_.draw(0, 2);
      ranges_.push_back({1.0 * lower, 1.0 * upper});
      if (tell(6, "unbounded integer")) {
        integers_.push_back(model_.add_integer());
        model_.add(norm({integers_.back() - 0.5 * (lower + upper)}) <= 0.5 * (upper - lower) + 0.25);
      } else {
        const double spare = dice_.one_in(6) ? 0.75 : 0.0;
        integers_.push_back(model_.add_integer(lower - spare, upper + spare));
      }
    }
    for (int count = dice_.draw(0, 3); count > 0; --count) {
      ranges_.push_back({0, 1});
      switches_.push_back(integers_.emplace_back(model_.add_binary()));
    }
    for (const auto& [lower, upper] : ranges_)
      anchor_.push_back(dice_.draw(static_cast<int>(lower), static_cast<int>(upper)));
  }

  Expression combination() {
    Expression sum;
    for (const Variable variable : integers_) sum += (dice_.one_in(4) ? 0 : dice_.draw(-4, 4)) * variable;
    return sum;
  }

  std::vector<Expression> combinations(int count) {
    std::vector<Expression> entries(count);
    for (Expression& entry : entries) {
      entry = combination();
      entry += 0.1 * dice_.draw(-30, 30);
    }
    return entries;
  }

  static double norm_at(const std::vector<Expression>& entries, std::span<const double> x) {
    double squares = 0.0;
    for (const Expression& entry : entries) squares += entry.value(x) * entry.value(x);
    return std::sqrt(squares);
  }

  /// Room that a constraint leaves to the anchor.
  double room() {
    if (tell(5, "touching")) return 0.0;
    if (tell(8, "barely feasible")) return barely;
    if (tell(8, "barely infeasible")) return -barely;
    return 0.37 * dice_.draw(1, 12);
  }

  void add_row() {
    const Expression left = combination();
    if (tell(6, "equation")) {
      model_.add(left == left.value(anchor_) + (dice_.one_in(8) ? 1 : 0));
      return;
    }
    // An empty row has no size, so no violation of it is clear of the tolerance in all units.
    const double upper = left.value(anchor_) + (model_.terms_of(left).empty() ? 0.0 : room());
    model_.add(left <= upper);
    if (tell(6, "repeated row")) model_.add(-3 * left >= -3 * upper);
    if (tell(8, "opposed row")) model_.add(left >= left.value(anchor_));
  }

  void add_ball() {
    const std::vector<Expression> entries = combinations(dice_.draw(1, 4));
    const bool is_constant =
        std::ranges::all_of(entries, [&](const auto& entry) { return model_.terms_of(entry).empty(); });
    const double radius = norm_at(entries, anchor_) + (is_constant ? std::abs(room()) : room());  // as for an empty row
    model_.add(norm(entries) <= radius);
  }

  void add_degenerate_constraints() {
    known_.story += "degenerate, ";
    const Expression any = combination();
    switch (dice_.draw(0, 4)) {
      case 0:
        model_.add(Expression() <= 0);
        break;
      case 1:
        model_.add(ConeConstraint{ConeKind::quadratic, {any.value(anchor_) - any}});
        break;
      case 2:
        model_.add(norm({any - any.value(anchor_), Expression()}) <= 0);
        break;
      case 3:
        model_.add(norm({any + 40, Expression()}) <= any + 40);
        break;
      default:
        model_.add(rotated_cone(any - any.value(anchor_), Expression(), {Expression()}));
    }
  }

  void add_norm_cost() {
    const std::vector<Expression> entries = combinations(dice_.draw(1, 4));
    const Variable t = model_.add_variable();
    model_.add(norm(entries) <= t);
    objective_ += t;
    closed_forms_.emplace_back([=](std::span<double> x) { x[t.index()] = norm_at(entries, x); });
  }

  // Costs (y - target)^2, or |y - target|, for 0 <= y <= M on.
  void add_big_m(Variable on) {
    const double big = tell(2, "big M") ? dice_.power_of_ten(4, 9) : dice_.draw(1, 6);
    const double target = 0.1 * dice_.draw(5, 30);
    const bool is_squared = dice_.one_in(2);
    const Variable y = model_.add_variable(0), cost = model_.add_variable();
    model_.add(y <= big * on);
    known_.price_of_big_m = std::max({known_.price_of_big_m, 1.0, 2 * target});
    model_.add(is_squared ? rotated_cone(cost, 0.5, {y - target}) : norm({y - target}) <= cost);
    objective_ += cost;
    closed_forms_.emplace_back([=](std::span<double> x) {
      x[y.index()] = std::min(target, big * x[on.index()]);
      x[cost.index()] = std::pow(target - x[y.index()], is_squared ? 2 : 1);
    });
  }

  // An error in the head of such a cone lets its tail move by the root.
  void allow_for_flat_cone(double weight) {
    known_.rounding += 1e-7 * weight;
    known_.unpriced_gain += 2e-3 * weight;
  }

  // Costs y^2 / (2 on) - price y. Switched off, the cone has no interior.
  void add_perspective(Variable on) {
    known_.story += "perspective, ";
    const double price = 0.5 * dice_.draw(1, 6);
    const Variable y = model_.add_variable(), cost = model_.add_variable(0, dice_.one_in(2) ? 50 : infinity);
    model_.add(rotated_cone(cost, on, {y}));
    objective_ += cost - price * y;
    allow_for_flat_cone(10 * price);
    closed_forms_.emplace_back([=](std::span<double> x) {
      x[y.index()] = price * x[on.index()];
      x[cost.index()] = 0.5 * price * x[y.index()];
    });
  }

  // Gains y under ||(x, y)|| <= x + on, which is a single ray when switched off.
  void add_thin_cone(Variable on) {
    known_.story += "thin cone, ";
    const double width = dice_.draw(1, 4);
    const Variable along = model_.add_variable(0, width), y = model_.add_variable();
    model_.add(norm({along, y}) <= along + on);
    objective_ -= y;
    allow_for_flat_cone(width + 5);
    closed_forms_.emplace_back([=](std::span<double> x) {
      x[along.index()] = width;
      x[y.index()] = x[on.index()] * std::sqrt(2 * width + 1);
    });
  }

  void scale_objective(double factor) {
    objective_ *= factor;
    known_.rounding *= factor;
    known_.unpriced_gain *= factor;
    known_.price_of_big_m *= factor;
  }

  void add_extreme_parts() {
    if (tell(10, "uneven costs")) {
      for (const Variable variable : integers_)
        objective_ += dice_.draw(-1, 1) * dice_.power_of_ten(-12, 15) * variable;
    }
    if (tell(10, "penalty")) add_penalty();
    if (tell(10, "long way")) add_long_way();
    if (tell(12, "reciprocal")) add_reciprocal();
    if (tell(12, "far root")) add_far_root();
    if (tell(10, "huge row of integers")) add_huge_row();
    if (tell(10, "lattice")) add_lattice();
  }

  // A row that the anchor keeps may be broken, at a cost that is never worth it.
  void add_penalty() {
    has_penalty_ = true;
    const Expression excess = combination() - dice_.pick({0.5, 1.5});
    const Expression left = excess - (excess.value(anchor_) - excess.constant());
    const Variable slack = model_.add_variable(0);
    model_.add(left <= slack);
    objective_ += dice_.power_of_ten(6, 15) * slack;
    closed_forms_.emplace_back([=](std::span<double> x) { x[slack.index()] = std::max(left.value(x), 0.0); });
  }

  // A tiny gain for each step of y <= u, where the two nearly parallel rows end far away.
  void add_long_way() {
    const double step = std::exp2(-dice_.draw(1, 20)), side = std::round(dice_.power_of_ten(0, 6));
    const double gain = 0.5 * dice_.draw(1, 6), end = side / step;
    const Variable y = model_.add_variable(0), u = model_.add_variable(0);
    model_.add(y <= u);
    model_.add(u - (1 - step) * y <= side);
    objective_ -= gain / end * y;
    known_.rounding += 1e-14 * gain / step;
    known_.unpriced_gain += 1e-5 * gain / side;
    closed_forms_.emplace_back([=](std::span<double> x) { x[y.index()] = x[u.index()] = end; });
  }

  // Costs weight / n + n / best for n up to a cap, with t >= 1 / n as modelling languages write it.
  void add_reciprocal() {
    const double best = std::round(dice_.power_of_ten(1, 5)), cap = dice_.one_in(2) ? std::ceil(0.8 * best) : infinity;
    const Variable n = dice_.one_in(2) ? model_.add_integer(-infinity, cap) : model_.add_variable(-infinity, cap);
    const Variable t = model_.add_variable();
    model_.add(norm({n - t, Expression(2)}) <= n + t);
    objective_ += best * t + 1 / best * n;
    known_.rounding += 1e-14 * best * best;
    closed_forms_.emplace_back([=](std::span<double> x) {
      x[n.index()] = std::min(best, cap);
      x[t.index()] = 1 / x[n.index()];
    });
  }

  // Gains 2 sqrt(y) / root - y / root^2, which is 1 at its best.
  void add_far_root() {
    const double root = std::round(dice_.power_of_ten(1, 5));
    const Variable y = model_.add_variable(), t = model_.add_variable();
    model_.add(rotated_cone(y, 0.5, {t}));
    objective_ += 1 / (root * root) * y - 2 / root * t;
    known_.rounding += 1e-14 * root * root;
    closed_forms_.emplace_back([=](std::span<double> x) {
      x[y.index()] = root * root;
      x[t.index()] = root;
    });
  }

  // Some value of an integer breaks it by a few whole units.
  void add_huge_row() {
    const int k = dice_.draw(0, static_cast<int>(integers_.size()) - 1);
    const double big = std::round(dice_.power_of_ten(6, 11));
    const Expression left = big * integers_[k] + (dice_.one_in(2) ? combination() : Expression());
    model_.add(left <= left.value(anchor_) + big - dice_.draw(1, 5));
  }

  // a u + b v equals a form, for free integers u and v. That takes a multiple of their greatest common divisor.
  void add_lattice() {
    const int a = dice_.draw(2, 12), b = dice_.draw(2, 12);
    const Expression form = combination() + dice_.draw(0, 3);
    const Variable u = model_.add_integer(), v = model_.add_integer();
    model_.add(a * u - b * v == form);
    closed_forms_.emplace_back([=](std::span<double> x) {
      const double value = form.value(x);
      double& first = x[u.index()];
      for (first = 0; first < b && std::fmod(a * first - value, b) != 0;) ++first;
      x[v.index()] = std::round((a * first - value) / b);
    });
  }

  Variable add_unbounded_variable() { return dice_.one_in(2) ? model_.add_variable() : model_.add_integer(); }

  void pay_for(Variable gain) {
    known_.is_unbounded_if_feasible = true;
    model_.set_cost(gain, -(dice_.one_in(2) ? 1.0 : dice_.power_of_ten(-12, 6)));
  }

  void add_ray() {
    const Variable t = add_unbounded_variable();
    model_.add(norm(combinations(2)) <= t);
    pay_for(t);
  }

  // Gains a root, or the root of a root, of what costs nothing.
  void add_curve() {
    Variable square = add_unbounded_variable();
    for (int depth = dice_.draw(1, 2); depth > 0; --depth) {
      const Variable root = add_unbounded_variable();
      const Expression other =
          switches_.empty() || dice_.one_in(2) ? Expression(0.5 * dice_.draw(1, 4)) : switches_[0] + 1;
      model_.add(rotated_cone(square, other, {root - combination()}));
      square = root;
    }
    pay_for(square);
  }

  void enumerate(std::size_t next, std::vector<double>& x) {
    if (next < ranges_.size()) {
      for (x[next] = ranges_[next].lower; x[next] <= ranges_[next].upper; ++x[next]) enumerate(next + 1, x);
      return;
    }
    for (const auto& fill_in : closed_forms_) fill_in(x);
    const double objective = objective_.value(x);
    if (objective >= known_.optimum) return;
    if (!testing::broken_constraint(model_, x, nearly_feasible).empty()) return;
    known_.lenient_optimum = std::min(known_.lenient_optimum, objective);
    if (!testing::broken_constraint(model_, x, exactly_feasible).empty()) return;
    known_.optimum = objective;
    known_.solution = x;
  }

  Dice& dice_;
  Model model_;
  KnownProblem known_;
  std::vector<Variable> integers_;  // the first variables
  std::vector<Variable> switches_;
  std::vector<Interval> ranges_;
  std::vector<double> anchor_;  // values of the integers that most constraints allow
  Expression objective_;
  bool has_penalty_ = false;
  std::vector<std::function<void(std::span<double>)>> closed_forms_;
};

}  // namespace

KnownProblem awkward_problem(Dice& dice) { return Builder(dice).finish(); }

}  // namespace conecut::stress
