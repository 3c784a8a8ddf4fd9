#include "verify/point.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "verify/cones.hpp"

namespace conecut::verify {
namespace {

/// The exact value of a sum of terms, and the sizes to which the tolerance is relative.
struct Activity {
  void add(const Exact& term, bool is_of_integers) {
    const double rough = term.approximately();
    require(std::abs(rough) < 1e290, "the point is too large to be judged");
    value.add(term, 1.0);
    has_continuous = has_continuous || !is_of_integers;
    if (!is_of_integers) return void(largest_continuous = std::max(largest_continuous, std::abs(rough)));
    of_integers += rough;
    size_of_integers += std::abs(rough);
    is_whole = is_whole && rough == std::round(rough) && std::is_eq(term <=> rough);
  }

  /// What the rounding of the data to doubles can explain, over the usual tolerance.
  double rounding() const {
    const bool is_exact = is_whole && largest_continuous == 0.0 && size_of_integers < 0x1p53;
    return is_exact ? 0.0 : 1e-6 * largest_continuous + 1e-8 * size_of_integers;
  }
  double absolute_scale() const { return std::max(1.0, rounding()); }
  double relative_scale() const { return std::max({absolute_scale(), largest_continuous, std::abs(of_integers)}); }

  Exact value;
  double largest_continuous = 0.0, of_integers = 0.0, size_of_integers = 0.0;
  bool is_whole = true, has_continuous = false;
};

class Point {
 public:
  Point(const Model& model, std::span<const double> x, double tolerance, bool is_relaxed)
      : problem_(model.problem()), x_(x), tolerance_(tolerance), is_relaxed_(is_relaxed) {}

  bool is_integer(int j) const { return problem_.integer[j] && !is_relaxed_; }
  bool is_within(int j, double lower, double upper) const { return holds(RowFact{{{j, 1.0}}, lower, upper}); }

  Activity activity(std::span<const Entry> terms, double constant, std::span<const Product> products = {}) const {
    Activity sum;
    sum.add(constant, true);
    for (const auto& [j, value] : terms) sum.add(Exact().add(value, x_[j]), is_integer(j));
    for (const auto& [i, j, value] : products)
      sum.add(Exact().add(value, x_[i]) * x_[j], is_integer(i) && is_integer(j));
    return sum;
  }

  bool holds(const RowFact& row, bool is_quadratic = false) const {
    if (!applies(row.guard)) return true;
    const Activity sum = activity(row.terms, 0.0, row.products);
    const double slack = tolerance_ * std::max(sum.absolute_scale(), is_quadratic ? sum.largest_continuous : 0.0);
    const auto is_met = [&](double side, double sign) {
      return std::isinf(side) ? side * sign < 0.0 : (sum.value - side) * sign >= -slack;
    };
    return is_met(row.lower, 1.0) && is_met(row.upper, -1.0);
  }

  bool holds(const ConeFact& cone) const {
    if (!applies(cone.guard)) return true;
    std::vector<Activity> entries;
    entries.reserve(cone.entries.size());
    for (const Form& form : cone.entries) entries.push_back(activity(form.terms, form.constant));
    const bool is_relative = std::ranges::any_of(entries, [](const Activity& a) { return a.largest_continuous > 0.0; });
    // A steep cone would make much of a little room in a head that integers switch off.
    const bool is_steep = cone.kind == ConeKind::exponential || cone.kind == ConeKind::power;
    std::vector<Exact> values;
    std::vector<double> slack;
    for (const Activity& entry : entries) {
      const double scale = is_relative ? entry.relative_scale() : entry.absolute_scale();
      const bool is_off =
          is_steep && std::ssize(values) < heads_of(cone) && !entry.has_continuous && entry.value <= 1e-6 * scale;
      slack.push_back(tolerance_ * (is_off ? entry.rounding() : scale));
      values.push_back(entry.value);
    }
    return nearly_holds(cone, values, slack);
  }

  bool holds(const OrderedSet& set) const {
    int first = -1, last = -1;
    for (int k = 0; k < std::ssize(set.variables); ++k) {
      if (std::abs(x_[set.variables[k]]) <= tolerance_) continue;
      if (first < 0) first = k;
      last = k;
    }
    return last - first < set.type;
  }

 private:
  bool applies(Guard guard) const { return guard.column < 0 || (!is_relaxed_ && x_[guard.column] == guard.value); }

  const Problem& problem_;
  std::span<const double> x_;
  double tolerance_;
  bool is_relaxed_;
};

void require_all(const Point& point, const auto& constraints, const char* what) {
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    if (!point.holds(constraints[k])) throw Refusal(fmt::format("the point violates {} {}", what, k));
  }
}

}  // namespace

Exact check_point(const Model& model, std::span<const double> x, double tolerance, bool is_relaxed) {
  const Problem& problem = model.problem();
  const Point point(model, x, tolerance, is_relaxed);
  std::vector<Entry> costs;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (point.is_integer(j) && x[j] != std::round(x[j])) throw Refusal(fmt::format("variable {} is not whole", j));
    if (!point.is_within(j, problem.lower[j], problem.upper[j]))
      throw Refusal(fmt::format("the point violates the bounds of variable {}", j));
    costs.push_back({j, problem.cost[j]});
  }
  const std::vector<RowFact> rows = rows_of(model);
  for (int i = 0; i < std::ssize(rows); ++i) {
    const int place = i - problem.num_rows();
    if (!point.holds(rows[i], place >= 0 && place < std::ssize(model.extensions().quadratic_rows)))
      throw Refusal(fmt::format("the point violates row {}", i));
  }
  require_all(point, cones_of(model), "cone");
  if (!is_relaxed) {
    require_all(point, model.extensions().sets, "ordered set");
    for (const auto& [j, on] : model.extensions().semicontinuous) {
      if (std::abs(x[j]) > tolerance && !point.is_within(j, on.lower, on.upper))
        throw Refusal(fmt::format("the point violates the semi-continuity of variable {}", j));
    }
  }
  return point.activity(costs, problem.cost_offset, model.extensions().objective_products).value;
}

}  // namespace conecut::verify
