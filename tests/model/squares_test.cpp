#include "model/lowering/squares.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <random>

namespace conecut::lowering {
namespace {

TEST_CASE("the squares of a dense matrix have its inertia and its values") {
  constexpr int size = 70;
  std::mt19937 random(1);
  const auto draw = [&random] { return 2.0 * static_cast<double>(random()) / std::mt19937::max() - 1.0; };
  for (const std::pair<int, int>& inertia : {std::pair(size, 0), {20, 0}, {size - 1, 1}, {30, 1}}) {
    const int positive = inertia.first, negative = inertia.second;
    CAPTURE(positive);
    std::vector<Product> products;
    for (int k = 0; k < positive + negative; ++k) {
      // Columns that nearly repeat their neighbours make some pivots wait.
      std::vector<double> form(size);
      for (int j = 0; j < size; ++j) form[j] = j % 7 == 1 ? form[j - 1] + 0.05 * draw() : draw() + (j == k ? 3 : 0);
      for (int i = 0; i < size; ++i) {
        for (int j = i; j < size; ++j)
          products.push_back({i, j, (k < positive ? 1 : -1) * (i == j ? 1 : 2) * form[i] * form[j]});
      }
    }
    normalize(products);
    const Affine linear{{{3, 1.0}, {size, 2.0}}, 5.0};
    LimitCheck check;
    const Squares squares = as_squares(products, linear, check);
    CHECK(std::ssize(squares.positive) == positive);
    CHECK(std::ssize(squares.negative) == negative);

    std::vector<double> x(size + 1);
    for (double& value : x) value = draw();
    double expected = linear.at(x), value = squares.rest.at(x);
    for (const auto& [first, second, factor] : products) expected += factor * x[first] * x[second];
    for (const Affine& square : squares.positive) value += std::pow(square.at(x), 2);
    for (const Affine& square : squares.negative) value -= std::pow(square.at(x), 2);
    CHECK(value == doctest::Approx(expected).epsilon(1e-8));
  }
}

}  // namespace
}  // namespace conecut::lowering
