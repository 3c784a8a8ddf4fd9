#include "model/lowering/quadratics.hpp"

#include <algorithm>
#include <cmath>

#include "model/lowering/diagonal_shift.hpp"
#include "model/lowering/hidden_cone.hpp"
#include "model/validation.hpp"

namespace conecut::lowering {
namespace {

// Completing the squares of a row may make its constant this much larger before that costs too many digits.
constexpr double row_constant_growth = 1e2;
// Each try at a head is a factorisation.
constexpr int max_head_tries = 16;
// A smaller change to a matrix is the error of its factorisation.
constexpr double least_reported_change = 1e-11;

}  // namespace

bool Quadratics::add_row(const QuadraticRow& row) {
  for (const double sign : {1.0, -1.0}) {
    const double side = sign > 0.0 ? row.upper : row.lower;
    if (std::isinf(side)) continue;
    check_.will_allocate(static_cast<double>(row.products.size() * sizeof(Product)));
    Function function{row.products, Affine{row.terms, -side}.times(sign)};
    for (Product& product : function.products) product.value *= sign;
    if (!add_nonpositive(function) && !(linearize_binary_products(function) && add_nonpositive(function))) return false;
  }
  return true;
}

bool Quadratics::add_objective(const std::vector<Product>& products) {
  const Problem& problem = target_.problem;
  check_.will_allocate(static_cast<double>(products.size() * sizeof(Product)));
  Function function{products, {{}, problem.cost_offset}};
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] != 0.0) function.linear.terms.push_back({j, problem.cost[j]});
  }
  return set_objective(function) || (linearize_binary_products(function) && set_objective(function));
}

// Completed squares suit (x - 1000)^2, where the constant cancels, but not 1e-9 x^2 + x, where a huge one appears.
Squares Quadratics::factor(const Function& function, double constant_limit) const {
  Squares squares = as_squares(function.products, function.linear, check_);
  if (squares.negative.empty() && std::abs(squares.rest.constant) > constant_limit) {
    for (Affine& square : squares.positive) square.constant = 0.0;
    squares.rest = function.linear;
  }
  return squares;
}

Squares Quadratics::factor_row(const Function& function) const {
  return factor(function, row_constant_growth * std::max(1.0, std::abs(function.linear.constant)));
}

// The function only rises, so a point that meets the shifted row meets the model's, at no higher a cost.
std::optional<Quadratics::Function> Quadratics::shifted(Function function, int negatives) const {
  const std::optional<std::vector<Entry>> shift = diagonal_shift(function.products, negatives, check_);
  if (!shift) return std::nullopt;
  double largest_diagonal = 0.0;
  for (const auto& [first, second, value] : function.products) {
    if (first == second) largest_diagonal = std::max(largest_diagonal, value);
  }
  for (const auto& [column, amount] : *shift) {
    function.products.push_back({column, column, amount});
    function.change = std::max(function.change, amount / std::max(largest_diagonal, amount));
    // A binary equals its square, so this undoes the shift. A cone has no place for the linear term.
    if (negatives == 0 && is_binary(target_.problem, column)) function.linear.terms.push_back({column, -amount});
  }
  normalize(function.products);
  normalize(function.linear.terms);
  return function;
}

bool Quadratics::add_nonpositive(const Function& function) {
  Squares squares = factor_row(function);
  const auto found = std::ssize(squares.negative);
  if (add_squares(function, std::move(squares))) return true;
  for (int negatives = 0; negatives < found; ++negatives) {
    if (const auto near = shifted(function, negatives)) return add_squares(*near, factor_row(*near));
  }
  return false;
}

bool Quadratics::add_squares(const Function& function, Squares squares) {
  const double change = std::max(function.change, squares.ignored_concavity);
  if (squares.negative.empty()) {
    add_convex(std::move(squares));
  } else if (squares.negative.size() > 1 ||
             !(add_hidden_cone(std::move(squares), target_) || add_cone_by_any_head(function))) {
    return false;
  }
  if (change >= least_reported_change) ++convexified_.rows;
  convexified_.largest_change = std::max(convexified_.largest_change, change);
  return true;
}

void Quadratics::add_convex(Squares squares) {
  const Affine room = squares.rest.times(-1.0);
  if (squares.positive.empty() || (room.terms.empty() && room.constant < 0.0)) {
    target_.add_nonpositive(std::move(squares.rest));
  } else if (room.terms.empty()) {
    target_.add_cone({Affine{{}, std::sqrt(room.constant)}}, squares.positive);
  } else {
    // The heads are of one size where the room is near its constant.
    const double unit = std::sqrt(std::max(1.0, room.constant));
    target_.add_cone({room.times(1.0 / unit), Affine{{}, unit / 2.0}}, squares.positive);
  }
}

// The negative square is not unique. Eliminating a column last makes it that column alone, if it can be.
bool Quadratics::add_cone_by_any_head(const Function& function) {
  std::vector<int> heads;
  for (const auto& [first, second, value] : function.products) {
    for (const int column : {first, second}) {
      const bool is_bounded = target_.box[column].lower > -infinity || target_.box[column].upper < infinity;
      if (first == second || !is_bounded || std::ranges::find(heads, column) != heads.end()) continue;
      if (std::ssize(heads) == max_head_tries) return false;
      heads.push_back(column);
      if (add_hidden_cone(as_squares(function.products, function.linear, check_, column), target_)) return true;
    }
  }
  return false;
}

bool Quadratics::set_objective(const Function& function) {
  const Squares squares = factor(function, std::abs(function.linear.constant));
  if (!squares.negative.empty()) {
    const std::optional<Function> near = function.change == 0.0 ? shifted(function, 0) : std::nullopt;
    return near && set_objective(*near);
  }
  const double change = std::max(function.change, squares.ignored_concavity);
  convexified_.objective = change >= least_reported_change;
  convexified_.largest_change = std::max(convexified_.largest_change, change);
  Problem& problem = target_.problem;
  std::ranges::fill(problem.cost, 0.0);
  for (const auto& [column, cost] : squares.rest.terms) problem.cost[column] = cost;
  problem.cost_offset = squares.rest.constant;
  // A cone for each square lets the engine scale each by itself, and suits outer approximation and perspectives.
  for (const Affine& square : squares.positive) {
    const int epigraph = target_.add_column({0.0, infinity}, [square](auto x) { return std::pow(square.at(x), 2); });
    problem.cost[epigraph] = 1.0;
    check_.spend(100 + 20 * square.terms.size());
    target_.add_cone({Affine::of_column(epigraph), Affine{{}, 0.5}}, {&square, 1});
  }
  return true;
}

// Returns whether any product went.
bool Quadratics::linearize_binary_products(Function& function) {
  const auto is_bounded = [this](int column) {
    return target_.box[column].upper - target_.box[column].lower < infinity;
  };
  std::vector<Product> kept;
  for (const Product& product : function.products) {
    const bool swapped = !is_binary(target_.problem, product.first);
    const int binary = swapped ? product.second : product.first, other = swapped ? product.first : product.second;
    if (is_binary(target_.problem, binary) && is_bounded(other)) {
      function.linear.terms.push_back({binary == other ? binary : product_column(binary, other), product.value});
    } else {
      kept.push_back(product);
    }
  }
  normalize(function.linear.terms);
  return std::exchange(function.products, kept).size() > kept.size();
}

// McCormick's inequalities, which are exact when a factor is binary.
int Quadratics::product_column(int binary, int other) {
  const auto [place, is_new] = product_columns_.try_emplace({binary, other});
  if (!is_new) return place->second;
  const auto [lower, upper] = target_.box[other];
  const int product = target_.add_column({std::min(lower, 0.0), std::max(upper, 0.0)},
                                         [binary, other](auto x) { return x[binary] * x[other]; });
  target_.add_nonpositive({{{product, 1.0}, {binary, -upper}}});
  target_.add_nonpositive({{{product, -1.0}, {binary, lower}}});
  target_.add_nonpositive({{{product, 1.0}, {other, -1.0}, {binary, -lower}}, lower});
  target_.add_nonpositive({{{product, -1.0}, {other, 1.0}, {binary, upper}}, -upper});
  return place->second = product;
}

}  // namespace conecut::lowering
