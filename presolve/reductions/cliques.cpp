#include <algorithm>
#include <cmath>
#include <numeric>

#include "presolve/reductions/reductions.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {
namespace {

/// What merging may spend without a find, and what each row that it removes adds, in literals visited.
constexpr std::int64_t merging_work = 50'000;
constexpr std::int64_t merging_work_per_nonzero = 4;
constexpr std::int64_t work_per_removal = 2'000;

/// Adds the cliques of the rows to the table, extends each row that is a clique, and removes the rows that it then
/// contains.
class CliqueMerger {
 public:
  CliqueMerger(WorkingProblem& working, CliqueTable& table, Budget& budget)
      : working_(working),
        table_(table),
        budget_(budget),
        row_of_(table.size(), -1),
        stamps_(2 * working.num_columns()) {}

  int run() {
    for (int i = 0; i < working_.num_rows(); ++i) {
      if (working_.row(i).role != Role::linear || !budget_.spend(std::ssize(working_.row_entries(i)))) continue;
      for (const double direction : {-1.0, 1.0}) extract_clique(i, direction);
    }
    if (packings_.empty()) return 0;
    index_by_literal();
    std::ranges::stable_sort(packings_, std::greater{}, [this](int clique) { return table_[clique].size(); });
    Allowance allowance(budget_, merging_work + merging_work_per_nonzero * working_.matrix().rows().nonzeros());
    int finds = 0;
    for (const int clique : packings_) {
      if (!allowance.lasts()) break;
      const int i = row_of_[clique];
      if (i < 0) continue;
      row_of_[clique] = -1;
      members_.assign(table_[clique].begin(), table_[clique].end());
      if (working_.row(i).is_one_sided()) extend();
      const int removed = remove_contained_rows();
      const bool grew = members_.size() > table_[clique].size();
      if (working_.row(i).is_one_sided() && (grew || removed > 0 || !has_unit_coefficients(i))) rewrite(i);
      finds += removed + static_cast<int>(grew);
      allowance.extend(removed * work_per_removal);
    }
    return finds;
  }

 private:
  /// Adds the largest set of the row's heaviest literals of which no two fit into one side.
  void extract_clique(int i, double direction) {
    const double side = end_of(working_.row(i).sides, direction);
    if (std::isinf(side)) return;
    weights_.clear();
    for (const Link& link : working_.row_entries(i)) {
      if (!working_.column(link.index).is_binary()) continue;
      weights_.push_back({literal_of(link.index, direction * link.value > 0.0), std::abs(link.value)});
    }
    if (weights_.size() < 2) return;
    const Activity activity = activity_of(working_, i);
    const Extreme& best = direction > 0.0 ? activity.least : activity.greatest;
    if (best.infinite_terms > 0) return;
    const double slack = direction * (side - best.finite_part);
    const double heaviest = std::ranges::max(weights_, {}, &Entry::value).value;
    const double capacity = slack + working_.tolerance() * std::max(check_scale(best, side), heaviest);
    if (2.0 * heaviest <= capacity) return;

    std::ranges::sort(weights_, {}, [](const Entry& weight) { return std::pair(-weight.value, weight.index); });
    members_.assign(1, weights_[0].index);
    for (std::size_t k = 1; k < weights_.size() && weights_[k - 1].value + weights_[k].value > capacity; ++k) {
      members_.push_back(weights_[k].index);
    }
    if (members_.size() < 2) return;
    const bool is_whole_side = members_.size() == working_.row_entries(i).size() && heaviest <= slack;
    // A row with two sides is never rewritten, so it can stand in for others only if it is the clique as it is.
    const bool is_packing = is_whole_side && (working_.row(i).is_one_sided() || weights_.back().value == slack);
    if (is_packing) packings_.push_back(table_.size());
    row_of_.push_back(is_packing ? i : -1);
    table_.add(members_);
  }

  void index_by_literal() {
    first_clique_.assign(stamps_.size() + 1, 0);
    for (int clique = 0; clique < table_.size(); ++clique) {
      for (const int literal : table_[clique]) ++first_clique_[literal];
    }
    std::partial_sum(first_clique_.begin(), first_clique_.end(), first_clique_.begin());
    cliques_.resize(first_clique_.back());
    for (int clique = 0; clique < table_.size(); ++clique) {
      for (const int literal : table_[clique]) cliques_[--first_clique_[literal]] = clique;
    }
    budget_.spend(std::ssize(cliques_));
  }

  std::span<const int> cliques_with(int literal) const {
    return {cliques_.data() + first_clique_[literal], cliques_.data() + first_clique_[literal + 1]};
  }

  /// Greedily adds literals that exclude all members.
  void extend() {
    const int rarest = std::ranges::min(members_, {}, [this](int literal) { return cliques_with(literal).size(); });
    candidates_.clear();
    ++stamp_;
    for (const int literal : members_) stamps_[literal] = stamps_[literal ^ 1] = stamp_;
    for (const int clique : cliques_with(rarest)) {
      budget_.spend(std::ssize(table_[clique]));
      for (const int literal : table_[clique]) {
        const bool is_new = std::exchange(stamps_[literal], stamp_) != stamp_;
        if (is_new && working_.column(literal / 2).is_binary()) candidates_.push_back(literal);
      }
    }
    for (std::size_t k = 0; !candidates_.empty() && !budget_.exhausted(); ++k) {
      if (k == members_.size()) members_.push_back(candidates_.front());
      if (members_[k] != rarest) keep_neighbours_of(members_[k]);
    }
  }

  void keep_neighbours_of(int member) {
    ++stamp_;
    for (const int clique : cliques_with(member)) {
      budget_.spend(std::ssize(table_[clique]));
      for (const int literal : table_[clique]) stamps_[literal] = stamp_;
    }
    std::erase_if(candidates_, [&](int literal) { return stamps_[literal] != stamp_ || literal / 2 == member / 2; });
  }

  int remove_contained_rows() {
    ++stamp_;
    for (const int literal : members_) stamps_[literal] = stamp_;
    const auto is_member = [this](int literal) { return stamps_[literal] == stamp_; };
    int removed = 0;
    for (const int literal : members_) {
      budget_.spend(std::ssize(cliques_with(literal)));
      for (const int clique : cliques_with(literal)) {
        const int i = row_of_[clique];
        if (i < 0 || !working_.row(i).is_one_sided() || !std::ranges::all_of(table_[clique], is_member)) continue;
        working_.remove_row(i);
        row_of_[clique] = -1;
        ++removed;
      }
    }
    return removed;
  }

  bool has_unit_coefficients(int i) const {
    return std::ranges::all_of(working_.row_entries(i), [](const Link& link) { return std::abs(link.value) == 1.0; });
  }

  void rewrite(int i) {
    weights_.clear();
    double side = 1.0;
    for (const int literal : members_) {
      const double sign = literal % 2 == 1 ? 1.0 : -1.0;
      weights_.push_back({literal / 2, sign});
      side += sign * end_of(working_.column(literal / 2).bounds, -sign);
    }
    working_.replace_row(i, weights_, {-infinity, side});
  }

  WorkingProblem& working_;
  CliqueTable& table_;
  Budget& budget_;
  std::vector<int> row_of_;    // by clique, the row that says just that and still waits for its turn, or -1
  std::vector<int> packings_;  // the cliques that had such a row
  std::vector<int> first_clique_;
  std::vector<int> cliques_;
  std::vector<int> stamps_;  // by literal
  int stamp_ = 0;
  std::vector<int> members_;
  std::vector<int> candidates_;
  std::vector<Entry> weights_;
};

}  // namespace

void merge_cliques(Pass& pass) {
  if (!pass.budget.exhausted()) pass.finds += CliqueMerger(pass.working, pass.cliques, pass.budget).run();
}

}  // namespace conecut::presolve
