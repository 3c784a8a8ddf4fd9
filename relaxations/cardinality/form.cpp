#include "relaxations/cardinality/form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "cones/norm_view.hpp"
#include "model/validation.hpp"

namespace conecut::bcc::cardinality {
namespace {

// Everything is dense, so beyond these the sparse engines win.
constexpr int most_items = 600;
constexpr int most_dense_rows = 16;
constexpr int most_dense_cones = 4;
constexpr double most_gram_work = 5e8;

struct Roles {
  std::vector<Item> by_column;
  std::vector<int> plain_rows;
  Interval count;  // of the switches that are on
};

/// Takes x <= reach z as the switch of x.
bool take_link(const Problem& problem, const presolve::VariableBound& link, Roles& roles,
               std::vector<bool>& is_switch) {
  const auto [x, z, row_sides] = link;
  const Interval sides = x.value > 0.0 ? row_sides : Interval{-row_sides.upper, -row_sides.lower};
  Item& item = roles.by_column[x.index];
  if (sides.lower > -infinity || sides.upper != 0.0 || x.value * z.value >= 0.0) return false;
  if (problem.lower[x.index] != 0.0 || item.switch_column >= 0 || is_switch[z.index]) return false;
  item = {x.index, z.index, -z.value / x.value};
  is_switch[z.index] = true;
  return true;
}

bool has_plain_cones(const Problem& problem) {
  double work = 0.0;
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    const auto terms = problem.cone_rows[i];
    work += std::pow(static_cast<double>(terms.size()), 2);
    if (std::ranges::any_of(terms, [&](const Entry& term) { return problem.integer[term.index]; })) return false;
  }
  return work <= most_gram_work;
}

std::optional<Roles> roles_in(const presolve::Structure& structure) {
  const Problem& problem = structure.problem();
  const int integers = problem.num_integers();
  if (problem.cones.empty() || problem.num_cones() > most_dense_cones || !has_only_norms(problem)) return std::nullopt;
  if (integers < 2 || problem.num_columns() - integers > most_items) return std::nullopt;
  Roles roles{std::vector<Item>(problem.num_columns()), {}, {}};
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto is_integer = [&](const Entry& term) { return problem.integer[term.index]; };
    if (std::ranges::none_of(problem.rows[i], is_integer)) roles.plain_rows.push_back(i);
  }
  // Beside these, there may be only a link for each integer, and the counting row.
  const auto plain = std::ssize(roles.plain_rows);
  if (plain > most_dense_rows || problem.num_rows() != plain + integers + 1) return std::nullopt;
  std::vector<bool> is_switch(problem.num_columns());
  for (const presolve::VariableBound& link : structure.variable_bounds()) {
    if (!take_link(problem, link, roles, is_switch)) return std::nullopt;
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j] && !(is_binary(problem, j) && is_switch[j] && problem.cost[j] == 0.0)) return std::nullopt;
  }
  const auto counting = structure.counting_rows(std::vector<double>(is_switch.begin(), is_switch.end()));
  if (counting.empty() || std::ssize(counting[0].sizes) != integers || !counting[0].is_uniform()) return std::nullopt;
  roles.count = counting[0].count();
  const bool binds = roles.count.lower <= roles.count.upper && roles.count.upper < integers;
  return binds && has_plain_cones(problem) ? std::optional(std::move(roles)) : std::nullopt;
}

class Densifier {
 public:
  Densifier(const Problem& problem, const Form& form)
      : problem_(problem), size_(form.size()), item_of_(problem.num_columns(), -1) {
    for (int i = 0; i + 1 < size_; ++i) item_of_[form.items[i].column] = i;
  }

  Vector dense(std::span<const Entry> terms, double constant) const {
    Vector values(size_);
    for (const auto& [column, value] : terms) values[item_of_[column]] = value;
    values.back() = constant;
    return values;
  }

  DenseCone dense(const Cone& cone, std::vector<Vector>& grams) const {
    presolve::Gram gram(size_);
    DenseCone result{0, entry(cone.start), 0.0, {{cone.start, 1.0}}};
    const bool is_rotated = norm_of(cone.kind).is_rotated();
    for (int i = is_rotated ? 2 : 1; i < cone.size; ++i) gram.add_square(entry(cone.start + i));
    if (is_constant(cone.start)) {
      result.scale = problem_.cone_offset[cone.start];
      result.head = is_rotated ? entry(cone.start + 1) : dense({}, 0.5 * result.scale);
      if (is_rotated) result.head_rows = {{cone.start + 1, 1.0}};
    } else if (is_rotated && is_constant(cone.start + 1)) {
      result.scale = problem_.cone_offset[cone.start + 1];
    } else if (is_rotated) {
      Vector other = entry(cone.start + 1);
      for (int i = 0; i < size_; ++i) {
        const double u = result.head[i] / std::numbers::sqrt2, v = other[i] / std::numbers::sqrt2;
        result.head[i] = u + v;
        other[i] = u - v;
      }
      gram.add_square(other);
      result.head_rows = {{cone.start, 1.0 / std::numbers::sqrt2}, {cone.start + 1, 1.0 / std::numbers::sqrt2}};
    }
    result.gram = static_cast<int>(std::ranges::find(grams, gram.values) - grams.begin());
    if (result.gram == std::ssize(grams)) grams.push_back(std::move(gram.values));
    return result;
  }

 private:
  Vector entry(int row) const { return dense(problem_.cone_rows[row], problem_.cone_offset[row]); }
  bool is_constant(int row) const { return problem_.cone_rows[row].empty() && problem_.cone_offset[row] > 0.0; }

  const Problem& problem_;
  int size_;
  std::vector<int> item_of_;
};

}  // namespace

bool fits(const presolve::Structure& structure) { return roles_in(structure).has_value(); }

Form form_of(const presolve::Structure& structure) {
  const Problem& problem = structure.problem();
  Roles roles = roles_in(structure).value();
  Form form;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) continue;
    form.items.push_back(roles.by_column[j]);
    form.items.back().column = j;
    form.cost.push_back(problem.cost[j]);
  }
  form.items.emplace_back();
  form.cost.push_back(problem.cost_offset);

  const Densifier densifier(problem, form);
  for (const int i : roles.plain_rows) {
    form.rows.push_back({densifier.dense(problem.rows[i], 0.0), problem.row_lower[i], problem.row_upper[i]});
  }
  for (const Cone& cone : problem.cones) form.cones.push_back(densifier.dense(cone, form.grams));
  form.least_switches = static_cast<int>(roles.count.lower);
  form.most_switches = static_cast<int>(roles.count.upper);
  return form;
}

}  // namespace conecut::bcc::cardinality
