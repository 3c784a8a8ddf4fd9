#include "ipm/ordering/ordering.hpp"

#include <algorithm>

#include "ipm/ordering/dissection.hpp"
#include "ipm/ordering/minimum_degree.hpp"

namespace conecut::ipm {
namespace {

// Nested dissection costs about as much as 20,000 flops for each edge, and may halve some 25 factorisations.
constexpr double flops_per_edge_worth_dissecting = 3000.0;

constexpr double tolerated_growth = 1.25;  // of the flops under a known order; a new one costs several factorisations
constexpr double most_new_share = 0.35;    // of the nodes
constexpr std::size_t largest_degree_to_go_first = 12;

constexpr double alike_within = 1.25;  // for the sizes of two graphs, and for two ceilings

}  // namespace

bool EliminationTree::grow(const Graph& graph, Ceiling ceiling, LimitCheck& check) {
  std::vector<int> step_of(size());
  std::vector<int> reached_by(size());
  for (int step = 0; step < size(); ++step) step_of[order[step]] = step;
  parent.assign(size(), -1);
  below.assign(size(), 0);
  nonzeros = 0.0;
  // Row `step` of the factor is the union of the tree's paths up from its earlier neighbours.
  for (int step = 0; step < size(); ++step) {
    reached_by[step] = step;
    int length = 1;
    for (const int neighbour : graph[order[step]]) {
      for (int k = step_of[neighbour]; k < step && reached_by[k] != step; k = parent[k]) {
        if (parent[k] < 0) parent[k] = step;
        reached_by[k] = step;
        ++below[k];
        ++length;
      }
    }
    nonzeros += length;
    if (nonzeros > ceiling.nonzeros) return false;
    check.spend(4 * (graph[order[step]].size() + length));
  }
  flops = 0.0;
  for (const double count : below) flops += (count + 1.0) * (count + 1.0);
  return ceiling.admits(nonzeros, flops);
}

std::vector<int> EliminationTree::postorder() const {
  std::vector<int> subtree(size(), 1), last_child(size(), -1);
  for (int k = 0; k < size(); ++k) {
    const int up = parent[k];
    if (up < 0) continue;
    subtree[up] += subtree[k];
    if (last_child[up] < 0 || below[k] >= below[last_child[up]]) last_child[up] = k;
  }
  // From the top down, each node takes the last free place of its parent's range.
  std::vector<int> steps(size()), place(size()), free_end(size());
  int roots_end = size();
  for (int k = size() - 1; k >= 0; --k) {
    const int up = parent[k];
    if (up >= 0 && last_child[up] == k) {
      place[k] = place[up] - 1;
    } else {
      int& end = up < 0 ? roots_end : free_end[up];
      place[k] = end - 1;
      end -= subtree[k];
    }
    free_end[k] = place[k] - (last_child[k] < 0 ? 0 : subtree[last_child[k]]);
    steps[place[k]] = k;
  }
  return steps;
}

const EliminationTree* Ordering::find(const Graph& graph, const std::vector<int>& labels, Ceiling ceiling,
                                      LimitCheck& check) {
  const bool resembles_known = adapt_known_order(graph, labels);
  if (resembles_known && tree_.grow(graph, ceiling, check) && tree_.flops <= tolerated_growth * known_flops_) {
    return &tree_;
  }
  const auto edges = static_cast<double>(graph.neighbours().size());
  if (alike_within * edges >= failed_edges_ &&
      failed_ceiling_.admits(ceiling.nonzeros / alike_within, ceiling.flops / alike_within)) {
    return nullptr;
  }
  if (!find_new_order(graph, ceiling, check)) {
    failed_edges_ = edges;
    failed_ceiling_ = ceiling;
    return nullptr;
  }
  if (resembles_known || graph.size() >= known_size_) remember(labels);
  return &tree_;
}

bool Ordering::find_new_order(const Graph& graph, Ceiling ceiling, LimitCheck& check) {
  const bool found =
      order_by_minimum_degree(graph, {}, ceiling, check, tree_.order) && tree_.grow(graph, ceiling, check);
  const auto entries = static_cast<double>(graph.neighbours().size() + graph.size());
  if (found && tree_.flops <= flops_per_edge_worth_dissecting * entries) return true;
  if (found) ceiling.flops = tree_.flops;
  EliminationTree dissected;
  if (!order_by_nested_dissection(graph, ceiling, check, dissected.order) || !dissected.grow(graph, ceiling, check)) {
    return found;
  }
  if (!found || dissected.flops < tree_.flops) tree_ = std::move(dissected);
  return true;
}

bool Ordering::adapt_known_order(const Graph& graph, const std::vector<int>& labels) {
  std::vector<int> first, last;
  tree_.order.assign(known_size_, -1);
  for (int node = 0; node < std::ssize(labels); ++node) {
    if (labels[node] < std::ssize(step_of_label_) && step_of_label_[labels[node]] >= 0) {
      tree_.order[step_of_label_[labels[node]]] = node;
    } else {
      (graph[node].size() <= largest_degree_to_go_first ? first : last).push_back(node);
    }
  }
  if (static_cast<double>(first.size() + last.size()) > most_new_share * graph.size()) return false;
  std::erase(tree_.order, -1);
  tree_.order.insert(tree_.order.begin(), first.begin(), first.end());
  tree_.order.insert(tree_.order.end(), last.begin(), last.end());
  return tree_.order.size() == labels.size();
}

void Ordering::remember(const std::vector<int>& labels) {
  step_of_label_.assign(std::ranges::max(labels) + 1, -1);
  for (int step = 0; step < tree_.size(); ++step) step_of_label_[labels[tree_.order[step]]] = step;
  known_size_ = tree_.size();
  known_flops_ = tree_.flops;
}

}  // namespace conecut::ipm
