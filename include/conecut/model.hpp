#pragma once

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "conecut/expression.hpp"
#include "conecut/extensions.hpp"
#include "conecut/power.hpp"
#include "conecut/problem.hpp"

namespace conecut {

// In conecut/cones.hpp.
class SymmetricMatrix;
struct FunctionConstraint;

enum class Sense { minimize, maximize };

/// The worst violation of a model by a point: absolute for rows and bounds, and relative to max(1, the largest term)
/// for cones. docs/reference/numerics.md has the details.
struct Violation {
  enum class Kind {
    none,
    bound,
    integrality,
    row,
    cone,
    quadratic_row,
    indicator,
    ordered_set,
    norm,
    power_cone,
    indicator_cone
  };

  Kind kind = Kind::none;
  int index = -1;  ///< among the variables, or the constraints of this kind
  double amount = 0.0;
};

/// A mixed-integer conic program. A call that throws ModelError leaves the model unchanged.
///
///     Model model;
///     const Variable x = model.add_variable(), n = model.add_integer(0, 10);
///     model.add(norm({x, n}) <= 3.5);
///     model.maximize(x + 2 * n);
class Model {
 public:
  Model() = default;
  /// Takes the costs of `problem` in the given sense. Its rows need not be normalized.
  explicit Model(Problem problem, Sense sense = Sense::minimize);

  Variable add_variable(double lower = -infinity, double upper = infinity, std::string name = {});
  Variable add_integer(double lower = -infinity, double upper = infinity, std::string name = {});
  Variable add_binary(std::string name = {});
  std::vector<Variable> add_variables(int count, double lower = -infinity, double upper = infinity);
  /// Adds a free variable for each entry of the lower triangle, row by row.
  SymmetricMatrix add_matrix_variable(int order);

  /// Returns the index of the row.
  int add(const LinearConstraint& constraint, std::string name = {});
  /// Returns the index of the cone.
  int add(const ConeConstraint& constraint);
  /// May add variables and a row too. Returns the index of its first cone, which for geo_mean is a power cone.
  int add(const FunctionConstraint& constraint);

  // These return an index among their own kind.

  /// Solving throws ModelError unless the row is convex, or a cone whose heads have a known sign.
  int add(const QuadraticConstraint& constraint, std::string name = {});
  int add(const PNormConstraint& constraint);
  int add(const PowerConstraint& constraint);
  /// The constraint holds wherever `binary` has the given value.
  int add_indicator(Variable binary, bool value, const LinearConstraint& constraint, std::string name = {});
  /// These two return an index among the indicator cones.
  int add_indicator(Variable binary, bool value, const ConeConstraint& constraint, std::string name = {});
  int add_indicator(Variable binary, bool value, const PNormConstraint& constraint, std::string name = {});
  /// At most one of the variables is nonzero.
  int add_sos1(const std::vector<Variable>& variables, std::string name = {}) {
    return add_set(1, variables, std::move(name));
  }
  /// At most two of the variables are nonzero, and those are neighbours in the list.
  int add_sos2(const std::vector<Variable>& variables, std::string name = {}) {
    return add_set(2, variables, std::move(name));
  }

  void minimize(const Expression& objective) { set_objective(objective, Sense::minimize); }
  void maximize(const Expression& objective) { set_objective(objective, Sense::maximize); }
  /// Solving throws ModelError unless the objective is convex when minimised, or concave when maximised.
  void minimize(const QuadraticExpression& objective) { set_objective(objective, Sense::minimize); }
  void maximize(const QuadraticExpression& objective) { set_objective(objective, Sense::maximize); }

  void set_bounds(Variable variable, double lower, double upper);
  void set_integer(Variable variable, bool integer = true);
  /// The variable is zero or in [lower, upper]. Its bounds become the least that hold both.
  void set_semicontinuous(Variable variable, double lower, double upper);
  void set_cost(Variable variable, double cost);
  void set_row_bounds(int row, double lower, double upper);
  /// Sets the constant of one entry of a cone.
  void set_cone_offset(int cone, int entry, double offset);
  void set_name(Variable variable, std::string name);
  void set_row_name(int row, std::string name);

  int num_variables() const { return problem_.num_columns(); }
  Variable variable(int index) const;
  /// Empty when none was given.
  std::string name(Variable variable) const;
  std::string row_name(int row) const;
  Sense sense() const { return sense_; }

  /// The data without the extensions, as a minimisation: the costs of a model that maximises are negated.
  const Problem& problem() const { return problem_; }
  const Extensions& extensions() const { return extensions_; }
  /// 1 or -1: the factor between the objective of problem() and the model's own.
  double objective_sign() const { return sense_ == Sense::minimize ? 1.0 : -1.0; }

  double objective(std::span<const double> x) const;
  /// Rows and cones are judged with the integers rounded, so no point can lean on an almost-integer value.
  Violation violation(std::span<const double> x) const;

  /// The normalized terms of an expression. Throws unless they are finite and of this model.
  std::vector<Entry> terms_of(const Expression& expression) const;
  /// The index of a variable. Throws unless it is of this model.
  int index_of(Variable variable) const;

 private:
  friend class ModelCodec;

  void set_objective(const Expression& objective, Sense sense);
  void set_objective(const QuadraticExpression& objective, Sense sense);
  int add_set(int type, const std::vector<Variable>& variables, std::string name);
  std::vector<Product> products_of(const QuadraticExpression& expression) const;

  Problem problem_;
  Extensions extensions_;
  Sense sense_ = Sense::minimize;
  std::vector<std::string> names_;
  std::vector<std::string> row_names_;
  std::shared_ptr<const char> identity_ = std::make_shared<const char>();  // its address marks this model's variables
};

}  // namespace conecut
