// max t with t^2 <= x is unbounded, though along no ray. Raising x costs nothing, and moves the cone's entries v along
// a ray w of its boundary. Far enough along w lies any v with n'v > 0, for the normal n at w, so the cone gives way to
// that half-space; along a ray of its interior it gives way altogether. What is left may have further such directions,
// and in the end a ray that improves. This is facial reduction of the dual.
//
// Each cone is replaced by a few of its rays, which makes the directions those of a linear program. Its data are
// rational, so a multiple of each direction is whole. Parts of the problem that share only bounded columns move on
// their own, so each has its own programs, where the costs and units of the others hide nothing.

#include "solver/unboundedness/recession.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "cones/norm_view.hpp"
#include "lp/scaling.hpp"
#include "lp/simplex.hpp"
#include "model/check.hpp"
#include "model/disjoint_sets.hpp"
#include "model/lowering/box.hpp"
#include "model/size.hpp"
#include "solver/unboundedness/restatement.hpp"

namespace conecut {
namespace {

constexpr int most_levels = 60;  // a p-norm is a tower of cones, with a level for each
constexpr int most_column_rays = 4;
constexpr int work_per_line = 200;
constexpr int work_per_program = 5000;  // to set up the simplex engine
constexpr double rounding = 1e-14;
constexpr double least_slope = 1e-9;
/// A form at a point must be clear of zero by this many times what the point may be off.
constexpr double clearly_positive = 1e-5;

using Ray = std::vector<Entry>;  // by entry of a cone

std::vector<double> dense(const Ray& ray, int size) {
  std::vector<double> values(size);
  for (const auto& [k, value] : ray) values[k] += value;
  return values;
}

enum class Place { outside, boundary, interior };

Place place_of(const std::vector<double>& v, NormView norm) {
  std::vector<double> normal = v;
  norm.reflect(normal);
  double product = 0.0, size = 0.0;
  for (std::size_t k = 0; k < v.size(); ++k) {
    product += v[k] * normal[k];
    size += std::abs(v[k] * normal[k]);
  }
  const bool has_negative_head = *std::min_element(v.begin(), v.begin() + norm.heads) < 0.0;
  if (has_negative_head || product < -rounding * size) return Place::outside;
  return product > 1e3 * rounding * size ? Place::interior : Place::boundary;
}

/// Only the signs of a direction matter, so any scaling will do.
void balance(Problem& lp) {
  constexpr int passes = 3;  // each is limited in its factors
  for (int pass = 0; pass < passes; ++pass) {
    const std::vector<double> scales = lp::choose_column_scales(lp.rows, lp.num_columns());
    for (int j = 0; j < lp.num_columns(); ++j) lp.cost[j] *= scales[j];
    for (int i = 0; i < lp.num_rows(); ++i) {
      const double factor = lp::choose_row_scale(lp.rows[i], scales);
      for (auto& [j, value] : lp.rows[i]) value *= factor * scales[j];
    }
  }
}

std::vector<double> without_noise(std::span<const double> found) {
  double largest = 0.0;
  for (const double value : found) largest = std::max(largest, std::abs(value));
  std::vector<double> values(found.begin(), found.end());
  std::ranges::replace_if(
      values, [largest](double value) { return std::abs(value) <= rounding * largest; }, 0.0);
  return values;
}

/// The direction without its noise, if it then keeps the rows up to rounding. Otherwise it is empty.
std::vector<double> checked(const Problem& lp, std::span<const double> found) {
  std::vector<double> direction = without_noise(found);
  for (int j = 0; j < lp.num_columns(); ++j) direction[j] = std::clamp(direction[j], lp.lower[j], lp.upper[j]);
  for (int i = 0; i < lp.num_rows(); ++i) {
    double error = 0.0;
    for (const auto& [j, value] : lp.rows[i]) error += data_rounding * std::abs(value * direction[j]);
    const double rate = dot(lp.rows[i], direction);
    if (!(rate >= lp.row_lower[i] - error && rate <= lp.row_upper[i] + error)) return {};
  }
  return direction;
}

/// The change of the objective along a direction, as a share of its terms.
double slope_along(std::span<const double> direction, std::span<const double> cost) {
  double slope = 0.0, size = 0.0;
  for (std::size_t j = 0; j < cost.size(); ++j) {
    slope += cost[j] * direction[j];
    size += std::abs(cost[j] * direction[j]);
  }
  return size > 0.0 ? slope / size : 0.0;
}

bool can_move(const Interval& bounds) { return bounds.lower == -infinity || bounds.upper == infinity; }

bool can_gain(double cost, const Interval& bounds) {
  return cost != 0.0 && std::isinf(cost > 0.0 ? bounds.lower : bounds.upper);
}

/// Unbounded columns, with the constraints that link them.
struct Part {
  std::vector<int> columns;  // ascending
  std::vector<int> rows;
  std::vector<Cone> cones;
};

/// Those whose costs the box does not bound, by one of their columns.
std::map<int, Part> parts_of(const Problem& problem, const lowering::Box& box, LimitCheck check) {
  check.spend(10 * nonzeros_of(problem));
  LinkedColumns links(problem, [&box](int j) { return can_move(box[j]); });
  const auto root = [&links](int j) { return links.sets.find(j); };
  std::map<int, Part> parts;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (can_gain(problem.cost[j], box[j])) parts.try_emplace(root(j));
  }
  const auto part_of = [&](int j) {
    check.spend(work_per_line);
    return j >= 0 && parts.contains(root(j)) ? &parts[root(j)] : nullptr;
  };
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (Part* part = part_of(j)) part->columns.push_back(j);
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    if (Part* part = part_of(links.in_row[i])) part->rows.push_back(i);
  }
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (Part* part = part_of(links.in_cone[k])) part->cones.push_back(problem.cones[k]);
  }
  return parts;
}

class FacialReduction {
 public:
  FacialReduction(const Problem& problem, const lowering::Box& box, const Part& part, std::span<const double> x,
                  std::int64_t& work_left, const std::function<bool()>& should_stop)
      : problem_(problem),
        box_(box),
        part_(part),
        x_(x),
        work_left_(work_left),
        should_stop_(should_stop),
        check_(should_stop) {
    for (const Cone& cone : part.cones) {
      if (work_left_ > 0) cones_.push_back({cone, rays_of(cone)});
    }
  }

  std::optional<Recession> run() {
    for (int level = 0; level < most_levels && work_left_ > 0; ++level) {
      Problem directions = linear_program();
      balance(directions);
      const Finding finding = minimise_over(directions);
      if (finding == Finding::ray) return std::move(found_);
      if (finding == Finding::failure || !relax_cones(std::move(directions))) break;
    }
    return std::nullopt;
  }

 private:
  enum class Finding { ray, no_ray, failure };

  struct OpenCone {
    Cone cone;
    std::vector<Ray> rays;
    int first_weight = 0;  // the column of its first ray in the linear program
  };

  /// The terms that can move, by their places in the part.
  std::vector<Entry> moving(std::span<const Entry> terms) const {
    std::vector<Entry> kept;
    for (const auto& [j, value] : terms) {
      if (!can_move(box_[j])) continue;
      kept.push_back({static_cast<int>(std::ranges::lower_bound(part_.columns, j) - part_.columns.begin()), value});
    }
    return kept;
  }

  /// The heads, the heads with each entry of the tail, and the columns that lie on the boundary.
  std::vector<Ray> rays_of(const Cone& cone) {
    const NormView norm = norm_of(cone.kind);
    const int heads = norm.heads;
    std::vector<Ray> rays;
    std::map<int, Ray> columns;
    for (int k = 0; k < cone.size; ++k) {
      check_.spend(work_per_line);
      const std::vector<Entry> terms = moving(problem_.cone_rows[cone.start + k]);
      for (const auto& [j, value] : terms) {
        if (k < heads || columns.contains(j)) columns[j].push_back({k, value});
      }
      if (k < heads) rays.push_back({{k, 1.0}});
      if (k < heads || terms.empty()) continue;
      std::vector<double> corner(heads + 1);
      corner.front() = corner.back() = 1.0;
      norm.make_extreme(corner);
      for (const double sign : {1.0, -1.0}) {
        Ray& ray = rays.emplace_back();
        for (int head = 0; head < heads; ++head) ray.push_back({head, corner[head]});
        ray.push_back({k, sign});
      }
    }
    const std::size_t most = rays.size() + most_column_rays;
    for (auto& [j, ray] : columns) {
      if (ray.size() == 1 || rays.size() == most) continue;
      const double unit = ray.front().value;
      for (Entry& entry : ray) entry.value /= unit;
      work_left_ -= 10 * cone.size;
      if (place_of(dense(ray, cone.size), norm) != Place::outside) rays.push_back(ray);
    }
    return rays;
  }

  /// Its columns are the direction, and then the weights of the open cones' rays.
  Problem linear_program() {
    Problem lp;
    for (const int j : part_.columns) {
      lp.add_column(problem_.cost[j], box_[j].lower == -infinity ? -infinity : 0.0,
                    box_[j].upper == infinity ? infinity : 0.0);
    }
    const auto add_row = [&](const std::vector<Entry>& terms, double lower, double upper) {
      check_.spend(work_per_line);
      if (!terms.empty()) lp.add_row(terms, lower == -infinity ? lower : 0.0, upper == infinity ? upper : 0.0);
    };
    for (const int i : part_.rows) add_row(moving(problem_.rows[i]), problem_.row_lower[i], problem_.row_upper[i]);
    for (const Affine& form : found_.positive_forms) add_row(moving(form.terms), 0.0, infinity);
    for (auto& [cone, rays, first_weight] : cones_) {
      std::vector<std::vector<Entry>> entries;
      entries.reserve(cone.size);
      for (int k = 0; k < cone.size; ++k) entries.push_back(moving(problem_.cone_rows[cone.start + k]));
      first_weight = lp.num_columns();
      for (const Ray& ray : rays) {
        check_.spend(work_per_line);
        const int weight = lp.add_column(0.0, 0.0, infinity);
        for (const auto& [k, value] : ray) entries[k].push_back({weight, -value});
      }
      for (const std::vector<Entry>& entry : entries) add_row(entry, 0.0, 0.0);
    }
    return lp;
  }

  /// Without a ray, it narrows the program to the directions that cost nothing, by complementary slackness.
  Finding minimise_over(Problem& lp) {
    const lp::Status status = solve(lp);
    if (status == lp::Status::unbounded) {
      const std::vector<double> ray = checked(lp, simplex_->ray());
      return !ray.empty() && slope_along(ray, lp.cost) < -least_slope ? Finding::ray : Finding::failure;
    }
    if (status != lp::Status::optimal) return Finding::failure;
    const std::vector<double> duals = without_noise(simplex_->row_duals());
    std::vector<double> reduced_costs = lp.cost, terms(lp.num_columns());
    std::ranges::transform(lp.cost, terms.begin(), [](double cost) { return std::abs(cost); });
    for (int i = 0; i < lp.num_rows(); ++i) {
      if (duals[i] != 0.0) lp.row_lower[i] = lp.row_upper[i] = 0.0;
      for (const auto& [j, value] : lp.rows[i]) {
        reduced_costs[j] -= duals[i] * value;
        terms[j] += std::abs(duals[i] * value);
      }
    }
    for (int j = 0; j < lp.num_columns(); ++j) {
      const bool is_held = simplex_->column_position(j) != lp::Position::basic;
      if (is_held && std::abs(reduced_costs[j]) > least_slope * terms[j]) lp.lower[j] = lp.upper[j] = 0.0;
    }
    return Finding::no_ray;
  }

  /// Finds a direction that uses as many rays as any does. Returns whether a cone gave way.
  bool relax_cones(Problem lp) {
    if (cones_.empty()) return false;
    const std::vector<double> cost = std::exchange(lp.cost, std::vector<double>(lp.num_columns()));
    for (int weight = static_cast<int>(part_.columns.size()); weight < std::ssize(cost); ++weight) {
      check_.spend(work_per_line);
      const int used = lp.add_column(-1.0, 0.0, 1.0);
      lp.add_row(std::vector<Entry>{{weight, 1.0}, {used, -1.0}}, 0.0, infinity);
    }
    if (solve(lp) != lp::Status::optimal) return false;
    const std::vector<double> direction = checked(lp, simplex_->x());
    if (direction.empty() || slope_along(direction, cost) > data_rounding) return false;
    return std::erase_if(cones_, [&](const OpenCone& open) { return gives_way(open, direction); }) > 0;
  }

  bool gives_way(const OpenCone& open, std::span<const double> direction) {
    const auto& [cone, rays, first_weight] = open;
    std::vector<double> w(cone.size);
    for (int column = first_weight; const Ray& ray : rays) {
      if (direction[column++] < 0.5) continue;
      for (const auto& [k, value] : ray) w[k] += value;
    }
    if (length(w) == 0.0) return false;
    if (place_of(w, norm_of(cone.kind)) == Place::interior) return true;
    norm_of(cone.kind).reflect(w);
    Affine form = combination(cone, w);
    if (!can_be_positive(form)) return false;
    found_.positive_forms.push_back(std::move(form));
    return true;
  }

  /// Without what cancels but for rounding.
  Affine combination(const Cone& cone, std::span<const double> weights) const {
    std::map<int, std::pair<double, double>> sums;  // with their sizes; the constant is at -1
    const auto add = [&sums](int column, double term) {
      sums[column].first += term;
      sums[column].second += std::abs(term);
    };
    for (int k = 0; k < cone.size; ++k) {
      add(-1, weights[k] * problem_.cone_offset[cone.start + k]);
      for (const auto& [j, value] : problem_.cone_rows[cone.start + k]) add(j, weights[k] * value);
    }
    Affine form;
    for (const auto& [j, sum] : sums) {
      if (std::abs(sum.first) <= rounding * sum.second) continue;
      if (j < 0) form.constant = sum.first;
      if (j >= 0) form.terms.push_back({j, sum.first});
    }
    return form;
  }

  bool can_be_positive(const Affine& form) const {
    if (x_.empty()) return lowering::range_of(form, box_).upper > 0.0;
    double error = data_rounding * std::abs(form.constant);
    for (const auto& [j, value] : form.terms) {
      error += std::abs(value) * (problem_.integer[j] ? data_rounding : clearly_positive) * (1.0 + std::abs(x_[j]));
    }
    return form.constant + dot(form.terms, x_) > error;
  }

  lp::Status solve(const Problem& lp) {
    simplex_.reset();
    simplex_.emplace(
        lp, [this] { return (simplex_ && simplex_->work() > work_left_) || should_stop_(); }, check_);
    const lp::Status status = simplex_->solve();
    work_left_ -= work_per_program + simplex_->work() + 100 * (lp.rows.nonzeros() + lp.num_columns());
    return status;
  }

  const Problem& problem_;
  const lowering::Box& box_;
  const Part& part_;
  std::span<const double> x_;
  std::int64_t& work_left_;
  const std::function<bool()>& should_stop_;
  LimitCheck check_;
  std::vector<OpenCone> cones_;
  std::optional<lp::Simplex> simplex_;
  Recession found_;
};

bool is_bounded_over(const Problem& problem, const auto& bounds_of) {
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (can_gain(problem.cost[j], bounds_of(j))) return false;
  }
  return true;
}

std::optional<Recession> search_parts(const Problem& given, std::span<const double> x, std::int64_t work,
                                      const std::function<bool()>& should_stop) {
  const lowering::Box box = lowering::implied_bounds(given, LimitCheck(should_stop));
  if (is_bounded_over(given, [&](int j) { return box[j]; })) return {};
  const std::optional<Problem> of_norms = has_only_norms(given) ? std::nullopt : std::optional(with_norms_alone(given));
  const Problem& problem = of_norms ? *of_norms : given;
  for (const auto& [root, part] : parts_of(problem, box, LimitCheck(should_stop))) {
    if (work <= 0 || should_stop()) break;
    if (auto recession = FacialReduction(problem, box, part, x, work, should_stop).run()) return recession;
  }
  return {};
}

}  // namespace

std::optional<Recession> find_recession(const Problem& problem, std::span<const double> x, std::int64_t work,
                                        const std::function<bool()>& should_stop) {
  if (is_bounded_over(problem, [&](int j) { return Interval{problem.lower[j], problem.upper[j]}; })) return {};
  try {
    const std::optional<Problem> plain = without_entry_columns(problem, LimitCheck(should_stop));
    return search_parts(plain ? *plain : problem, x, work, should_stop);
  } catch (const Stopped&) {
    return {};
  }
}

bool has_free_improvement(const Problem& problem) {
  std::vector<double> direction(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] < 0.0 && problem.upper[j] == infinity) direction[j] = 1.0;
    if (problem.cost[j] > 0.0 && problem.lower[j] == -infinity) direction[j] = -1.0;
  }
  const auto lock = [&](std::span<const Entry> terms, bool may_fall, bool may_rise) {
    for (const auto& [j, value] : terms) {
      if (value != 0.0 && !(value * direction[j] > 0.0 ? may_rise : may_fall)) direction[j] = 0.0;
    }
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    lock(problem.rows[i], problem.row_lower[i] == -infinity, problem.row_upper[i] == infinity);
  }
  for (const Cone& cone : problem.cones) {
    const ConeShape shape(problem, cone);
    for (int i = 0; i < cone.size; ++i)
      lock(problem.cone_rows[cone.start + i], !shape.locks(i, -1.0), !shape.locks(i, 1.0));
  }
  return std::ranges::any_of(direction, [](double sign) { return sign != 0.0; });
}

}  // namespace conecut
