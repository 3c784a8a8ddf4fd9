#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "cuts/linear/linear_separator.hpp"
#include "cuts/polymatroid/inequalities.hpp"
#include "cuts/polymatroid/priced_cut.hpp"
#include "presolve/structure/switched_norms.hpp"

namespace conecut::cuts {
namespace {

using presolve::SwitchedNorm;
using presolve::SwitchedSquare;

constexpr double least_relative_gain = 1e-5;   // over the head, and over the norm itself
constexpr std::int64_t work_per_square = 300;  // for one order: sorting, a few partitions, and the cut
constexpr std::int64_t work_per_other_entry = 40;
constexpr std::int64_t work_at_node = 500'000;

std::string summary_of(const std::vector<SwitchedNorm>& norms) {
  std::ptrdiff_t binaries = 0;
  std::ptrdiff_t indicators = 0;
  std::ptrdiff_t splits = 0;
  for (const SwitchedNorm& norm : norms) {
    binaries += std::ranges::count_if(norm.squares, &SwitchedSquare::is_binary);
    indicators += std::ranges::count_if(norm.squares, &SwitchedSquare::has_indicator);
    splits += norm.split_diagonal.empty() ? 0 : 1;
  }
  std::string line =
      "Polymatroid structure: " + std::to_string(norms.size()) + (norms.size() == 1 ? " norm" : " norms");
  line += " with " + std::to_string(binaries) + " binary and " + std::to_string(indicators - binaries);
  line += " switched terms";
  if (splits > 0) line += ", " + std::to_string(splits) + " by a diagonal split";
  return line;
}

bool add_cover(NodeView& node, const Inequality& knapsack) {
  std::int64_t work = 0;
  std::optional<Inequality> cover = conic_cover(knapsack, ColumnDomains::at_root(node), node.x(), work);
  node.charge(work);
  return cover && add_cleaned(node, std::move(*cover));
}

bool add_priced_cut(NodeView& node, const SwitchedNorm& norm) {
  std::int64_t work = 0;
  std::optional<Inequality> cut = priced_cut(node.structure(), norm, work, [&node] { return node.should_stop(); });
  node.charge(work);
  return cut && add_cleaned(node, std::move(*cut));
}

bool separate_norm(NodeView& node, const SwitchedNorm& norm) {
  const Problem& problem = node.problem();
  std::int64_t work = work_per_square * std::ssize(norm.squares);
  for (const int row : norm.other_rows) work += work_per_other_entry * std::ssize(problem.cone_rows[row]);

  const NormAtPoint point(problem, norm, node.x());
  const double to_beat = (1.0 + least_relative_gain) * std::max(point.head(), point.bound({}));
  const bool is_knapsack = std::ranges::all_of(problem.cone_rows[norm.head_row],
                                               [&](const Entry& entry) { return problem.integer[entry.index]; });
  bool found = false;
  for (const std::vector<int>& order : point.orders()) {
    node.charge(work);
    const Partition partition = point.best_partition(order);
    const double bound = point.bound(partition);
    if (bound <= 0.0 || (bound <= to_beat && !is_knapsack)) continue;
    Inequality cut = point.gradient_cut(partition);
    if (is_knapsack) found |= add_cover(node, cut);
    if (bound > to_beat) found |= add_cleaned(node, std::move(cut));
  }
  return found;
}

/// Polymatroid inequalities for norms over binaries, their liftings for indicator variables, and covers of conic
/// knapsacks. See docs/methods/polymatroid-cuts.md.
class Polymatroid : public Separator {
 public:
  static std::vector<Option> options() { return {Budget::option()}; }
  explicit Polymatroid(const PluginOptions& options)
      : budget_(options), share_(options.number("effort")), forced_(options.forced()) {}

  void separate(NodeView& node) override {
    const bool is_first_round = node.depth() == 0 && node.separation_round() == 0;
    if (is_first_round) norms_.reset();
    if (node.x().empty()) return;
    if (!norms_) detect(node);
    const std::int64_t allowance = norms_->empty() ? 0 : allowance_at(node);
    if (allowance == 0) return;

    Round round(node, allowance);
    bool found = false;
    for (std::size_t k = 0; k < norms_->size() && !round.is_over(); ++k) {
      const SwitchedNorm& norm = (*norms_)[next_norm_++ % norms_->size()];
      // The priced cut goes alone, or the pool might drop it for a deeper cut that is nearly parallel.
      found |= (is_first_round && add_priced_cut(node, norm)) || (!round.is_stopped() && separate_norm(node, norm));
    }
    budget_.record(node, found);
    ++calls_;
    successes_ += found ? 1 : 0;
  }

 private:
  void detect(NodeView& node) {
    std::int64_t work = 0;
    const presolve::NormSearch search{node.root_lower(), node.root_upper(),
                                      forced_ ? std::span<const double>() : node.x()};
    norms_ = presolve::find_switched_norms(node.structure(), search, work);
    node.charge(work);
    if (!norms_->empty()) node.log(summary_of(*norms_));
  }

  // Each branching changes the best order, so the root's cuts fade with depth. New ones repay even a conic solve.
  std::int64_t allowance_at(NodeView& node) const {
    if (node.depth() == 0 || forced_) return budget_.allowance(node);
    const Effort effort = node.effort();
    const double success_rate = (successes_ + 1.0) / (calls_ + 1.0);
    const bool is_affordable = effort.plugin < share_ * success_rate * effort.nodes;
    return is_affordable && !node.is_subproblem() ? work_at_node : 0;
  }

  Budget budget_;
  double share_;
  bool forced_;
  int calls_ = 0;
  int successes_ = 0;
  std::optional<std::vector<presolve::SwitchedNorm>> norms_;
  std::size_t next_norm_ = 0;  // a call that runs out of work leaves the others to the next
};

}  // namespace

PluginRecipe polymatroid_cuts() { return recipe_for<Separator, Polymatroid>("polymatroid"); }

}  // namespace conecut::cuts
