#include "presolve/structure/symmetry/symmetry.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "model/size.hpp"
#include "presolve/structure/symmetry/graph.hpp"

namespace conecut::presolve {
namespace {

using symmetry::Permutation;

constexpr std::int64_t least_nauty_work = 30'000'000, nauty_work_per_nonzero = 300;
// For each column that may move. All swaps of k identical machines take k - 1.
constexpr std::int64_t most_moves_with_conjugates = 64, most_moves_with_products = 24;
constexpr std::int64_t tries_per_move = 16;

int image_under(const Permutation& permutation, int column) {
  const auto found = std::ranges::lower_bound(permutation, std::pair(column, 0));
  return found != permutation.end() && found->first == column ? found->second : column;
}

Permutation conjugate_of(const Permutation& permutation, const Permutation& renaming) {
  Permutation result;
  for (const auto& [from, to] : permutation)
    result.emplace_back(image_under(renaming, from), image_under(renaming, to));
  std::ranges::sort(result);
  return result;
}

Permutation product_of(const Permutation& first, const Permutation& second) {
  Permutation result;
  for (const auto& [from, to] : first) {
    if (const int image = image_under(second, to); image != from) result.emplace_back(from, image);
  }
  for (const auto& [from, to] : second) {
    if (image_under(first, from) == from) result.emplace_back(from, to);
  }
  std::ranges::sort(result);
  return result;
}

std::vector<Permutation> enriched(const std::vector<Permutation>& generators, std::int64_t columns) {
  std::set<Permutation> known{{}};
  std::vector<Permutation> all;
  std::int64_t moves = 0;
  const auto add = [&](Permutation permutation) {
    if (!known.insert(permutation).second) return;
    moves += std::ssize(permutation);
    all.push_back(std::move(permutation));
  };
  std::ranges::for_each(generators, add);
  const auto close_under = [&](auto combine, std::int64_t most_moves) {
    std::int64_t tries = tries_per_move * most_moves;
    for (std::size_t k = 0; k < all.size(); ++k) {
      for (const Permutation& generator : generators) {
        if (moves > most_moves || (tries -= std::ssize(all[k])) < 0) return;
        add(combine(all[k], generator));
      }
    }
  };
  close_under(conjugate_of, most_moves_with_conjugates * columns);
  close_under(product_of, most_moves_with_products * columns);
  return all;
}

}  // namespace

Symmetry::Symmetry(const Problem& problem) {
  std::int64_t work_left = least_nauty_work + nauty_work_per_nonzero * nonzeros_of(problem);
  for (const symmetry::Graph& graph : symmetry::graphs_of(problem)) {
    const auto integers = std::ranges::count_if(graph.columns, [](int column) { return column >= 0; });
    for (const Permutation& permutation : enriched(generators_of(graph, work_left), integers)) {
      moves_.resize(problem.num_columns());
      for (const auto& [from, to] : permutation) moves_[from].push_back({size_, to});
      ++size_;
    }
  }
  find_representatives();
}

void Symmetry::find_representatives() {
  representatives_.assign(moves_.size(), -1);
  for (int first = 0; first < std::ssize(moves_); ++first) {
    for (std::vector<int> reached{first}; !reached.empty();) {
      const int j = reached.back();
      reached.pop_back();
      if (representatives_[j] >= 0) continue;
      representatives_[j] = first;
      for (const Move& move : moves_[j]) reached.push_back(move.image);
    }
  }
}

}  // namespace conecut::presolve
