#pragma once

#include <map>
#include <utility>
#include <vector>

#include "model/lowering/extended_problem.hpp"
#include "model/lowering/squares.hpp"

namespace conecut::lowering {

/// Writes quadratic functions with cones. A call returns false where that cannot be done.
class Quadratics {
 public:
  Quadratics(ExtendedProblem& target, const Checkpoint& checkpoint) : target_(target), checkpoint_(checkpoint) {}

  bool add_row(const QuadraticRow& row);
  /// Adds the products to the costs.
  bool add_objective(const std::vector<Product>& products);

 private:
  struct Function {
    std::vector<Product> products;
    Affine linear;
  };

  bool add_nonpositive(const Function& function);
  bool set_objective(const Function& function);
  void add_convex(Squares squares);
  bool add_cone_by_any_head(const Function& function);
  Squares factor(const Function& function, double constant_limit) const;
  bool linearize_binary_products(Function& function);
  int product_column(int binary, int other);

  ExtendedProblem& target_;
  const Checkpoint& checkpoint_;
  std::map<std::pair<int, int>, int> product_columns_;
};

}  // namespace conecut::lowering
