// Whether a column has a bound depends only on the directions in which the feasible set is unbounded. So the solves
// are over the unbounded columns alone, with sides that make the origin an interior point. Their multipliers then
// give bounds under the true sides.

#include <algorithm>

#include "certify/ledger/rays.hpp"
#include "certify/preparation/steps.hpp"
#include "ipm/engine.hpp"

namespace conecut::certify {
namespace {

class Recession {
 public:
  Recession(const Formulation& formulation, const std::function<bool()>& should_stop)
      : ledger_(formulation.ledger), place_(ledger_.num_columns(), -1) {
    settings_.should_stop = should_stop;
    settings_.max_iterations = 60;
    settings_.iteration_limit = 100;
    for (const Constraint& row : formulation.rows) add(row);
    for (const WorkingCone& cone : formulation.cones) {
      if (ledger_.holds(ledger_.cone(cone.id).guard)) add(cone);
    }
  }

  std::vector<Ledger::Enclosure> enclosures() {
    constexpr std::int64_t most_work = 5'000'000'000;
    std::vector<Ledger::Enclosure> groups;
    std::vector<BoundChange> one_sided, free;
    for (const int j : columns_) {
      const Interval range = ledger_.range(j);
      std::vector<BoundChange>& sides = std::isinf(range.lower) && std::isinf(range.upper) ? free : one_sided;
      if (std::isinf(range.lower)) sides.push_back({j, Side::lower, 0.0});
      if (std::isinf(range.upper)) sides.push_back({j, Side::upper, 0.0});
    }
    // Columns with one bound share a solve. A ray of it names those that have no other.
    for (int round = 0; round < 4 && !one_sided.empty() && !enclose(one_sided, groups); ++round)
      std::erase_if(one_sided, [this](BoundChange side) { return is_endless(side); });
    // Each free column needs two solves, and part of them would be of little use.
    for (auto left = std::ssize(free); const BoundChange& side : free) {
      if (left-- * last_work_ > most_work) break;
      if (!is_endless(side)) enclose({side}, groups);
    }
    return groups;
  }

 private:
  std::vector<Entry> unbounded_part(const std::vector<Entry>& terms) {
    std::vector<Entry> part;
    for (const auto& [j, value] : terms) {
      const auto [lower, upper] = ledger_.range(j);
      if (std::isfinite(lower) && std::isfinite(upper)) continue;
      if (place_[j] < 0) {
        place_[j] = problem_.add_column(0.0, std::isinf(lower) ? lower : -1.0, std::isinf(upper) ? upper : 1.0);
        columns_.push_back(j);
      }
      part.push_back({place_[j], value});
    }
    normalize(part);
    return part;
  }

  void add_row(const std::vector<Entry>& terms, bool has_lower, bool has_upper, Reason lower, Reason upper) {
    const std::vector<Entry> part = unbounded_part(terms);
    if (part.empty()) return;
    double room = 0.0;
    for (const Entry& term : part) room = has_lower && has_upper ? 0.0 : std::max(room, std::abs(term.value));
    problem_.add_row(part, has_lower ? -room : -infinity, has_upper ? room : infinity);
    row_reasons_.emplace_back(std::move(lower), std::move(upper));
  }

  void add(const Constraint& row) {
    add_row(row.terms, row.has_side(1.0), row.has_side(-1.0), {.rows = {row.lower_row}}, {.rows = {row.upper_row}});
  }

  void add(const WorkingCone& cone) {
    const ConeFact& fact = ledger_.cone(cone.id);
    const std::vector<double> centre = centre_of(fact);
    std::vector<Affine> entries;
    entries.reserve(centre.size());
    for (std::size_t i = 0; i < centre.size(); ++i)
      entries.push_back({unbounded_part(cone.entries[i].terms), centre[i]});
    if (std::ranges::all_of(entries, &Affine::is_constant)) return;
    if (append_for_ipm(fact, entries, problem_)) return cones_.push_back(&cone);
    for (const Ray& ray : cone.first_rays(ledger_))
      add_row(cone.form_of(ledger_, ray).terms, true, false, {.rays = {{cone.id, ray}}}, {});
  }

  bool is_endless(BoundChange side) const {
    return !endless_.empty() && endless_[2 * place_[side.column] + (side.side == Side::upper ? 1 : 0)];
  }

  bool enclose(const std::vector<BoundChange>& sides, std::vector<Ledger::Enclosure>& groups) {
    std::ranges::fill(problem_.cost, 0.0);
    for (const BoundChange& side : sides) problem_.cost[place_[side.column]] = side.side == Side::upper ? -1.0 : 1.0;
    const ipm::Solution& solution = engine_.solve(problem_, settings_);
    last_work_ = solution.work;
    if (solution.status == ipm::Status::optimal) {
      groups.push_back({sides, reason_of(solution)});
      return true;
    }
    double largest = 0.0;
    for (const double value : solution.x) largest = std::max(largest, std::abs(value));
    endless_.resize(2 * columns_.size());
    for (std::size_t k = 0; k < solution.x.size(); ++k) {
      if (std::abs(solution.x[k]) > 1e-5 * largest) endless_[2 * k + (solution.x[k] > 0.0 ? 1 : 0)] = true;
    }
    return false;
  }

  Reason reason_of(const ipm::Solution& solution) const {
    Reason reason;
    for (int i = 0; i < problem_.num_rows(); ++i) {
      const double dual = solution.row_duals[i];
      if (dual == 0.0 || std::isinf(dual > 0.0 ? problem_.row_lower[i] : problem_.row_upper[i])) continue;
      const Reason& side = dual > 0.0 ? row_reasons_[i].first : row_reasons_[i].second;
      for (const auto& [id, factor] : side.rows) reason.rows.push_back({id, factor * std::abs(dual)});
      for (const auto& [id, ray] : side.rays) {
        std::vector<double> dense(ledger_.cone(id).entries.size());
        for (const auto& [entry, value] : ray) dense[entry] = dual * value;
        reason.rays.push_back({id, rays_of_dual(ledger_.cone(id), dense).front()});
      }
    }
    for (int k = 0; k < problem_.num_cones(); ++k) {
      const auto dual = std::span(solution.cone_duals).subspan(problem_.cones[k].start, problem_.cones[k].size);
      for (Ray& ray : rays_of_dual(ledger_.cone(cones_[k]->id), dual))
        cones_[k]->add_ray(ledger_, std::move(ray), reason);
    }
    return reason;
  }

  const Ledger& ledger_;
  Problem problem_;
  std::vector<int> place_, columns_;  // of the ledger's columns in the problem, and back
  std::vector<std::pair<Reason, Reason>> row_reasons_;
  std::vector<const WorkingCone*> cones_;
  std::vector<bool> endless_;  // by side of the problem's columns
  ipm::Engine engine_;
  ipm::Settings settings_;
  std::int64_t last_work_ = 0;
};

}  // namespace

bool bound_columns(Formulation& formulation, const std::function<bool()>& should_stop) {
  return formulation.ledger.enclose(Recession(formulation, should_stop).enclosures());
}

}  // namespace conecut::certify
