#include "tests/constraints/random_logic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace conecut::testing {
namespace {

/// Draws a point first, and then constraints that mostly hold there.
class LogicGenerator {
 public:
  LogicGenerator(stress::Dice& dice, bool has_bounds) : dice_(dice), has_bounds_(has_bounds) {}

  Model run() && {
    for (int count = dice_.draw(2, 5); count > 0; --count) add_variable();
    for (int count = dice_.draw(1, 3); count > 0; --count) {
      binaries_.push_back(model_.add_binary());
      point_.push_back(dice_.draw(0, 1));
    }
    for (int count = dice_.pick({0, 1, 1, 2}); count > 0; --count) add_set();
    for (int count = dice_.pick({0, 1, 1, 2}); count > 0; --count) add_semicontinuous();
    for (int count = dice_.draw(0, 3); count > 0; --count) model_.add(row_around_point(form(dice_.draw(2, 3), true)));
    for (int count = dice_.draw(1, 3); count > 0; --count) add_indicator();
    if (dice_.one_in(8)) model_.add(cone_around_point());
    for (int count = dice_.one_in(5) ? dice_.draw(1, 2) : 0; count > 0; --count) add_indicator_cone();
    set_objective();
    return std::move(model_);
  }

 private:
  template <class Value>
  Value any_of(const std::vector<Value>& values) {
    return values[dice_.draw(0, static_cast<int>(values.size()) - 1)];
  }

  void add_variable() {
    const bool is_integer = dice_.one_in(has_bounds_ ? 5 : 12);
    Interval range{dice_.pick({0.0, 0.0, -2.0, -4.0}), dice_.pick({0.0, 2.0, 3.0, 4.0, 4.0})};
    point_.push_back(dice_.draw(static_cast<int>(range.lower), static_cast<int>(range.upper)));
    if (!has_bounds_) {
      const int lacks = dice_.draw(0, 4);
      range = {lacks < 3 ? -infinity : range.lower, lacks > 0 ? infinity : range.upper};
    } else if (!is_integer && dice_.one_in(8)) {
      range.upper = 3e6;  // too far for a big M
    }
    variables_.push_back(model_.add_variable(range.lower, range.upper));
    model_.set_integer(variables_.back(), is_integer);
  }

  void add_set() {
    std::vector<Variable> members = variables_;
    if (dice_.one_in(6)) members.push_back(any_of(binaries_));
    for (int k = 1; k < std::ssize(members); ++k) std::swap(members[k], members[dice_.draw(0, k)]);
    members.resize(dice_.draw(2, static_cast<int>(members.size())));
    const int type = members.size() > 2 ? dice_.draw(1, 2) : 1;
    const int first = dice_.draw(0, static_cast<int>(members.size()) - type);
    for (int k = 0; k < std::ssize(members); ++k) {
      if (k < first || k >= first + type) point_[members[k].index()] = 0;
    }
    type == 1 ? model_.add_sos1(members) : model_.add_sos2(members);
  }

  void add_semicontinuous() {
    const Variable x = any_of(variables_);
    const double near = dice_.draw(1, 3), far = has_bounds_ ? near + dice_.draw(0, 4) : infinity;
    const double sign = dice_.one_in(4) ? -1 : 1;
    model_.set_semicontinuous(x, std::min(sign * near, sign * far), std::max(sign * near, sign * far));
    if (point_[x.index()] != 0) point_[x.index()] = sign * near;
  }

  Expression form(int terms, bool with_binaries) {
    Expression sum;
    for (; terms > 0; --terms) {
      const double factor = dice_.pick({-3, -2, -1, -1, 1, 1, 2, 3});
      sum += factor * any_of(with_binaries && dice_.one_in(4) ? binaries_ : variables_);
    }
    return sum;
  }

  double at_point(const Expression& sum) const {
    double value = sum.constant();
    for (const auto& [j, factor] : sum.terms()) value += factor * point_[j];
    return value;
  }

  LinearConstraint row_around_point(const Expression& sum) {
    const double value = at_point(sum) + (dice_.one_in(8) ? dice_.draw(-5, 5) : 0);
    const double lower = value - dice_.draw(0, 3), upper = value + dice_.draw(0, 3);
    if (dice_.one_in(5)) return sum == value;
    return between(dice_.one_in(3) ? lower : -infinity, sum, upper);
  }

  void add_indicator() {
    const Variable z = any_of(binaries_);
    const bool value = dice_.one_in(2), is_on = (point_[z.index()] == 1) == value;
    const Expression sum = form(dice_.draw(1, 3), true);
    if (!is_on && dice_.one_in(2)) {
      model_.add_indicator(z, value, any_of(variables_) == 0);
    } else {
      model_.add_indicator(z, value, row_around_point(sum));
    }
  }

  /// Its odd numbers keep it from touching a row or a ray.
  ConeConstraint cone_around_point() {
    std::vector<Expression> tail;
    double squares = 0;
    for (int count = dice_.draw(1, 3); count > 0; --count) {
      tail.push_back(form(dice_.draw(1, 2), false));
      tail.back() += dice_.draw(-2, 2);
      squares += std::pow(at_point(tail.back()), 2);
    }
    const Expression slope = 0.6371 * form(dice_.draw(0, 1), false);
    const Expression head = slope - at_point(slope) + 0.4137 * dice_.draw(1, 5);
    if (dice_.one_in(3)) return rotated_cone(head + squares / 2, 1.0, tail);
    return norm(tail) <= head + std::sqrt(squares);
  }

  void add_indicator_cone() {
    const Variable z = any_of(binaries_);
    const bool value = dice_.one_in(2);
    const ConeConstraint cone = cone_around_point();
    if (cone.kind == ConeKind::quadratic && dice_.one_in(5)) {
      const double p = dice_.pick({1.0, 3.0, infinity});
      model_.add_indicator(z, value, norm({cone.entries.begin() + 1, cone.entries.end()}, p) <= cone.entries[0]);
    } else {
      model_.add_indicator(z, value, cone);
    }
  }

  /// Where a cost leads to no bound, a square or the two cases of a binary mostly hold the variable.
  void set_objective() {
    const bool has_squares = dice_.one_in(5);
    QuadraticExpression objective;
    for (const Variable z : binaries_) objective += dice_.draw(-4, 4) * z;
    for (const Variable x : variables_) {
      const double cost = dice_.draw(-4, 4);
      objective += cost * x;
      if (has_squares && !dice_.one_in(5)) {
        objective += dice_.draw(1, 2) * x * x;
      } else if (!has_bounds_ && cost != 0 && !dice_.one_in(4)) {
        const Variable z = any_of(binaries_);
        for (const bool value : {false, true}) {
          const Expression gain = (cost > 0 ? -3 : 3) * x + form(dice_.one_in(4) ? 1 : 0, true);
          model_.add_indicator(z, value, gain <= at_point(gain) + dice_.draw(0, 9));
        }
      }
    }
    dice_.one_in(3) ? model_.maximize(-1.0 * objective) : model_.minimize(objective);
  }

  stress::Dice& dice_;
  bool has_bounds_;
  Model model_;
  std::vector<Variable> variables_;
  std::vector<Variable> binaries_;
  std::vector<double> point_;
};

}  // namespace

Model random_logic(stress::Dice& dice, bool has_bounds) { return LogicGenerator(dice, has_bounds).run(); }

}  // namespace conecut::testing
