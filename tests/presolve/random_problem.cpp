#include "tests/presolve/random_problem.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "model/check.hpp"

namespace conecut::testing {
namespace {

struct Form {
  std::vector<Entry> terms;
  double offset = 0.0;
};

Form scaled(Form form, double factor) {
  for (Entry& term : form.terms) term.value *= factor;
  form.offset *= factor;
  return form;
}

class Generator {
 public:
  Generator(unsigned seed, const Recipe& recipe) : random_(seed), recipe_(recipe) {}

  Planted make() {
    const int columns = between(2, recipe_.max_columns);
    for (int j = 0; j < columns; ++j) add_column();
    for (int i = between(0, columns); i > 0; --i) add_row();
    for (int k = between(0, 1 + columns / 3); k > 0; --k) add_cone();
    return {problem_, point_};
  }

 private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool chance(double share) { return between(0, 999) < 1000 * share; }
  double sign() { return chance(0.5) ? 1.0 : -1.0; }
  double coefficient() { return sign() * (chance(0.5) ? 1.0 : between(1, 9) / (chance(0.5) ? 1.0 : 3.0)); }
  double margin() { return chance(0.3) ? 0.0 : between(1, 6) / 2.0; }
  double spoilage() { return chance(recipe_.spoil_share) ? between(1, 4) / 2.0 : 0.0; }
  double value(const Form& form) const { return form.offset + dot(form.terms, point_); }

  void add_column() {
    const int j = problem_.num_columns();
    const bool integer = chance(recipe_.integer_share);
    const double x = between(-2, 2) * (integer ? 1.0 : 0.75);
    const auto reach = [&] { return integer ? between(0, 2) : chance(0.4) ? infinity : margin(); };
    const double below = reach();
    const double above = reach();
    const bool is_twin = j > 0 && chance(0.2);
    twin_ratio_.push_back(is_twin ? coefficient() : 0.0);
    const double cost = chance(0.4) ? 0.0 : coefficient();
    problem_.add_column(is_twin && chance(0.6) ? twin_ratio_[j] * problem_.cost[j - 1] : cost, x - below, x + above,
                        integer);
    point_.push_back(x);
  }

  /// A twin's entry always follows from that of the column before it.
  Form form(int length) {
    std::vector<double> dense(point_.size(), 0.0);
    for (int k = 0; k < length; ++k) {
      const int j = between(0, problem_.num_columns() - 1);
      dense[j] = coefficient();
    }
    Form result;
    for (int j = 0; j < problem_.num_columns(); ++j) {
      if (twin_ratio_[j] != 0.0) dense[j] = twin_ratio_[j] * dense[j - 1];
      if (dense[j] != 0.0) result.terms.push_back({j, dense[j]});
    }
    return result;
  }

  void add_row() {
    last_row_ = chance(0.2) ? scaled(last_row_, coefficient()) : form(between(1, 4));
    const double centre = value(last_row_) + spoilage();
    const bool equality = chance(0.4);
    const auto reach = [&] { return equality ? 0.0 : chance(0.4) ? infinity : margin(); };
    const double below = reach();
    const double above = reach();
    problem_.add_row(last_row_.terms, centre - below, centre + above);
  }

  void add_cone() {
    const bool rotated = chance(0.5);
    Form first = form(between(0, 2));
    std::vector<Form> tail;
    double squares = 0.0;
    const bool at_apex = chance(0.1);
    for (int k = between(0, 3); k > 0; --k) {
      Form entry = chance(0.2) ? scaled(first, sign()) : form(between(0, 2));
      entry.offset = at_apex ? -value(entry) : between(-2, 2);
      squares += value(entry) * value(entry);
      tail.push_back(entry);
    }
    const double height = std::sqrt(squares) + margin();
    first.offset = height - value(first) - spoilage();
    problem_.add_cone_row(first.terms, first.offset);
    if (rotated) {
      Form second = scaled(first, between(1, 4) / 2.0);
      if (chance(0.7)) {
        second = form(between(0, 2));
        second.offset = height / 2.0 + margin() - value(second);
      }
      problem_.add_cone_row(second.terms, second.offset);
    }
    for (const Form& entry : tail) problem_.add_cone_row(entry.terms, entry.offset);
    problem_.finish_cone(rotated ? ConeKind::rotated : ConeKind::quadratic);
  }

  std::mt19937 random_;
  Recipe recipe_;
  Problem problem_;
  std::vector<double> point_;
  std::vector<double> twin_ratio_;
  Form last_row_;
};

}  // namespace

Planted random_problem(unsigned seed, const Recipe& recipe) { return Generator(seed, recipe).make(); }

std::vector<std::vector<double>> feasible_integer_points(const Problem& problem) {
  std::vector<std::vector<double>> points;
  std::vector<double> x = problem.lower;
  for (std::size_t carry = 0;;) {
    if (worst_violation(problem, x, Integrality::enforced).amount <= 1e-9) points.push_back(x);
    for (carry = 0; carry < x.size() && ++x[carry] > problem.upper[carry]; ++carry) x[carry] = problem.lower[carry];
    if (carry == x.size()) return points;
  }
}

}  // namespace conecut::testing
