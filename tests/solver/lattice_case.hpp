#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>
#include <vector>

#include "conecut/conecut.hpp"

namespace conecut::testing {

/// Equations over unbounded integers x, with a known answer. They are simple in the coordinates y = U x, for a random
/// unimodular U, and are then mixed and spelt in one of several ways.
class LatticeCase {
 public:
  static constexpr int kinds = 5, spellings = 6;

  explicit LatticeCase(unsigned seed) : random_(seed), spelling_(static_cast<int>(seed / kinds % spellings)) {
    const int size = draw(2, 7), kind = static_cast<int>(seed % kinds);
    for (int j = 0; j < size; ++j) {
      x_.push_back(model.add_integer());
      planted_.push_back(draw(-9, 9));
    }
    draw_coordinates();
    if (kind == 0) add_equations(draw(1, size - 1), true);
    if (kind == 1) minimize_a_coordinate();
    if (kind == 2) maximize_along_a_ray();
    if (kind == 3) minimize_a_distance();
    if (kind == 4) minimize_a_combination();
  }

  Model model;
  Status status = Status::infeasible;
  double optimum = 0.0;

 private:
  using Vector = std::vector<double>;

  int draw(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  int size() const { return static_cast<int>(x_.size()); }
  static double product(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }
  static void add(Vector& target, double factor, const Vector& source) {
    for (std::size_t j = 0; j < target.size(); ++j) target[j] += factor * source[j];
  }
  Expression form(const Vector& row) const {
    Expression sum;
    for (int j = 0; j < size(); ++j) sum += row[j] * x_[j];
    return sum;
  }

  void draw_coordinates() {
    y_.assign(size(), Vector(size()));
    for (int j = 0; j < size(); ++j) y_[j][j] = 1;
    directions_ = y_;
    for (int step = draw(2, 4) * size(); step > 0; --step) {
      const int i = step % size(), k = (i + draw(1, size() - 1)) % size();
      const double factor = draw(1, 2) * (2 * draw(0, 1) - 1);
      add(y_[i], factor, y_[k]);
      add(directions_[k], -factor, directions_[i]);
    }
  }

  /// They fix the first coordinates at those of the planted point, or else the first one at a fraction.
  void add_equations(int count, bool is_fractional = false) {
    Vector sides;
    for (int i = 0; i < count; ++i) {
      const int factor = draw(2, 5);
      add(equations_.emplace_back(size()), factor, y_[i]);
      sides.push_back(product(equations_[i], planted_) + (is_fractional && i == 0 ? draw(1, factor - 1) : 0));
    }
    for (int i = 0; i < count && count > 1; ++i) {
      add(equations_[i], 1, equations_[(i + 1) % count]);
      sides[i] += sides[(i + 1) % count];
    }
    for (int i = 0; i < count; ++i) spell(equations_[i], sides[i]);
    if (is_fractional && draw(0, 1) == 1) bound_towards(directions_.back());
  }

  void spell(const Vector& row, double side) {
    const Expression sum = form(row);
    if (spelling_ == 0) model.add(sum == side);
    if (spelling_ == 1) model.add(0.07 * sum == 0.07 * side);
    if (spelling_ == 2) model.add(between(side - 0.25, sum, side + 0.5));
    if (spelling_ == 3) {
      model.add(sum <= side);
      model.add(-3 * sum <= -3 * side);
    }
    if (spelling_ == 4) {
      const Variable part = model.add_variable();
      model.add(3 * part == sum - 5 * x_[0]);
      model.add(1.5 * part + 2.5 * x_[0] == side / 2);
    }
    if (spelling_ == 5) model.add(sum + model.add_variable(-0.5, 0.25) == side);
  }

  /// Keeps the planted point, and the ray from it.
  void bound_towards(const Vector& ray) {
    for (int j = 0; j < size(); ++j) {
      const double slack = draw(0, 20);
      model.set_bounds(x_[j], ray[j] >= 0 ? planted_[j] - slack : -infinity,
                       ray[j] < 0 ? planted_[j] + slack : infinity);
    }
  }

  void minimize_a_coordinate() {
    const int count = draw(1, size() - 1);
    add_equations(count);
    Vector costs = y_[count];
    add(costs, draw(-2, 2), y_[0]);
    model.add(3 * form(y_[count]) + form(y_[0]) >= 3 * product(y_[count], planted_) + product(y_[0], planted_) - 2);
    model.minimize(form(costs));
    if (draw(0, 1) == 1) bound_towards(directions_.back());
    status = Status::optimal;
    optimum = product(costs, planted_);
  }

  void maximize_along_a_ray() {
    add_equations(draw(1, size() - 1));
    bound_towards(directions_.back());
    model.maximize(form(y_.back()));
    status = Status::unbounded;
  }

  /// The target is so near the planted point that its surroundings can be listed.
  void minimize_a_distance() {
    add_equations(draw(1, size() - 1));
    Vector miss(size());
    std::vector<Expression> misses;
    for (int j = 0; j < size(); ++j) {
      miss[j] = draw(-6, 6) / 4.0;
      misses.push_back(x_[j] - planted_[j] - miss[j]);
    }
    const Variable distance = model.add_variable();
    model.add(norm(misses) <= distance);
    model.minimize(distance);

    Vector move(size());
    double least = product(miss, miss);
    const std::function<void(int, double)> visit = [&](int j, double square) {
      if (square >= least) return;
      if (j == size()) {
        if (std::ranges::all_of(equations_, [&](const Vector& row) { return product(row, move) == 0; })) least = square;
        return;
      }
      for (int step = -6; step <= 6; ++step) visit(j + 1, square + std::pow((move[j] = step) - miss[j], 2));
    };
    visit(0, 0.0);
    status = Status::optimal;
    optimum = std::sqrt(least);
  }

  /// The least positive combination of some numbers is their greatest common divisor.
  void minimize_a_combination() {
    const int factor = draw(1, 12);
    int divisor = 0;
    Vector numbers;
    for (int j = 0; j < size(); ++j) {
      const int number = factor * draw(2, 50'000);
      divisor = std::gcd(divisor, number);
      numbers.push_back(number);
    }
    const Variable least = spelling_ % 2 == 0 ? model.add_variable(0.5, infinity) : model.add_integer(1, infinity);
    model.add(form(numbers) == least);
    model.minimize(least);
    status = Status::optimal;
    optimum = divisor;
  }

  std::mt19937 random_;
  int spelling_;
  std::vector<Variable> x_;
  Vector planted_;
  std::vector<Vector> y_;           // the rows of U
  std::vector<Vector> directions_;  // the columns of its inverse
  std::vector<Vector> equations_;
};

}  // namespace conecut::testing
