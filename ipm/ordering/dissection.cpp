// METIS would do this too, but it cannot be stopped, and it takes over the handlers of two signals while it runs.

#include "ipm/ordering/dissection.hpp"

#include <algorithm>
#include <utility>

#include "ipm/ordering/minimum_degree.hpp"
#include "ipm/ordering/separator.hpp"

namespace conecut::ipm {
namespace {

constexpr int largest_leaf = 200;
constexpr int deepest_level = 40;

/// A part of the whole graph.
struct Region {
  WeightedGraph graph;
  std::vector<int> nodes;
  int depth = 0;
};

/// The nodes that `is_member` takes, under their own numbers in `graph`.
template <class AnyGraph, class IsMember, class NodeOf>
Region induce(const AnyGraph& graph, IsMember is_member, NodeOf node_of, LimitCheck& check) {
  Region region;
  std::vector<int> place(graph.size(), -1);
  std::size_t edges = 0;
  for (int i = 0; i < graph.size(); ++i) {
    if (!is_member(i)) continue;
    place[i] = static_cast<int>(region.nodes.size());
    region.nodes.push_back(i);
    edges += graph[i].size();
  }
  region.graph.edges.reserve(edges);
  for (const int i : region.nodes) {
    for (const auto& edge : graph[i]) {
      if (const int j = place[node_of(edge)]; j >= 0) region.graph.edges.push_back({j, 1});
    }
    region.graph.finish_node(1);
    check.spend(4 * (graph[i].size() + 1));
  }
  return region;
}

Region side_of(const Region& whole, const std::vector<Part>& parts, Part side, LimitCheck& check) {
  Region region = induce(
      whole.graph, [&](int i) { return parts[i] == side; }, [](WeightedGraph::Edge edge) { return edge.node; }, check);
  for (int& node : region.nodes) node = whole.nodes[node];
  region.depth = whole.depth + 1;
  return region;
}

}  // namespace

// The separators only set stages. Minimum degree then orders each stage with a view of the later ones.
bool order_by_nested_dissection(const Graph& graph, Ceiling ceiling, LimitCheck& check, std::vector<int>& order) {
  std::vector<int> stages(graph.size(), 0);
  std::vector<Region> open;
  open.push_back(induce(
      graph, [&](int i) { return !is_dense(graph, i); }, [](int node) { return node; }, check));
  while (!open.empty()) {
    const Region region = std::move(open.back());
    open.pop_back();
    if (region.graph.size() <= largest_leaf || region.graph.edges.empty() || region.depth == deepest_level) continue;
    const std::vector<Part> parts = find_separator(region.graph, check);
    if (!ceiling.admits_block(static_cast<double>(std::ranges::count(parts, Part::separator)))) return false;
    if (std::ranges::count(parts, Part::left) == 0 || std::ranges::count(parts, Part::right) == 0) continue;
    for (int i = 0; i < region.graph.size(); ++i) {
      if (parts[i] == Part::separator) stages[region.nodes[i]] = deepest_level - region.depth;
    }
    for (const Part side : {Part::left, Part::right}) open.push_back(side_of(region, parts, side, check));
  }
  return order_by_minimum_degree(graph, stages, ceiling, check, order);
}

}  // namespace conecut::ipm
