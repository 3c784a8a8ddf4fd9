#include "bcc/cut_pool/cut_pool.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "model/affine.hpp"

namespace conecut::bcc {
namespace {

constexpr double most_parallel = 0.9;       // as a cosine
constexpr double free_terms = 5.0;          // a cut slows the LP by its length plus about this
constexpr double least_efficacy = 1e-4;     // for a waiting cut to return
constexpr double least_slack = 1e-5;        // an interior-point solution only comes near its rows
constexpr int longest_wait = 40;            // in calls of recall_violated
constexpr int wait_of_a_cone_in_rows = 25;  // a cone is dear to find, and there are few
constexpr int age_of_a_spare_cut = longest_wait * wait_of_a_cone_in_rows / 2;
constexpr std::size_t most_waiting_for_adoption = 2000;
constexpr std::int64_t work_per_cut_term = 2;

std::int64_t nonzeros_of(const Cut& cut) {
  const auto* row = std::get_if<Row>(&cut);
  return row != nullptr ? std::ssize(row->terms) : std::get<ConeBlock>(cut).rows.nonzeros();
}

/// The distance from x to a linear cut that it violates; for a cone, the relative violation.
double efficacy(const Cut& cut, std::span<const double> x) {
  const auto* row = std::get_if<Row>(&cut);
  if (row == nullptr) return violation(cut, x);
  const double value = dot(row->terms, x);
  const double excess = std::max(row->lower - value, value - row->upper);
  return excess > 0.0 ? excess / euclidean_norm(row->terms) : 0.0;
}

}  // namespace

bool CutPool::enforce(const SharedCut& cut) {
  if (std::ranges::find(in_force_, cut, &Item::cut) != in_force_.end()) return false;
  std::erase_if(waiting_, [&cut](const Item& item) { return item.cut == cut; });
  in_force_.push_back({cut});
  active_.add(cut, Scope::global);
  return true;
}

void CutPool::propose(Cut cut, Scope scope, std::span<const double> x) {
  add_proposal(std::make_shared<const Cut>(std::move(cut)), scope, x);
  proposals_.back().is_new = true;
}

void CutPool::adopt(SharedCut cut) {
  if (waiting_.size() < most_waiting_for_adoption) waiting_.push_back({std::move(cut), age_of_a_spare_cut});
}

void CutPool::replace_in_force(std::span<const SharedCut> cuts) {
  for (Item& item : std::exchange(in_force_, {})) adopt(std::move(item.cut));
  for (const SharedCut& cut : cuts) in_force_.push_back({cut});
  publish();
}

void CutPool::add_proposal(SharedCut cut, Scope scope, std::span<const double> x) {
  const auto* row = std::get_if<Row>(cut.get());
  const double score =
      row != nullptr ? efficacy(*cut, x) / std::sqrt(static_cast<double>(row->terms.size()) + free_terms) : infinity;
  proposals_.push_back({std::move(cut), scope, score, row != nullptr ? euclidean_norm(row->terms) : 0.0});
}

void CutPool::recall_violated(std::span<const double> x, bool only_cones) {
  for (Item& item : waiting_) {
    const bool is_cone = std::holds_alternative<ConeBlock>(*item.cut);
    if (only_cones && !is_cone) continue;
    work_ += work_per_cut_term * nonzeros_of(*item.cut);
    item.age += is_cone ? 1 : wait_of_a_cone_in_rows;
    if (efficacy(*item.cut, x) > least_efficacy) add_proposal(std::exchange(item.cut, nullptr), Scope::global, x);
  }
  std::erase_if(waiting_,
                [](const Item& item) { return !item.cut || item.age > longest_wait * wait_of_a_cone_in_rows; });
}

int CutPool::select(int limit, std::vector<Cut>& local) {
  std::ranges::stable_sort(proposals_, std::greater(), &Proposal::score);
  std::vector<Proposal> chosen;
  if (!proposals_.empty()) chosen_terms_.resize(columns_);
  for (Proposal& proposal : proposals_) {
    if (std::ssize(chosen) < limit && !is_parallel_to_any(proposal, chosen)) {
      chosen.push_back(std::move(proposal));
    } else if (proposal.scope == Scope::global) {
      waiting_.push_back({std::move(proposal.cut), age_of_a_spare_cut});
    }
  }
  proposals_.clear();
  for (const Proposal& proposal : chosen) {
    if (const auto* row = std::get_if<Row>(proposal.cut.get())) {
      for (const Entry& term : row->terms) chosen_terms_[term.index].clear();
    }
    if (proposal.scope == Scope::local) {
      local.push_back(*proposal.cut);
    } else {
      in_force_.push_back({proposal.cut});
      active_.add(proposal.cut, Scope::global);
      if (shared_ != nullptr && proposal.is_new) shared_->push_back(proposal.cut);
    }
  }
  return static_cast<int>(chosen.size());
}

/// If it is not, it is listed as the next of the chosen.
bool CutPool::is_parallel_to_any(const Proposal& proposal, std::span<const Proposal> chosen) {
  const auto* row = std::get_if<Row>(proposal.cut.get());
  if (row == nullptr) return false;
  products_.resize(chosen.size());
  const auto for_each_meeting = [&](auto visit) {
    for (const auto& [column, value] : row->terms) {
      for (const Entry& other : chosen_terms_[column]) visit(other.index, value * other.value);
    }
  };
  bool parallel = false;
  for_each_meeting([this](int k, double product) { products_[k] += product; });
  for_each_meeting([&](int k, double /*product*/) {
    parallel = std::abs(std::exchange(products_[k], 0.0)) > most_parallel * proposal.norm * chosen[k].norm || parallel;
    work_ += 2;
  });
  if (parallel) return true;
  for (const auto& [column, value] : row->terms)
    chosen_terms_[column].push_back({static_cast<int>(chosen.size()), value});
  return false;
}

void CutPool::retire_slack(std::span<const double> x, int patience, std::vector<const Cut*> idle) {
  std::ranges::sort(idle);
  const std::size_t waited = waiting_.size();
  for (Item& item : in_force_) {
    work_ += work_per_cut_term * nonzeros_of(*item.cut);
    item.age = std::ranges::binary_search(idle, item.cut.get()) || slack(*item.cut, x) > least_slack ? item.age + 1 : 0;
    if (item.age > patience) waiting_.push_back({std::exchange(item.cut, nullptr)});
  }
  if (waiting_.size() == waited) return;
  std::erase_if(in_force_, [](const Item& item) { return !item.cut; });
  publish();
}

void CutPool::retire_longer_than(int terms) {
  const auto is_long = [terms](const Item& item) {
    return std::holds_alternative<Row>(*item.cut) && nonzeros_of(*item.cut) > terms;
  };
  std::erase_if(waiting_, is_long);
  if (std::erase_if(in_force_, is_long) > 0) publish();
}

void CutPool::publish() {
  active_.clear_global();
  for (const Item& item : in_force_) active_.add(item.cut, Scope::global);
}

}  // namespace conecut::bcc
