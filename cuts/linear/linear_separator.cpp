#include "cuts/linear/linear_separator.hpp"

namespace conecut::cuts {
namespace {

constexpr int most_cuts_at_root = 200;
constexpr int most_cuts_at_node = 10;

}  // namespace

void LinearSeparator::separate(NodeView& node) {
  for (const Row& cut : find_cuts(node)) node.add_cut(cut, Scope::global);
}

std::vector<Row> LinearSeparator::find_cuts(NodeView& node) {
  if (node.depth() == 0 && node.separation_round() == 0) forget();
  const std::int64_t allowance = budget_.allowance(node);
  if (allowance == 0 || node.x().empty()) return {};
  Round round(node, allowance);
  search(round);
  std::vector<Row> cuts = round.best_cuts(node.depth() == 0 ? most_cuts_at_root : most_cuts_at_node);
  budget_.record(node, !cuts.empty());
  return cuts;
}

}  // namespace conecut::cuts
