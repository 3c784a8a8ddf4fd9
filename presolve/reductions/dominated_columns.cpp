// A move is a column with a direction. One move dominates another when making the first and taking back the second
// breaks no row and costs nothing. The second need then never be made, provided that the first is always possible:
// it has no bound, or both are binary and a row forbids making both.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "presolve/reductions/reductions.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {
namespace {

/// What the search may spend without a find, and what each find adds, in pairs and entries visited.
constexpr std::int64_t search_work = 10'000;
constexpr std::int64_t search_work_per_nonzero = 3;
constexpr std::int64_t work_per_fixing = 2'000;

struct Move {
  int column;
  double direction;

  int index() const { return 2 * column + static_cast<int>(direction > 0.0); }
  Move reversed() const { return {column, -direction}; }
};

class Dominance {
 public:
  Dominance(WorkingProblem& working, Budget& budget)
      : working_(working), budget_(budget), locks_(2 * working.num_columns()), change_(working.num_rows()) {
    for (int j = 0; j < working.num_columns(); ++j) {
      for (const Link& link : working.column_entries(j)) {
        for (const double direction : {-1.0, 1.0}) {
          if (!working.row(link.index).locks(direction * link.value)) continue;
          locks_[Move{j, direction}.index()] |= std::uint64_t{1} << (link.index % 64);
        }
      }
    }
  }

  void run() {
    Allowance allowance(budget_, search_work + search_work_per_nonzero * working_.matrix().rows().nonzeros());
    for (int j = 0; j < working_.num_columns() && allowance.lasts(); ++j) {
      if (working_.column(j).removed) continue;
      for (const double direction : {-1.0, 1.0}) allowance.extend(work_per_fixing * fix_dominated_by({j, direction}));
    }
  }

 private:
  /// Returns the count of columns fixed.
  int fix_dominated_by(Move move) {
    const Column& column = working_.column(move.column);
    const bool is_unbounded = std::isinf(end_of(column.bounds, move.direction));
    if (!is_unbounded && !column.is_binary()) return 0;
    const Link* lock = shortest_lock(move, is_unbounded);
    if (lock == nullptr) return 0;

    // Whatever the move dominates pushes that row in the same way.
    const double push = move.direction * lock->value;
    budget_.spend(std::ssize(working_.row_entries(lock->index)));
    dominated_.clear();
    for (const Link& link : working_.row_entries(lock->index)) {
      const Move other{link.index, std::copysign(1.0, push * link.value)};
      if (other.column == move.column || !may_dominate(move, other) || !dominates(move, other)) continue;
      if (is_unbounded || (working_.column(other.column).is_binary() && exclude_each_other(*lock, push, link))) {
        dominated_.push_back(other);
      }
    }
    for (const auto& [k, direction] : dominated_) {
      const double start = end_of(working_.column(k).bounds, -direction);
      working_.postsolve().record_transfer(move.column, k, move.direction * direction, start);
      working_.fix(k, start);
    }
    return static_cast<int>(dominated_.size());
  }

  /// For a binary column, only rows that look like packings count.
  const Link* shortest_lock(Move move, bool is_unbounded) const {
    const Link* best = nullptr;
    for (const Link& link : working_.column_entries(move.column)) {
      const Row& row = working_.row(link.index);
      if (!row.locks(move.direction * link.value)) continue;
      if (!is_unbounded && (row.role != Role::linear || std::abs(link.value) != 1.0)) continue;
      if (best == nullptr || working_.row_entries(link.index).size() < working_.row_entries(best->index).size())
        best = &link;
    }
    return best;
  }

  bool may_dominate(Move move, Move other) const {
    if ((locks_[move.index()] & ~locks_[other.index()]) != 0) return false;
    if ((locks_[other.reversed().index()] & ~locks_[move.reversed().index()]) != 0) return false;
    const Column& first = working_.column(move.column);
    const Column& second = working_.column(other.column);
    return move.direction * first.cost <= other.direction * second.cost && (second.integer || !first.integer) &&
           std::abs(end_of(second.bounds, -other.direction)) <= largest_moderate_bound;
  }

  bool dominates(Move move, Move other) {
    bool holds = true;
    for (const auto& [j, direction] : {move, other.reversed()}) {
      for (const Link& link : working_.column_entries(j)) change_[link.index] += direction * link.value;
    }
    for (const int j : {move.column, other.column}) {
      budget_.spend(std::ssize(working_.column_entries(j)));
      for (const Link& link : working_.column_entries(j)) {
        const double change = std::exchange(change_[link.index], 0.0);
        holds = holds && (change == 0.0 || !working_.row(link.index).locks(change));
      }
    }
    return holds;
  }

  bool exclude_each_other(const Link& lock, double push, const Link& other) {
    budget_.spend(std::ssize(working_.row_entries(lock.index)));
    const Activity activity = activity_of(working_, lock.index);
    const Extreme& best = push > 0.0 ? activity.least : activity.greatest;
    const double side = end_of(working_.row(lock.index).sides, push);
    const double weight = std::abs(push) + std::abs(other.value);
    const double slack = std::copysign(1.0, push) * (side - best.finite_part);
    return best.infinite_terms == 0 &&
           weight > slack + working_.tolerance() * std::max(check_scale(best, side), weight);
  }

  WorkingProblem& working_;
  Budget& budget_;
  std::vector<std::uint64_t> locks_;  // by move, a hash of the rows that resist it
  std::vector<double> change_;        // by row; zero between uses
  std::vector<Move> dominated_;
};

}  // namespace

void fix_dominated_columns(WorkingProblem& working, Budget& budget) { Dominance(working, budget).run(); }

}  // namespace conecut::presolve
