#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "model/lowering/extended_problem.hpp"
#include "model/lowering/squares.hpp"

namespace conecut::lowering {

/// The functions that were convex, or cones, only up to the rounding of their coefficients.
struct Convexified {
  bool objective = false;
  int rows = 0;
  double largest_change = 0.0;  ///< of a matrix, relative to its largest diagonal entry
};

/// Writes quadratic functions with cones. A call returns false where that cannot be done.
class Quadratics {
 public:
  Quadratics(ExtendedProblem& target, LimitCheck& check) : target_(target), check_(check) {}

  bool add_row(const QuadraticRow& row);
  /// Adds the products to the costs.
  bool add_objective(const std::vector<Product>& products);
  const Convexified& convexified() const { return convexified_; }

 private:
  struct Function {
    std::vector<Product> products;
    Affine linear;
    double change = 0.0;  // by which it differs from the model's, as in Convexified
  };

  bool add_nonpositive(const Function& function);
  bool set_objective(const Function& function);
  std::optional<Function> shifted(Function function, int negatives) const;
  bool add_squares(const Function& function, Squares squares);
  Squares factor_row(const Function& function) const;
  void add_convex(Squares squares);
  bool add_cone_by_any_head(const Function& function);
  Squares factor(const Function& function, double constant_limit) const;
  bool linearize_binary_products(Function& function);
  int product_column(int binary, int other);

  ExtendedProblem& target_;
  LimitCheck& check_;
  std::map<std::pair<int, int>, int> product_columns_;
  Convexified convexified_;
};

}  // namespace conecut::lowering
