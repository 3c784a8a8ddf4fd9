#include "relaxations/integer_ray.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "ipm/engine.hpp"
#include "model/fractions.hpp"
#include "presolve/lattice/reformulation.hpp"
#include "relaxations/conic/ipm_driver.hpp"

namespace conecut::bcc {
namespace {

// Lengths to try for the ray's largest integer move: none, numbers with many divisors, and long ones for thin cones.
constexpr std::array<double, 8> move_lengths{0, 1, 2, 6, 60, 840, 27'720, 720'720};
// Of a ray's entries: where a polyhedron leaves one direction, and where a cone touches it.
constexpr std::array<double, 2> ray_errors{1e-7, 3e-4};
// Relative slopes below which a ray counts as running along a constraint. Its accuracy is not known.
constexpr std::array<double, 3> level_slopes{1e-11, 1e-8, 1e-5};
constexpr double ray_tolerance = 1e-8;
// A ray that grazes a cone leaves it by the root of its error, so continuous moves must keep clear of the boundary.
constexpr double cone_tolerance = 1e-14, cone_margin = 1e-7;
constexpr double whole_term_share = 1e-6, least_scale = 1e-100;
// A continuous move below one of these shares of the largest may be what an interior point leaves of zero.
constexpr std::array<double, 4> noise_shares{0, 1e-12, 1e-9, 1e-6};
constexpr double least_descent = 1e-6;  // relative to the largest term of the objective

/// The problem whose feasible points are the directions in which the original's feasible set has no end.
Problem recession_problem(Problem problem) {
  for (auto* sides : {&problem.lower, &problem.upper, &problem.row_lower, &problem.row_upper, &problem.cone_offset}) {
    std::ranges::replace_if(
        *sides, [](double side) { return std::isfinite(side); }, 0.0);
  }
  problem.cost_offset = 0.0;
  return problem;
}

/// Makes an equation of each bound, row and cone entry that the ray runs along.
Problem face_of(Problem recession, std::span<const double> ray, double slope) {
  double largest = 0.0;
  for (const double move : ray) largest = std::max(largest, std::abs(move));
  const auto is_level = [&](std::span<const Entry> terms) {
    double size = 0.0;
    for (const auto& [j, value] : terms) size += std::abs(value);
    return std::abs(dot(terms, ray)) <= slope * size * largest;
  };
  for (int j = 0; j < recession.num_columns(); ++j) {
    const Entry column{j, 1.0};
    const bool has_bound = recession.lower[j] == 0.0 || recession.upper[j] == 0.0;
    if (has_bound && is_level({&column, 1})) recession.lower[j] = recession.upper[j] = 0.0;
  }
  for (int i = 0; i < recession.num_rows(); ++i) {
    if (is_level(recession.rows[i])) recession.row_lower[i] = recession.row_upper[i] = 0.0;
  }
  for (int i = 0; i < recession.cone_rows.size(); ++i) {
    if (is_level(recession.cone_rows[i])) recession.add_row(recession.cone_rows[i], 0.0, 0.0);
  }
  return recession;
}

/// The steepest ray in the unit box, or nothing. This problem has an optimum, so the engine may solve it where it has
/// failed on a relaxation whose rays form a cone without an interior.
std::vector<double> steepest_ray(const Problem& recession, IpmDriver& driver) {
  std::vector<double> lower = recession.lower, upper = recession.upper;
  for (double& side : lower) side = std::max(side, -1.0);
  for (double& side : upper) side = std::min(side, 1.0);
  const RelaxedSolution solution = driver.solve(recession, {lower, upper}, {}, infinity, Accuracy::high);
  const auto is_at_the_box = [](double move) { return std::abs(move) > 0.5; };
  if (std::ranges::none_of(solution.x, is_at_the_box) || !(recession.objective(solution.x) < -ray_tolerance)) return {};
  return {solution.x.begin(), solution.x.end()};
}

/// Of the continuous terms, or of all.
double largest_term(std::span<const Entry> terms, std::span<const double> direction, const std::vector<bool>& skipped) {
  double largest = 0.0;
  for (const auto& [j, value] : terms) {
    if (!skipped[j]) largest = std::max(largest, std::abs(value * direction[j]));
  }
  return largest;
}

/// A ray has no scale, so the error of its continuous moves counts against their size. Whole moves have no error.
bool stays_feasible(const Problem& recession, std::span<const double> direction) {
  const std::vector<bool> none(direction.size());
  const auto scale_of = [&](std::span<const Entry> terms) {
    return largest_term(terms, direction, recession.integer) + whole_term_share * largest_term(terms, direction, none);
  };
  for (int i = 0; i < recession.num_rows(); ++i) {
    const double rate = dot(recession.rows[i], direction), room = ray_tolerance * scale_of(recession.rows[i]);
    if (!(rate >= recession.row_lower[i] - room && rate <= recession.row_upper[i] + room)) return false;
  }
  double largest_move = 0.0;
  for (const double move : direction) largest_move = std::max(largest_move, std::abs(move));
  const auto noise_in = [&](std::span<const Entry> terms) {
    double noise = cone_tolerance * largest_term(terms, direction, none);
    for (const auto& [j, value] : terms)
      noise += recession.integer[j] ? 0.0 : noise_shares[1] * largest_move * std::abs(value);
    return noise;
  };
  return std::ranges::all_of(recession.cones, [&](const Cone& cone) {
    const ConeShape shape(recession, cone);
    std::vector<double> rates(cone.size), scales(cone.size);
    for (int k = 0; k < cone.size; ++k) {
      const std::span<const Entry> terms = recession.cone_rows[cone.start + k];
      const double margin = cone_margin * largest_term(terms, direction, recession.integer),
                   rate = dot(terms, direction);
      const Monotony monotony = shape.monotony(k);
      rates[k] = rate + std::copysign(margin, monotony == Monotony::none     ? rate
                                              : monotony == Monotony::rising ? -1.0
                                                                             : 1.0);
      scales[k] = std::max(largest_term(terms, direction, none), least_scale);
      // A root would make much of the tolerance on a head of zero, and a chain of them more.
      if (monotony != Monotony::rising || rates[k] < -cone_tolerance * scales[k] || rates[k] > noise_in(terms))
        continue;
      rates[k] = 0.0;
      scales[k] = shape.is_steep() ? 0.0 : least_scale;
    }
    return shape.violation(rates, scales) <= cone_tolerance;
  });
}

bool is_improving_ray(const Problem& recession, std::span<const double> found) {
  double largest = 0.0;
  for (const double move : found) largest = std::max(largest, std::abs(move));
  return std::ranges::any_of(noise_shares, [&](double share) {
    std::vector<double> direction(found.size());
    double gross = 0.0;
    for (int j = 0; j < recession.num_columns(); ++j) {
      if (!recession.integer[j] && std::abs(found[j]) < share * largest) continue;
      direction[j] = std::clamp(found[j], recession.lower[j], recession.upper[j]);
      gross = std::max(gross, std::abs(recession.cost[j] * direction[j]));
    }
    return recession.objective(direction) < -least_descent * gross && stays_feasible(recession, direction);
  });
}

/// The common denominator of the fractions that the moves are near to, or 0 if it is too large.
double common_denominator(std::span<const double> moves, double error) {
  double common = 1.0;
  for (const double move : moves) {
    const double most = move_lengths.back() / common;
    common *= static_cast<double>(denominator_of(move * common, error * common, most));
    if (common == 0.0) break;
  }
  return common;
}

bool rounds_to_a_ray(const Problem& recession, std::span<const double> ray, IpmDriver& driver) {
  std::vector<double> moves(ray.size());
  double largest_move = 0.0;
  for (int j = 0; j < recession.num_columns(); ++j) {
    if (recession.integer[j]) largest_move = std::max(largest_move, std::abs(moves[j] = ray[j]));
  }
  for (double& move : moves) move = largest_move > 0.0 ? move / largest_move : 0.0;
  std::vector<double> lengths(move_lengths.begin(), move_lengths.end());
  for (const double error : ray_errors) lengths.push_back(common_denominator(moves, error));
  std::ranges::sort(lengths);
  lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());

  std::vector<double> lower = recession.lower;
  std::vector<double> upper = recession.upper;
  for (const double length : lengths) {
    for (int j = 0; j < recession.num_columns(); ++j) {
      if (!recession.integer[j]) continue;
      lower[j] = upper[j] = std::clamp(std::round(length * moves[j]), recession.lower[j], recession.upper[j]);
    }
    if (lower == upper) {
      if (is_improving_ray(recession, lower)) return true;
      continue;
    }
    const RelaxedSolution solution = driver.solve(recession, {lower, upper}, {}, infinity, Accuracy::high);
    // A ray of this solve runs along continuous columns alone.
    const std::span<const double> direction = solution.outcome == Outcome::unbounded ? solution.ray : solution.x;
    if (!direction.empty() && is_improving_ray(recession, direction)) return true;
  }
  return false;
}

}  // namespace

bool has_integer_ray(const Context& context, std::span<const double> ray, Stats& stats) {
  if (!ipm::takes(context.problem)) return false;
  IpmDriver driver(context, stats);
  const Problem recession = recession_problem(context.problem);
  std::vector<double> own_ray;
  if (ray.empty()) ray = own_ray = steepest_ray(recession, driver);
  if (ray.empty()) return false;
  if (rounds_to_a_ray(recession, ray, driver)) return true;
  // Rounding breaks equations, unless it is done in a basis of their integer solutions.
  presolve::Settings settings;
  settings.feasibility_tolerance = 0.0;
  settings.should_stop = [&context] { return context.limits.should_stop(); };
  std::optional<Problem> tried;
  for (const double slope : level_slopes) {
    Problem face = face_of(recession, ray, slope);
    if (face == tried) continue;
    const auto lattice = presolve::lattice::reformulate(tried.emplace(std::move(face)), settings);
    if (!lattice || lattice->infeasible) continue;
    if (rounds_to_a_ray(lattice->problem, lattice->postsolve.reduce(ray), driver)) return true;
  }
  return false;
}

}  // namespace conecut::bcc
