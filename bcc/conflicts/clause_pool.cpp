#include "bcc/conflicts/clause_pool.hpp"

#include <algorithm>
#include <utility>

namespace conecut::bcc {
namespace {

constexpr int most_clauses = 4000;
constexpr std::int64_t longest_idle_clause = 1000;  // in nodes

constexpr std::int64_t work_per_watch = 12;
constexpr std::int64_t work_per_bound = 3;

}  // namespace

ClausePool::ClausePool(Domain& domain) : domain_(domain), watchers_(2 * domain.lower().size()) {}

void ClausePool::add(std::span<const BoundChange> bounds) {
  if (size() >= most_clauses) {
    std::vector<std::int64_t> uses;
    for (const Clause& clause : clauses_) uses.push_back(clause.last_use);
    std::ranges::nth_element(uses, uses.begin() + size() / 2);
    drop_unused_since(uses[size() / 2] + 1);
  }
  clauses_.push_back({static_cast<int>(bounds_.size()), static_cast<int>(bounds.size()), time_});
  bounds_.insert(bounds_.end(), bounds.begin(), bounds.end());
  watch(size() - 1);
}

void ClausePool::propagate() {
  reader_.rewind(domain_, [](const Domain::Change& /*change*/) {});
  for (const int clause : short_clauses_) visit_whole(clause);
  // A new clause may have a single free bound after backtracking, and no change would then wake it.
  for (; first_unvisited_ < size() && !domain_.empty(); ++first_unvisited_) visit_whole(first_unvisited_);
  reader_.advance(domain_, [this](const Domain::Change& change) {
    std::vector<int>& watchers = watchers_of(change.bound);
    work_ += work_per_watch * std::ssize(watchers);
    std::erase_if(watchers, [&](int clause) { return !domain_.empty() && !keeps_watch(clause, change.bound); });
  });
}

void ClausePool::age() {
  if (++time_ % (longest_idle_clause / 2) == 0 && size() > 0) drop_unused_since(time_ - longest_idle_clause);
}

void ClausePool::clear() { drop_unused_since(time_ + 1); }

void ClausePool::watch(int clause) {
  const std::span<const BoundChange> bounds = (*this)[clause];
  if (bounds.size() < 2) return short_clauses_.push_back(clause);
  watchers_of(bounds[0]).push_back(clause);
  watchers_of(bounds[1]).push_back(clause);
}

void ClausePool::visit_whole(int clause) {
  if (domain_.empty()) return;
  const BoundChange* open = nullptr;
  for (const BoundChange& bound : (*this)[clause]) {
    work_ += work_per_bound;
    if (!domain_.implies(bound) && std::exchange(open, &bound) != nullptr) return;
  }
  if (open != nullptr) return rule_out(*open, clause);
  clauses_[clause].last_use = time_;
  domain_.make_empty({Reason::Kind::clause, clause});
}

bool ClausePool::keeps_watch(int clause, BoundChange change) {
  const std::span<BoundChange> bounds = std::span(bounds_).subspan(clauses_[clause].start, clauses_[clause].size);
  if (bounds[0].column != change.column || bounds[0].side != change.side) std::swap(bounds[0], bounds[1]);
  if (!domain_.implies(bounds[0]) || domain_.implies(negation_of(bounds[1]))) return true;
  for (BoundChange& bound : bounds.subspan(2)) {
    work_ += work_per_bound;
    if (domain_.implies(bound)) continue;
    std::swap(bounds[0], bound);
    watchers_of(bounds[0]).push_back(clause);  // another list: no clause has the same bound twice
    return false;
  }
  rule_out(bounds[1], clause);
  return true;
}

void ClausePool::rule_out(BoundChange bound, int clause) {
  if (domain_.implies(negation_of(bound))) return;
  clauses_[clause].last_use = time_;
  const Reason reason{Reason::Kind::clause, clause};
  if (domain_.implies(bound)) return domain_.make_empty(reason);
  domain_.tighten(negation_of(bound), reason);
}

void ClausePool::drop_unused_since(std::int64_t time) {
  domain_.forget_reasons([](Reason reason) { return reason.kind == Reason::Kind::clause; });
  for (int clause = 0; clause < size(); ++clause) {
    if (clauses_[clause].size < 2) continue;
    for (const BoundChange& bound : (*this)[clause].first(2)) watchers_of(bound).clear();
  }
  short_clauses_.clear();
  work_ += work_per_bound * std::ssize(bounds_);

  std::erase_if(clauses_, [time](const Clause& clause) { return clause.last_use < time; });
  int end = 0;
  for (int clause = 0; clause < size(); ++clause) {
    const int start = std::exchange(clauses_[clause].start, end);
    for (int k = 0; k < clauses_[clause].size; ++k) bounds_[end++] = bounds_[start + k];
    watch(clause);
  }
  bounds_.resize(end);
  first_unvisited_ = size();
}

}  // namespace conecut::bcc
