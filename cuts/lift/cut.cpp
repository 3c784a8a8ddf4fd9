#include "cuts/lift/cut.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "cones/norm_view.hpp"
#include "cuts/cleaning.hpp"
#include "cuts/lift/certificate.hpp"
#include "ipm/engine.hpp"
#include "model/affine.hpp"
#include "model/size.hpp"

namespace conecut::cuts::lift {
namespace {

constexpr double least_depth = 1e-4;        // a shallower cut is of the size of the errors in x
constexpr double least_curvature = 1e-4;    // of a square, beside coefficients of norm 1
constexpr double largest_turn_loss = 1e-3;  // of the depth, for turning one coefficient to the subgradient's
constexpr int iteration_limit = 60;         // the duals of an unfinished solve still give a valid cut
constexpr double tolerance_in_search = 1e-5;
constexpr std::int64_t work_per_lifted_nonzero = 50;

// For the semidefinite cut. Its duals are normalised, so the first two are absolute.
constexpr double least_violation = 1e-5;
constexpr double least_coefficient = 1e-7;
constexpr double semidefinite_tolerance = 1e-7;
constexpr int most_semidefinite_iterations = 50;
constexpr int most_semidefinite_binaries = 30;
// Rows times columns squared of the lifted problem. At this size an iteration takes about 4e7 units of work.
constexpr double largest_gram = 1e9;

/// The squares' weights in the diagonal quadratic cut are the duals of the rows z >= (z's value in x)^2.
void add_square_rows(const Request& request, Problem& distance) {
  for (const int column : request.lifted) {
    const Entry unit{column, 1.0};
    distance.add_row({&unit, 1}, request.x[column] * request.x[column], infinity);
  }
}

/// Replaces certified coefficients by those of the subgradient, wherever a bound pays for the difference.
void turn_to_subgradient(const Request& request, const ipm::Solution& nearest, DenseAffine& cut) {
  const Problem& relaxation = request.relaxation;
  std::vector<double> step(relaxation.num_columns());
  for (int j = 0; j < relaxation.num_columns(); ++j) step[j] = nearest.x[j] - request.x[j];
  const double distance = length(step);
  if (!(distance > least_depth)) return;
  for (int j = 0; j < relaxation.num_columns(); ++j) {
    if (!request.held.empty() && request.held[j]) continue;  // its coefficient comes from lifting
    const double change = step[j] / distance - cut.coefficients[j];
    const double bound = change > 0.0 ? relaxation.lower[j] : relaxation.upper[j];
    if (!std::isfinite(bound) || change * (request.x[j] - bound) > largest_turn_loss * distance) continue;
    cut.coefficients[j] += change;
    cut.constant -= change * bound;
  }
}

std::optional<Inequality> cleaned(const Request& request, const DenseAffine& function) {
  Inequality cut{{}, function.constant};
  for (int j = 0; j < std::ssize(function.coefficients); ++j) {
    if (function.coefficients[j] != 0.0) cut.terms.push_back({j, -function.coefficients[j]});
  }
  const Problem& relaxation = request.relaxation;
  if (!clean(cut, {relaxation.lower, relaxation.upper, relaxation.integer})) return std::nullopt;
  if (!(efficacy(cut, request.x) >= least_depth)) return std::nullopt;
  normalize(cut.terms);
  return cut;
}

/// slack >= ||roots x||^2, as a rotated cone.
ConeBlock above_squares(Affine slack, const SparseRows& roots) {
  normalize(slack.terms);
  ConeBlock cone{.kind = rotated_norm.kind(), .rows = {}, .offset = {slack.constant, 0.5}};
  cone.rows.append(slack.terms);
  cone.rows.finish_row();
  for (int i = 0; i < roots.size(); ++i) cone.rows.append(roots[i]);
  cone.offset.resize(cone.rows.size());
  return cone;
}

/// The cut with weight * (z - z^2) added to its slack for each lifted z, which changes nothing at a 0-1 point.
std::optional<ConeBlock> with_squares(const Request& request, const Inequality& cut, std::span<const double> weights,
                                      double scale) {
  std::vector<Entry> slack;
  for (const auto& [column, value] : cut.terms) slack.push_back({column, -scale * value});
  double violation = -dot(slack, request.x) - scale * cut.rhs;
  SparseRows roots;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (!(weights[k] >= least_curvature)) continue;
    const int column = request.lifted[k];
    slack.push_back({column, weights[k]});
    roots.push(column, std::sqrt(weights[k]));
    roots.finish_row();
    violation -= weights[k] * request.x[column] * (1.0 - request.x[column]);
  }
  if (roots.size() == 0 || violation < least_depth) return std::nullopt;
  return above_squares({std::move(slack), scale * cut.rhs}, roots);
}

bool suits_dense_algebra(const Request& request) {
  const Problem& problem = request.relaxation;
  const auto binaries = static_cast<double>(request.lifted.size());
  double columns = 0.0;
  for (int j = 0; j < problem.num_columns(); ++j) columns += problem.lower[j] == problem.upper[j] ? 0.0 : 1.0;
  const double lifted_rows = 2.0 * binaries * (problem.num_rows() + problem.cone_rows.size() + 2.0 * columns);
  const double lifted_columns = (binaries + 1.0) * columns;
  return binaries <= most_semidefinite_binaries && lifted_rows * lifted_columns * lifted_columns <= largest_gram;
}

Affine without_tiny_terms(const Problem& relaxation, const DenseAffine& function) {
  Affine sparse{{}, function.constant};
  for (int j = 0; j < relaxation.num_columns(); ++j) {
    const double value = function.coefficients[j], lower = relaxation.lower[j], upper = relaxation.upper[j];
    if (lower == upper || std::abs(value) * std::max(1.0, upper - lower) < least_coefficient) {
      sparse.constant += value * (value > 0.0 ? upper : lower);
    } else {
      sparse.terms.push_back({j, value});
    }
  }
  return sparse;
}

std::optional<ConeBlock> semidefinite_cut(const Request& request, const std::function<bool()>& should_stop,
                                          std::int64_t& work) {
  work += request.relaxation.num_columns();
  if (request.lifted.empty() || !suits_dense_algebra(request)) return std::nullopt;
  LiftedSet set(request);
  set.add_matrices(request);

  ipm::Settings settings;
  settings.tolerance = semidefinite_tolerance;
  settings.linear_algebra = ipm::LinearAlgebra::dense;
  settings.max_iterations = most_semidefinite_iterations;
  settings.should_stop = should_stop;
  ipm::Engine engine;
  const ipm::Solution& nearest = engine.solve(set.distance, settings);
  work += nearest.work + work_per_lifted_nonzero * nonzeros_of(set.distance);
  if (nearest.status == ipm::Status::interrupted) return std::nullopt;

  const std::optional<ProvedCut> cut = certify(request, set, nearest);
  if (!cut) return std::nullopt;
  Affine slack = without_tiny_terms(request.relaxation, cut->linear);
  double violation = -slack.at(request.x);
  for (int i = 0; i < cut->roots.size(); ++i) violation += std::pow(dot(cut->roots[i], request.x), 2);
  if (!(violation > least_violation)) return std::nullopt;
  return above_squares(std::move(slack), cut->roots);
}

}  // namespace

std::optional<LiftedCut> find_cut(CutKind kind, const Request& request, const std::function<bool()>& should_stop,
                                  std::int64_t& work) {
  if (kind == CutKind::semidefinite) {
    return semidefinite_cut({request.relaxation, request.lifted, request.x}, should_stop, work);
  }
  LiftedSet set(request);
  if (kind == CutKind::quadratic) add_square_rows(request, set.distance);

  ipm::Settings settings;
  settings.iteration_limit = iteration_limit;
  settings.should_stop = should_stop;
  std::optional<ipm::Engine> own;
  if (request.engine != nullptr) settings.tolerance = tolerance_in_search;
  const ipm::Solution& nearest =
      (request.engine != nullptr ? *request.engine : own.emplace()).solve(set.distance, settings);
  work += nearest.work + work_per_lifted_nonzero * nonzeros_of(set.distance);
  const bool has_duals = std::ssize(nearest.row_duals) == set.distance.num_rows() &&
                         std::ssize(nearest.cone_duals) == set.distance.cone_rows.size();
  if (!has_duals) return std::nullopt;

  std::optional<ProvedCut> proved = certify(request, set, nearest);
  if (!proved) return std::nullopt;
  if (kind == CutKind::subgradient && nearest.status == ipm::Status::optimal) {
    turn_to_subgradient(request, nearest, proved->linear);
  }
  std::optional<Inequality> cut = cleaned(request, proved->linear);
  if (!cut) return std::nullopt;
  if (kind == CutKind::quadratic) {
    const auto weights = std::span(nearest.row_duals).last(request.lifted.size());
    const double scale = length(proved->linear.coefficients) / euclidean_norm(cut->terms);  // undoes that of cleaning
    if (auto cone = with_squares(request, *cut, weights, scale)) return std::move(*cone);
  }
  return Row{std::move(cut->terms), -infinity, cut->rhs};
}

}  // namespace conecut::cuts::lift
