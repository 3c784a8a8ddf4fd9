#include <algorithm>
#include <utility>

#include "conecut/error.hpp"
#include "io/listing.hpp"
#include "io/words.hpp"

namespace conecut {

Model model_of(Listing listing, const std::string& file, Warnings& warnings) {
  const auto is_special = [](const Listing::Row& row) { return row.condition || !row.products.empty(); };
  if (!listing.objective_products.empty() || !listing.sets.empty() || !listing.cones.empty() ||
      std::ranges::any_of(listing.rows, is_special) ||
      std::ranges::any_of(listing.columns, &Listing::Column::semicontinuous)) {
    throw FileError(file, 0, "only linear and mixed-integer linear models are supported in this format");
  }
  Problem problem;
  problem.cost_offset = listing.constant;
  for (Listing::Column& column : listing.columns) {
    if (column.upper < 0.0 && !column.has_lower) {
      column.lower = -infinity;
      warnings.add(column.line, "a negative upper bound with no lower bound frees the lower bound", column.name);
    }
    problem.add_column(column.cost, column.lower, column.upper, column.integer);
  }
  problem.rows = std::move(listing.coefficients);
  for (const Listing::Row& row : listing.rows) {
    problem.row_lower.push_back(row.lower);
    problem.row_upper.push_back(row.upper);
  }
  Model model(std::move(problem), listing.sense);
  for (int j = 0; j < model.num_variables(); ++j) model.set_name(model.variable(j), std::move(listing.columns[j].name));
  for (int i = 0; i < std::ssize(listing.rows); ++i) model.set_row_name(i, std::move(listing.rows[i].name));
  return model;
}

}  // namespace conecut
