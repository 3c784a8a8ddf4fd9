// The multilevel method: contract the graph, cut the small one in two, and improve the partition at each level on the
// way back.

#include "ipm/ordering/separator.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <utility>

namespace conecut::ipm {
namespace {

constexpr int coarsest_size = 100;
constexpr double least_contraction = 0.9;  // a level must shrink to this share
constexpr int seeds = 4;                   // for the coarsest graph
// A large graph is separated once for each of these. They give the share of its nodes from which a level seeks a
// separator rather than a cut. Meshes gain from an early change, and irregular graphs from a late one.
constexpr std::array shares_for_cuts{0.25, 1.0, 0.1};
constexpr int size_for_tries = 1000;

class Multilevel {
 public:
  Multilevel(const WeightedGraph& graph, LimitCheck& check)
      : check_(check), total_(std::reduce(graph.weights.begin(), graph.weights.end())) {}

  /// The levels of at most `cut_size` nodes seek a light cut, and the finer ones a light separator.
  Partition separate(const WeightedGraph& graph, int cut_size) {
    std::vector<int> image;
    const WeightedGraph coarse = graph.size() > cut_size ? contract(graph, match(graph), image) : WeightedGraph();
    Partition partition =
        is_worth_a_level(coarse, graph) ? project(separate(coarse, cut_size), image) : cover_cut(graph, bisect(graph));
    refine_separator(graph, partition, check_);
    return partition;
  }

 private:
  static bool is_worth_a_level(const WeightedGraph& coarse, const WeightedGraph& graph) {
    return coarse.size() > 0 && coarse.size() <= least_contraction * graph.size();
  }

  static Partition project(const Partition& rough, const std::vector<int>& image) {
    Partition partition{std::vector<Part>(image.size()), rough.weights};
    for (std::size_t i = 0; i < image.size(); ++i) partition.parts[i] = rough.parts[image[i]];
    return partition;
  }

  Partition bisect(const WeightedGraph& graph) {
    std::vector<int> image;
    const WeightedGraph coarse = graph.size() > coarsest_size ? contract(graph, match(graph), image) : WeightedGraph();
    if (!is_worth_a_level(coarse, graph)) {
      Partition best = grow(graph);
      for (int seed = 1; seed < seeds; ++seed) best.keep_better(grow(graph));
      return best;
    }
    Partition partition = project(bisect(coarse), image);
    refine_cut(graph, partition, check_);
    return partition;
  }

  // Both ends of each cut edge enter the separator, from which the refinement takes what is not needed.
  static Partition cover_cut(const WeightedGraph& graph, const Partition& halves) {
    Partition partition{halves.parts, halves.weights};
    for (int i = 0; i < graph.size(); ++i) {
      const auto is_cut = [&](WeightedGraph::Edge edge) { return halves.parts[edge.node] != halves.parts[i]; };
      if (std::ranges::any_of(graph[i], is_cut)) partition.place(graph, i, Part::separator);
    }
    return partition;
  }

  int draw(int count) { return static_cast<int>(random_() % count); }

  // Each node gets its partner across its heaviest free edge, or else itself.
  std::vector<int> match(const WeightedGraph& graph) {
    constexpr int window = 4096;  // shuffling further would miss the cache
    std::vector<int> turns(graph.size());
    std::iota(turns.begin(), turns.end(), 0);
    std::vector<int> partner = turns;
    for (int i = 1; i < graph.size(); ++i) std::swap(turns[i], turns[i - draw(i % window + 1)]);
    const int heaviest = 2 + total_ / (coarsest_size * 2 / 3);
    int single = graph.size();
    const auto may_pair = [&](int i, int j) {
      return partner[j] == j && graph.weights[i] + graph.weights[j] <= heaviest;
    };
    const auto pair = [&](int i, int j) {
      std::swap(partner[i], partner[j]);
      single -= 2;
    };
    for (const int i : turns) {
      if (partner[i] != i) continue;
      WeightedGraph::Edge best{i, 0};
      for (const auto& edge : graph[i]) {
        if (edge.weight > best.weight && may_pair(i, edge.node)) best = edge;
      }
      if (best.node != i) pair(i, best.node);
      check_.spend(4 * (graph[i].size() + 1));
    }
    // The leaves of a star can pair only with each other.
    for (int hub = 0; hub < graph.size() && 3 * single > graph.size(); ++hub) {
      int waiting = -1;
      for (const auto& edge : graph[hub]) {
        if (partner[edge.node] != edge.node) continue;
        const int other = std::exchange(waiting, edge.node);
        if (other >= 0 && may_pair(other, edge.node)) pair(other, std::exchange(waiting, -1));
      }
      check_.spend(4 * (graph[hub].size() + 1));
    }
    return partner;
  }

  WeightedGraph contract(const WeightedGraph& graph, const std::vector<int>& partner, std::vector<int>& image) {
    image.resize(graph.size());
    int size = 0;
    for (int i = 0; i < graph.size(); ++i) image[i] = partner[i] < i ? image[partner[i]] : size++;
    WeightedGraph coarse;
    coarse.edges.reserve(graph.edges.size());
    std::vector<std::size_t> end_of_edge_to(size);
    const auto add_edges = [&](int i) {
      for (const auto& [neighbour, weight] : graph[i]) {
        if (image[neighbour] == image[i]) continue;
        std::size_t& end = end_of_edge_to[image[neighbour]];
        if (end <= coarse.start.back()) {
          coarse.edges.push_back({image[neighbour], 0});
          end = coarse.edges.size();
        }
        coarse.edges[end - 1].weight += weight;
      }
      check_.spend(8 * (graph[i].size() + 1));
      return graph.weights[i];
    };
    for (int i = 0; i < graph.size(); ++i) {
      if (partner[i] < i) continue;
      const int weight = add_edges(i);
      coarse.finish_node(partner[i] == i ? weight : weight + add_edges(partner[i]));
    }
    return coarse;
  }

  // The left part grows breadth first from a random node.
  Partition grow(const WeightedGraph& graph) {
    Partition partition{std::vector<Part>(graph.size(), Part::right), {0, total_, 0}};
    std::vector<int> queue;
    const auto is_small = [&] { return partition.weight(Part::left) < partition.weight(Part::right); };
    const auto take = [&](int i) {
      if (!is_small() || partition.parts[i] == Part::left) return;
      partition.place(graph, i, Part::left);
      queue.push_back(i);
    };
    int seed = draw(graph.size());
    for (std::size_t next = 0; is_small(); ++next) {
      for (; next == queue.size(); seed = (seed + 1) % graph.size()) take(seed);
      for (const auto& edge : graph[queue[next]]) take(edge.node);
    }
    refine_cut(graph, partition, check_);
    return partition;
  }

  LimitCheck& check_;
  int total_;
  std::minstd_rand random_{static_cast<unsigned>(total_)};
};

}  // namespace

std::vector<Part> find_separator(const WeightedGraph& graph, LimitCheck& check) {
  Multilevel multilevel(graph, check);
  Partition best;
  for (const double share : shares_for_cuts) {
    best.keep_better(multilevel.separate(graph, std::max(coarsest_size, static_cast<int>(share * graph.size()))));
    if (graph.size() < size_for_tries) break;
  }
  return std::move(best.parts);
}

}  // namespace conecut::ipm
