#include "certify/search/search.hpp"

#include <algorithm>

#include "certify/search/cuts.hpp"
#include "model/interval.hpp"

namespace conecut::certify {
namespace {

using Assuming = Ledger::Assuming;

constexpr double loose_cone_tolerance = 1e-5, tight_cone_tolerance = 1e-9;
constexpr int greatest_age = 10, deepest_recorded_bound = 6;
/// On integers without bounds the search may never end.
constexpr std::int64_t most_wide_branchings = 20'000;

}  // namespace

Search::Search(Formulation& formulation, Settings settings)
    : formulation_(formulation),
      ledger_(formulation.ledger),
      settings_(std::move(settings)),
      propagator_(ledger_, 0.3),
      relaxation_(formulation, settings_.should_stop),
      brancher_(ledger_, relaxation_) {
  constexpr std::size_t longest_continuous_row = 4;
  for (const Constraint& row : formulation.rows) {
    const bool has_integer =
        std::ranges::any_of(row.terms, [this](Entry term) { return ledger_.is_integer(term.index); });
    if (has_integer || row.terms.size() <= longest_continuous_row) propagator_.add(row);
  }
  propagator_.add_guarded_rows(formulation);
}

bool Search::must_stop() {
  was_stopped_ = was_stopped_ || nodes_ > settings_.node_limit || settings_.should_stop();
  return was_stopped_ || target_ == -infinity || wide_branchings_ > most_wide_branchings;
}

/// A little above what is to be shown, since the proof loses what rounding may have gained.
double Search::cutoff() const {
  const double goal = std::min(target_, ledger_.range(ledger_.objective()).upper);
  return goal + std::min(1e-9 * (1.0 + std::abs(goal)), 0.1 * settings_.slack);
}

void Search::run(std::optional<double> milestone) {
  if (!formulation_.cones.empty()) {
    if (!solve_cones()) return;
    // Without integers, the LP only polishes what the conic solve has found.
    constexpr double least_polishing_work = 5e6;
    const auto work = static_cast<double>(relaxation_.conic_work());
    if (!conic_x_.empty() && relaxation_.takes_all_cones())
      ipm_work_ = relaxation_.integers().empty() ? std::max(work, least_polishing_work) : work;
  }
  add_first_tangents(formulation_, relaxation_);
  strengthen_root();
  const auto [least, most] = ledger_.range(ledger_.objective());
  for (const double share : {-0.7, -0.4, -0.2, -0.1, 0.0, 0.25, 0.5}) {
    if (!milestone || ledger_.is_closed() || must_stop()) break;
    const double middle = std::max(*milestone, least),
                 stage = middle + share * (share < 0.0 ? middle - least : most - middle);
    if (!(least < stage && stage < most)) continue;
    ledger_.assume(BoundChange::at_most(ledger_.objective(), stage));
    explore();
    ledger_.end();
    relaxation_.drop_local_rows();
  }
  explore();
}

void Search::strengthen_root() {
  constexpr int most_rounds = 20;
  constexpr double least_progress = 0.01;
  if (!solve_with_tangents(100, loose_cone_tolerance)) return;
  for (int round = 0, stalls = 0; round < most_rounds && stalls < 2 && !must_stop() && !lp_is_dearer(20.0); ++round) {
    const double before = relaxation_.objective(), room = cutoff() - before;
    const int rounded = separate_by_rounding(ledger_, relaxation_);
    if (rounded + separate_cliques(ledger_, relaxation_) == 0) break;
    if (!solve_with_tangents(10, loose_cone_tolerance)) return;
    stalls = relaxation_.objective() - before > least_progress * (room < infinity ? room : 0.0) ? 0 : stalls + 1;
    if (fix_by_reduced_costs()) propagator_.run();
    relaxation_.age_rows();
    relaxation_.purge(2);
    if (ledger_.is_closed() || !solve()) return;
  }
  record_bound(relaxation_.reason(lp::Status::optimal), Assuming::nothing);
  relaxation_.age_rows();
  relaxation_.purge(0);
}

void Search::explore() {
  std::vector<Child> path;
  for (std::optional<Child> origin;;) {
    if (const std::optional<Child> child = process(origin)) {
      ledger_.assume(child->bound);
      origin = path.emplace_back(*child);
      continue;
    }
    if (path.empty()) return;
    ledger_.end();
    relaxation_.drop_local_rows();
    origin = path.back().sibling();
    path.pop_back();
  }
}

std::optional<Child> Search::process(const std::optional<Child>& origin) {
  last_reason_.reset();
  conic_x_.clear();
  relaxation_.purge(greatest_age);
  for (std::optional<Child> lesson = origin; !ledger_.is_closed(); lesson.reset()) {
    ++nodes_;
    if (must_stop()) {
      ledger_.leave();
      break;
    }
    propagator_.run();
    if (ledger_.is_closed()) break;
    uses_ipm_ = uses_ipm_ || lp_is_dearer(20.0 + 4.0 * static_cast<double>(nodes_));
    const std::optional<Child> child = uses_ipm_ ? process_by_ipm(lesson) : process_by_lp(lesson);
    if (!child) continue;
    const auto [lower, upper] = ledger_.range(child->bound.column);
    wide_branchings_ += upper - lower > 1e6 ? 1 : 0;
    return child;
  }
  return std::nullopt;
}

bool Search::lp_is_dearer(double solves) const {
  return static_cast<double>(relaxation_.work() - relaxation_.conic_work()) > solves * ipm_work_;
}

/// Rounds that close little of what is left to the cutoff become rare. Returns what solve() does.
bool Search::cut_in_tree() {
  constexpr double fair_share = 0.1;
  while (nodes_ >= next_cuts_) {
    const double before = relaxation_.objective(), room = cutoff() - before;
    const bool is_solved =
        separate_by_rounding(ledger_, relaxation_) == 0 || solve_with_tangents(1, loose_cone_tolerance);
    const double share = is_solved ? (relaxation_.objective() - before) / room : 1.0;
    mean_share_of_cuts_ += 0.05 * (share - mean_share_of_cuts_);
    if (!is_solved) return false;
    if (share < 2.0 * fair_share) next_cuts_ = nodes_ + (mean_share_of_cuts_ >= fair_share ? 1 : 50);
  }
  return true;
}

std::optional<Child> Search::process_by_lp(const std::optional<Child>& origin) {
  constexpr int most_rounds = 5;
  const double goal = cutoff();
  const bool is_solved = solve_with_tangents(most_rounds, loose_cone_tolerance) && cut_in_tree();
  if (origin) brancher_.learn(*origin, is_solved ? relaxation_.objective() : goal);
  if (ledger_.is_closed() || must_stop()) return std::nullopt;
  if (is_solved) relaxation_.age_rows();
  if (!is_solved || fractional(relaxation_.x()).empty()) return settle_integral();

  if (ledger_.depth() <= deepest_recorded_bound)
    record_bound(relaxation_.reason(lp::Status::optimal), Assuming::nothing);
  if (!ledger_.is_closed() && fix_by_reduced_costs()) propagator_.run();
  if (ledger_.is_closed() || has_left_its_bounds(relaxation_.x())) return std::nullopt;
  const std::vector<int> candidates = fractional(relaxation_.x());
  if (candidates.empty()) return std::nullopt;
  const std::optional<Child> child = brancher_.choose(candidates, goal);
  if (!child)
    wide_branchings_ +=
        std::ranges::any_of(candidates, [this](int j) { return greatest_magnitude(ledger_.range(j)) > 1e6; });
  return child;
}

std::optional<Child> Search::process_by_ipm(const std::optional<Child>& origin) {
  const double goal = cutoff();
  const auto conic = relaxation_.solve_cones(goal + 0.1 * settings_.slack, false, 1e-7);
  const bool is_open = conic && !close_by(conic->reason, Assuming::nothing), is_solved = is_open && !conic->x.empty();
  if (origin && conic) brancher_.learn(*origin, is_solved ? conic->objective : goal);
  if (ledger_.is_closed() || must_stop()) return std::nullopt;
  if (is_solved) {
    const auto is_wanted = [this](BoundChange bound) {
      return ledger_.is_integer(bound.column) ||
             (bound.column == ledger_.objective() && ledger_.depth() <= deepest_recorded_bound);
    };
    if (ledger_.tighten(conic->reason, is_wanted)) propagator_.run();
    if (ledger_.is_closed() || has_left_its_bounds(conic->x)) return std::nullopt;
    if (const std::vector<int> candidates = fractional(conic->x, 1e-4); !candidates.empty())
      return brancher_.guess(candidates, conic->x, conic->objective, goal);
  }
  return solve_cones() ? settle_integral() : std::nullopt;
}

bool Search::has_left_its_bounds(std::span<const double> x) const {
  return std::ranges::any_of(relaxation_.integers(), [&](int j) {
    return x[j] < ledger_.range(j).lower - 1e-4 || x[j] > ledger_.range(j).upper + 1e-4;
  });
}

bool Search::close_by(const Reason& reason, Assuming assuming) {
  if (ledger_.close(reason, assuming)) return true;
  if (target_ == infinity) return false;
  record_bound(reason, assuming);
  if (!ledger_.is_closed() && ledger_.range(ledger_.objective()).lower >= target_) ledger_.leave();
  return ledger_.is_closed();
}

void Search::record_bound(const Reason& reason, Assuming assuming) {
  const auto is_wanted = [this](BoundChange bound) { return bound.column == ledger_.objective(); };
  ledger_.tighten(reason, is_wanted, assuming);
}

bool Search::solve() {
  lp::Status status = relaxation_.solve(cutoff());
  if (status == lp::Status::optimal && relaxation_.objective() < cutoff()) return true;
  if (status == lp::Status::interrupted) return false;
  if (close_by(relaxation_.reason(status), Assuming::nothing)) return false;
  if (status == lp::Status::cutoff) {  // an optimal basis has more to spare
    status = relaxation_.solve(infinity);
    if (close_by(relaxation_.reason(status), Assuming::nothing)) return false;
  }
  // A leaf that wants an assumption is worth an interior-point solve, but not a subtree.
  const Reason reason = relaxation_.reason(status);
  if (ledger_.lacks_bounds(reason)) {
    if (const auto conic = relaxation_.solve_cones(infinity, false);
        conic && close_by(conic->reason, Assuming::nothing))
      return false;
    if (close_by(reason, Assuming::if_needed)) return false;
  }
  return status == lp::Status::optimal;
}

/// Goes on while a round closes a fair share of what is left to the cutoff.
bool Search::solve_with_tangents(int most_rounds, double tolerance) {
  const double least_progress = most_rounds > 5 ? 0.002 : 0.1;
  if (!solve()) return false;
  for (int round = 0, stalls = 0; round < most_rounds && stalls < (most_rounds > 5 ? 5 : 1); ++round) {
    const double before = relaxation_.objective(), room = cutoff() - before;
    if (nodes_ == 0 && lp_is_dearer(20.0)) break;
    if (separate_cones(formulation_, relaxation_, tolerance) == 0) break;
    if (!solve()) return false;
    stalls = relaxation_.objective() - before >= least_progress * room ? 0 : stalls + 1;
    if (round % 5 == 4) {
      relaxation_.age_rows();
      relaxation_.purge(1);
      if (!solve()) return false;
    }
  }
  return true;
}

/// Returns whether the case is still open.
bool Search::solve_cones() {
  const double goal = cutoff();
  auto conic = relaxation_.solve_cones(goal + 0.5 * settings_.slack, true);
  conic_x_.clear();
  if (!conic) return true;
  if (close_by(conic->reason, Assuming::nothing)) return false;
  conic_x_ = std::move(conic->x);
  record_bound(conic->reason, Assuming::nothing);
  if ((conic_x_.empty() || conic->objective >= goal) && !ledger_.is_closed()) {  // the residuals cost too much
    conic = relaxation_.solve_cones(infinity, true, 1e-11);
    if (!conic || close_by(conic->reason, Assuming::nothing)) return !conic;
    conic_x_ = std::move(conic->x);
  }
  last_reason_ = std::move(conic->reason);
  return !ledger_.is_closed();
}

bool Search::fix_by_reduced_costs() {
  const double room = ledger_.range(ledger_.objective()).upper - relaxation_.objective();
  const auto is_fixable = [&](int j) {
    return std::abs(relaxation_.reduced_cost(j)) * (ledger_.range(j).upper - ledger_.range(j).lower) > room;
  };
  if (std::ranges::none_of(relaxation_.integers(), is_fixable)) return false;
  const auto is_wanted = [this](BoundChange bound) { return ledger_.is_integer(bound.column) || ledger_.is_at_root(); };
  return ledger_.tighten(relaxation_.reason(lp::Status::optimal), is_wanted);
}

std::vector<int> Search::fractional(std::span<const double> x, double tolerance) const {
  std::vector<int> columns;
  for (const int j : relaxation_.integers()) {
    const auto [lower, upper] = ledger_.range(j);
    if (std::abs(x[j] - std::round(x[j])) > tolerance && lower < x[j] && x[j] < upper) columns.push_back(j);
  }
  return columns;
}

Child Search::split_at(int column, double value) const {
  const auto [lower, upper] = ledger_.range(column);
  return {BoundChange::at_most(column, std::clamp(std::floor(value + whole_tolerance), lower, upper - 1.0))};
}

/// The middle one of the open guards whose facts the point would break, which halves an ordered set.
std::optional<Child> Search::branch_on_guard() const {
  const std::span<const double> x = relaxation_.x();
  const auto is_open = [&](Guard guard) {
    return guard.exists() && ledger_.is_binary(guard.column) && std::abs(x[guard.column] - guard.value) < 0.5;
  };
  std::vector<int> guards;
  for (const int id : formulation_.guarded_rows) {
    const RowFact& row = ledger_.row(id);
    const double value = dot(row.terms, x);
    if (is_open(row.guard) && (value < row.lower - 1e-9 || value > row.upper + 1e-9))
      guards.push_back(row.guard.column);
  }
  for (const WorkingCone& cone : formulation_.cones) {
    if (const Guard guard = ledger_.cone(cone.id).guard; is_open(guard)) guards.push_back(guard.column);
  }
  return guards.empty() ? std::nullopt : std::optional(split_at(guards[guards.size() / 2], 0.0));
}

/// For a relaxation with whole integers, or none that can be trusted. Nothing means that the node is to be solved
/// again, unless it is closed.
std::optional<Child> Search::settle_integral() {
  const auto is_open = [this] { return !ledger_.is_closed(); };
  bool is_solved = solve();
  if (const auto child = is_open() ? branch_on_guard() : std::nullopt) return child;
  for (int attempt = 0; attempt < 3 && is_open() && !formulation_.cones.empty(); ++attempt) {
    if (attempt == 1 && !solve_cones()) break;
    is_solved = solve_with_tangents(attempt == 0 ? 10 : attempt == 1 ? 6 : 200, tight_cone_tolerance);
    if (!is_solved || !is_open()) continue;
    if (const std::vector<int> columns = fractional(relaxation_.x()); !columns.empty())
      return attempt == 0 ? brancher_.choose(columns, cutoff()) : split_at(columns[0], relaxation_.x()[columns[0]]);
    if (attempt == 1 && !conic_x_.empty()) {
      if (const std::vector<int> columns = fractional(conic_x_); !columns.empty())
        return split_at(columns[0], conic_x_[columns[0]]);
    }
  }
  if (!is_open() || must_stop()) return std::nullopt;
  if (const auto child = branch_on_guard()) return child;

  if (is_solved) last_reason_ = relaxation_.reason(lp::Status::optimal);
  const bool meets_cones = is_solved && separate_cones(formulation_, relaxation_, loose_cone_tolerance) == 0;
  // Large coefficients can make much of what little an integer is off.
  int column = Ledger::none;
  double most_off = meets_cones ? 0.0 : -1.0;
  for (const int j : relaxation_.integers()) {
    const double off = std::abs(relaxation_.x()[j] - std::round(relaxation_.x()[j]));
    const double width = ledger_.range(j).upper - ledger_.range(j).lower;
    if (width > 0.0 && width < 1e9 && off > most_off) most_off = off, column = j;
  }
  if (column != Ledger::none) return split_at(column, relaxation_.x()[column] - whole_tolerance);
  settings_.on_point(conic_x_.empty() ? relaxation_.x() : conic_x_);
  give_up();
  return std::nullopt;
}

void Search::give_up() {
  if (last_reason_ && close_by(*last_reason_, Assuming::if_needed)) return;
  if (last_reason_) record_bound(*last_reason_, Assuming::if_needed);
  if (ledger_.is_closed()) return;
  ledger_.leave();
  target_ = std::min(target_, ledger_.least_left() - settings_.slack);
}

}  // namespace conecut::certify
