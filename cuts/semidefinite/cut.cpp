#include "cuts/semidefinite/cut.hpp"

#include "cones/norm_view.hpp"
#include "cuts/semidefinite/certificate.hpp"

namespace conecut::cuts {
namespace semidefinite {
namespace {

constexpr int most_binaries = 30;
// Rows times columns squared of the lifted problem. At this size an iteration takes about 4e7 units of work.
constexpr double largest_gram = 1e9;
// The paper bounds the cut's linear part alone. Bounding the trace of its curvature too gives the distance problem an
// interior, and keeps the cut well scaled.
constexpr double largest_mean_curvature = 10.0;
constexpr double least_violation = 1e-5;
constexpr double distance_tolerance = 1e-7;
constexpr int most_distance_iterations = 50;

std::vector<int> unfixed_binaries(const Problem& problem, std::span<const int> lifted) {
  std::vector<int> binaries;
  for (const int j : lifted) {
    if (problem.lower[j] == 0.0 && problem.upper[j] == 1.0) binaries.push_back(j);
  }
  std::ranges::sort(binaries);
  binaries.erase(std::unique(binaries.begin(), binaries.end()), binaries.end());
  return binaries;
}

std::vector<int> live_columns(const Problem& problem, std::span<const int> binaries) {
  std::vector<bool> is_used(problem.num_columns());
  for (const int j : binaries) is_used[j] = true;
  for (const SparseRows* rows : {&problem.rows, &problem.cone_rows}) {
    for (int i = 0; i < rows->size(); ++i) {
      for (const Entry& term : (*rows)[i]) is_used[term.index] = true;
    }
  }
  std::vector<int> columns;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (is_used[j] && problem.lower[j] != problem.upper[j]) columns.push_back(j);
  }
  return columns;
}

bool is_too_large(const Problem& problem, double columns, double binaries) {
  const double lifted_rows = 2.0 * binaries * (problem.num_rows() + problem.cone_rows.size() + 2.0 * columns);
  const double lifted_columns = (binaries + 1.0) * columns;
  return binaries > most_binaries || lifted_rows * lifted_columns * lifted_columns > largest_gram;
}

// The dual of (2.18): the point of the lifted set nearest to x, among those whose products of binaries V have
// V - x x' semidefinite. The multiplier of that condition is the cut's curvature.
ipm::SemidefiniteSolution solve_distance_problem(const LiftedSet& set, std::span<const double> x,
                                                 const std::function<bool()>& should_stop) {
  Problem problem = set.constraints();
  problem.add_cone_row(std::array{Entry{problem.add_column(1.0, -infinity, infinity), 1.0}}, 0.0);
  for (int k = 0; k < std::ssize(set.monomials()); ++k) {
    const auto [column, binary] = set.monomials()[k];
    if (binary == LiftedSet::none) problem.add_cone_row(std::array{Entry{k, 1.0}}, -x[column]);
  }
  problem.finish_cone(plain_norm.kind());

  ipm::MatrixInequality above_point;
  above_point.order = static_cast<int>(set.binaries().size());
  const int shortfall = problem.add_column(largest_mean_curvature * above_point.order, 0.0, infinity);
  for (int i = 0; i < above_point.order; ++i) {
    for (int j = 0; j <= i; ++j) {
      std::vector<Entry> terms{{set.product(i, j), 1.0}};
      if (i == j) terms.push_back({shortfall, 1.0});
      above_point.add_entry(terms, -x[set.binaries()[i]] * x[set.binaries()[j]]);
    }
  }

  ipm::Settings settings;
  settings.tolerance = distance_tolerance;
  settings.max_iterations = most_distance_iterations;
  settings.should_stop = should_stop;
  return ipm::solve_semidefinite(problem, std::array{set.moments(), above_point}, settings);
}

// A value that is not finite leaves the violation so too.
bool cuts_off(const ConeBlock& cut, std::span<const double> x) {
  double violation = -dot(cut.rows[0], x) - cut.offset[0];
  for (int i = 2; i < cut.rows.size(); ++i) violation += dot(cut.rows[i], x) * dot(cut.rows[i], x);
  return std::isfinite(violation) && violation > least_violation;
}

}  // namespace
}  // namespace semidefinite

std::optional<ConeBlock> semidefinite_cut(const Problem& relaxation, std::span<const int> lifted,
                                          std::span<const double> x, const std::function<bool()>& should_stop,
                                          std::int64_t& work) {
  const std::int64_t size = relaxation.rows.nonzeros() + relaxation.cone_rows.nonzeros() + relaxation.num_columns();
  work += 2 * size;
  const std::vector<int> binaries = semidefinite::unfixed_binaries(relaxation, lifted);
  const std::vector<int> columns = semidefinite::live_columns(relaxation, binaries);
  if (binaries.empty() || semidefinite::is_too_large(relaxation, static_cast<double>(columns.size()),
                                                     static_cast<double>(binaries.size()))) {
    return std::nullopt;
  }
  work += 50 * size;
  const semidefinite::Enclosure box = semidefinite::enclose(relaxation);
  const auto is_free = [&](int j) { return box.lower[j] == -infinity && box.upper[j] == infinity; };
  if (std::ranges::any_of(columns, is_free)) return std::nullopt;

  const semidefinite::LiftedSet set(relaxation, columns, binaries);
  const ipm::SemidefiniteSolution nearest = semidefinite::solve_distance_problem(set, x, should_stop);
  work += 300 * size * std::ssize(binaries) + nearest.work;
  if (nearest.status == ipm::Status::interrupted) return std::nullopt;
  ConeBlock cut = semidefinite::proven_cut(set, nearest, box, x);
  if (!semidefinite::cuts_off(cut, x)) return std::nullopt;
  return cut;
}

}  // namespace conecut::cuts
