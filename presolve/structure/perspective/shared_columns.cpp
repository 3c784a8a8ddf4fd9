#include "presolve/structure/perspective/shared_columns.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"
#include "presolve/structure/structure.hpp"

// With its switch z off, the cone's vector is r + (u - l) d, for a column u with the lower bound l. Let both r and d
// lie in the cone. With shares s >= 0 that add up to at most u - l, each cone becomes
//
//     v(l + s) - (1 - z) r  lies in the cone.
//
// The cone whose switch is on may take all of u - l, and the others then need nothing. Adding multiples of r and d
// gives the cone back. A relaxation must now pay for the sum of the cones' needs, where it paid for the largest.

namespace conecut::presolve::perspective {
namespace {

constexpr std::size_t most_terms = 16;  // a larger cone seldom has the form, and the search is quadratic

struct Sharer {
  int cone = 0;
  int column = 0;
  Switch under;
  FormCone at_lower_bound;  // the perspective, with a share of 0
  std::vector<double> direction;
};

bool lies_in(ConeKind kind, std::span<const double> v) {
  constexpr double rounding = 1e-14;
  const bool is_rotated = norm_of(kind).is_rotated();
  const double tail = length(v.subspan(is_rotated ? 2 : 1)) * (1.0 - rounding);
  return is_rotated ? v[0] >= 0.0 && v[1] >= 0.0 && std::sqrt(2.0 * v[0] * v[1]) >= tail : v[0] >= tail;
}

std::optional<Sharer> as_sharer_of(int column, double lower, FormCone cone, const Switches& switches) {
  std::vector<double> direction;
  for (Affine& entry : cone.entries) {
    const auto term = std::ranges::find(entry.terms, column, &Entry::index);
    direction.push_back(term == entry.terms.end() ? 0.0 : term->value);
    entry = entry.plus(-direction.back(), {{{column, 1.0}}, -lower});
  }
  const auto under = lies_in(cone.kind, direction) ? common_switch(cone.entries, switches) : std::nullopt;
  if (!under || under->off != 0) return std::nullopt;
  std::vector<double> when_off;
  for (const Affine& entry : cone.entries) when_off.push_back(value_when_off(entry, *under, switches).value_or(0.0));
  if (!lies_in(cone.kind, when_off) || length(when_off) > largest_off_value) return std::nullopt;
  for (std::size_t i = 0; i < when_off.size(); ++i) take_off(cone.entries[i], when_off[i], *under);
  return Sharer{0, column, *under, std::move(cone), std::move(direction)};
}

std::optional<Sharer> as_sharer(const Problem& problem, const FormCone& cone, const Switches& switches) {
  std::size_t terms = 0;
  for (const Affine& entry : cone.entries) terms += entry.terms.size();
  if (terms > most_terms) return std::nullopt;
  for (const Affine& head : std::span(cone.entries).first(cone.heads())) {
    for (const Entry& term : head.terms) {
      const double lower = problem.lower[term.index];
      if (term.value < 0.0 || problem.integer[term.index] || lower == -infinity) continue;
      if (auto sharer = as_sharer_of(term.index, lower, cone, switches)) return sharer;
    }
  }
  return std::nullopt;
}

bool are_exclusive(const Structure& structure, std::span<const Sharer> group) {
  std::vector<Entry> binaries;
  for (const Sharer& sharer : group) binaries.push_back({sharer.under.binary, 1.0});
  normalize(binaries);
  return group.size() > 1 && binaries.size() == group.size() && structure.is_choice(binaries);
}

}  // namespace

std::map<int, FormCone> share_out_columns(Problem& problem, Postsolve& postsolve, const Switches& switches,
                                          LimitCheck& check) {
  std::map<int, std::vector<Sharer>> groups;
  for (int k = 0; k < problem.num_cones(); ++k) {
    check.spend(200 * problem.cones[k].size);
    auto sharer = as_sharer(problem, FormCone::of(problem, problem.cones[k]), switches);
    if (!sharer) continue;
    sharer->cone = k;
    groups[sharer->column].push_back(std::move(*sharer));
  }
  if (groups.empty()) return {};
  check.will_copy(problem.rows);
  const Structure structure(problem);
  std::erase_if(groups, [&](const auto& group) {
    check.spend(500 * group.second.size());
    return !are_exclusive(structure, group.second);
  });
  std::map<int, FormCone> hulls;
  for (auto& [column, group] : groups) {
    const Affine excess{{{column, 1.0}}, -problem.lower[column]};
    Affine unshared = excess;
    for (Sharer& sharer : group) {
      const Affine share = Affine::of_column(problem.add_column(0.0, 0.0, infinity));
      postsolve.add_product(excess, Affine::of_column(sharer.under.binary));
      unshared.add(-1.0, share);
      FormCone& hull = hulls[sharer.cone] = std::move(sharer.at_lower_bound);
      for (std::size_t i = 0; i < hull.entries.size(); ++i)
        hull.entries[i] = hull.entries[i].plus(sharer.direction[i], share);
    }
    require_nonnegative(problem, std::move(unshared));
  }
  return hulls;
}

}  // namespace conecut::presolve::perspective
