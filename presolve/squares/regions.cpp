// A choice among regions of one shape, such as balls, each written with a big M:  ||F x + g_k|| <= r_k  if z_k is on.
// Their convex hull needs no copies of x. It is the one cone  ||F x + sum z_k g_k|| <= sum z_k r_k.

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "model/validation.hpp"
#include "presolve/squares/cone_editor.hpp"
#include "presolve/squares/squares.hpp"
#include "presolve/structure/switches.hpp"

namespace conecut::presolve::squares {
namespace {

constexpr double same_coefficient = 1e-13;
constexpr double harmless_excess = 1e-9;  // of a radius
constexpr std::size_t most_shapes = 64;   // under one switch

/// ||tail|| <= radius while the switch is on, and <= big_radius otherwise. The tail's order, signs and scale are
/// normalised.
struct Region {
  int cone = 0;
  Switch under;
  std::vector<Affine> tail;
  double radius = 0.0;
  double big_radius = 0.0;
};

std::optional<Region> region_of(const Problem& problem, int k) {
  if (!as_norm(problem.cones[k].kind)) return std::nullopt;
  const auto [kind, start, size] = problem.cones[k];
  const int heads = norm_of(kind).heads;
  int z = -1;
  for (int i = start; i < start + heads; ++i) {
    for (const Entry& term : problem.cone_rows[i]) {
      if (!is_binary(problem, term.index) || (z >= 0 && z != term.index)) return std::nullopt;
      z = term.index;
    }
  }
  if (z < 0) return std::nullopt;
  Region region{k, {z, 0}, {}};
  double constant = 0.0;
  for (int i = start + heads; i < start + size; ++i) {
    const Affine entry = Affine::of_cone_row(problem, i);
    if (std::ranges::count(entry.terms, z, &Entry::index) > 0) return std::nullopt;
    if (entry.is_constant()) {
      constant += entry.constant * entry.constant;
    } else {
      region.tail.push_back(entry.times(std::copysign(1.0, entry.terms[0].value)));
    }
  }
  const auto squared_radius = [&, first = start](double value) {
    const double one = Affine::of_cone_row(problem, first).along(value),
                 other = Affine::of_cone_row(problem, first + heads - 1).along(value);
    return std::min(one, other) < 0.0 ? -1.0 : heads * one * other - constant;
  };
  region.under.off = squared_radius(0.0) < squared_radius(1.0) ? 1 : 0;
  if (region.tail.empty() || squared_radius(1 - region.under.off) <= harmless_excess * constant) return std::nullopt;
  std::ranges::sort(region.tail, [](const Affine& a, const Affine& b) {
    return std::ranges::lexicographical_compare(a.terms, b.terms, [](const Entry& s, const Entry& t) {
      return std::pair(s.index, s.value) < std::pair(t.index, t.value);
    });
  });
  const double scale = 1.0 / region.tail[0].terms[0].value;
  for (Affine& entry : region.tail) entry = entry.times(scale);
  region.radius = scale * std::sqrt(squared_radius(1 - region.under.off));
  region.big_radius = scale * std::sqrt(squared_radius(region.under.off));
  return region;
}

bool have_one_shape(const Region& a, const Region& b) {
  const auto are_equal = [](const Entry& s, const Entry& t) {
    return s.index == t.index && std::abs(s.value - t.value) <= same_coefficient * std::abs(s.value);
  };
  return std::ranges::equal(a.tail, b.tail, [&](const Affine& s, const Affine& t) {
    return std::ranges::equal(s.terms, t.terms, are_equal);
  });
}

class Hulls {
 public:
  explicit Hulls(Result& presolved) : editor_(presolved), problem_(presolved.problem) {
    for (int k = 0; k < problem_.num_cones(); ++k) {
      if (std::optional<Region> region = region_of(problem_, k)) regions_[region->under].push_back(std::move(*region));
    }
    // Moving several regions of one shape keeps this order, so it pairs those that belong together.
    for (auto& [under, regions] : regions_) {
      std::ranges::stable_sort(regions, [](const Region& a, const Region& b) {
        const auto rounded = [](const Affine& entry) { return static_cast<float>(entry.constant); };
        return std::ranges::lexicographical_compare(a.tail, b.tail, {}, rounded, rounded);
      });
    }
  }

  /// Returns how many cones have been joined.
  int run() {
    for (int i = 0; i < problem_.num_rows() && !regions_.empty(); ++i) join(choice_in(i));
    for (int j = 0; j < problem_.num_columns() && !regions_.empty(); ++j) join({{j, 0}, {j, 1}});
    editor_.finish();
    return joined_;
  }

 private:
  /// The switches of which the row has exactly one on, if that is what it says.
  std::vector<Switch> choice_in(int i) const {
    const auto row = problem_.rows[i];
    if (row.empty() || problem_.row_lower[i] != problem_.row_upper[i]) return {};
    for (const double step : {row[0].value, -row[0].value}) {
      std::vector<Switch> choice;
      double side = step;
      for (const auto& [j, value] : row) {
        if (is_binary(problem_, j) && std::abs(value) == std::abs(step)) choice.push_back({j, value == step ? 0 : 1});
        if (value != step) side += value;
      }
      if (choice.size() == row.size() && std::abs(side - problem_.row_upper[i]) <= harmless_excess * std::abs(step))
        return choice;
    }
    return {};
  }

  void join(const std::vector<Switch>& choice) {
    const auto has_few = [this](Switch under) {
      return regions_.contains(under) && regions_[under].size() <= most_shapes;
    };
    if (choice.size() < 2 || !std::ranges::all_of(choice, has_few)) return;
    for (const Region& first : std::vector(regions_[choice[0]])) {
      std::vector<std::vector<Region>::iterator> places;
      for (const Switch under : choice) {
        const auto place =
            std::ranges::find_if(regions_[under], [&](const Region& region) { return have_one_shape(region, first); });
        if (place != regions_[under].end()) places.push_back(place);
      }
      if (places.size() < choice.size()) continue;
      std::vector<Region> members;
      for (const auto place : places) {
        members.push_back(*place);
        regions_[members.back().under].erase(place);
      }
      add_hull(members);
    }
  }

  void add_hull(const std::vector<Region>& members) {
    FormCone hull{plain_norm.kind(), {Affine()}};
    for (const Affine& entry : members[0].tail) hull.entries.push_back({entry.terms});
    for (const Region& region : members) {
      const Affine on{{{region.under.binary, region.under.slope()}}, static_cast<double>(region.under.off)};
      hull.entries[0] = hull.entries[0].plus(region.radius, on);
      for (std::size_t i = 0; i < region.tail.size(); ++i)
        hull.entries[i + 1] = hull.entries[i + 1].plus(region.tail[i].constant, on);
      if (is_idle_when_off(region, members)) editor_.remove(region.cone);
    }
    editor_.add(std::move(hull));
    joined_ += static_cast<int>(members.size());
  }

  bool is_idle_when_off(const Region& region, const std::vector<Region>& members) const {
    const double room = (1.0 + harmless_excess) * region.big_radius;
    const auto bounds_of = [this](int j) { return Interval{problem_.lower[j], problem_.upper[j]}; };
    double farthest = 0.0;
    for (const Affine& entry : region.tail)
      farthest = std::hypot(farthest, greatest_magnitude(range_over(entry.terms, entry.constant, bounds_of)));
    return farthest <= room || std::ranges::all_of(members, [&](const Region& other) {
             double distance = 0.0;
             for (std::size_t i = 0; i < region.tail.size(); ++i)
               distance = std::hypot(distance, region.tail[i].constant - other.tail[i].constant);
             return distance + other.radius <= room;
           });
  }

  ConeEditor editor_;
  const Problem& problem_;
  std::map<Switch, std::vector<Region>> regions_;
  int joined_ = 0;
};

}  // namespace

int join_regions(Result& presolved, const Settings& settings) {
  if (!settings.wants_hulls || presolved.problem.num_cones() < 2) return 0;
  const int joined = Hulls(presolved).run();
  if (joined > 0) tidy(presolved, settings);
  return joined;
}

}  // namespace conecut::presolve::squares
