#pragma once

#include <span>
#include <vector>

#include "conecut/model.hpp"
#include "tests/stress/dice.hpp"

namespace conecut::testing {

/// Minimises costs of a few integers, plus the cost of some columns that each lie above a convex function of them.
/// Its answers come from enumeration and closed forms, and owe nothing to the solver or the checker.
class SmallProblem {
 public:
  explicit SmallProblem(stress::Dice& dice);

  Model model() const;
  /// Infinite if there is no point. After change() made an integer continuous, it is the best on a grid of quarters.
  double best_value() const;
  /// Infinite if the point clearly violates a constraint.
  double value_at(std::span<const double> point) const;

  /// Alters a cost, a right-hand side, a bound, a function, the value of the indicators, or integrality.
  void change(stress::Dice& dice);

 private:
  struct Affine {
    std::vector<double> coefficients;
    double constant = 0.0;

    double at(std::span<const double> x) const;
    Expression of(const Model& model) const;
  };
  /// The form is not negative. An indicator's row asks that only where column 0, a binary, has a certain value.
  struct Row {
    Affine form;
    bool is_indicator = false;
  };
  enum class Shape { maximum, norm, exponential, eigenvalue, quadratic_row, rotated, p_norm, power };
  struct Function {
    Shape shape = Shape::maximum;
    std::vector<Affine> arguments = {};
    double cost = 1.0;
    bool is_whole = false;
    double order = 3.0;  ///< of a norm or power

    double at(std::span<const double> x) const;
    void state(Model& model, Variable above) const;
  };

  int size() const { return static_cast<int>(lower_.size()); }
  /// The objective without the functions, or infinity if a row is missed by more than the slack.
  double base_value(std::span<const double> x, double slack) const;

  std::vector<double> lower_, upper_;
  Affine cost_;
  std::vector<Affine> squares_;  // in the objective
  std::vector<Row> rows_;
  std::vector<Function> functions_;
  int continuous_ = -1;
  bool indicated_ = true;
};

}  // namespace conecut::testing
