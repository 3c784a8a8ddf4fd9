#include <algorithm>
#include <mutex>
#include <numeric>

#include "presolve/structure/symmetry/graph.hpp"

// Its headers are C, and spell thread-local storage as C does.
#define _Thread_local thread_local  // NOLINT(bugprone-reserved-identifier)
#include <nausparse.h>

namespace conecut::presolve::symmetry {
namespace {

constexpr std::int64_t fewest_search_nodes = 30;  // that the work must allow, for a search to be worth its start

/// Nauty's callbacks take no context, and its request to stop is one flag for the process. So searches take turns.
struct NautySearch {
  static inline std::mutex turn;
  static inline NautySearch* running = nullptr;

  static void take_automorphism(int /*count*/, int* images, int* /*orbits*/, int /*orbit_count*/, int /*fixed*/,
                                int size) {
    const std::vector<int>& columns = running->columns;
    Permutation permutation;
    for (int v = 0; v < size; ++v) {
      if (columns[v] >= 0 && images[v] != v) permutation.emplace_back(columns[v], columns[images[v]]);
    }
    if (!permutation.empty()) running->found.push_back(std::move(permutation));
  }

  static void count_node(graph* /*graph*/, int* /*order*/, int* /*cells*/, int /*level*/, int /*cell_count*/,
                         int /*target*/, int /*code*/, int /*words*/, int /*size*/) {
    if ((running->work_left -= running->node_work) < 0) nauty_kill_request = 1;
  }

  const std::vector<int>& columns;
  std::int64_t& work_left;
  std::int64_t node_work;
  std::vector<Permutation> found = {};
};

}  // namespace

std::vector<Permutation> generators_of(const Graph& graph, std::int64_t& work_left) {
  const int size = static_cast<int>(graph.colours.size());
  NautySearch search{graph.columns, work_left, 50 + size + std::ssize(graph.edges) / 2};
  if (fewest_search_nodes * search.node_work > work_left) return {};

  std::vector<std::size_t> starts(size + 1);
  for (const auto& [v, w] : graph.edges) {
    ++starts[v + 1];
    ++starts[w + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> degrees(size), neighbours(starts.back() + 1);
  for (const auto& [v, w] : graph.edges) {
    neighbours[starts[v] + degrees[v]++] = w;
    neighbours[starts[w] + degrees[w]++] = v;
  }
  sparsegraph sparse{starts.back(), starts.data(), size,           degrees.data(),    neighbours.data(),
                     nullptr,       starts.size(), degrees.size(), neighbours.size(), 0};

  // The cells of integers come first, so that the search splits those.
  std::vector<int> order(size), goes_on(size), orbits(size);
  std::iota(order.begin(), order.end(), 0);
  const auto cell_of = [&graph](int v) { return std::pair(graph.columns[v] < 0, graph.colours[v]); };
  std::ranges::stable_sort(order, {}, cell_of);
  for (int k = 0; k + 1 < size; ++k) goes_on[k] = static_cast<int>(cell_of(order[k]) == cell_of(order[k + 1]));

  DEFAULTOPTIONS_SPARSEGRAPH(options);
  options.defaultptn = FALSE;
  options.tc_level = 0;
  options.userautomproc = NautySearch::take_automorphism;
  options.usernodeproc = NautySearch::count_node;
  statsblk stats;
  const std::scoped_lock lock(NautySearch::turn);
  NautySearch::running = &search;
  sparsenauty(&sparse, order.data(), goes_on.data(), orbits.data(), &options, &stats, nullptr);
  NautySearch::running = nullptr;
  nauty_kill_request = 0;
  nausparse_freedyn();
  nauty_freedyn();
  nautil_freedyn();
  return std::move(search.found);
}

}  // namespace conecut::presolve::symmetry
