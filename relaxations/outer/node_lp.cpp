#include "relaxations/outer/node_lp.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace conecut::bcc {
namespace {

constexpr int oldest_tangent = 6;                // in nodes
constexpr int rows_for_each_old_one = 8;         // removal costs a factorisation, so it waits for a batch
constexpr std::int64_t bytes_of_a_tangent = 64;  // most are shared with other bases
constexpr double least_dual = 1e-9;

}  // namespace

struct NodeLp::Basis final : SavedStart {
  std::int64_t bytes() const override { return std::ssize(packed) + bytes_of_a_tangent * std::ssize(tight); }

  void pack(std::span<const lp::Position> positions) {
    packed.assign((positions.size() + 3) / 4, 0);
    for (std::size_t k = 0; k < positions.size(); ++k)
      packed[k / 4] |= static_cast<std::uint8_t>(static_cast<unsigned>(positions[k]) << (2 * (k % 4)));
  }

  /// Those of the columns, the permanent rows, and then the tight extras.
  std::vector<lp::Position> positions(std::size_t lines) const {
    std::vector<lp::Position> all(lines + tight.size());
    for (std::size_t k = 0; k < all.size(); ++k) all[k] = static_cast<lp::Position>(packed[k / 4] >> (2 * (k % 4)) & 3);
    return all;
  }

  std::vector<std::uint8_t> packed;
  std::vector<SharedCut> tight;
  bool is_quadratic = false;  // another thread may have another kind of solver, with other columns
};

NodeLp::NodeLp(const Problem& linear, int visible_columns, std::unique_ptr<lp::Solver> solver,
               std::vector<bool> is_absent)
    : linear_(linear),
      visible_columns_(visible_columns),
      solver_(std::move(solver)),
      is_absent_(std::move(is_absent)) {}

bool NodeLp::can_hold(std::span<const Entry> terms) const {
  return is_absent_.empty() ||
         std::ranges::none_of(terms, [this](const Entry& term) { return is_absent_[term.index]; });
}

void NodeLp::follow(const Domain& domain, const ActiveCuts& cuts) {
  if (!in_trials_) drop_snapshot();
  follow_cuts(cuts);
  drop_old_tangents();
  if (in_trials_ && extras_in_snapshot_ < 0) {
    solver_->save();
    extras_in_snapshot_ = static_cast<int>(extras_.size());
  }
  differs_from_snapshot_ = in_trials_;

  const auto present_lower = solver_->lower();
  const auto present_upper = solver_->upper();
  for (int j = 0; j < visible_columns_; ++j) {
    const bool imposed = domain.is_imposed(j) && (is_absent_.empty() || !is_absent_[j]);
    const double lower = imposed ? domain.lower()[j] : linear_.lower[j];
    const double upper = imposed ? domain.upper()[j] : linear_.upper[j];
    if (lower != present_lower[j] || upper != present_upper[j]) solver_->set_bounds(j, lower, upper);
  }
}

void NodeLp::follow_cuts(const ActiveCuts& cuts) {
  if (std::exchange(revision_, cuts.revision()) == cuts.revision()) return;
  drop_snapshot();
  std::unordered_set<const Cut*> missing;
  for (const auto list : {cuts.global(), cuts.local()}) {
    for (const SharedCut& cut : list) missing.insert(cut.get());
  }
  remove_extras([&](const Extra& extra) { return extra.premise && !missing.contains(extra.premise.get()); });
  // A global cut that is no longer active still holds, so it leaves like a tangent, once it is slack.
  for (Extra& extra : extras_) {
    const bool was_active = std::exchange(extra.is_active_cut, missing.erase(extra.row.get()) > 0);
    if (was_active != extra.is_active_cut) extra.age = was_active ? oldest_tangent : 0;
  }
  const auto is_missing = [&](const SharedCut& cut) {
    const Row* row = std::get_if<Row>(cut.get());
    return row != nullptr && missing.contains(cut.get()) && can_hold(row->terms);
  };
  for (const SharedCut& cut : cuts.global()) {
    if (is_missing(cut)) add({cut, nullptr, true});
  }
  for (const SharedCut& cut : cuts.local()) {
    if (is_missing(cut)) add({cut, cut, true});
  }
}

void NodeLp::add_tangent(Row row, SharedCut premise) {
  if (!in_trials_) drop_snapshot();
  add({std::make_shared<const Cut>(std::move(row)), std::move(premise)});
}

void NodeLp::add(Extra extra) {
  const Row& row = std::get<Row>(*extra.row);
  solver_->add_row(row.terms, row.lower, row.upper);
  extras_.push_back(std::move(extra));
}

template <class Predicate>
void NodeLp::remove_extras(Predicate is_unwanted) {
  doomed_.clear();
  for (int k = 0; k < std::ssize(extras_); ++k) {
    if (is_unwanted(extras_[k])) doomed_.push_back(linear_.num_rows() + k);
  }
  if (doomed_.empty()) return;
  solver_->remove_rows(doomed_);
  std::erase_if(extras_, is_unwanted);
}

void NodeLp::age_tangents() {
  if (in_trials_) return;
  old_tangents_ = 0;
  for (int k = 0; k < std::ssize(extras_); ++k) {
    Extra& extra = extras_[k];
    const bool is_slack = !extra.is_active_cut && solver_->row_position(linear_.num_rows() + k) == lp::Position::basic;
    extra.age = is_slack ? extra.age + 1 : 0;
    old_tangents_ += extra.age > oldest_tangent;
  }
}

std::vector<const Cut*> NodeLp::idle_cuts() const {
  std::vector<const Cut*> idle;
  const auto duals = solver_->row_duals().subspan(linear_.num_rows());
  for (std::size_t k = 0; k < extras_.size(); ++k) {
    if (extras_[k].is_active_cut && std::abs(duals[k]) < least_dual) idle.push_back(extras_[k].row.get());
  }
  return idle;
}

void NodeLp::drop_old_tangents() {
  if (in_trials_ || old_tangents_ * rows_for_each_old_one <= num_rows()) return;
  remove_extras([](const Extra& extra) { return extra.age > oldest_tangent; });
  old_tangents_ = 0;
}

void NodeLp::end_trials() {
  in_trials_ = false;
  if (!std::exchange(differs_from_snapshot_, false)) return;
  solver_->restore();
  extras_.resize(extras_in_snapshot_);
}

void NodeLp::drop_snapshot() {
  if (std::exchange(extras_in_snapshot_, -1) >= 0) solver_->discard();
  differs_from_snapshot_ = false;
}

Shared<const SavedStart> NodeLp::saved_start() {
  auto basis = Shared<Basis>::make();
  positions_.clear();
  for (int j = 0; j < linear_.num_columns(); ++j) positions_.push_back(solver_->column_position(j));
  for (int i = 0; i < num_rows(); ++i) {
    const lp::Position position = solver_->row_position(i);
    if (i >= linear_.num_rows()) {
      const Extra& extra = extras_[i - linear_.num_rows()];
      if (position == lp::Position::basic || extra.premise) continue;
      basis->tight.push_back(extra.row);
    }
    positions_.push_back(position);
  }
  basis->pack(positions_);
  basis->is_quadratic = !is_absent_.empty();
  return basis;
}

void NodeLp::resume(const SavedStart& start, const ActiveCuts& cuts) {
  const auto* basis = dynamic_cast<const Basis*>(&start);
  if (basis == nullptr || basis->is_quadratic == is_absent_.empty()) return;
  drop_snapshot();
  follow_cuts(cuts);
  const std::vector<lp::Position> unpacked = basis->positions(linear_.num_columns() + linear_.num_rows());
  const std::span<const lp::Position> stored = unpacked;
  const auto tight_positions = stored.last(basis->tight.size());
  std::unordered_map<const Cut*, lp::Position> missing(2 * basis->tight.size());
  for (std::size_t k = 0; k < basis->tight.size(); ++k) missing.emplace(basis->tight[k].get(), tight_positions[k]);

  const auto permanent = stored.subspan(linear_.num_columns(), linear_.num_rows());
  positions_.assign(permanent.begin(), permanent.end());
  for (Extra& extra : extras_) {
    const auto found = missing.extract(extra.row.get());
    positions_.push_back(found ? found.mapped() : lp::Position::basic);
    if (found) extra.age = 0;
  }
  for (std::size_t k = 0; k < basis->tight.size(); ++k) {
    if (!missing.contains(basis->tight[k].get())) continue;
    add({basis->tight[k], nullptr});
    positions_.push_back(tight_positions[k]);
  }
  solver_->set_basis(stored.first(linear_.num_columns()), positions_);
}

bool NodeLp::explain(bool uses_objective, Proof& proof) const {
  proof.terms.clear();
  proof.uses_objective = uses_objective;
  proof.constant = uses_objective ? solver_->objective_offset() : 0.0;
  const auto duals = solver_->row_duals();
  for (int i = 0; i < num_rows(); ++i) {
    if (duals[i] == 0.0) continue;
    if (i >= linear_.num_rows() && extras_[i - linear_.num_rows()].premise) return false;
    proof.constant += duals[i] * (duals[i] > 0.0 ? solver_->row_lower(i) : solver_->row_upper(i));
  }
  const auto costs = solver_->reduced_costs();
  for (int j = 0; j < linear_.num_columns(); ++j) {
    const double bound = costs[j] > 0.0 ? linear_.lower[j] : linear_.upper[j];
    if (costs[j] == 0.0) continue;
    // A residual that the proof has allowed for is charged at its reach.
    if (std::isinf(costs[j] > 0.0 ? solver_->lower()[j] : solver_->upper()[j])) {
      proof.constant -= std::abs(costs[j]) * conecut::proof::reach * std::max(1.0, std::abs(solver_->x()[j]));
      continue;
    }
    if (j < visible_columns_) {
      proof.terms.push_back({j, costs[j]});
    } else {
      proof.constant += costs[j] * bound;
    }
  }
  return std::isfinite(proof.constant) && !proof.terms.empty();
}

RelaxationRow NodeLp::row(int index) const {
  const auto terms = solver_->row(index);
  const bool is_local = index >= linear_.num_rows() && extras_[index - linear_.num_rows()].premise;
  if (is_local || (!terms.empty() && terms.back().index >= visible_columns_)) return {};
  return {terms, solver_->row_lower(index), solver_->row_upper(index), solver_->row_values()[index],
          solver_->row_duals()[index]};
}

bool NodeLp::tableau_row(int column, std::vector<Entry>& weights) {
  return column >= 0 && column < visible_columns_ && solver_->tableau_row(column, weights);
}

}  // namespace conecut::bcc
