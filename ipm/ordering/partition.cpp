#include "ipm/ordering/partition.hpp"

#include <algorithm>

namespace conecut::ipm {
namespace {

constexpr double heaviest_part = 0.62;  // of the whole
constexpr int most_refinements = 12;
constexpr int most_idle_moves = 300;

double room_of_part(const Partition& partition) {
  return heaviest_part * (partition.weights[0] + partition.weights[1] + partition.weights[2]);
}

/// Nodes by gain; one may be in it under outdated gains too. Among equals the newest comes first, which keeps a run of
/// moves in one place.
class GainQueue {
 public:
  bool empty() const { return heap_.empty(); }
  void clear() { heap_.clear(); }
  void push(int node, int gain) {
    heap_.push_back({gain, ++age_, node});
    std::push_heap(heap_.begin(), heap_.end());
  }
  /// The node and its gain.
  std::pair<int, int> pop() {
    std::pop_heap(heap_.begin(), heap_.end());
    const Item first = heap_.back();
    heap_.pop_back();
    return {first.node, first.gain};
  }

 private:
  struct Item {
    int gain;
    unsigned age;
    int node;
    bool operator<(const Item& other) const { return gain != other.gain ? gain < other.gain : age < other.age; }
  };

  std::vector<Item> heap_;
  unsigned age_ = 0;
};

/// Passes in the manner of Fiduccia and Mattheyses. Each moves nodes of the separator to one side, which draws their
/// neighbours on the other side in, and then returns to the best state that it has seen.
class SeparatorRefinement {
 public:
  SeparatorRefinement(const WeightedGraph& graph, Partition& partition, LimitCheck& check)
      : graph_(graph), partition_(partition), check_(check), gains_(graph.size()) {
    for (int i = 0; i < graph.size(); ++i) {
      if (partition.parts[i] == Part::separator) separator_.push_back(i);
    }
  }

  void run() {
    bool to_left = partition_.weights[0] < partition_.weights[1];
    for (int pass = 0, idle = 0; pass < most_refinements && idle < 2; ++pass, to_left = !to_left) {
      const int before = partition_.weight(Part::separator);
      to_ = to_left ? Part::left : Part::right;
      from_ = to_left ? Part::right : Part::left;
      run_pass();
      idle = partition_.weight(Part::separator) < before ? 0 : idle + 1;
    }
  }

 private:
  void run_pass() {
    queue_.clear();
    moves_.clear();
    for (const int i : separator_) rate(i);
    const double room = room_of_part(partition_);
    const int patience = std::min(most_idle_moves, 3 * static_cast<int>(separator_.size()));
    auto best = partition_.cost();
    std::size_t best_moves = 0;
    for (int idle = 0; !queue_.empty() && idle < patience;) {
      const auto [i, gain] = queue_.pop();
      if (partition_.parts[i] != Part::separator || gain != gains_[i]) continue;
      if (partition_.weight(to_) + graph_.weights[i] > room) break;
      release(i);
      ++idle;
      if (partition_.cost() < best) {
        best = partition_.cost();
        best_moves = moves_.size();
        idle = 0;
      }
    }
    for (; moves_.size() > best_moves; moves_.pop_back()) place(moves_.back().first, moves_.back().second);
    for (const auto& [i, origin] : moves_) {
      if (origin == from_) separator_.push_back(i);
    }
    std::erase_if(separator_, [this](int i) { return partition_.parts[i] != Part::separator; });
  }

  void release(int i) {
    moves_.emplace_back(i, place(i, to_));
    for (const auto& edge : graph_[i]) {
      const int drawn = edge.node;
      if (partition_.parts[drawn] != from_) continue;
      moves_.emplace_back(drawn, place(drawn, Part::separator));
      rate(drawn);
      for (const auto& further : graph_[drawn]) {
        if (partition_.parts[further.node] != Part::separator) continue;
        gains_[further.node] += graph_.weights[drawn];
        queue_.push(further.node, gains_[further.node]);
      }
    }
  }

  Part place(int i, Part part) { return partition_.place(graph_, i, part); }

  void rate(int i) {
    gains_[i] = graph_.weights[i];
    for (const auto& edge : graph_[i])
      gains_[i] -= partition_.parts[edge.node] == from_ ? graph_.weights[edge.node] : 0;
    queue_.push(i, gains_[i]);
    check_.spend(20 * (graph_[i].size() + 1));
  }

  const WeightedGraph& graph_;
  Partition& partition_;
  LimitCheck& check_;
  Part to_ = Part::left, from_ = Part::right;
  std::vector<int> gains_, separator_;
  GainQueue queue_;
  std::vector<std::pair<int, Part>> moves_;
};

/// The same for a partition without a separator, whose cost is the weight of the edges that it cuts. The moves come
/// from the heavier side.
class CutRefinement {
 public:
  CutRefinement(const WeightedGraph& graph, Partition& partition, LimitCheck& check)
      : graph_(graph), partition_(partition), check_(check), gains_(graph.size()), is_locked_(graph.size()) {}

  void run() {
    for (int pass = 0; pass < most_refinements && run_pass(); ++pass) {
    }
  }

 private:
  Part other_side(int i) const { return partition_.parts[i] == Part::left ? Part::right : Part::left; }
  GainQueue& queue_of(int i) { return queues_[static_cast<int>(partition_.parts[i])]; }

  void rate_all() {
    for (GainQueue& queue : queues_) queue.clear();
    partition_.cut = 0;
    for (int i = 0; i < graph_.size(); ++i) {
      int across = 0, all = 0;
      for (const auto& [neighbour, weight] : graph_[i]) {
        all += weight;
        across += partition_.parts[neighbour] != partition_.parts[i] ? weight : 0;
      }
      gains_[i] = 2 * across - all;
      is_locked_[i] = 0;
      if (across > 0) queue_of(i).push(i, gains_[i]);
      if (partition_.parts[i] == Part::left) partition_.cut += across;
      check_.spend(4 * (graph_[i].size() + 1));
    }
  }

  bool run_pass() {
    rate_all();
    const int patience = std::clamp(graph_.size() / 50, 25, most_idle_moves);
    const double room = room_of_part(partition_);
    std::vector<int> since_best;
    int best = partition_.cut;
    for (int cut = best; std::ssize(since_best) < patience;) {
      GainQueue& queue = queues_[partition_.weights[0] < partition_.weights[1] ? 1 : 0];
      if (queue.empty()) break;
      const auto [i, gain] = queue.pop();
      if (is_locked_[i] != 0 || gain != gains_[i]) continue;
      is_locked_[i] = 1;
      partition_.place(graph_, i, other_side(i));
      for (const auto& [neighbour, weight] : graph_[i]) {
        gains_[neighbour] += partition_.parts[neighbour] == partition_.parts[i] ? -2 * weight : 2 * weight;
        if (is_locked_[neighbour] == 0) queue_of(neighbour).push(neighbour, gains_[neighbour]);
      }
      check_.spend(20 * (graph_[i].size() + 1));
      since_best.push_back(i);
      cut -= gain;
      if (cut >= best || partition_.weight(partition_.parts[i]) > room) continue;
      best = cut;
      since_best.clear();
    }
    for (const int i : since_best) partition_.place(graph_, i, other_side(i));
    return best < std::exchange(partition_.cut, best);
  }

  const WeightedGraph& graph_;
  Partition& partition_;
  LimitCheck& check_;
  std::vector<int> gains_;
  std::vector<char> is_locked_;
  std::array<GainQueue, 2> queues_;
};

}  // namespace

void refine_separator(const WeightedGraph& graph, Partition& partition, LimitCheck& check) {
  SeparatorRefinement(graph, partition, check).run();
}

void refine_cut(const WeightedGraph& graph, Partition& partition, LimitCheck& check) {
  CutRefinement(graph, partition, check).run();
}

}  // namespace conecut::ipm
