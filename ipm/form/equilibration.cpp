#include "ipm/form/standard_form.hpp"

namespace conecut::ipm {
namespace {

// Each of Ruiz's passes halves the logarithm of the imbalance.
constexpr int most_passes = 6;
constexpr double balanced_within = 2.0;
// A side or cost far above the typical one would set the starting point, and the scale of the residuals, alone.
constexpr double largest_outlier = 1e3;

// Returns the worst imbalance before the change.
double divide_by_root(Out scale, In size) {
  for_each(scale.size(), [=](int k) { scale[k] /= std::sqrt(size[k] > 0.0 ? size[k] : 1.0); });
  return max_of(size.size(), [=](int k) { return size[k] > 0.0 ? size[k] + 1.0 / size[k] : 0.0; });
}

// Bounds take no part: each can be scaled to suit its column afterwards.
double ruiz_pass(StandardForm& form, Vector& row_size, Vector& column_size) {
  row_size.assign(form.rows(), 0.0);
  column_size.assign(form.columns(), 0.0);
  for (const auto& [first, end] :
       {std::pair(0, form.first_bound), std::pair(form.cones.orthant().end(), form.rows())}) {
    for (int i = first; i < end; ++i) {
      double largest = 0.0;
      for (const auto& [j, value] : form.a.rows[i]) {
        const double size = std::abs(value) * form.row_scale[i] * form.column_scale[j];
        largest = std::max(largest, size);
        column_size[j] = std::max(column_size[j], size);
      }
      row_size[i] = largest;
    }
  }
  form.cones.share_largest(row_size);
  return std::max(divide_by_root(form.row_scale, row_size), divide_by_root(form.column_scale, column_size));
}

// The geometric mean of the nonzeros, which a few huge bounds or costs do not move.
double typical_size(In values) {
  double exponents = 0.0;
  int count = 0;
  const double negligible = 1e-9 * largest_magnitude(values);
  for (const double value : values) {
    if (std::abs(value) <= negligible) continue;
    exponents += std::ilogb(value);
    ++count;
  }
  return count == 0 ? 1.0 : std::exp2(exponents / count);
}

// Of the objective, at values of the given size.
double typical_slope(const StandardForm& form, double value, Vector& slopes) {
  const SquaresBatch& squares = form.cones.squares();
  if (squares.count() == 0) return typical_size(form.c);
  slopes = form.c;
  Vector curvatures(form.columns());
  for (int i = squares.start(); i < squares.end(); ++i) {
    const double weight = 1.0 / (form.row_scale[i] * form.row_scale[i]);
    for (const auto& [j, entry] : form.a.rows[i]) {
      slopes[j] -= weight * entry * form.b[i];
      curvatures[j] += weight * entry * entry;
    }
  }
  for (int j = 0; j < form.columns(); ++j) slopes[j] = std::max(std::abs(slopes[j]), value * curvatures[j]);
  return typical_size(slopes);
}

void shrink_huge_costs(StandardForm& form, Vector& factor) {
  if (largest_magnitude(form.c) <= largest_outlier) return;
  for (int j = 0; j < form.columns(); ++j) {
    factor[j] = largest_outlier / std::max(largest_outlier, std::abs(form.c[j]));
    form.c[j] *= factor[j];
    form.column_scale[j] *= factor[j];
  }
  for (int i = 0; i < form.rows(); ++i) {
    if (i >= form.first_bound && i < form.cones.orthant().end()) {
      for (Vector* each : {&form.b, &form.row_scale}) (*each)[i] /= factor[form.a.rows[i][0].index];
    } else {
      for (auto& [j, value] : form.a.rows[i]) value *= factor[j];
    }
  }
}

void shrink_distant_sides(StandardForm& form) {
  for (int i = 0; i < form.cones.orthant().end(); ++i) {
    if (form.b[i] <= largest_outlier) continue;
    const double factor = largest_outlier / form.b[i];
    for (Entry& entry : form.a.rows[i]) entry.value *= factor;
    form.b[i] = largest_outlier;
    form.row_scale[i] *= factor;
  }
}

}  // namespace

void equilibrate(StandardForm& form, LimitCheck check) {
  const double work_of_pass = 4.0 * (form.rows() + form.a.rows.nonzeros());
  form.row_scale.assign(form.rows(), 1.0);
  form.column_scale.assign(form.columns(), 1.0);
  Vector row_size, column_size;
  for (int pass = 0; pass < most_passes; ++pass) {
    check.spend(work_of_pass);
    if (ruiz_pass(form, row_size, column_size) < balanced_within + 1.0 / balanced_within) break;
  }
  for (int i = form.first_bound; i < form.cones.orthant().end(); ++i) {
    form.row_scale[i] = 1.0 / form.column_scale[form.a.rows[i][0].index];
  }
  for (int i = 0; i < form.rows(); ++i) {
    for (auto& [j, value] : form.a.rows[i]) value *= form.row_scale[i] * form.column_scale[j];
    form.b[i] *= form.row_scale[i];
  }
  for (int j = 0; j < form.columns(); ++j) form.c[j] *= form.column_scale[j];

  check.spend(work_of_pass);
  const double b_scale = 1.0 / typical_size(form.b), c_scale = 1.0 / typical_slope(form, 1.0 / b_scale, column_size);
  for (Vector* each : {&form.b, &form.row_scale}) set_multiple(*each, b_scale, *each);
  for (Vector* each : {&form.c, &form.column_scale}) set_multiple(*each, c_scale, *each);
  form.objective_scale = b_scale * c_scale;
  shrink_huge_costs(form, column_size);
  shrink_distant_sides(form);
  form.cones.squares().follow_scales(form.row_scale, form.objective_scale);
}

}  // namespace conecut::ipm
