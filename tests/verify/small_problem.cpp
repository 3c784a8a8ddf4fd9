#include "tests/verify/small_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "conecut/cones.hpp"

namespace conecut::testing {

double SmallProblem::Affine::at(std::span<const double> x) const {
  return std::inner_product(coefficients.begin(), coefficients.end(), x.begin(), constant);
}

Expression SmallProblem::Affine::of(const Model& model) const {
  Expression expression = constant;
  for (int j = 0; j < std::ssize(coefficients); ++j) expression += coefficients[j] * model.variable(j);
  return expression;
}

double SmallProblem::Function::at(std::span<const double> x) const {
  const double a = arguments[0].at(x), b = arguments[1].at(x), c = arguments[2].at(x);
  switch (shape) {
    case Shape::maximum:
      return std::max({a, b, c});
    case Shape::norm:
      return std::hypot(a, b, c);
    case Shape::exponential:
      return std::exp(0.25 * a);
    case Shape::eigenvalue:
      return 0.5 * (a + c) + std::hypot(0.5 * (a - c), b);
    case Shape::p_norm:
      return std::pow(std::pow(std::abs(a), order) + std::pow(std::abs(b), order), 1.0 / order);
    case Shape::power:
      return std::pow(std::abs(a), order / (order - 1.0));
    default:
      return a * a + b * b;
  }
}

void SmallProblem::Function::state(Model& model, Variable above) const {
  const Expression a = arguments[0].of(model), b = arguments[1].of(model), c = arguments[2].of(model);
  switch (shape) {
    case Shape::maximum:
      for (const Expression& each : {a, b, c}) model.add(each <= above);
      return;
    case Shape::norm:
      return void(model.add(norm({a, b, c}) <= above));
    case Shape::exponential:
      return void(model.add(exponential_cone(above, 1.0, 0.25 * a)));
    case Shape::eigenvalue:
      return void(model.add(semidefinite(SymmetricMatrix::from_lower({{above - a}, {b, above - c}}))));
    case Shape::quadratic_row:
      return void(model.add(square(a) + square(b) <= above));
    case Shape::rotated:
      return void(model.add(rotated_cone(above, 0.5, {a, b})));
    case Shape::p_norm:
      return void(model.add(norm({a, b}, order) <= above));
    case Shape::power:
      return void(model.add(power_cone({above, 1.0}, {order - 1.0, 1.0}, {a})));
  }
}

// All data are quarters, so that the model holds them exactly.
SmallProblem::SmallProblem(stress::Dice& dice) : lower_{0.0}, upper_{1.0} {
  for (int j = dice.draw(2, 4); j > 0; --j) {
    lower_.push_back(dice.draw(-2, 0));
    upper_.push_back(lower_.back() + dice.draw(1, 4));
  }
  const auto affine = [&](int widest) {
    Affine form{std::vector<double>(size()), 0.25 * dice.draw(-8, 8)};
    for (double& value : form.coefficients) value = 0.5 * dice.draw(-widest, widest);
    return form;
  };
  cost_ = affine(6);
  if (dice.one_in(5)) squares_ = {affine(3), affine(3)};
  for (int i = dice.draw(1, 4); i > 0; --i) rows_.push_back({affine(7), dice.one_in(4)});
  for (int k = dice.draw(0, 2); k > 0; --k)
    functions_.push_back(
        {static_cast<Shape>(dice.draw(0, 7)), {affine(4), affine(4), affine(4)}, 0.5 * dice.draw(1, 6)});
}

Model SmallProblem::model() const {
  Model model;
  for (int j = 0; j < size(); ++j) model.set_integer(model.add_variable(lower_[j], upper_[j]), j != continuous_);
  for (const auto& [form, is_indicator] : rows_) {
    const LinearConstraint row = form.of(model) >= 0.0;
    is_indicator ? model.add_indicator(model.variable(0), indicated_, row) : model.add(row);
  }
  QuadraticExpression objective(cost_.of(model));
  for (const Affine& form : squares_) objective += square(form.of(model));
  for (const Function& function : functions_) {
    const Variable above = model.add_variable();
    model.set_integer(above, function.is_whole);
    function.state(model, above);
    objective += function.cost * above;
  }
  model.minimize(objective);
  return model;
}

double SmallProblem::base_value(std::span<const double> x, double slack) const {
  for (const auto& [form, is_indicator] : rows_) {
    if ((!is_indicator || (x[0] == 1.0) == indicated_) && form.at(x) < -slack) return infinity;
  }
  double value = cost_.at(x);
  for (const Affine& form : squares_) value += form.at(x) * form.at(x);
  return value;
}

double SmallProblem::best_value() const {
  double best = infinity;
  std::vector<double> x = lower_;
  for (int j = 0; j < size();) {
    double value = base_value(x, 0.0);
    for (const Function& f : functions_) value += f.cost * (f.is_whole ? std::ceil(f.at(x) - 1e-12) : f.at(x));
    best = std::min(best, value);
    for (j = 0; j < size() && x[j] >= upper_[j]; ++j) x[j] = lower_[j];
    if (j < size()) x[j] += j == continuous_ ? 0.25 : 1.0;
  }
  return best;
}

double SmallProblem::value_at(std::span<const double> point) const {
  constexpr double slack = 1e-4;
  for (int j = 0; j < size(); ++j) {
    const double x = point[j];
    if (x < lower_[j] - slack || x > upper_[j] + slack || (j != continuous_ && x != std::round(x))) return infinity;
  }
  double value = base_value(point, slack);
  for (int k = 0; k < std::ssize(functions_); ++k) {
    const double above = point[size() + k], least = functions_[k].at(point);
    if (above < least - slack * (10.0 + std::abs(least))) return infinity;
    if (functions_[k].is_whole && above != std::round(above)) return infinity;
    value += functions_[k].cost * above;
  }
  return value;
}

void SmallProblem::change(stress::Dice& dice) {
  const int j = dice.draw(1, size() - 1);
  const double step = dice.pick({-2.0, -1.0, -0x1p-6, 0.25, 1.0, 3.0});
  const auto any_of = [&dice](auto& list) -> auto& { return list[dice.draw(0, static_cast<int>(list.size()) - 1)]; };
  if (std::ranges::any_of(rows_, &Row::is_indicator) && dice.one_in(5)) return void(indicated_ = false);
  for (Function& function : functions_) {
    if (function.shape >= Shape::p_norm && dice.one_in(3)) return void(function.order = 6.0);
  }
  switch (dice.draw(0, functions_.empty() ? 3 : 5)) {
    case 0:
      return void(cost_.coefficients[j] += step);
    case 1:
      return void(any_of(rows_).form.constant += 2.0 * step);
    case 2:
      return void(dice.one_in(2) ? --lower_[j] : ++upper_[j]);
    case 3:
      return void(continuous_ = j);
    case 4:
      return void(any_of(functions_).arguments[0].constant += step);
    default:
      any_of(functions_).is_whole = true;
  }
}

}  // namespace conecut::testing
