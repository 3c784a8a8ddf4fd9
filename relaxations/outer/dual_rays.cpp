#include "relaxations/outer/dual_rays.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "cones/cone_type.hpp"
#include "model/interval.hpp"
#include "relaxations/outer/tangent_cone.hpp"

namespace conecut::bcc {
namespace {

constexpr double least_cut_size = 1e-3;  // violations of a cut with smaller terms are measured against this
constexpr double cancellation = 1e-14;   // of a coefficient's terms

}  // namespace

DualRays::DualRays(const Problem& problem, const Cone& cone, Problem& linear, LimitCheck& check)
    : shape_(problem, cone) {
  std::unordered_map<int, int> positions;
  for (int i = cone.start; i < cone.start + cone.size; ++i) {
    Affine entry = Affine::of_cone_row(problem, i);
    check.spend(50 + 30 * entry.terms.size());
    if (cone.size <= 3) shorten(entry, longest_form_in_plane, linear);
    for (const auto& [column, value] : entry.terms) {
      const auto [position, is_new] = positions.try_emplace(column, static_cast<int>(columns_.size()));
      if (is_new) columns_.push_back(column);
      entries_.push(position->second, value);
    }
    entries_.finish_row();
    offset_.push_back(entry.constant);
  }
  point_.resize(columns_.size());
  values_.resize(cone.size);
}

void DualRays::add_first_cuts(const Problem& linear, std::vector<Affine>& cuts) {
  const auto bounds_of = [&linear](int j) { return Interval{linear.lower[j], linear.upper[j]}; };
  std::vector<Interval> ranges(offset_.size());
  for (int k = 0; k < entries_.size(); ++k)
    ranges[k] = range_over(entries_[k], offset_[k], [&](int position) { return bounds_of(columns_[position]); });
  rays_.truncate(0);
  shape_.add_first_cuts(ranges, rays_);
  for (int r = 0; r < rays_.size(); ++r) {
    Affine cut = cut_of(rays_[r]);
    if (range_over(cut.terms, cut.constant, bounds_of).lower < 0.0) cuts.push_back(std::move(cut));
  }
}

void DualRays::add_dual_cuts(std::span<const double> dual, std::vector<Affine>& cuts) {
  work_ += static_cast<std::int64_t>(shape_.work(entries_.size()));
  rays_.truncate(0);
  shape_.add_extreme_rays(dual, rays_);
  triples_.truncate(0);
  shape_.add_rotated_cones(dual, triples_);
  for (int r = 0; r < rays_.size(); ++r) cuts.push_back(cut_of(rays_[r]));
}

double DualRays::separate(std::span<const double> x, double tolerance, std::vector<Affine>& cuts) {
  return cut_off(x, 1.0, tolerance, cuts);
}

void DualRays::separate_ray(std::span<const double> ray, std::vector<Affine>& cuts) { cut_off(ray, 0.0, 1e-9, cuts); }

// A cut is measured against its terms in the columns, since the constants of the entries may cancel. A large term may
// hide a small one that matters, so the verdict is not relative to it.
double DualRays::cut_off(std::span<const double> x, double offset_weight, double tolerance, std::vector<Affine>& cuts) {
  work_ += static_cast<std::int64_t>(shape_.work(entries_.size())) + entries_.nonzeros();
  std::ranges::transform(columns_, point_.begin(), [x](int column) { return x[column]; });
  for (int k = 0; k < entries_.size(); ++k) values_[k] = offset_weight * offset_[k] + dot(entries_[k], point_);
  rays_.truncate(0);
  shape_.add_tangents(values_, rays_);
  if (rays_.size() > 0) add_tangents_of_triples();
  double worst = 0.0;
  for (int r = 0; r < rays_.size(); ++r) {
    Affine cut = cut_of(rays_[r]);
    double largest_weight = 0.0;
    for (const Entry& weight : rays_[r]) largest_weight = std::max(largest_weight, std::abs(weight.value));
    double size = std::max(least_cut_size * largest_weight, offset_weight * std::abs(cut.constant));
    for (const auto& [column, value] : cut.terms) size = std::max(size, std::abs(value * x[column]));
    const double depth = -dot(rays_[r], values_), unit = std::min(size, largest_weight);
    worst = std::max(worst, depth / unit);
    // The simplex holds a row to its tolerance as it is given.
    if (depth > tolerance * size) cuts.push_back(cut.times(1.0 / unit));
  }
  return worst;
}

void DualRays::add_tangents_of_triples() {
  work_ += 2 * std::int64_t{triples_.nonzeros()};
  for (int first = 0; first < triples_.size(); first += 3) {
    std::array<double, 3> values{}, weights{};
    for (int k = 0; k < 3; ++k) values[k] = dot(triples_[first + k], values_);
    if (!ConeShape(rotated_norm.kind()).separate(values, weights)) continue;
    for (int k = 0; k < 3; ++k) {
      for (const auto& [entry, value] : triples_[first + k]) rays_.push(entry, weights[k] * value);
    }
    rays_.finish_row();
  }
}

Affine DualRays::cut_of(std::span<const Entry> ray) {
  Affine cut;
  sum_.assign(columns_.size(), 0.0);
  sizes_.assign(columns_.size(), 0.0);
  for (const auto& [k, weight] : ray) {
    cut.constant += weight * offset_[k];
    for (const auto& [position, value] : entries_[k]) {
      sum_[position] += weight * value;
      sizes_[position] += std::abs(weight * value);
    }
    work_ += 2 * std::ssize(entries_[k]);
  }
  for (std::size_t position = 0; position < columns_.size(); ++position) {
    if (std::abs(sum_[position]) > cancellation * sizes_[position])
      cut.terms.push_back({columns_[position], sum_[position]});
  }
  return cut;
}

}  // namespace conecut::bcc
