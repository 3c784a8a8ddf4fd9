#include "certify/search/relaxation.hpp"

#include <algorithm>

#include "certify/ledger/rays.hpp"

namespace conecut::certify {
namespace {

/// Beyond this, a derived bound costs an engine more accuracy than it gives.
Interval for_engines(Interval range, double largest) {
  return {range.lower < -largest ? -infinity : range.lower, range.upper > largest ? infinity : range.upper};
}

}  // namespace

Relaxation::Relaxation(const Formulation& formulation, std::function<bool()> should_stop)
    : formulation_(formulation),
      ledger_(formulation.ledger),
      should_stop_(std::move(should_stop)),
      is_in_force_(formulation.guarded_rows.size()),
      x_(ledger_.num_columns()) {
  choose_objective_row();
  place_columns();
  Problem problem = frame_;
  for (const Constraint& row : formulation.rows) {
    if (&row == objective_row_) continue;
    problem.add_row(placed(row.terms), row.lower, row.upper);
    rows_.push_back({row});
  }
  lp_.emplace(problem, should_stop_);
}

void Relaxation::choose_objective_row() {
  const auto coefficient = [this](const std::vector<Entry>& terms) {
    const auto found = std::ranges::find(terms, ledger_.objective(), &Entry::index);
    return found == terms.end() ? 0.0 : found->value;
  };
  int uses = 0;
  for (const WorkingCone& cone : formulation_.cones) {
    for (const Affine& entry : cone.entries) uses += coefficient(entry.terms) != 0.0 ? 2 : 0;
  }
  for (const Constraint& row : formulation_.rows) {
    const double value = coefficient(row.terms);
    if (value == 0.0) continue;
    uses += row.has_side(value) ? 1 : 2;
    objective_row_ = &row;
    objective_multiplier_ = 1.0 / value;
  }
  if (uses != 1) objective_row_ = nullptr;
}

void Relaxation::place_columns() {
  std::vector<char> is_used(ledger_.num_columns());
  const auto use = [&is_used](const std::vector<Entry>& terms) {
    for (const Entry& term : terms) is_used[term.index] = true;
  };
  for (const Constraint& row : formulation_.rows) use(row.terms);
  for (const WorkingCone& cone : formulation_.cones) {
    for (const Affine& entry : cone.entries) use(entry.terms);
    if (const Guard guard = ledger_.cone(cone.id).guard; guard.exists()) is_used[guard.column] = true;
  }
  for (const int id : formulation_.guarded_rows) {
    use(ledger_.row(id).terms);
    is_used[ledger_.row(id).guard.column] = true;
  }
  is_used[ledger_.objective()] = objective_row_ == nullptr;
  place_.assign(ledger_.num_columns(), -1);
  for (int j = 0; j < ledger_.num_columns(); ++j) {
    const Interval range = ledger_.range(j);
    x_[j] = std::clamp(0.0, range.lower, range.upper);
    if (!is_used[j]) continue;
    place_[j] = frame_.add_column(j == ledger_.objective() ? 1.0 : 0.0, range.lower, range.upper);
    columns_.push_back(j);
    if (ledger_.is_integer(j)) integers_.push_back(j);
  }
  if (objective_row_ == nullptr) return;
  for (const auto& [k, value] : placed(objective_row_->terms)) frame_.cost[k] = -objective_multiplier_ * value;
  frame_.cost_offset =
      objective_multiplier_ * (objective_multiplier_ > 0.0 ? objective_row_->lower : objective_row_->upper);
}

/// A column outside the LP can be in a cut only by rounding.
std::vector<Entry> Relaxation::placed(const std::vector<Entry>& terms) const {
  std::vector<Entry> result;
  for (const auto& [j, value] : terms) {
    if (place_[j] >= 0) result.push_back({place_[j], value});
  }
  normalize(result);
  return result;
}

void Relaxation::read(std::span<const double> placed_values, std::vector<double>& x) const {
  for (std::size_t k = 0; k < placed_values.size(); ++k) x[columns_[k]] = placed_values[k];
  // McCormick's rows hold such a binary only loosely, so its product says more of where to branch, if it says anything.
  std::vector<Entry> shares;
  for (const auto& [column, binary, factor] : formulation_.switched_heads) {
    const double head = factor.at(x);
    if (head <= 1e-9 || ledger_.is_fixed(binary)) continue;
    shares.push_back({binary, std::clamp(x[column] / head, 0.0, 1.0)});
  }
  const auto is_fraction = [](Entry share) { return std::abs(share.value - 0.5) < 0.499; };
  if (std::ranges::none_of(shares, is_fraction)) return;
  std::stable_partition(shares.begin(), shares.end(),
                        std::not_fn(is_fraction));  // of a binary's several products, a fraction wins
  for (const auto& [binary, share] : shares) x[binary] = share;
}

lp::Status Relaxation::solve(double cutoff) {
  add_guarded_rows();
  // In the tree, the bounds of continuous columns follow from the rows, and moving them would only disturb the basis.
  for (const int j : ledger_.is_at_root() ? columns_ : integers_) {
    const auto [lower, upper] = ledger_.range(j);
    const int k = place_[j];
    if (lower != lp_->lower()[k] || upper != lp_->upper()[k]) lp_->set_bounds(k, lower, upper);
  }
  const lp::Status status = lp_->solve({.cutoff = cutoff});
  read(lp_->x(), x_);
  return status;
}

lp::Status Relaxation::try_bound(BoundChange bound, lp::Limits limits) {
  const int k = place_[bound.column];
  const bool is_upper = bound.side == Side::upper;
  lp_->set_bounds(k, is_upper ? lp_->lower()[k] : bound.value, is_upper ? bound.value : lp_->upper()[k]);
  return lp_->solve(limits);
}

void Relaxation::add_objective(Reason& reason) const {
  if (objective_row_ != nullptr) reason.rows.push_back(objective_row_->term(objective_multiplier_));
}

Reason Relaxation::reason(lp::Status status) const {
  Reason reason;
  const std::span<const double> duals = lp_->row_duals();
  for (std::size_t i = 0; i < duals.size(); ++i) {
    if (duals[i] != 0.0 && rows_[i].has_side(duals[i])) reason.rows.push_back(rows_[i].term(duals[i]));
  }
  if (status != lp::Status::infeasible) add_objective(reason);
  return reason;
}

std::optional<Relaxation::ConicSolution> Relaxation::solve_cones(double cutoff, bool adds_cuts, double tolerance) {
  add_guarded_rows();
  Problem problem = frame_;
  std::vector<double> lower, upper;
  for (int k = 0; const int j : columns_) {
    const Interval range = ledger_.is_integer(j) ? ledger_.range(j) : for_engines(formulation_.needed_range(j), 1e9);
    problem.lower[k] = range.lower;
    problem.upper[k++] = range.upper;
    lower.push_back(ledger_.range(j).lower);
    upper.push_back(j == ledger_.objective() ? infinity : ledger_.range(j).upper);
  }
  std::vector<const WorkingCone*> cones;
  takes_all_cones_ = true;
  for (const WorkingCone& cone : formulation_.cones) {
    if (!ledger_.holds(ledger_.cone(cone.id).guard)) continue;
    std::vector<Affine> entries = cone.entries;
    for (Affine& entry : entries) entry.terms = placed(entry.terms);
    append_for_ipm(ledger_.cone(cone.id), entries, problem) ? cones.push_back(&cone) : void(takes_all_cones_ = false);
  }
  std::vector<const Row*> rows;
  for (const Row& row : rows_) {
    if (takes_all_cones_ && row.origin == Row::Origin::tangent) continue;
    problem.add_row(placed(row.terms), row.lower, row.upper);
    rows.push_back(&row);
  }
  ipm::Settings settings;
  settings.tolerance = tolerance;
  settings.cutoff = cutoff;
  settings.implied = {lower, upper};
  settings.should_stop = should_stop_;
  const ipm::Solution& solution = engine_.solve(problem, settings);
  conic_work_ += solution.work;
  if (solution.status == ipm::Status::unbounded || std::ssize(solution.row_duals) != problem.num_rows() ||
      solution.cone_duals.size() != problem.cone_offset.size())
    return std::nullopt;

  ConicSolution result;
  result.objective = solution.objective;
  if (solution.status == ipm::Status::optimal) read(solution.x, result.x = x_);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double dual = solution.row_duals[i];
    if (dual != 0.0 && rows[i]->has_side(dual)) result.reason.rows.push_back(rows[i]->term(dual));
  }
  if (solution.status != ipm::Status::infeasible) add_objective(result.reason);
  for (int k = 0; k < problem.num_cones(); ++k) {
    const auto dual = std::span(solution.cone_duals).subspan(problem.cones[k].start, problem.cones[k].size);
    for (Ray& ray : rays_of_dual(ledger_.cone(cones[k]->id), dual)) {
      if (ray.empty()) continue;
      if (adds_cuts) add_tangent(*cones[k], ray);
      cones[k]->add_ray(ledger_, std::move(ray), result.reason);
    }
  }
  return result;
}

void Relaxation::add(Row row) {
  lp_->add_row(placed(row.terms), row.lower, row.upper);
  rows_.push_back(std::move(row));
}

void Relaxation::add_cut(int id, Row::Origin origin) {
  if (id != Ledger::none) add({Constraint::of_row(ledger_, id), origin, ledger_.level_of_row(id)});
}

// The LP's tolerance is absolute, so the row is scaled until its terms at the point are well above that.
bool Relaxation::add_tangent(const WorkingCone& cone, Ray ray) {
  double largest_term = 0.0, largest_value = 0.0;
  for_each_weight(ledger_.cone(cone.id), ray, [&](int i, const Precise& weight) {
    largest_term = std::max(largest_term, std::abs(weight.value() * cone.entries[i].constant));
    for (const auto& [j, value] : cone.entries[i].terms) {
      largest_value = std::max(largest_value, std::abs(weight.value() * value));
      largest_term = std::max(largest_term, std::abs(weight.value() * value * x_[j]));
    }
  });
  const double size = std::clamp(largest_term, 1e-3 * largest_value, largest_value);
  if (largest_value > 0.0) ray = scaled(ledger_.cone(cone.id), std::move(ray), -std::ilogb(size) / 2);
  Reason reason;
  cone.add_ray(ledger_, std::move(ray), reason);
  const int id = ledger_.derive_on_demand(std::move(reason), Ledger::Assuming::if_needed);
  add_cut(id, Row::Origin::tangent);
  return id != Ledger::none;
}

void Relaxation::add_guarded_rows() {
  for (std::size_t k = 0; k < is_in_force_.size(); ++k) {
    const int id = formulation_.guarded_rows[k];
    if (is_in_force_[k] || !ledger_.holds(ledger_.row(id).guard)) continue;
    add({Constraint::of_row(ledger_, id), Row::Origin::formulation, ledger_.depth()});
    is_in_force_[k] = true;
  }
}

void Relaxation::remove_if(const std::function<bool(int)>& goes) {
  std::vector<int> gone;
  for (int i = 0; i < std::ssize(rows_); ++i) {
    if (goes(i)) gone.push_back(i);
  }
  if (gone.empty()) return;
  lp_->remove_rows(gone);
  std::size_t kept = gone.front();
  for (std::size_t i = kept, next = 0; i < rows_.size(); ++i) {
    const int id = rows_[i].lower_row.index;
    if (next == gone.size() || gone[next] != static_cast<int>(i)) {
      rows_[kept++] = std::move(rows_[i]);
      continue;
    }
    ++next;
    if (rows_[i].origin != Row::Origin::formulation) {
      ledger_.forget_row(id);
    } else {
      is_in_force_[std::ranges::lower_bound(formulation_.guarded_rows, id) - formulation_.guarded_rows.begin()] = false;
    }
  }
  rows_.resize(kept);
}

void Relaxation::age_rows() {
  for (int i = 0; i < std::ssize(rows_); ++i)
    rows_[i].age = lp_->row_position(i) == lp::Position::basic ? rows_[i].age + 1 : 0;
}

void Relaxation::purge(int greatest_age) {
  const auto is_old = [&](int i) {
    return rows_[i].origin != Row::Origin::formulation && rows_[i].age > greatest_age &&
           lp_->row_position(i) == lp::Position::basic;
  };
  int old = 0;
  for (int i = 0; i < std::ssize(rows_); ++i) old += is_old(i) ? 1 : 0;
  if (greatest_age == 0 || 10 * old > std::ssize(rows_)) remove_if(is_old);
}

void Relaxation::drop_local_rows() {
  remove_if([this](int i) { return rows_[i].level > ledger_.depth(); });
}

}  // namespace conecut::certify
