#include <cstdint>
#include <utility>

#include "conecut/plugins.hpp"
#include "heuristics/mean_risk/recognition.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t work_per_row_seen = 10;
constexpr std::int64_t work_per_asset = 1000;  // a few sorts

/// Solves the mean-risk problem within a model, once. The point is optimal when the model has nothing else.
class MeanRisk final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  /// The cuts find the same point about as soon, so it runs only on request.
  explicit MeanRisk(const PluginOptions& options) : is_due_(options.forced()) {}

  void search(NodeView& node) override {
    const Problem& problem = node.problem();
    if (!std::exchange(is_due_, false) || problem.num_cones() == 0) return;
    node.charge(work_per_row_seen * (problem.num_rows() + problem.cone_rows.size()));
    const std::optional<MeanRiskStructure> structure = recognize_mean_risk(node.structure(), node.x());
    if (!structure) return;

    node.charge(work_per_asset * std::ssize(structure->columns));
    const Holdings holdings = limited_holdings(structure->relaxation, structure->limit);
    const std::vector<double> point = with_holdings(problem, *structure, holdings, node.x());
    const bool taken = node.submit(point);
    // Other constraints may ask for other amounts, and the columns outside the structure still have stale values.
    const bool is_whole_problem =
        problem.num_cones() == 1 && problem.num_columns() <= 2 * std::ssize(holdings.held) + 1;
    if (!taken && problem.objective(point) >= node.incumbent_objective()) return;
    if (!taken || !is_whole_problem) node.complete(point);
  }

 private:
  bool is_due_;
};

}  // namespace

PluginRecipe mean_risk_heuristic() { return recipe_for<Heuristic, MeanRisk>("mean_risk"); }

}  // namespace conecut::heuristics
