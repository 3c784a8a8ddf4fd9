#include "lp/engine.hpp"

namespace conecut::lp {
namespace {

/// Factors that are this far to their renewal are renewed before a save, rather than after every restore.
constexpr double wear_before_save = 0.5;

}  // namespace

Engine::Engine(const Problem& problem, std::function<bool()> should_stop, LimitCheck set_up)
    : should_stop_(std::move(should_stop)),
      problem_(problem, set_up),
      basis_(problem_, should_stop_, set_up),
      driver_(problem_, basis_, should_stop_) {
  set_up.assign(solutions_[0].values, problem_.num_variables());
  set_up.assign(solutions_[0].duals, problem_.num_variables());
}

Position Engine::position(int variable) const {
  const Vertex& vertex = basis_.vertex();
  if (vertex.is_basic(variable) || vertex.move[variable] != Vertex::none) return vertex.position[variable];
  return vertex.reduced_cost[variable] < 0.0 ? Position::at_upper : Position::at_lower;
}

void Engine::set_bounds(int variable, double lower, double upper) {
  const OldBounds old{variable, problem_.given_lower(variable), problem_.given_upper(variable)};
  if (lower == old.lower && upper == old.upper) return;
  if (saved_.solution >= 0) saved_.changes.push_back(old);
  problem_.set_bounds(variable, lower, upper);
  driver_.backlog().touched.push_back(variable);
}

void Engine::set_cost(int column, double cost) {
  if (cost == problem_.given_cost()[column]) return;
  problem_.set_cost(column, cost);
  driver_.backlog().costs = true;
}

int Engine::add_row(std::span<const Entry> entries, double lower, double upper) {
  const int variable = problem_.num_variables();
  problem_.add_row(entries, lower, upper);
  basis_.add_row();
  if (problem_.bounds_cross(variable)) driver_.backlog().touched.push_back(variable);
  return problem_.num_rows() - 1;
}

void Engine::remove_rows(std::span<const int> rows) {
  if (rows.empty()) return;
  const int n = problem_.num_columns();
  Vertex& vertex = basis_.vertex();
  new_rows_.assign(problem_.num_rows(), 0);
  for (const int row : rows) {
    new_rows_[row] = -1;
    vertex.lower[n + row] = -infinity;
    vertex.upper[n + row] = infinity;
  }
  for (const int row : rows) {
    if (!vertex.is_basic(n + row)) driver_.release_row(row);
  }
  int kept = 0;
  for (int& row : new_rows_) row = row < 0 ? -1 : kept++;

  std::vector<int>& touched = driver_.backlog().touched;
  std::erase_if(touched, [&](int v) { return v >= n && new_rows_[v - n] < 0; });
  for (int& v : touched) v = v < n ? v : n + new_rows_[v - n];
  problem_.remove_rows(rows, new_rows_);
  basis_.remove_rows(rows, new_rows_);
}

void Engine::set_basis(std::span<const Position> columns, std::span<const Position> rows) {
  const int n = problem_.num_columns();
  Vertex& vertex = basis_.vertex();
  Backlog& backlog = driver_.backlog();
  for (int v = 0; v < vertex.size(); ++v) {
    const Position wish = v < n ? (v < std::ssize(columns) ? columns[v] : Position::at_lower)
                                : (v - n < std::ssize(rows) ? rows[v - n] : Position::basic);
    if (wish == vertex.position[v]) continue;
    backlog.factors |= (wish == Position::basic) != vertex.is_basic(v);
    backlog.values = backlog.dual_infeasible = true;
    if (wish == Position::basic) {
      vertex.make_basic(v);
    } else {
      vertex.make_nonbasic(v, wish == Position::at_upper);
    }
  }
  // A weight that is too small is found out when its row is chosen; one that is too large never is.
  if (backlog.factors) std::ranges::fill(vertex.weight, 1.0);
  backlog.cold = backlog.cold && !backlog.factors;
  basis_.add_work(2 * vertex.size());
}

Status Engine::solve(const Limits& limits) {
  const Status status = driver_.solve(limits);
  if (current_ == saved_.solution) current_ = 1 - current_;
  publish(status);
  return status;
}

void Engine::publish(Status status) {
  const int n = problem_.num_columns();
  const int size = problem_.num_variables();
  const double* const unit = problem_.unit().data();
  const double* const value = basis_.vertex().value.data();
  Solution& solution = solutions_[current_];
  solution.values.resize(size);
  solution.duals.resize(size);
  for (int v = 0; v < size; ++v) solution.values[v] = value[v] * unit[v];
  solution.objective = basis_.objective() * problem_.cost_unit() + problem_.cost_offset();
  solution.bound = driver_.bound();

  const Certificate& certificate = driver_.certificate();
  const double cost_unit = status == Status::infeasible ? 1.0 : problem_.cost_unit();
  const double* const reduced = certificate.reduced_costs().data();
  for (int j = 0; j < n; ++j) solution.duals[j] = reduced[j] * cost_unit / unit[j];
  std::fill(solution.duals.begin() + n, solution.duals.end(), 0.0);
  for (const auto& [i, dual] : certificate.duals()) solution.duals[n + i] = dual * cost_unit / unit[n + i];

  solution.ray.clear();
  if (status == Status::unbounded) {
    for (int j = 0; j < n; ++j) solution.ray.push_back(driver_.ray()[j] * unit[j]);
  }
  basis_.add_work(150 + size);
}

bool Engine::tableau_row(int column, std::vector<Entry>& weights) {
  weights.clear();
  if (driver_.backlog().factors) {
    basis_.factorize();
    driver_.backlog().factors = false;
    driver_.backlog().values = driver_.backlog().reduced_costs = true;
  }
  if (!basis_.vertex().is_basic(column)) return false;
  basis_.compute_inverse_row(column);
  const int n = problem_.num_columns();
  const std::span<const double> unit = problem_.unit();
  for (const auto& [i, weight] : basis_.inverse_row()) {
    if (!basis_.vertex().is_basic(n + i)) weights.push_back({i, weight * unit[column] / unit[n + i]});
  }
  std::ranges::sort(weights, {}, &Entry::index);
  basis_.add_work(20 * std::ssize(weights));
  return true;
}

void Engine::save() {
  discard();
  Backlog& backlog = driver_.backlog();
  if (backlog.costs) {
    problem_.scale_costs();
    basis_.restore_costs();
    backlog.costs = false;
    backlog.reduced_costs = true;
  }
  if (!backlog.factors && basis_.inverse().is_worn(wear_before_save) && !basis_.factorize()) {
    backlog.values = backlog.reduced_costs = true;
  }
  saved_.vertex = basis_.vertex();
  saved_.backlog = backlog;
  saved_.solution = current_;
  basis_.inverse().save();
  basis_.add_work(100 + problem_.num_variables());
}

void Engine::restore() {
  if (saved_.solution < 0) return;
  for (; !saved_.changes.empty(); saved_.changes.pop_back()) {
    const auto [variable, lower, upper] = saved_.changes.back();
    problem_.set_bounds(variable, lower, upper);
  }
  problem_.truncate(saved_.vertex.size() - problem_.num_columns());
  basis_.assign(saved_.vertex);
  basis_.inverse().restore();
  driver_.backlog() = saved_.backlog;
  current_ = saved_.solution;
}

void Engine::discard() {
  saved_.solution = -1;
  saved_.changes.clear();
  basis_.inverse().discard();
}

}  // namespace conecut::lp
