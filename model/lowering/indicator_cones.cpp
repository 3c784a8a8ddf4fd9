// Where its binary is off, a cone's head gets the most that it can lack there: M (1 - on) if that is moderate, and
// else a new column s >= 0 with the indicator on => s <= 0. M comes from the bounds that hold with the binary off. If
// they make the tail constant, the perspective of the cone so written is the convex hull of the two cases.

#include "model/lowering/indicator_cones.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "cones/p_norm.hpp"
#include "model/interval.hpp"
#include "model/logic/blocks.hpp"
#include "model/lowering/logic.hpp"

namespace conecut::lowering {
namespace {

constexpr std::size_t longest_switching_row = 64;  // reading one is quadratic
constexpr double rounding_of_lack = 1e-12;

/// The head bounds the p-norm of the tail. With a `scale`, it bounds the tail's square over twice that.
struct Epigraph {
  static Epigraph of(const IndicatorCone& cone, bool may_have_scale) {
    std::vector<Affine> v;
    v.reserve(cone.rows.size());
    for (int i = 0; i < cone.rows.size(); ++i)
      v.push_back({{cone.rows[i].begin(), cone.rows[i].end()}, cone.offset[i]});
    if (!norm_of(cone.kind).is_rotated()) return {v[0], {v.begin() + 1, v.end()}, cone.p};
    for (const int k : {0, 1}) {
      if (may_have_scale && v[k].is_constant() && v[k].constant > 0.0)
        return {v[1 - k], {v.begin() + 2, v.end()}, 2.0, v[k].constant};
    }
    Epigraph plain{v[0].plus(1.0, v[1]), {v[0].plus(-1.0, v[1])}};
    for (const Affine& entry : std::span(v).subspan(2)) plain.tail.push_back(entry.times(std::numbers::sqrt2));
    return plain;
  }

  /// How much the head can fall short, where each form lies in `range_of(form)`.
  double lack(auto range_of) const {
    std::vector<double> sizes;
    for (const Affine& entry : tail) sizes.push_back(greatest_magnitude(range_of(entry)));
    const double norm = p_norm(sizes, p), needed = scale > 0.0 ? norm * norm / (2.0 * scale) : norm;
    return needed * (1.0 + rounding_of_lack) - range_of(head).lower;
  }

  Affine head;
  std::vector<Affine> tail;
  double p = 2.0;
  double scale = 0.0;
};

/// The bounds that a binary's own rows and indicators give other columns, at one of its values.
class ConditionalBounds {
 public:
  explicit ConditionalBounds(const ExtendedProblem& target)
      : problem_(target.problem), box_(target.box), rows_of_(problem_.rows.transposed(problem_.num_columns())) {
    for (const Cone& cone : problem_.cones) {
      const auto logic = as_logic(problem_, cone);
      if (logic && logic->kind == constraints::Kind::indicator)
        indicators_.emplace(problem_.cone_rows[cone.start][0].index, cone);
    }
  }

  Interval range_of(const Affine& form, int binary, bool value) {
    const auto [place, is_new] = known_.try_emplace({binary, value});
    Bounds& bounds = place->second;
    if (is_new) find(binary, value, bounds);
    return range_over(form.terms, form.constant, [&](int j) { return bounds_of(j, bounds); });
  }

 private:
  using Bounds = std::map<int, Interval>;

  Interval bounds_of(int column, const Bounds& bounds) const {
    const auto found = bounds.find(column);
    return found == bounds.end() ? box_[column] : found->second;
  }

  void find(int binary, bool value, Bounds& bounds) const {
    const double at = value ? 1.0 : 0.0;
    bounds[binary] = {at, at};
    for (const Entry& use : rows_of_[binary])
      read(problem_.rows[use.index], {problem_.row_lower[use.index], problem_.row_upper[use.index]}, bounds);
    for (auto [each, end] = indicators_.equal_range(binary); each != end; ++each) {
      const Cone& cone = each->second;
      if (Affine::of_cone_row(problem_, cone.start).along(at) == 0.0) continue;
      for (int i = cone.start + 1; i < cone.start + cone.size; ++i)
        read(problem_.cone_rows[i], {-infinity, -problem_.cone_offset[i]}, bounds);
    }
  }

  void read(std::span<const Entry> row, Interval sides, Bounds& bounds) const {
    if (row.size() > longest_switching_row) return;
    for (const Entry& own : row) {
      const Interval rest = range_over(row, 0.0, [&](int j) {
        return j == own.index ? Interval{0.0, 0.0} : bounds_of(j, bounds);
      });
      const Interval implied = Interval{sides.lower - rest.upper, sides.upper - rest.lower} / own.value;
      const Interval narrowed = intersection(bounds_of(own.index, bounds), implied);
      if (narrowed.lower <= narrowed.upper) bounds[own.index] = narrowed;
    }
  }

  const Problem& problem_;
  const Box& box_;
  SparseRows rows_of_;
  std::multimap<int, Cone> indicators_;  // by binary
  std::map<std::pair<int, bool>, Bounds> known_;
};

Affine exact_relief(const Epigraph& cone, const Affine& on, ExtendedProblem& target) {
  Affine relief = Affine::of_column(target.add_column({0.0, infinity}, [cone, on](auto x) {
    const double lack = cone.lack([x](const Affine& form) { return Interval{form.at(x), form.at(x)}; });
    return on.at(x) > 0.5 ? 0.0 : std::max(lack, 0.0);
  }));
  add_logic(target.problem, constraints::Kind::indicator, std::vector{on, relief});
  return relief;
}

}  // namespace

std::vector<NormCone> lower_indicator_cones(std::span<const IndicatorCone> cones, ExtendedProblem& target) {
  std::vector<NormCone> norms;
  if (cones.empty()) return norms;
  ConditionalBounds bounds(target);
  for (const IndicatorCone& given : cones) {
    const auto when_off = [&](const Affine& form) { return bounds.range_of(form, given.variable, !given.value); };
    const auto is_bounded = [&](const Affine& form) { return std::isfinite(greatest_magnitude(when_off(form))); };
    Epigraph cone = Epigraph::of(given, true);
    // A relief that grew with the square of the tail would turn each ray into a curve.
    if (!std::ranges::all_of(cone.tail, is_bounded)) cone = Epigraph::of(given, false);
    const double big_m = cone.lack(when_off);
    if (!(big_m <= largest_tight_big_m)) {
      cone.head = cone.head.plus(1.0, exact_relief(cone, literal(given.variable, given.value), target));
    } else if (big_m > 0.0) {
      cone.head = cone.head.plus(above_noise(big_m), literal(given.variable, !given.value));
    }
    if (cone.scale > 0.0) {
      target.add_cone({cone.head, {{}, cone.scale}}, cone.tail);
    } else if (cone.p == 2.0) {
      target.add_cone({cone.head}, cone.tail);
    } else {
      NormCone& norm = norms.emplace_back(NormCone{cone.p, {}, {}});
      cone.tail.insert(cone.tail.begin(), cone.head);
      for (const auto& [terms, constant] : cone.tail) {
        norm.rows.append(terms);
        norm.offset.push_back(constant);
      }
    }
  }
  return norms;
}

}  // namespace conecut::lowering
