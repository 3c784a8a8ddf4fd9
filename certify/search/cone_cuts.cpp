#include <algorithm>

#include "certify/ledger/rays.hpp"
#include "certify/search/cuts.hpp"
#include "cones/norm_view.hpp"
#include "model/interval.hpp"

namespace conecut::certify {
namespace {

class ConeCuts {
 public:
  ConeCuts(Ledger& ledger, Relaxation& relaxation, double tolerance)
      : ledger_(ledger), relaxation_(relaxation), x_(relaxation.x()), tolerance_(tolerance) {}

  int separate(const WorkingCone& cone) {
    const ConeFact& fact = ledger_.cone(cone.id);
    if (!ledger_.holds(fact.guard)) return 0;
    values_.clear();
    for (const Affine& entry : cone.entries) values_.push_back(entry.at(x_));
    if (fact.kind == rotated_norm.kind() && values_.size() == 3) {
      if (add_secant(cone)) return 1;
      if (2.0 * values_[0] * values_[1] >= (1.0 - tolerance_) * values_[2] * values_[2] &&
          values_[0] + values_[1] >= 0.0)
        return 0;
    }
    if (cone.is_of_binaries && add_polymatroid_cut(cone)) return 1;
    ranges_.clear();
    for (const Affine& entry : cone.entries)
      ranges_.push_back(range_over(entry.terms, entry.constant, [this](int j) { return ledger_.root_range(j); }));
    int added = 0;
    for (Ray& ray : tangents(fact, values_, ranges_)) {
      if (is_violated(fact, ray, values_) && relaxation_.add_tangent(cone, std::move(ray))) ++added;
    }
    return added;
  }

 private:
  bool is_violated(const ConeFact& cone, const Ray& ray, std::span<const double> values) const {
    double sum = 0.0, largest_term = 0.0, largest_weight = 0.0;
    for_each_weight(cone, ray, [&](int i, const Precise& weight) {
      sum += weight.value() * values[i];
      largest_term = std::max(largest_term, std::abs(weight.value() * values[i]));
      largest_weight = std::max(largest_weight, std::abs(weight.value()));
    });
    return sum < -std::max(tolerance_ * largest_term, 1e-10 * largest_weight);
  }

  /// Where the cone makes its first head a convex function of one integer, the chord between two neighbouring values
  /// lies above the tangent at each, on that value's side of the split.
  bool add_secant(const WorkingCone& cone) {
    const std::vector<Affine>& v = cone.entries;
    const bool has_constant = v[1].is_constant() || v[2].is_constant();
    if (!has_constant || !cone.equations.empty() || ledger_.cone(cone.id).guard.exists()) return false;
    const auto integer_in = [this](const Affine& entry) {
      return entry.terms.size() == 1 && ledger_.is_integer(entry.terms[0].index) ? entry.terms[0].index : -1;
    };
    const bool is_swapped = v[2].is_constant() && integer_in(v[1]) < 0;
    const Affine &head = v[is_swapped ? 1 : 0], &other = v[is_swapped ? 0 : 1];
    const int j = integer_in(v[2].is_constant() ? other : v[2]);
    if (j < 0 || is_point(ledger_.root_range(j))) return false;
    const double k = std::min(std::floor(x_[j] + 1e-9), ledger_.root_range(j).upper - 1.0);
    if (!(other.along(k) > 0.0 && other.along(k + 1.0) > 0.0 && std::abs(k) < 1e9)) return false;
    const auto ratio = [&](double at) { return v[2].along(at) / other.along(at); };
    const auto least_head = [&](double at) { return 0.5 * ratio(at) * v[2].along(at); };
    const double slope = least_head(k + 1.0) - least_head(k), chord = least_head(k) + slope * (x_[j] - k);
    if (head.at(x_) >= chord - std::max(tolerance_ * chord, 1e-9)) return false;

    const auto side = [&](double at, double sign) {
      Ray ray = rotated_tangent(ratio(at));
      if (is_swapped && ray.size() == 3) std::swap(ray[0].value, ray[1].value);
      const double tangent_slope = ratio(at) * (v[2].along(1.0) - v[2].constant) -
                                   0.5 * ratio(at) * ratio(at) * (other.along(1.0) - other.constant);
      return Reason{.rays = {{cone.id, std::move(ray)}}, .hypothesis = std::max(sign * (slope - tangent_slope), 0.0)};
    };
    const Affine cut = head.plus(-slope, Affine::of_column(j));
    const int id = ledger_.derive_by_split(cut.terms, {{{j, 1.0}}, -k}, side(k, 1.0), side(k + 1.0, -1.0));
    relaxation_.add_cut(id, Relaxation::Row::Origin::cut);
    return id != Ledger::none;
  }

  /// With the binaries in falling order, and p the steps of the norm along it,  (c + p'x)^2  is at most the norm's
  /// square. The difference is the sum of  2 p_j x_j p_i (1 - x_i)  over i < j.
  bool add_polymatroid_cut(const WorkingCone& cone) {
    const ConeFact& fact = ledger_.cone(cone.id);
    const int heads = norm_of(fact.kind).heads;
    std::vector<Entry> squares;
    double total = 0.0;
    for (const Affine& entry : std::span(fact.entries).subspan(heads)) {
      total += entry.constant * entry.constant;
      for (const auto& [j, value] : entry.terms) squares.push_back({j, value * value});
    }
    normalize(squares);
    std::ranges::stable_sort(squares, std::greater(), [this](Entry square) { return x_[square.index]; });
    constexpr double shrink = 1.0 - 1e-12;
    Affine chain{{}, shrink * std::sqrt(total)}, complements;
    Reason determinant{.determinants = {{cone.id, 1.0}}};
    for (const auto& [j, square] : squares) {
      const double step = shrink * square / (std::sqrt(total + square) + std::sqrt(total));
      total += square;
      if (!complements.is_constant())
        determinant.bound_products.emplace_back(Affine::of_column(j, 2.0 * step), complements);
      chain.terms.push_back({j, step});
      complements.terms.push_back({j, -step});
      complements.constant = (1.0 + 1e-15) * (complements.constant + step);
    }
    ConeFact small{fact.kind, {fact.entries.begin(), fact.entries.begin() + heads}};
    small.entries.push_back(chain);
    std::vector<double> values(values_.begin(), values_.begin() + heads);
    values.push_back(chain.at(x_));
    std::vector<Ray> rays = tangents(small, values, WorkingCone{0, small.entries}.ranges(ledger_));
    if (rays.empty() || !is_violated(small, rays[0], values)) return false;
    if (heads == 2 && values[0] > 0.0 && values[1] > 0.0)
      rays[0] = rotated_tangent(std::sqrt(2.0 * values[0] / values[1]));

    Ray sum_of_heads{{0, 1.0}, {1, 1.0}};
    sum_of_heads.resize(heads);
    const int id = ledger_.derive_cone(std::move(small), determinant, {.rays = {{cone.id, sum_of_heads}}}, 1e-7);
    if (id == Ledger::none) return false;
    const int row = ledger_.derive({.rays = {{id, std::move(rays[0])}}});
    ledger_.forget_cone(id);
    relaxation_.add_cut(row, Relaxation::Row::Origin::cut);
    return row != Ledger::none;
  }

  Ledger& ledger_;
  Relaxation& relaxation_;
  std::span<const double> x_;
  double tolerance_;
  std::vector<double> values_;
  std::vector<Interval> ranges_;
};

}  // namespace

void add_first_tangents(const Formulation& formulation, Relaxation& relaxation) {
  constexpr std::size_t most_cones = 500;  // more are better served by tangents where they are violated
  const Ledger& ledger = formulation.ledger;
  for (const WorkingCone& cone : formulation.cones) {
    const ConeFact& fact = ledger.cone(cone.id);
    if (!ledger.holds(fact.guard)) continue;
    const std::vector<Interval> ranges = cone.ranges(ledger);
    const bool is_bounded =
        std::ranges::all_of(ranges, [](Interval range) { return greatest_magnitude(range) < infinity; });
    if (is_bounded && (formulation.cones.size() > most_cones || cone.is_of_binaries)) continue;
    for (Ray& ray : cone.first_rays(ledger)) {
      if (ledger.range(cone.form_of(ledger, ray)).lower < 0.0) relaxation.add_tangent(cone, std::move(ray));
    }
  }
}

int separate_cones(const Formulation& formulation, Relaxation& relaxation, double tolerance) {
  ConeCuts cuts(formulation.ledger, relaxation, tolerance);
  int added = 0;
  for (const WorkingCone& cone : formulation.cones) added += cuts.separate(cone);
  return added;
}

}  // namespace conecut::certify
