#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "conecut/error.hpp"
#include "io/listing/listing.hpp"
#include "io/power_forms.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

constexpr double rounding_of_squares = 2e-15;  // of entries that were themselves rounded a few times

// Gives every item a name that is its own and that the format can hold.
template <class Item>
void settle_names(std::vector<Item>& items, std::string_view prefix, const Dialect& dialect, Warnings& warnings) {
  std::unordered_set<std::string_view> taken{objective_label};
  for (Item& item : items) {
    if (item.name.empty() || (dialect.takes_name(item.name) && taken.insert(item.name).second)) continue;
    warnings.add(0, "a name that is shared, or that the format cannot hold, is replaced", item.name);
    item.name.clear();
  }
  for (std::size_t k = 0; k < items.size(); ++k) {
    std::string& name = items[k].name;
    if (!name.empty()) continue;
    name = fmt::format("{}{}", prefix, k);
    while (taken.contains(name)) name += '_';
  }
}

class Lister {
 public:
  /// The problem is the model's, and may have further columns, rows and cones.
  Lister(const Model& model, const Problem& problem, const Dialect& dialect, Warnings& warnings)
      : model_(model), problem_(problem), dialect_(dialect), warnings_(warnings) {}

  Listing run() {
    const Extensions& extensions = model_.extensions();
    list_objective_and_columns();
    for (const auto& [column, on] : extensions.semicontinuous) list_semicontinuous(listing_.columns[column], on);
    for (int i = 0; i < problem_.num_rows(); ++i) {
      const std::string name = i < model_.problem().num_rows() ? model_.row_name(i) : "";
      add_row({name, 0, problem_.row_lower[i], problem_.row_upper[i]}, problem_.rows[i]);
    }
    // Gurobi 14 crashes on an MPS file with an indicator after a quadratic row.
    for (const IndicatorRow& row : extensions.indicators) {
      add_row({row.name, 0, row.lower, row.upper, {}, {{row.variable, row.value}}}, row.terms);
    }
    for (const QuadraticRow& row : extensions.quadratic_rows) {
      add_row({row.name, 0, row.lower, row.upper, row.products}, row.terms);
    }
    for (const Cone& cone : problem_.cones) list_cone(cone);
    for (const OrderedSet& set : extensions.sets) {
      listing_.sets.push_back({set.name, 0, set.type});
      std::vector<Entry>& members = listing_.sets.back().members;
      for (const int column : set.variables) members.push_back({column, static_cast<double>(members.size() + 1)});
    }
    settle_names(listing_.columns, "x", dialect_, warnings_);
    settle_names(listing_.rows, "c", dialect_, warnings_);
    settle_names(listing_.sets, "set", dialect_, warnings_);
    check_huge_bounds(listing_.columns);
    check_huge_bounds(listing_.rows);
    require_finite_coefficients();
    return std::move(listing_);
  }

 private:
  void list_objective_and_columns() {
    const double sign = model_.objective_sign();
    listing_.sense = model_.sense();
    listing_.constant = sign * problem_.cost_offset;
    listing_.objective_products = model_.extensions().objective_products;
    for (Product& product : listing_.objective_products) product.value *= sign;
    for (int j = 0; j < problem_.num_columns(); ++j) {
      const std::string name = j < model_.num_variables() ? model_.name(model_.variable(j)) : "";
      listing_.columns.push_back(
          {name, 0, sign * problem_.cost[j] + 0.0, problem_.lower[j], problem_.upper[j], problem_.integer[j]});
    }
  }

  // The bounds may have changed since, and both hold.
  static void list_semicontinuous(Listing::Column& column, Interval on) {
    const bool may_be_zero = column.lower <= 0.0 && column.upper >= 0.0;
    column.lower = std::max(column.lower, on.lower);
    column.upper = std::min(column.upper, on.upper);
    if (may_be_zero && column.lower > column.upper) column.lower = column.upper = 0.0;
    column.semicontinuous = may_be_zero && (column.lower > 0.0 || column.upper < 0.0);
  }

  void add_row(Listing::Row row, std::span<const Entry> terms) {
    const bool is_range = row.lower > -infinity && row.upper < infinity && row.lower != row.upper;
    const bool is_plain = row.products.empty() && !row.condition;
    if (is_range && !(is_plain && dialect_.takes_range(row.lower, row.upper))) {
      listing_.rows.push_back(row);
      listing_.rows.back().upper = infinity;
      listing_.coefficients.append(terms);
      row.lower = -infinity;
      if (!row.name.empty()) row.name += "_upper";
    }
    listing_.rows.push_back(std::move(row));
    listing_.coefficients.append(terms);
  }

  // An entry as a multiple of a column of its own, or as a constant, which has the column -1.
  Entry entry_of(int cone_row, bool is_head, std::unordered_set<int>& used) {
    const std::span<const Entry> terms = problem_.cone_rows[cone_row];
    const double offset = problem_.cone_offset[cone_row];
    if (terms.empty() && (!is_head || offset >= 0.0)) return {-1, offset};
    if (terms.size() == 1 && offset == 0.0) {
      const auto [column, factor] = terms[0];
      const bool has_sign = factor > 0.0 && problem_.lower[column] >= 0.0;
      if ((!is_head || has_sign) && used.insert(column).second) return terms[0];
    }
    const int column = static_cast<int>(listing_.columns.size());
    listing_.columns.push_back({"", 0, 0.0, is_head ? 0.0 : -infinity});
    std::vector<Entry> definition(terms.begin(), terms.end());
    definition.push_back({column, -1.0});
    add_row({"", 0, 0.0 - offset, 0.0 - offset}, definition);
    warnings_.add(0, "an entry of a cone becomes a further variable", fmt::format("x{}", column));
    return {column, 1.0};
  }

  // As a quadratic row, which more programs read than CSECTION.
  void list_cone(const Cone& cone) {
    const int heads = cone.kind == ConeKind::rotated ? 2 : 1;
    std::unordered_set<int> used;
    std::vector<Entry> entries, terms;
    for (int k = 0; k < cone.size; ++k) entries.push_back(entry_of(cone.start + k, k < heads, used));
    Listing::Row row{"", 0, -infinity, 0.0};
    double size_of_constants = 0.0;
    const auto add_product = [&](double factor, Entry first, Entry second) {
      const double value = factor * first.value * second.value;
      if (first.index >= 0 && second.index >= 0) return row.products.push_back({first.index, second.index, value});
      if (first.index >= 0 || second.index >= 0) return terms.push_back({std::max(first.index, second.index), value});
      row.upper -= value;
      size_of_constants += std::abs(value);
    };
    for (int k = heads; k < cone.size; ++k) add_product(1.0, entries[k], entries[k]);
    add_product(-heads, entries[0], entries[heads - 1]);
    // Where the constants just touch the cone, the rounding of their squares must not leave the row without a point.
    if (row.upper < 0.0 && -row.upper <= rounding_of_squares * size_of_constants) row.upper = 0.0;
    add_row(std::move(row), terms);
  }

  template <class Item>
  void check_huge_bounds(const std::vector<Item>& items) {
    for (const Item& item : items) {
      if (item.lower >= infinite_in_files || item.upper <= -infinite_in_files) {
        throw ModelError(
            fmt::format("MPS and LP take 1e20 for infinity, so nothing would meet a bound or side of {}: use CBF",
                        in_quotes(item.name)));
      }
      if (bound_in_file(item.lower) == item.lower && bound_in_file(item.upper) == item.upper) continue;
      warnings_.add(0, "a bound or side of 1e20 or more will be read as infinite", item.name);
    }
  }

  // The entries of cones are squared, and the products of the objective are written doubled.
  void require_finite_coefficients() const {
    const auto require = [](double value) {
      if (!std::isfinite(value)) throw ModelError("a coefficient overflows in the quadratic form of MPS and LP");
    };
    for (const Product& product : listing_.objective_products) require(2.0 * product.value);
    for (int i = 0; i < std::ssize(listing_.rows); ++i) {
      for (const Product& product : listing_.rows[i].products) require(product.value);
      for (const Entry& term : listing_.coefficients[i]) require(term.value);
    }
  }

  const Model& model_;
  const Problem& problem_;
  const Dialect& dialect_;
  Warnings& warnings_;
  Listing listing_;
};

}  // namespace

Listing listing_of(const Model& model, const Dialect& dialect, Warnings& warnings) {
  const bool has_power = !model.extensions().norms.empty() || !model.extensions().power_cones.empty();
  if (!has_power) return Lister(model, model.problem(), dialect, warnings).run();
  return Lister(model, with_second_order_cones(model, warnings), dialect, warnings).run();
}

}  // namespace conecut
