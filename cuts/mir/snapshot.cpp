#include "cuts/mir/snapshot.hpp"

namespace conecut::cuts {
namespace {

constexpr std::int64_t work_per_quantity = 20;
constexpr double steepest_variable_bound = 1e7;  // a larger slope would swamp the rest of a row
constexpr double side_rounding_margin = 1e-5;    // an integral row may miss its side by the feasibility tolerance

}  // namespace

void Snapshot::take(Round& round) {
  const Problem& problem = round.node().problem();
  const auto& [lower, upper, integer] = round.domains();
  const int columns = problem.num_columns();
  if (quantities_.empty()) quantities_.reserve(columns + 2 * static_cast<std::size_t>(problem.num_rows() + 100));
  quantities_.resize(columns);
  for (int j = 0; j < columns; ++j) {
    // The bounds of an integer column are the origins of integer distances.
    quantities_[j] = integer[j] ? Quantity{std::floor(lower[j]), std::ceil(upper[j]), round.x()[j], true}
                                : Quantity{lower[j], upper[j], round.x()[j], false};
  }
  variable_lower_.assign(columns, {});
  variable_upper_.assign(columns, {});
  rows_.clear();

  if (const LinearRelaxation* relaxation = round.node().linear_relaxation()) {
    for (int i = 0, count = relaxation->num_rows(); i < count; ++i) add_row(relaxation->row(i));
  } else {
    for (int i = 0; i < problem.num_rows(); ++i) {
      add_row({problem.rows[i], problem.row_lower[i], problem.row_upper[i], dot(problem.rows[i], round.x())});
    }
  }
  round.charge(work_per_quantity * num_quantities() + problem.rows.nonzeros());
}

bool Snapshot::is_variable_bound(int row) const {
  const auto entries = terms(row);
  return entries.size() == 2 && quantities_[entries[0].index].integer != quantities_[entries[1].index].integer;
}

bool Snapshot::touches_fractional(int row) const {
  const auto is_fractional = [this](int column) { return column >= 0 && quantities_[column].is_fractional(); };
  return std::ranges::any_of(terms(row), [&](const Entry& term) {
    if (quantities_[term.index].integer) return is_fractional(term.index);
    return is_fractional(variable_upper_[term.index].column) || is_fractional(variable_lower_[term.index].column);
  });
}

void Snapshot::add_row(const RelaxationRow& row) {
  Quantity quantity{row.lower, row.upper, row.value};
  quantity.integer = std::ranges::all_of(row.terms, [this](const Entry& term) {
    return quantities_[term.index].integer && term.value == std::rint(term.value);
  });
  if (quantity.integer) {
    quantity.lower = std::ceil(row.lower - side_rounding_margin);
    quantity.upper = std::floor(row.upper + side_rounding_margin);
  }
  quantities_.push_back(quantity);
  rows_.push_back(row);
  if (is_variable_bound(num_rows() - 1)) note_variable_bounds(row);
}

void Snapshot::note_variable_bounds(const RelaxationRow& row) {
  const bool integer_first = quantities_[row.terms[0].index].integer;
  const auto [column, a] = row.terms[integer_first ? 1 : 0];
  const auto [integer_column, b] = row.terms[integer_first ? 0 : 1];
  const double slope = -b / a;
  if (std::abs(slope) > steepest_variable_bound) return;

  const auto keep_nearer = [&, bounded = column, by = integer_column](VariableBound& kept, double constant,
                                                                      double sign) {
    if (!std::isfinite(constant)) return;
    const double distance = sign * (constant + slope * quantities_[by].value - quantities_[bounded].value);
    if (distance < kept.distance - point_tolerance) kept = {by, slope, constant, distance};
  };
  keep_nearer(variable_upper_[column], (a > 0.0 ? row.upper : row.lower) / a, 1.0);
  keep_nearer(variable_lower_[column], (a > 0.0 ? row.lower : row.upper) / a, -1.0);
}

}  // namespace conecut::cuts
