// The method of Amestoy, Davis and Duff. Their library cannot be stopped once it runs, so it gets only small graphs.
//
// An eliminated node becomes an element, which stands for the clique of the variables in its list. The list of a
// variable holds its elements, and then the neighbours that none of them covers.

#include "ipm/ordering/minimum_degree.hpp"

#include <amd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace conecut::ipm {
namespace {

constexpr std::size_t most_entries_for_library = 400'000;

void order_by_library(const Graph& graph, std::vector<int>& order) {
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

class QuotientGraph {
 public:
  QuotientGraph(const Graph& graph, std::span<const int> stages, LimitCheck& check, std::vector<int>& order)
      : stages_(stages), check_(check), order_(order), live_(graph.size()) {
    check.assign(nodes_, graph.size());
    for (std::vector<int>* heads : {&of_degree_, &of_hash_}) check.assign(*heads, graph.size() + 1, none);
    for (int i = 0; i < graph.size(); ++i) {
      if (is_dense(graph, i)) dense_.push_back(i);
    }
    for (const int i : dense_) nodes_[i].weight = 0;
    live_ -= static_cast<int>(dense_.size());
    const std::size_t room = graph.neighbours().size() * 3 / 2 + 2 * nodes_.size();
    lists_.reserve(room);
    for (int i = 0; i < graph.size(); ++i) {
      Node& node = nodes_[i];
      node.last_twin = i;
      if (node.weight == 0) continue;
      node.start = lists_.size();
      for (const int j : graph[i]) {
        if (dense_.empty() || nodes_[j].weight > 0) lists_.push_back(j);
      }
      node.degree = node.length = static_cast<int>(lists_.size() - node.start);
      check.spend(graph[i].size());
    }
  }

  bool eliminate_all(Ceiling ceiling) {
    order_.clear();
    const int last_stage = stages_.empty() ? 0 : std::ranges::max(stages_);
    for (stage_ = 0; stage_ <= last_stage; ++stage_) {
      check_.spend(nodes_.size());
      for (int i = 0; i < std::ssize(nodes_); ++i) {
        if (nodes_[i].weight > 0) enlist(i);
      }
      while (listed_ > 0) {
        while (of_degree_[least_degree_] == none) ++least_degree_;
        if (!eliminate(of_degree_[least_degree_], ceiling)) return false;
      }
    }
    order_.insert(order_.end(), dense_.begin(), dense_.end());
    return true;
  }

 private:
  static constexpr int none = -1;
  static constexpr std::int64_t absorbed = 0;

  struct Node {
    std::size_t start = 0;
    /// For an element that the pivot's touches, `clock_` plus the weight of its variables outside the pivot's.
    std::int64_t mark = 1;
    int length = 0;
    int elements = 0;
    int weight = 1;  ///< the count of its twins; negated inside the pivot's element, and 0 once it is no variable
    int degree = 0;  ///< of an element, the weight of its variables
    int next = none, previous = none;  ///< among those of its degree; inside the pivot's element, of its hash
    int next_twin = none, last_twin = none;
  };

  std::span<int> list(const Node& node) { return {lists_.data() + node.start, static_cast<std::size_t>(node.length)}; }
  int stage_of(int i) const { return stages_.empty() ? 0 : stages_[i]; }

  void enlist(int i) {
    if (stage_of(i) != stage_) return;
    Node& node = nodes_[i];
    node.previous = none;
    node.next = std::exchange(of_degree_[node.degree], i);
    if (node.next != none) nodes_[node.next].previous = i;
    least_degree_ = std::min(least_degree_, node.degree);
    ++listed_;
  }

  void delist(int i) {
    if (stage_of(i) != stage_) return;
    const Node& node = nodes_[i];
    if (node.next != none) nodes_[node.next].previous = node.previous;
    (node.previous == none ? of_degree_[node.degree] : nodes_[node.previous].next) = node.next;
    --listed_;
  }

  void emit(int i) {
    for (int twin = i; twin != none; twin = nodes_[twin].next_twin, --live_) order_.push_back(twin);
    nodes_[i].weight = 0;
  }

  bool eliminate(int pivot, Ceiling ceiling) {
    const int live_before = live_;
    delist(pivot);
    emit(pivot);
    gather_front(pivot);
    measure_elements();
    for (const int i : front_) update_list(i, pivot);
    clock_ += std::ssize(nodes_) + 1;
    for (const int i : front_) merge_twins(i);
    store_element(pivot);

    const int below = nodes_[pivot].degree;
    for (int length = below + live_before - live_; length > below; --length) {
      nonzeros_ += length;
      flops_ += static_cast<double>(length) * length;
    }
    return ceiling.admits_block(below, nonzeros_, flops_);
  }

  // The front is the list of the pivot's element.
  void gather_front(int pivot) {
    front_.clear();
    const auto take = [this](std::span<const int> variables) {
      for (const int i : variables) {
        if (nodes_[i].weight <= 0) continue;
        delist(i);
        nodes_[i].weight = -nodes_[i].weight;
        front_.push_back(i);
      }
      check_.spend(10 * (variables.size() + 1));
    };
    Node& node = nodes_[pivot];
    for (const int e : list(node).first(node.elements)) {
      take(list(nodes_[e]));
      absorb(nodes_[e]);
    }
    take(list(node).subspan(node.elements));
    node.length = 0;
  }

  static void absorb(Node& element) {
    element.mark = absorbed;
    element.length = 0;
  }

  void measure_elements() {
    for (const int i : front_) {
      const Node& node = nodes_[i];
      for (const int e : list(node).first(node.elements)) {
        Node& element = nodes_[e];
        if (element.mark == absorbed) continue;
        if (element.mark < clock_) element.mark = clock_ + element.degree;
        element.mark += node.weight;
      }
      check_.spend(4 * (node.length + 1));
    }
  }

  // Drops what the pivot's element covers, and bounds the degree outside it.
  void update_list(int i, int pivot) {
    Node& node = nodes_[i];
    const std::span<int> entries = list(node);
    std::int64_t outside = 0;
    std::size_t hash = 0;
    int kept = 0;
    const auto keep = [&](int entry, std::int64_t weight) {
      entries[kept++] = entry;
      outside += weight;
      hash += entry;
    };
    for (const int e : entries.first(node.elements)) {
      if (nodes_[e].mark > clock_) {
        keep(e, nodes_[e].mark - clock_);
      } else {
        absorb(nodes_[e]);
      }
    }
    const int elements = kept;
    for (const int j : entries.subspan(node.elements)) {
      if (nodes_[j].weight > 0) keep(j, nodes_[j].weight);
    }
    if (outside == 0 && stage_of(i) == stage_) {
      node.length = 0;
      return emit(i);
    }
    // There is room for the pivot: either it or one of its elements has left the list.
    entries[kept] = entries[elements];
    entries[elements] = entries[0];
    entries[0] = pivot;
    node.length = kept + 1;
    node.elements = elements + 1;
    node.degree = static_cast<int>(std::min<std::int64_t>(node.degree, outside));
    node.previous = static_cast<int>(hash % nodes_.size());
    node.next = std::exchange(of_hash_[node.previous], i);
  }

  // Variables with equal lists are twins, and go on as one.
  void merge_twins(int member) {
    if (nodes_[member].weight == 0) return;
    for (int i = std::exchange(of_hash_[nodes_[member].previous], none); i != none; i = nodes_[i].next, ++clock_) {
      Node& node = nodes_[i];
      if (node.next == none) break;
      for (const int entry : list(node).subspan(1)) nodes_[entry].mark = clock_;
      const auto is_marked = [this](int entry) { return nodes_[entry].mark == clock_; };
      for (int* link = &node.next; *link != none;) {
        Node& other = nodes_[*link];
        check_.spend(other.length);
        if (other.length != node.length || other.elements != node.elements || stage_of(*link) != stage_of(i) ||
            !std::ranges::all_of(list(other).subspan(1), is_marked)) {
          link = &other.next;
          continue;
        }
        node.weight += std::exchange(other.weight, 0);
        other.length = 0;
        nodes_[std::exchange(node.last_twin, other.last_twin)].next_twin = *link;
        *link = other.next;
      }
    }
  }

  void store_element(int pivot) {
    std::erase_if(front_, [this](int i) { return nodes_[i].weight == 0; });
    int total = 0;
    for (const int i : front_) total += nodes_[i].weight = -nodes_[i].weight;
    for (const int i : front_) {
      Node& node = nodes_[i];
      node.degree = std::min(node.degree + total, live_) - node.weight;
      enlist(i);
    }
    if (lists_.size() + front_.size() > lists_.capacity()) compact();
    Node& element = nodes_[pivot];
    element.start = lists_.size();
    element.length = static_cast<int>(front_.size());
    element.degree = total;
    lists_.insert(lists_.end(), front_.begin(), front_.end());
  }

  void compact() {
    std::vector<int> packed;
    packed.reserve(lists_.capacity());
    for (Node& node : nodes_) {
      const std::span<const int> entries = list(node);
      node.start = packed.size();
      packed.insert(packed.end(), entries.begin(), entries.end());
      check_.spend(entries.size() + 1);
    }
    lists_ = std::move(packed);
  }

  std::span<const int> stages_;
  LimitCheck& check_;
  std::vector<int>& order_;
  std::vector<Node> nodes_;
  std::vector<int> lists_, front_, dense_;
  std::vector<int> of_degree_, of_hash_;  // the first of each chain
  int live_;
  int stage_ = 0, listed_ = 0, least_degree_ = 0;
  std::int64_t clock_ = 2;  // above every mark of an earlier pivot
  double nonzeros_ = 0.0, flops_ = 0.0;
};

}  // namespace

bool is_dense(const Graph& graph, int node) {
  const std::size_t degree = graph[node].size();
  return degree > 16 && degree * degree > 100 * static_cast<std::size_t>(graph.size());
}

bool order_by_minimum_degree(const Graph& graph, std::span<const int> stages, Ceiling ceiling, LimitCheck& check,
                             std::vector<int>& order) {
  if (!stages.empty() || graph.neighbours().size() + graph.size() > most_entries_for_library) {
    return QuotientGraph(graph, stages, check, order).eliminate_all(ceiling);
  }
  order_by_library(graph, order);
  check.spend(50 * graph.neighbours().size());
  return true;
}

}  // namespace conecut::ipm
