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

/// What its switch allows a column.
struct Link {
  int switch_column = -1;
  Interval when_off;
  Interval when_on;
};

struct Roles {
  std::vector<Item> items;
  std::vector<int> plain_rows;
  Interval count;  // of the switches that are on
};

/// Takes a row that bounds a column by a multiple of its switch.
bool take_link(const presolve::VariableBound& row, std::vector<Link>& links, std::vector<int>& switched) {
  const int x = row.bounded.index, z = row.by.index;
  const Interval off = row.at(0.0);
  Link& link = links[x];
  const auto is_through_origin = [](double side) { return side == 0.0 || std::isinf(side); };
  if (!is_through_origin(off.lower) || !is_through_origin(off.upper)) return false;
  if (link.switch_column != z && (link.switch_column >= 0 || switched[z] >= 0)) return false;
  link = {z, intersection(link.when_off, off), intersection(link.when_on, row.at(1.0))};
  switched[z] = x;
  return true;
}

/// Returns false if the column has a switch that does not make it zero.
bool add_items(const Problem& problem, int j, const Link& link, std::vector<Item>& items) {
  if (link.switch_column < 0) {
    items.push_back({j});
    return true;
  }
  const Interval own{problem.lower[j], problem.upper[j]};
  const Interval off = intersection(own, link.when_off), on = intersection(own, link.when_on);
  const auto [least, most] = link.when_on;
  if (on.upper > 0.0) items.push_back({j, link.switch_column, most, std::max(least, 0.0)});
  if (on.lower < 0.0) items.push_back({j, link.switch_column, -least, std::max(-most, 0.0), -1.0, on.upper > 0.0});
  return off.lower == 0.0 && off.upper == 0.0 && on.lower <= on.upper && (on.upper > 0.0 || on.lower < 0.0);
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
  Roles roles;
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto is_integer = [&](const Entry& term) { return problem.integer[term.index]; };
    if (std::ranges::none_of(problem.rows[i], is_integer)) roles.plain_rows.push_back(i);
  }
  // Beside these, there may be only one or two links for each integer, and the counting row.
  const auto plain = std::ssize(roles.plain_rows);
  if (plain > most_dense_rows || problem.num_rows() > plain + 2 * integers + 1) return std::nullopt;
  if (problem.num_rows() != plain + std::ssize(structure.variable_bounds()) + 1) return std::nullopt;
  std::vector<Link> links(problem.num_columns());
  std::vector<int> switched(problem.num_columns(), -1);
  for (const presolve::VariableBound& row : structure.variable_bounds()) {
    if (!take_link(row, links, switched)) return std::nullopt;
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    const bool fits = problem.integer[j] ? is_binary(problem, j) && switched[j] >= 0 && problem.cost[j] == 0.0
                                         : add_items(problem, j, links[j], roles.items);
    if (!fits) return std::nullopt;
  }
  const auto counting = structure.counting_rows(std::vector<double>(problem.integer.begin(), problem.integer.end()));
  if (counting.empty() || std::ssize(counting[0].sizes) != integers || !counting[0].is_uniform()) return std::nullopt;
  roles.count = counting[0].count();
  const bool binds = roles.count.lower <= roles.count.upper && roles.count.upper < integers;
  return binds && has_plain_cones(problem) ? std::optional(std::move(roles)) : std::nullopt;
}

class Densifier {
 public:
  Densifier(const Problem& problem, const Form& form)
      : problem_(problem), items_(form.items), size_(form.size()), item_of_(problem.num_columns(), -1) {
    for (int i = size_ - 2; i >= 0; --i) item_of_[items_[i].column] = i;
  }

  Vector dense(std::span<const Entry> terms, double constant) const {
    Vector values(size_);
    for (const auto& [column, value] : terms) {
      for (int i = item_of_[column]; items_[i].column == column; ++i) values[i] = items_[i].sign * value;
    }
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
  const std::vector<Item>& items_;
  int size_;
  std::vector<int> item_of_;
};

}  // namespace

bool fits(const presolve::Structure& structure) { return roles_in(structure).has_value(); }

Form form_of(const presolve::Structure& structure) {
  const Problem& problem = structure.problem();
  Roles roles = roles_in(structure).value();
  Form form;
  form.items = std::move(roles.items);
  for (const Item& item : form.items) form.cost.push_back(item.sign * problem.cost[item.column]);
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
