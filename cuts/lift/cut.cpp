#include "cuts/lift/cut.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "cones/norm_view.hpp"
#include "cuts/cleaning.hpp"
#include "cuts/lift/certificate.hpp"
#include "cuts/semidefinite/cut.hpp"
#include "ipm/engine.hpp"

namespace conecut::cuts::lift {
namespace {

constexpr double least_depth = 1e-4;        // a shallower cut is of the size of the errors in x
constexpr double least_curvature = 1e-4;    // of a square, beside coefficients of norm 1
constexpr double largest_turn_loss = 1e-3;  // of the depth, for turning one coefficient to the subgradient's
constexpr int iteration_limit = 60;         // the duals of an unfinished solve still give a valid cut
constexpr std::int64_t work_per_lifted_nonzero = 50;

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

double norm_of(std::span<const Entry> terms) {
  double squares = 0.0;
  for (const Entry& term : terms) squares += term.value * term.value;
  return std::sqrt(squares);
}

/// The cut with weight * (z - z^2) added to its slack for each lifted z, which changes nothing at a 0-1 point.
std::optional<ConeBlock> with_squares(const Request& request, const Inequality& cut, std::span<const double> weights,
                                      double scale) {
  std::vector<Entry> slack;
  for (const auto& [column, value] : cut.terms) slack.push_back({column, -scale * value});
  double violation = -dot(slack, request.x) - scale * cut.rhs;
  std::vector<Entry> roots;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (!(weights[k] >= least_curvature)) continue;
    const int column = request.lifted[k];
    slack.push_back({column, weights[k]});
    roots.push_back({column, std::sqrt(weights[k])});
    violation -= weights[k] * request.x[column] * (1.0 - request.x[column]);
  }
  if (roots.empty() || violation < least_depth) return std::nullopt;
  normalize(slack);
  ConeBlock cone{.kind = rotated_norm.kind(), .rows = {}, .offset = {scale * cut.rhs, 0.5}};
  cone.rows.append(slack);
  cone.rows.finish_row();
  for (const Entry& root : roots) cone.rows.append({&root, 1});
  cone.offset.resize(cone.rows.size());
  return cone;
}

}  // namespace

std::optional<LiftedCut> find_cut(CutKind kind, const Request& request, const std::function<bool()>& should_stop,
                                  std::int64_t& work) {
  if (kind == CutKind::semidefinite) {
    return semidefinite_cut(request.relaxation, request.lifted, request.x, should_stop, work);
  }
  LiftedSet set(request);
  if (kind == CutKind::quadratic) add_square_rows(request, set.distance);

  ipm::Settings settings;
  settings.iteration_limit = iteration_limit;
  settings.should_stop = should_stop;
  ipm::Engine engine;
  const ipm::Solution& nearest = engine.solve(set.distance, settings);
  work += nearest.work + work_per_lifted_nonzero * (set.distance.rows.nonzeros() + set.distance.cone_rows.nonzeros());
  const bool has_duals = std::ssize(nearest.row_duals) == set.distance.num_rows() &&
                         std::ssize(nearest.cone_duals) == set.distance.cone_rows.size();
  if (!has_duals) return std::nullopt;

  std::optional<DenseAffine> function = certify(request, set, nearest);
  if (!function) return std::nullopt;
  if (kind == CutKind::subgradient && nearest.status == ipm::Status::optimal) {
    turn_to_subgradient(request, nearest, *function);
  }
  std::optional<Inequality> cut = cleaned(request, *function);
  if (!cut) return std::nullopt;
  if (kind == CutKind::quadratic) {
    const auto weights = std::span(nearest.row_duals).last(request.lifted.size());
    const double scale = length(function->coefficients) / norm_of(cut->terms);  // undoes that of cleaning
    if (auto cone = with_squares(request, *cut, weights, scale)) return std::move(*cone);
  }
  return Row{std::move(cut->terms), -infinity, cut->rhs};
}

}  // namespace conecut::cuts::lift
