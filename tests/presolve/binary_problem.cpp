#include "tests/presolve/binary_problem.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "model/check.hpp"

namespace conecut::testing {
namespace {

class BinaryGenerator {
 public:
  BinaryGenerator(unsigned seed, int integers) : random_(seed), integers_(integers) {}

  Enumerated make(int continuous) {
    for (int j = 0; j < integers_; ++j) {
      const double lower = between(0, 5) == 0 ? between(-2, 2) : 0;
      const int width = j < 2 ? between(1, 3) : 1;
      problem_.add_column(between(-9, 9), lower, lower + width, true);
      point_.push_back(lower + between(0, width));
    }
    for (int k = 0; k < continuous; ++k) add_defined_column();
    for (int k = between(integers_ / 2, 3 * integers_ / 2); k > 0; --k) add_constraint();
    return {problem_, feasible_points()};
  }

 private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  double sign() { return between(0, 1) == 0 ? 1.0 : -1.0; }

  std::vector<Entry> terms(int length, int largest, int columns) {
    std::vector<Entry> result(length);
    for (Entry& term : result) {
      term.index = between(0, columns - 1);
      term.value = between(1, largest);
      if (point_[term.index] > problem_.lower[term.index] && between(0, 3) > 0) term.value *= -1.0;
    }
    normalize(result);
    return result;
  }
  std::vector<Entry> mixed_terms(int length) { return terms(length, 7, problem_.num_columns()); }

  void add_defined_column() {
    std::vector<Entry> row = terms(3, 4, integers_);
    const double divisor = between(1, 3);
    definitions_.append(row);
    divisors_.push_back(divisor);
    point_.push_back(dot(row, point_) / divisor);
    const double lower = between(0, 1) == 0 ? -infinity : point_.back() - between(0, 3);
    row.push_back({problem_.add_column(between(-2, 2), lower, point_.back() + between(0, 9)), -divisor});
    problem_.add_row(row, 0.0, 0.0);
  }

  void add_constraint() {
    const int kind = between(0, 9);
    if (kind < 4) return add_packing();
    if (kind == 9) return add_switched_cone();
    std::vector<Entry> row = mixed_terms(between(2, 6));
    if (kind >= 7) row.push_back({between(0, integers_ - 1), sign() * between(10, 1000)});
    normalize(row);
    const double factor = sign() * (between(0, 2) == 0 ? between(1, 30) / 10.0 : 1.0);
    const double side = factor * (dot(row, point_) + between(0, 10) / 2.0);
    for (Entry& term : row) term.value *= factor;
    problem_.add_row(row, factor > 0.0 ? -infinity : side, factor > 0.0 ? side : infinity);
  }

  void add_packing() {
    const std::vector<Entry> row = terms(between(2, 4), 1, integers_);
    double least = 0.0;
    for (const auto& [j, a] : row) least += std::min(a * problem_.lower[j], a * problem_.upper[j]);
    const double value = dot(row, point_);
    const double side = std::max(least + 1.0, value);
    problem_.add_row(row, value == side && between(0, 2) == 0 ? side : -infinity, side);
  }

  void add_switched_cone() {
    const std::vector<Entry> tails[] = {mixed_terms(between(1, 2)), mixed_terms(between(1, 2))};
    const double offset = between(-3, 3);
    double height = std::hypot(dot(tails[0], point_) + offset, dot(tails[1], point_) + offset);
    const bool rotated = between(0, 1) == 0;
    if (rotated) {
      const std::vector<Entry> head = terms(between(0, 1), 2, integers_);
      problem_.add_cone_row(head, 2.0 - dot(head, point_));
      height = height * height / 4.0;
    }
    const Entry switch_term{between(0, integers_ - 1), sign() * between(1, 200)};
    problem_.add_cone_row({&switch_term, 1}, height + between(0, 4) - switch_term.value * point_[switch_term.index]);
    for (const std::vector<Entry>& tail : tails) problem_.add_cone_row(tail, offset);
    problem_.finish_cone(rotated ? ConeKind::rotated : ConeKind::quadratic);
  }

  std::vector<std::vector<double>> feasible_points() const {
    std::vector<std::vector<double>> points;
    std::vector<double> x = problem_.lower;
    for (int carry = 0; carry < integers_;) {
      for (int k = 0; k < definitions_.size(); ++k) x[integers_ + k] = dot(definitions_[k], x) / divisors_[k];
      if (worst_violation(problem_, x, Integrality::enforced).amount <= 1e-11) points.push_back(x);
      for (carry = 0; carry < integers_ && ++x[carry] > problem_.upper[carry]; ++carry)
        x[carry] = problem_.lower[carry];
    }
    return points;
  }

  std::mt19937 random_;
  int integers_;
  Problem problem_;
  std::vector<double> point_;  // feasible
  SparseRows definitions_;
  std::vector<double> divisors_;
};

}  // namespace

Enumerated binary_problem(unsigned seed, int integers, int continuous) {
  return BinaryGenerator(seed, integers).make(continuous);
}

}  // namespace conecut::testing
