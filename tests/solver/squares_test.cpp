// Sums of squares in each spelling, against enumeration and closed forms.

#include <array>
#include <functional>
#include <map>
#include <numeric>
#include <random>

#include "conecut/conecut.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

using Point = std::vector<double>;

enum class Spelling { matrix, long_cone, short_cones, norm, nested_norms, in_a_row };
constexpr Spelling spellings[] = {Spelling::matrix, Spelling::long_cone,    Spelling::short_cones,
                                  Spelling::norm,   Spelling::nested_norms, Spelling::in_a_row};

/// ||A x - b||^2
struct LeastSquares {
  LeastSquares(unsigned seed, int rows, int columns, double density = 1.0) : a(rows, Point(columns)), b(rows) {
    std::mt19937 random(seed);
    const auto draw = [&random] { return 2.0 * static_cast<double>(random()) / std::mt19937::max() - 1.0; };
    for (int i = 0; i < rows; ++i) {
      for (double& entry : a[i]) entry = std::abs(draw()) < density ? draw() : 0.0;
      a[i][i % columns] += 1.0;
      b[i] = 2.0 * draw();
    }
  }

  double residual(std::size_t i, const Point& x) const {
    return std::inner_product(x.begin(), x.end(), a[i].begin(), -b[i]);
  }
  double at(const Point& x) const {
    double total = 0.0;
    for (std::size_t i = 0; i < a.size(); ++i) total += residual(i, x) * residual(i, x);
    return total;
  }

  /// By coordinate descent.
  double least_in_box(const Point& lower, const Point& upper) const {
    Point x = lower;
    for (int sweep = 0; sweep < 60; ++sweep) {
      for (std::size_t j = 0; j < x.size(); ++j) {
        if (lower[j] == upper[j]) continue;
        double slope = 0.0, curvature = 0.0;
        for (std::size_t i = 0; i < a.size(); ++i) {
          slope += a[i][j] * residual(i, x);
          curvature += a[i][j] * a[i][j];
        }
        x[j] = std::clamp(x[j] - slope / curvature, lower[j], upper[j]);
      }
    }
    return at(x);
  }

  /// Returns the model's objective where the sum of squares is `value`.
  double minimize(Model& model, std::span<const Variable> x, Spelling spelling, double value) const {
    std::vector<Expression> forms;
    QuadraticExpression quadratic;
    for (std::size_t i = 0; i < a.size(); ++i) {
      Expression form = -b[i];
      for (std::size_t j = 0; j < x.size(); ++j) form += a[i][j] * x[j];
      forms.push_back(form);
      quadratic += form * form;
    }
    if (spelling == Spelling::matrix) {
      model.minimize(quadratic);
    } else if (spelling == Spelling::short_cones || spelling == Spelling::in_a_row) {
      const std::vector<Variable> squares = model.add_variables(static_cast<int>(forms.size()));
      for (std::size_t i = 0; i < forms.size(); ++i) model.add(rotated_cone(squares[i], 0.5, {forms[i]}));
      const Expression total = spelling == Spelling::in_a_row ? Expression(model.add_variable()) : sum(squares);
      if (spelling == Spelling::in_a_row) model.add(sum(squares) <= total);
      model.minimize(total);
    } else {
      while (spelling == Spelling::nested_norms && forms.size() > 2) {
        const Variable pair = model.add_variable();
        model.add(norm({forms[0], forms[1]}) <= pair);
        forms.erase(forms.begin(), forms.begin() + 2);
        forms.emplace_back(pair);
      }
      const Variable head = model.add_variable();
      model.add(spelling == Spelling::long_cone ? rotated_cone(head, 0.5, forms) : norm(forms) <= head);
      model.minimize(head);
    }
    return spelling == Spelling::norm || spelling == Spelling::nested_norms ? std::sqrt(value) : value;
  }

  std::vector<Point> a;
  Point b;
};

double least_on_grid(int size, int lower, int upper, const std::function<double(const Point&)>& value) {
  double least = infinity;
  for (Point x(size, lower);;) {
    least = std::min(least, value(x));
    int j = 0;
    for (; j < size && x[j] == upper; ++j) x[j] = lower;
    if (j == size) return least;
    ++x[j];
  }
}

std::vector<Variable> add_integers(Model& model, int count, double lower, double upper) {
  std::vector<Variable> x = model.add_variables(count, lower, upper);
  for (const Variable variable : x) model.set_integer(variable);
  return x;
}

Result expect_optimum_of_auto(const Model& model, double optimum) {
  Solver solver(model);
  return expect_optimum(solver, optimum);
}

TEST_CASE("least squares over small integers agree with enumeration in every spelling") {
  std::map<std::string, std::int64_t> found;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const bool is_binary = seed % 2 == 0;
    const int size = is_binary ? 8 : 4, lower = is_binary ? 0 : -2, upper = is_binary ? 1 : 2;
    const LeastSquares squares(seed, seed % 3 == 0 ? 3 * size : size, size, seed % 4 < 2 ? 1.0 : 0.1);
    const double least = least_on_grid(
        size, lower, upper, [&](const Point& x) { return x[0] + x[1] + x[2] <= 1 ? squares.at(x) : infinity; });
    for (const Spelling spelling : spellings) {
      CAPTURE(spelling);
      Model model;
      const std::vector<Variable> x = add_integers(model, size, lower, upper);
      model.add(x[0] + x[1] + x[2] <= 1);
      const double optimum = squares.minimize(model, x, spelling, least);
      found.merge(expect_optimum_of_auto(model, optimum).stats.reductions);
    }
  }
  for (const std::string name : {"squares", "tall_cones", "integer_squares"}) CHECK_MESSAGE(found.contains(name), name);
}

TEST_CASE("overlapping squared counts of binaries agree with enumeration") {
  constexpr int size = 13;
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    LeastSquares squares(seed, size + 4, size);
    for (int i = 0; i < size + 4; ++i) {
      const double weight = 0.3 * static_cast<double>(1 + random() % 3);
      for (int j = 0; j < size; ++j) {
        const int multiple = std::array{0, 0, 1, 1, 1, 1, 2, seed % 2 == 0 ? 1 : -1}[random() % 8];
        squares.a[i][j] = weight * (i < size ? static_cast<int>(i == j) : multiple);
      }
      squares.b[i] = weight * (i < size ? 0.8 : 3.4);
    }
    const double least = least_on_grid(size, 0, 1, [&](const Point& x) { return squares.at(x); });
    for (const Spelling spelling : spellings) {
      CAPTURE(spelling);
      Model model;
      const std::vector<Variable> x = add_integers(model, size, 0, 1);
      expect_optimum_of_auto(model, squares.minimize(model, x, spelling, least));
    }
  }
}

TEST_CASE("the clashes of many binaries in rows and columns of a grid are settled in a few nodes") {
  // 30 marks on 12 lines leave six lines with 2 and six with 3, in either direction.
  constexpr int side = 12, marks = 30;
  Model model;
  const std::vector<Variable> x = add_integers(model, side * side, 0, 1);
  Expression all;
  std::vector<Expression> lines(std::size_t{2} * side);
  for (int j = 0; j < side * side; ++j) {
    for (Expression* count : {&all, &lines[j / side], &lines[side + j % side]}) *count += x[j];
  }
  model.add(all == marks);
  QuadraticExpression clashes;
  for (const Expression& line : lines) clashes += line * line;
  model.minimize(clashes);
  CHECK(expect_optimum_of_auto(model, 2 * 6 * (4 + 9)).nodes < 100);
}

TEST_CASE("a skewed basis of a box lattice is reduced") {
  constexpr int size = 12;
  LeastSquares squares(1, size, size);
  double least = 0.0;
  std::mt19937 random(1);
  for (int i = 0; i < size; ++i) {
    std::ranges::fill(squares.a[i], 0.0);
    squares.a[i][i] = 1.0 + 0.1 * i;
    least += std::pow(std::remainder(squares.b[i], squares.a[i][i]), 2);
  }
  for (int step = 0; step < 40; ++step) {
    const auto from = random() % size, to = (from + 1 + random() % (size - 1)) % size;
    for (Point& row : squares.a) row[to] += (step % 2 == 0 ? 1 : -1) * row[from];
  }
  for (const Spelling spelling : spellings) {
    CAPTURE(spelling);
    Model model;
    const double optimum = squares.minimize(model, add_integers(model, size, -infinity, infinity), spelling, least);
    const Result result = expect_optimum_of_auto(model, optimum);
    if (spelling == Spelling::matrix) CHECK(result.stats.reductions.contains("least_squares"));
    CHECK(result.nodes < 1000);
  }
}

TEST_CASE("a ball between the integers is empty at the root") {
  constexpr int size = 30;
  Model model;
  const std::vector<Variable> x = add_integers(model, size, -1, 2);
  std::vector<Expression> offsets(size);
  for (int j = 0; j < size; ++j) offsets[j] = x[j] - 0.5;
  model.add(norm(offsets) <= std::sqrt(size / 4.0 - 0.01));
  model.minimize(sum(x));
  Solver solver(model);
  solver.set("node_limit", 1);
  CHECK(solver.solve().status == Status::infeasible);
}

TEST_CASE("the corner nearest to the centre of a cube is proved at the root") {
  constexpr int size = 36;
  Model model;
  const std::vector<Variable> x = add_integers(model, size, 0, 1);
  std::vector<Expression> offsets(size);
  for (int j = 0; j < size; ++j) offsets[j] = x[j] - 0.5;
  const Variable distance = model.add_variable();
  model.add(norm(offsets) <= distance);
  model.minimize(distance);
  Solver solver(model);
  solver.set("node_limit", 1);
  expect_optimum(solver, 3);
}

TEST_CASE("sparse regression agrees with enumeration, with either sign and with a least size") {
  constexpr int size = 6, most = 3;
  for (unsigned seed = 0; seed < 9; ++seed) {
    CAPTURE(seed);
    const LeastSquares squares(seed, 20, size);
    const double lower = std::array{-0.6, 0.25, 0.0}[seed % 3], upper = 0.6;
    const double least = least_on_grid(size, 0, 1, [&](const Point& on) {
      if (std::ranges::count(on, 1.0) > most) return infinity;
      Point from = on, to = on;
      for (int j = 0; j < size; ++j) std::tie(from[j], to[j]) = std::pair(lower * on[j], upper * on[j]);
      return squares.least_in_box(from, to);
    });
    for (const Spelling spelling : spellings) {
      CAPTURE(spelling);
      Model model;
      const std::vector<Variable> x = model.add_variables(size), on = add_integers(model, size, 0, 1);
      for (int j = 0; j < size; ++j) {
        model.add(x[j] >= lower * on[j]);
        model.add(x[j] <= upper * on[j]);
      }
      model.add(sum(on) <= most);
      const double optimum = squares.minimize(model, x, spelling, least);
      expect_optimum_of_auto(model, optimum);
      if (spelling == Spelling::matrix) expect_optimum(model, optimum);
    }
  }
}

TEST_CASE("dense least squares in a box have the optimum of coordinate descent") {
  constexpr int size = 60;
  LeastSquares squares(2, 2 * size, size);
  for (int j = 0; j < size; ++j) squares.a[j][j] += 10.0;
  const double least = squares.least_in_box(Point(size, -0.1), Point(size, 0.1));
  for (const Spelling spelling : {Spelling::matrix, Spelling::long_cone, Spelling::short_cones}) {
    CAPTURE(spelling);
    Model model;
    const double optimum = squares.minimize(model, model.add_variables(size, -0.1, 0.1), spelling, least);
    for (const std::string method : {"auto", "sparse", "dense", "quasi_definite"}) {
      Solver solver(model);
      solver.set("ipm.linear_algebra", method);
      CHECK(expect_optimum(solver, optimum).stats.ipm_iterations < 20);
    }
    Solver solver(model);
    solver.set("engine", "active_set");
    CHECK(expect_optimum(solver, optimum).stats.ipm_iterations == 0);
  }
}

}  // namespace
}  // namespace conecut::testing
