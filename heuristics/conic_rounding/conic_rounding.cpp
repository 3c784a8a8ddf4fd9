#include <algorithm>
#include <cstdint>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/conic_rounding/rounds.hpp"

namespace conecut::heuristics {
namespace {

constexpr int primal_rounds_in_ten = 3;  // of the hybrid: later ones rarely find a first point

// An attempt needs the larger of these two, since each of its rounds sets up and searches a tree.
constexpr double least_attempt_work = 2e7;
constexpr double attempt_work_in_roots = 2.0;
constexpr double reluctance_with_incumbent = 15.0;  // the neighbourhood searches improve one more cheaply
constexpr double forced_round_work = 1.2e8;
constexpr double forced_round_work_in_roots = 4.0;
constexpr std::int64_t most_growth = 16;  // of a round's work, while searches end early and there is no incumbent

/// Çay's conic rounding: linear integer problems on a growing pool of Jordan frames. Primal rounds restrict the cones
/// to the frames, and dual rounds relax the cones to the frames' tangents, which also gives a bound.
class ConicRounding final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  static std::vector<Option> options() {
    return {Budget::option(0),
            Option::choice("mode", "hybrid", {"hybrid", "primal", "dual", "primal_dual"},
                           "Which rounding problems to solve. The hybrid begins with 3 primal rounds in 10."),
            Option::integer("rounds", 10, 1, 1000, "The most linear integer problems in one attempt.")};
  }

  explicit ConicRounding(const PluginOptions& options)
      : budget_(options, /*patience=*/1),
        rounds_(static_cast<int>(options.number("rounds"))),
        forced_(options.forced()) {
    const std::string& mode = options.text("mode");
    if (mode == "primal") mode_ = Mode::primal;
    if (mode == "dual") mode_ = Mode::dual;
    if (mode == "primal_dual") mode_ = Mode::primal_dual;
  }

  void search(NodeView& node) override {
    if (node.is_subproblem() || node.problem().cones.empty()) return;
    if (root_work_ == 0) root_work_ = node.effort().nodes;
    const auto root = static_cast<double>(root_work_);
    const bool has_incumbent = !node.incumbent().empty();
    const double least = std::max(least_attempt_work, attempt_work_in_roots * root);
    const double deposit = has_incumbent ? reluctance_with_incumbent * least : least;
    budget_.attempt(node, deposit, [&] {
      auto work = static_cast<double>(budget_.left(node));
      if (has_incumbent) work = std::min(work, deposit);
      if (forced_) work = rounds_ * std::max(forced_round_work, forced_round_work_in_roots * root);
      run(node, static_cast<std::int64_t>(work / rounds_));
    });
  }

 private:
  enum class Mode { hybrid, primal, dual, primal_dual };

  bool is_primal(int round) const {
    if (mode_ == Mode::hybrid) return 10 * round < primal_rounds_in_ten * rounds_;
    return mode_ == Mode::primal_dual ? round % 2 == 0 : mode_ == Mode::primal;
  }

  void run(NodeView& node, std::int64_t work) {
    conic_rounding::Rounds rounds(node);
    rounds.begin();
    std::int64_t growth = 1;
    for (int round = 0; round < rounds_ && !rounds.is_settled() && !budget_.must_stop(node); ++round) {
      const std::int64_t limit = std::min(growth * work, budget_.left(node));
      const bool is_last = round + 1 == rounds_;
      if (is_primal(round)) {
        const int frames_before = rounds.num_frames();
        rounds.primal_round(limit);
        if (!is_last && is_primal(round + 1)) rounds.diversify();
        if (mode_ == Mode::primal && rounds.num_frames() == frames_before) return;
      } else {
        if (!rounds.dual_round(limit)) return;
        if (node.incumbent().empty() && !rounds.last_finished()) growth = std::min(2 * growth, most_growth);
      }
    }
  }

  Budget budget_;
  Mode mode_ = Mode::hybrid;
  int rounds_;
  bool forced_;
  std::int64_t root_work_ = 0;
};

}  // namespace

PluginRecipe conic_rounding_heuristic() { return recipe_for<Heuristic, ConicRounding>("conic_rounding"); }

}  // namespace conecut::heuristics
