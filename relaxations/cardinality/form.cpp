#include "relaxations/cardinality/form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "conecut/extensions.hpp"
#include "cones/norm_view.hpp"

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
  int counting_row = -1;
};

/// Takes x <= reach z as the switch of x.
bool take_link(const Problem& problem, int row, Roles& roles, std::vector<bool>& is_switch) {
  const auto terms = problem.rows[row];
  const bool switch_is_first = problem.integer[terms[0].index];
  const Entry x = terms[switch_is_first ? 1 : 0], z = terms[switch_is_first ? 0 : 1];
  const Interval sides = x.value > 0.0 ? Interval{problem.row_lower[row], problem.row_upper[row]}
                                       : Interval{-problem.row_upper[row], -problem.row_lower[row]};
  Item& item = roles.by_column[x.index];
  if (sides.lower > -infinity || sides.upper != 0.0 || x.value * z.value >= 0.0) return false;
  if (problem.lower[x.index] != 0.0 || item.switch_column >= 0 || is_switch[z.index]) return false;
  item = {x.index, z.index, -z.value / x.value};
  is_switch[z.index] = true;
  return true;
}

bool counts_all(std::span<const Entry> terms, int integers) {
  return std::ssize(terms) == integers &&
         std::ranges::all_of(terms, [&](const Entry& term) { return term.value == terms[0].value; });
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

/// The sides of the counting row, as numbers of switches.
Interval allowed_count(const Problem& problem, int row) {
  constexpr double noise = 1e-6;
  const double unit = problem.rows[row][0].value;
  const double first = problem.row_lower[row] / unit, second = problem.row_upper[row] / unit;
  return {std::ceil(std::max(std::min(first, second), 0.0) - noise), std::floor(std::max(first, second) + noise)};
}

std::optional<Roles> roles_in(const Problem& problem) {
  const int integers = problem.num_integers();
  if (problem.cones.empty() || problem.num_cones() > most_dense_cones) return std::nullopt;
  if (integers < 2 || problem.num_columns() - integers > most_items) return std::nullopt;
  Roles roles{std::vector<Item>(problem.num_columns()), {}};
  std::vector<bool> is_switch(problem.num_columns());
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto terms = problem.rows[i];
    const auto held = std::ranges::count_if(terms, [&](const Entry& term) { return problem.integer[term.index]; });
    if (held == 0) {
      roles.plain_rows.push_back(i);
    } else if (held == integers && counts_all(terms, integers) && roles.counting_row < 0) {
      roles.counting_row = i;
    } else if (held != 1 || terms.size() != 2 || !take_link(problem, i, roles, is_switch)) {
      return std::nullopt;
    }
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    const bool is_binary = problem.lower[j] >= 0.0 && problem.upper[j] <= 1.0;
    if (problem.integer[j] && !(is_binary && is_switch[j] && problem.cost[j] == 0.0)) return std::nullopt;
  }
  if (roles.counting_row < 0 || std::ssize(roles.plain_rows) > most_dense_rows) return std::nullopt;
  const Interval count = allowed_count(problem, roles.counting_row);
  const bool binds = count.lower <= count.upper && count.upper < integers;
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
    Vector gram(static_cast<std::size_t>(size_) * size_);
    DenseCone result{0, entry(cone.start), 0.0, {{cone.start, 1.0}}};
    const bool is_rotated = norm_of(cone.kind).is_rotated();
    for (int i = is_rotated ? 2 : 1; i < cone.size; ++i) add_square(entry(cone.start + i), gram);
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
      add_square(other, gram);
      result.head_rows = {{cone.start, 1.0 / std::numbers::sqrt2}, {cone.start + 1, 1.0 / std::numbers::sqrt2}};
    }
    result.gram = static_cast<int>(std::ranges::find(grams, gram) - grams.begin());
    if (result.gram == std::ssize(grams)) grams.push_back(std::move(gram));
    return result;
  }

 private:
  Vector entry(int row) const { return dense(problem_.cone_rows[row], problem_.cone_offset[row]); }
  bool is_constant(int row) const { return problem_.cone_rows[row].empty() && problem_.cone_offset[row] > 0.0; }

  void add_square(const Vector& form, Vector& gram) const {
    for (int i = 0; i < size_; ++i) {
      if (form[i] == 0.0) continue;
      for (int j = 0; j < size_; ++j) gram[i * size_ + j] += form[i] * form[j];
    }
  }

  const Problem& problem_;
  int size_;
  std::vector<int> item_of_;
};

}  // namespace

bool fits(const Problem& problem) { return roles_in(problem).has_value(); }

Form form_of(const Problem& problem) {
  Roles roles = roles_in(problem).value();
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
  const Interval count = allowed_count(problem, roles.counting_row);
  form.least_switches = static_cast<int>(count.lower);
  form.most_switches = static_cast<int>(count.upper);
  return form;
}

}  // namespace conecut::bcc::cardinality
