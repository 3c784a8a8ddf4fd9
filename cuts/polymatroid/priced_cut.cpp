#include "cuts/polymatroid/priced_cut.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "cuts/polymatroid/inequalities.hpp"

namespace conecut::cuts {
namespace {

/// A square that can earn something. Amounts are in units of the head.
struct Earner {
  const presolve::SwitchedSquare* square = nullptr;
  double revenue = 0.0;  // for a unit of level
  double need = 0.0;     // the least coefficient of level^2 at which no level pays
  double share = 0.0;    // its coefficient in the cut
};

std::vector<Earner> earners_of(const Problem& problem, const presolve::SwitchedNorm& norm, double price) {
  const auto cost_of = [&](const presolve::ScaledColumn& term) {
    return problem.cost[term.column] / term.scale / price;
  };
  std::vector<Earner> earners;
  for (const presolve::SwitchedSquare& square : norm.squares) {
    if (!square.has_indicator()) continue;
    const double revenue = -cost_of(square.level);
    if (square.is_binary()) {
      earners.push_back({&square, infinity, std::max(revenue, 0.0)});
    } else if (const double charge = cost_of(square.indicator); charge > 0.0 && revenue > charge) {
      const double level = std::min(2.0 * charge / revenue, 1.0);
      earners.push_back({&square, revenue, (revenue * level - charge) / (level * level)});
    }
  }
  return earners;
}

/// Sets the shares to the point of the base polytope that is nearest to the needs, by pooling adjacent violators.
void share_out(std::vector<Earner>& earners, double constant) {
  struct Block {
    double surplus = 0.0;
    double weight = 0.0;
    std::size_t end = 0;
  };
  std::ranges::stable_sort(earners, std::greater(), [](const Earner& e) { return e.need / e.square->weight; });
  std::vector<Block> blocks;
  double before = constant;
  for (std::size_t k = 0; k < earners.size(); ++k) {
    const double weight = earners[k].square->weight;
    Block block{ChainStep(before, weight).rise - earners[k].need, weight, k + 1};
    before += weight;
    while (!blocks.empty() && blocks.back().surplus / blocks.back().weight > block.surplus / block.weight) {
      block.surplus += blocks.back().surplus;
      block.weight += blocks.back().weight;
      blocks.pop_back();
    }
    blocks.push_back(block);
  }
  std::size_t k = 0;
  for (const Block& block : blocks) {
    for (; k < block.end; ++k)
      earners[k].share = std::max(earners[k].need + earners[k].square->weight * block.surplus / block.weight, 0.0);
  }
}

/// The largest factor, up to 1, under which no set's shares exceed its rise of the root. The root is concave, so the
/// worst set is a prefix of the order by share over weight. This alone proves the cut.
double safe_factor(std::vector<Earner>& earners, double constant) {
  std::ranges::stable_sort(earners, std::greater(), [](const Earner& e) { return e.share / e.square->weight; });
  double factor = 1.0;
  double shares = 0.0;
  double weights = 0.0;
  for (const Earner& earner : earners) {
    shares += earner.share;
    weights += earner.square->weight;
    if (shares > 0.0) factor = std::min(factor, ChainStep(constant, weights).rise / shares);
  }
  return factor;
}

}  // namespace

std::optional<Inequality> priced_cut(const Problem& problem, const presolve::SwitchedNorm& norm) {
  const std::span<const Entry> head = problem.cone_rows[norm.head_row];
  if (head.size() != 1) return std::nullopt;
  const double price = problem.cost[head[0].index] / head[0].value;
  if (price <= 0.0) return std::nullopt;
  std::vector<Earner> earners = earners_of(problem, norm, price);
  if (std::ranges::none_of(earners, [](const Earner& earner) { return earner.need > 0.0; })) return std::nullopt;
  share_out(earners, norm.constant);
  const double factor = safe_factor(earners, norm.constant);

  NormCut cut;
  cut.add(std::sqrt(norm.constant));
  for (const Earner& earner : earners) {
    const double share = factor * earner.share;
    if (share <= 0.0) continue;
    // level^2 >= 2 t level - t^2 indicator, with t at the level that pays best.
    const double t = std::min(earner.revenue / (2.0 * share), 1.0);
    cut.add(2.0 * t * share, earner.square->level);
    cut.add(-t * t * share, earner.square->indicator);
  }
  return cut.below_head(problem, norm);
}

}  // namespace conecut::cuts
