#include "bcc/branching/disjunction.hpp"
#include "bcc/branching/reliability.hpp"
#include "bcc/branching/risk.hpp"
#include "bcc/branching/simple_rules.hpp"
#include "bcc/search/selectors.hpp"
#include "cuts/built_in.hpp"
#include "heuristics/built_in.hpp"
#include "solver/plugin_catalog.hpp"

namespace conecut {

std::vector<PluginRecipe> built_in_plugins() {
  using FirstChild = search::DepthFirst::FirstChild;
  std::vector<PluginRecipe> recipes{
      recipe_for<BranchingRule, branching::Reliability>("reliability"),
      recipe_for<BranchingRule, branching::Pseudocosts>("pseudocost"),
      recipe_for<BranchingRule, branching::Strong>("strong"),
      recipe_for<BranchingRule, branching::Hybrid>("hybrid"),
      recipe_for<BranchingRule, branching::Index>("index"),
      recipe_for<BranchingRule, branching::Random>("random"),
      recipe_for<BranchingRule, branching::MostFractional>("most_fractional"),
      recipe_for<BranchingRule, branching::HighestCost>("highest_cost"),
      recipe_for<BranchingRule, branching::IdiosyncraticRisk>("idiosyncratic_risk"),
      recipe_for<BranchingRule, branching::PortfolioRisk>("portfolio_risk"),
      recipe_for<BranchingRule, branching::Disjunction>("disjunction"),

      recipe_for<NodeSelector, search::BestEstimate>("best_estimate"),
      recipe_for<NodeSelector, search::BestFirst>("best_first"),
      recipe_for<NodeSelector, search::BreadthFirst>("breadth_first"),
      recipe_for<NodeSelector, search::DepthFirst>("depth_first_down", FirstChild::down),
      recipe_for<NodeSelector, search::DepthFirst>("depth_first_up", FirstChild::up),
      recipe_for<NodeSelector, search::DepthFirst>("depth_first_nearest", FirstChild::nearest),
  };
  for (const auto& group : {cuts::built_in(), heuristics::built_in()})
    recipes.insert(recipes.end(), group.begin(), group.end());
  return recipes;
}

}  // namespace conecut
