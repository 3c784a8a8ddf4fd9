#include "cuts/lift/lifted_set.hpp"

#include "cones/norm_view.hpp"

namespace conecut::cuts::lift {
namespace {

bool is_constant(const Request& request, int column) {
  return request.relaxation.lower[column] == request.relaxation.upper[column] ||
         (!request.held.empty() && request.held[column]);
}

Problem one_sided_system(const Request& request) {
  const Problem& relaxation = request.relaxation;
  Problem system = relaxation;
  system.rows = {};
  system.row_lower.clear();
  system.row_upper.clear();
  const auto add_sides = [&system](std::span<const Entry> terms, double lower, double upper) {
    if (lower == upper) {
      system.add_row(terms, lower, upper);
      return;
    }
    if (lower > -infinity) system.add_row(terms, lower, infinity);
    if (upper < infinity) system.add_row(terms, -infinity, upper);
  };
  for (int i = 0; i < relaxation.num_rows(); ++i) {
    add_sides(relaxation.rows[i], relaxation.row_lower[i], relaxation.row_upper[i]);
  }
  for (int j = 0; j < relaxation.num_columns(); ++j) {
    const Entry unit{j, 1.0};
    if (!is_constant(request, j)) add_sides({&unit, 1}, relaxation.lower[j], relaxation.upper[j]);
  }
  return system;
}

/// Writes products with a factor as linear functions of the distance problem's columns.
class Linearization {
 public:
  /// Adds those columns to `distance`.
  Linearization(const Request& request, Problem& distance) : request_(request) {
    const int columns = request.relaxation.num_columns();
    for (int j = 0; j < columns; ++j) {
      if (is_constant(request, j)) {
        distance.add_column(0.0, request.x[j], request.x[j]);
      } else {
        distance.add_column(0.0, -infinity, infinity);
      }
    }
    for (const int binary : request.lifted) {
      std::vector<int> products(columns, -1);
      products[binary] = binary;
      for (std::size_t k = 0; k < product_columns_.size(); ++k)
        products[request.lifted[k]] = product_columns_[k][binary];
      for (int j = 0; j < columns; ++j) {
        if (products[j] < 0 && !is_constant(request, j)) products[j] = distance.add_column(0.0, -infinity, infinity);
      }
      product_columns_.push_back(products);
    }
  }

  /// Overwrites `product` with the terms of factor * (terms'x + offset), and returns its constant.
  double multiply(Factor factor, std::span<const Entry> terms, double offset, std::vector<Entry>& product) const {
    const double sign = factor.complemented ? -1.0 : 1.0;
    product.clear();
    for (const auto& [column, value] : terms) {
      if (is_constant(request_, column)) {
        offset += value * request_.x[column];
        continue;
      }
      product.push_back({product_columns_[factor.position][column], sign * value});
      if (factor.complemented) product.push_back({column, value});
    }
    product.push_back({request_.lifted[factor.position], sign * offset});
    normalize(product);
    return factor.complemented ? offset : 0.0;
  }

 private:
  const Request& request_;
  std::vector<std::vector<int>> product_columns_;  // by position and column
};

void multiply_system(const Linearization& linearization, Factor factor, LiftedSet& set) {
  const Problem& system = set.system;
  std::vector<Entry> terms;
  for (int i = 0; i < system.num_rows(); ++i) {
    // The first binary's two products add up to the equation, so one product is enough for the others.
    if (system.row_lower[i] == system.row_upper[i] && factor.complemented && factor.position > 0) continue;
    const double side = side_of(system, i);
    const double constant = linearization.multiply(factor, system.rows[i], -side, terms);
    if (terms.empty()) continue;
    const int image =
        set.distance.add_row(terms, system.row_lower[i] - side - constant, system.row_upper[i] - side - constant);
    set.rows.push_back({factor, i, image});
  }
  for (int c = 0; c < system.num_cones(); ++c) {
    const Cone& cone = system.cones[c];
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      const double constant = linearization.multiply(factor, system.cone_rows[i], system.cone_offset[i], terms);
      set.distance.add_cone_row(terms, constant);
    }
    set.cones.push_back({factor, c, set.distance.finish_cone(cone.kind)});
  }
}

void add_distance_objective(const Request& request, Problem& distance) {
  const Entry radius{distance.add_column(1.0, -infinity, infinity), 1.0};
  distance.add_cone_row({&radius, 1}, 0.0);
  for (int j = 0; j < request.relaxation.num_columns(); ++j) {
    const Entry unit{j, 1.0};
    if (!is_constant(request, j)) distance.add_cone_row({&unit, 1}, -request.x[j]);
  }
  distance.finish_cone(plain_norm.kind());
}

}  // namespace

LiftedSet::LiftedSet(const Request& request) : system(one_sided_system(request)) {
  const Linearization linearization(request, distance);
  for (int position = 0; position < std::ssize(request.lifted); ++position) {
    for (const bool complemented : {false, true}) multiply_system(linearization, {position, complemented}, *this);
  }
  add_distance_objective(request, distance);
}

}  // namespace conecut::cuts::lift
