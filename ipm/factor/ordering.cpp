#include "ipm/factor/ordering.hpp"

#include <amd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <mutex>

#include "ipm/factor/cholmod_context.hpp"

namespace conecut::ipm {
namespace {

// Nested dissection costs about as much as 20,000 flops for each edge, and may halve some 25 factorisations.
constexpr double flops_per_edge_worth_dissecting = 3000.0;

constexpr double tolerated_growth = 1.25;  // of the flops under a known order; a new one costs several factorisations
constexpr double most_new_share = 0.35;    // of the nodes
constexpr std::size_t largest_degree_to_go_first = 12;

void order_by_minimum_degree(const Graph& graph, std::vector<int>& order) {
  const int size = graph.size();
  const int used = static_cast<int>(graph.neighbours().size());
  std::vector<int> lists = graph.neighbours();
  lists.resize(used + used / 5 + 2 * size);  // the elbow room that AMD's manual asks for
  std::vector<int> start = graph.start();
  std::vector<int> degree(size);
  for (int node = 0; node < size; ++node) degree[node] = start[node + 1] - start[node];
  std::array<std::vector<int>, 6> work;
  for (auto& each : work) each.resize(size);
  order.resize(size);
  amd_2(size, start.data(), lists.data(), degree.data(), static_cast<int>(lists.size()), used, work[0].data(),
        work[1].data(), order.data(), work[2].data(), work[3].data(), work[4].data(), work[5].data(), nullptr, nullptr);
}

/// METIS seeds and draws from rand(), and swaps the handlers of two signals without keeping their flags. So its calls
/// take turns, and each leaves the process as it found it.
class MetisTurn {
 public:
  MetisTurn() {
    sigaction(SIGABRT, nullptr, &on_abort_);
    sigaction(SIGTERM, nullptr, &on_termination_);
  }
  MetisTurn(const MetisTurn&) = delete;
  MetisTurn& operator=(const MetisTurn&) = delete;
  ~MetisTurn() {
    sigaction(SIGABRT, &on_abort_, nullptr);
    sigaction(SIGTERM, &on_termination_, nullptr);
    setstate(outer_random_state_);
  }

 private:
  static std::mutex& mutex() {
    static std::mutex turns;
    return turns;
  }

  std::scoped_lock<std::mutex> lock_{mutex()};
  alignas(int) std::array<char, 128> random_state_{};  // the size of the C library's own
  char* outer_random_state_ = initstate(1, random_state_.data(), random_state_.size());
  struct sigaction on_abort_ {};
  struct sigaction on_termination_ {};
};

bool order_by_nested_dissection(const Graph& graph, std::vector<int>& order) {
  const MetisTurn turn;
  CholmodContext context;
  cholmod_sparse view = symmetric_view(graph.start(), graph.neighbours(), {});
  order.resize(graph.size());
  return cholmod_metis(&view, nullptr, 0, 1, order.data(), context.get()) != 0;
}

}  // namespace

void EliminationTree::grow(const Graph& graph) {
  std::vector<int> step_of(size());
  std::vector<int> reached_by(size());
  for (int step = 0; step < size(); ++step) step_of[order[step]] = step;
  parent.assign(size(), -1);
  below.assign(size(), 0);
  // Row `step` of the factor is the union of the tree's paths up from its earlier neighbours.
  for (int step = 0; step < size(); ++step) {
    reached_by[step] = step;
    for (const int neighbour : graph[order[step]]) {
      for (int k = step_of[neighbour]; k < step && reached_by[k] != step; k = parent[k]) {
        if (parent[k] < 0) parent[k] = step;
        reached_by[k] = step;
        ++below[k];
      }
    }
  }
  nonzeros = flops = 0.0;
  for (const double count : below) {
    nonzeros += count + 1.0;
    flops += (count + 1.0) * (count + 1.0);
  }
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

const EliminationTree& Ordering::find(const Graph& graph, const std::vector<int>& labels) {
  const bool resembles_known = adapt_known_order(graph, labels);
  if (resembles_known) {
    tree_.grow(graph);
    if (tree_.flops <= tolerated_growth * known_flops_) return tree_;
  }
  order_by_minimum_degree(graph, tree_.order);
  tree_.grow(graph);
  if (tree_.flops > flops_per_edge_worth_dissecting * static_cast<double>(graph.neighbours().size() + graph.size())) {
    EliminationTree dissected;
    if (order_by_nested_dissection(graph, dissected.order)) {
      dissected.grow(graph);
      if (dissected.flops < tree_.flops) tree_ = std::move(dissected);
    }
  }
  if (resembles_known || graph.size() >= known_size_) remember(labels);
  return tree_;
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
