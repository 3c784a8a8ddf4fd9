#include "heuristics/mean_risk/mean_risk.hpp"

#include <cstdint>
#include <utility>

#include "heuristics/mean_risk/recognition.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t work_per_row_seen = 10;
constexpr std::int64_t work_per_asset = 1000;  // a few sorts

}  // namespace

void MeanRisk::search(NodeView& node) {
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
  const bool is_whole_problem = problem.num_cones() == 1 && problem.num_columns() <= 2 * std::ssize(holdings.held) + 1;
  if (!taken && problem.objective(point) >= node.incumbent_objective()) return;
  if (!taken || !is_whole_problem) node.complete(point);
}

}  // namespace conecut::heuristics
