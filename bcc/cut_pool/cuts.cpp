#include "bcc/cut_pool/cuts.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"
#include "model/validation.hpp"

namespace conecut::bcc {
namespace {

double largest_term(std::span<const Entry> terms, std::span<const double> x) {
  double largest = 1.0;
  for (const auto& [column, value] : terms) largest = std::max(largest, std::abs(value * x[column]));
  return largest;
}

void validate_terms(std::vector<Entry>& terms, int columns) {
  for (const auto& [column, value] : terms) {
    require_index(column, columns, "a column of a cut");
    require_finite(value, "a coefficient of a cut");
  }
  normalize(terms);
}

}  // namespace

double violation(const Cut& cut, std::span<const double> x) {
  if (const auto* row = std::get_if<Row>(&cut)) {
    const double value = dot(row->terms, x);
    return std::max({row->lower - value, value - row->upper, 0.0}) / largest_term(row->terms, x);
  }
  const auto& cone = std::get<ConeBlock>(cut);
  std::vector<double> values(cone.offset);
  std::vector<double> scales(values.size());
  for (int i = 0; i < cone.rows.size(); ++i) {
    values[i] += dot(cone.rows[i], x);
    scales[i] = std::max(largest_term(cone.rows[i], x), std::abs(cone.offset[i]));
  }
  return ConeShape(cone.kind).violation(values, scales);
}

double slack(const Cut& cut, std::span<const double> x) {
  if (const auto* row = std::get_if<Row>(&cut)) {
    const double value = dot(row->terms, x);
    return std::max(std::min(value - row->lower, row->upper - value), 0.0) / largest_term(row->terms, x);
  }
  const auto& cone = std::get<ConeBlock>(cut);
  if (!as_norm(cone.kind)) return 0.0;  // it stays
  std::vector<double> v(cone.offset);
  for (int i = 0; i < cone.rows.size(); ++i) v[i] += dot(cone.rows[i], x);
  const bool rotated = norm_of(cone.kind).is_rotated();
  const double head = rotated ? std::sqrt(2.0 * std::max(v[0], 0.0) * std::max(v[1], 0.0)) : v[0];
  return std::max(head - length(std::span(v).subspan(rotated ? 2 : 1)), 0.0) / std::max(head, 1.0);
}

void validate(Row& row, const Problem& problem) {
  require_bounds(row.lower, row.upper, "a cut");
  validate_terms(row.terms, problem.num_columns());
}

void validate(Cut& cut, const Problem& problem) {
  const int columns = problem.num_columns();
  if (auto* row = std::get_if<Row>(&cut)) return validate(*row, problem);
  auto& cone = std::get<ConeBlock>(cut);
  if (cone.replaces_cone != -1) require_index(cone.replaces_cone, problem.num_cones(), "the cone that a cut replaces");
  require_model_cone(cone.kind, cone.rows.size());
  require_size(cone.offset.size(), cone.rows.size(), "the offset of a cut");
  SparseRows rows;
  for (int i = 0; i < cone.rows.size(); ++i) {
    require_finite(cone.offset[i], "the offset of a cut");
    std::vector<Entry> terms(cone.rows[i].begin(), cone.rows[i].end());
    validate_terms(terms, columns);
    rows.append(terms);
  }
  cone.rows = std::move(rows);
}

void append_to(Problem& problem, const Cut& cut) {
  if (const auto* row = std::get_if<Row>(&cut)) {
    problem.add_row(row->terms, row->lower, row->upper);
    return;
  }
  const auto& cone = std::get<ConeBlock>(cut);
  for (int i = 0; i < cone.rows.size(); ++i) problem.add_cone_row(cone.rows[i], cone.offset[i]);
  problem.finish_cone(cone.kind);
}

Cut with_room_for_rounding(Cut cut, const Problem& problem) {
  constexpr double rounding = 1e-12;
  auto* row = std::get_if<Row>(&cut);
  if (row == nullptr || std::ranges::all_of(row->terms, [&](Entry term) { return problem.integer[term.index]; }))
    return cut;
  double size = 0.0;
  for (const auto& [j, value] : row->terms) {
    const double reach = std::max(std::abs(problem.lower[j]), std::abs(problem.upper[j]));
    size += std::abs(value) * (problem.integer[j] ? std::clamp(reach, 1.0, 1e3) : 1.0);
  }
  row->lower -= rounding * (size + std::abs(row->lower));
  row->upper += rounding * (size + std::abs(row->upper));
  return cut;
}

void drop_replaced_cones(Problem& problem, std::span<const SharedCut> cuts) {
  std::vector<bool> replaced(problem.num_cones());
  for (const SharedCut& cut : cuts) {
    const auto* cone = std::get_if<ConeBlock>(cut.get());
    if (cone != nullptr && cone->replaces_cone >= 0) replaced[cone->replaces_cone] = true;
  }
  if (std::ranges::find(replaced, true) == replaced.end()) return;
  SparseRows rows;
  for (int k = 0; k < problem.num_cones(); ++k) {
    const auto [kind, start, size] = problem.cones[k];
    for (int i = start; i < start + size; ++i) {
      rows.append(replaced[k] ? std::span<Entry>() : problem.cone_rows[i]);
      if (replaced[k]) problem.cone_offset[i] = 0.0;
    }
  }
  problem.cone_rows = std::move(rows);
}

}  // namespace conecut::bcc
