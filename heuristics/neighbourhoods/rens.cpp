#include "heuristics/neighbourhoods/rens.hpp"

#include <algorithm>
#include <cmath>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr int most_refuted_fixings = 10;

}  // namespace

// Rounded values need not fit together, so the fixings are propagated, the surest first. A refuted one is left out.
std::optional<Rens::Box> Rens::neighbourhood(NodeView& node, std::span<const int> to_fix,
                                             std::span<const int> to_free) {
  const auto x = node.x();
  int refuted = 0;
  for (auto column = to_fix.rbegin(); column != to_fix.rend(); ++column) {
    const int j = *column;
    if (node.lower()[j] == node.upper()[j] || try_to_fix(node, j, nearest_allowed(node, j, x[j]))) continue;
    if (++refuted > most_refuted_fixings || node.should_stop()) return std::nullopt;
  }
  Box box{node.problem().lower, node.problem().upper};
  for (const int j : integer_columns(node.problem())) {
    box.lower[j] = node.lower()[j];
    box.upper[j] = node.upper()[j];
  }
  // A free column ranges over the integers next to its value.
  for (const int j : to_free) {
    const double below = is_integral(x[j]) ? std::round(x[j]) - 1.0 : std::floor(x[j]);
    const double above = is_integral(x[j]) ? std::round(x[j]) + 1.0 : std::ceil(x[j]);
    box.lower[j] = nearest_allowed(node, j, below);
    box.upper[j] = nearest_allowed(node, j, above);
  }
  return box;
}

}  // namespace conecut::heuristics
