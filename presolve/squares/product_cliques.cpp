#include "presolve/squares/product_cliques.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <utility>

namespace conecut::presolve::squares {
namespace {

constexpr double equal_weights = 1e-12;  // relative
/// A clique must use up this share of its products. With unequal weights it would only add a column.
constexpr double least_used_share = 0.2;
constexpr std::int64_t work_per_product = 200;
/// Where the weights all differ, every seed fails after a pass over the products.
constexpr std::int64_t least_wasted_work = 1'000'000, wasted_work_per_product = 2;
constexpr double largest_multiple = 4;

/// The binaries as vertices, and what is left of each positive product as an edge.
class ProductGraph {
 public:
  explicit ProductGraph(std::span<const Product> products) : products_(products.begin(), products.end()) {
    std::unordered_map<int, int> vertices;
    const auto vertex_of = [&](int column) {
      const auto [place, is_new] = vertices.try_emplace(column, static_cast<int>(columns_.size()));
      if (is_new) {
        columns_.push_back(column);
        arcs_.emplace_back();
      }
      return place->second;
    };
    for (Product& product : products_) {
      if (product.value <= 0.0) continue;
      const int first = vertex_of(product.first), second = vertex_of(product.second);
      arcs_[first].push_back({second, &product.value, equal_weights * product.value});
      arcs_[second].push_back({first, &product.value, equal_weights * product.value});
    }
    marks_.resize(columns_.size());
    multiples_.resize(columns_.size());
  }

  CliqueCover cover() && {
    CliqueCover cover;
    std::vector<int> seeds(columns_.size());
    for (int v = 0; v < std::ssize(seeds); ++v) seeds[v] = v;
    std::int64_t work_to_waste = least_wasted_work + wasted_work_per_product * std::ssize(products_);
    while (!seeds.empty() && work_to_waste > 0 && work_ < work_per_product * std::ssize(products_)) {
      const std::int64_t work_before = work_;
      const auto seed = std::ranges::max_element(seeds, {}, [this](int v) { return arcs_[v].size(); });
      work_ += std::ssize(seeds);
      if (std::optional<ProductClique> clique = take(clique_around(*seed))) {
        cover.cliques.push_back(std::move(*clique));
      } else {
        seeds.erase(seed);
        work_to_waste -= work_ - work_before;
      }
    }
    std::erase_if(products_, [](const Product& product) { return product.value == 0.0; });
    cover.products = std::move(products_);
    return cover;
  }

 private:
  struct Arc {
    int head;
    double* weight;
    double noise;
  };

  /// Adds each time the candidate that has the most neighbours among the candidates.
  std::vector<int> clique_around(int seed) {
    std::vector<int> clique{seed};
    std::vector<std::pair<int, int>> candidates;  // with their counts of neighbours
    for (const Arc& arc : arcs_[seed]) candidates.emplace_back(0, arc.head);
    for (bool has_lost = true; !candidates.empty();) {
      if (has_lost) count_neighbours(candidates);
      clique.push_back(std::ranges::max(candidates).second);
      ++stamp_;
      for (const Arc& arc : arcs_of(clique.back())) marks_[arc.head] = stamp_;
      has_lost = std::erase_if(candidates, [this](const auto& each) { return marks_[each.second] != stamp_; }) > 1;
    }
    return clique;
  }

  void count_neighbours(std::vector<std::pair<int, int>>& candidates) {
    ++stamp_;
    for (const auto& [count, v] : candidates) marks_[v] = stamp_;
    const auto is_marked = [this](const Arc& arc) { return marks_[arc.head] == stamp_; };
    for (auto& [count, v] : candidates) count = static_cast<int>(std::ranges::count_if(arcs_of(v), is_marked));
  }

  /// Takes the clique's least weight off its edges, or a multiple at a vertex whose edges all have that much.
  std::optional<ProductClique> take(const std::vector<int>& vertices) {
    if (vertices.size() < 3) return std::nullopt;
    std::ranges::fill(multiples_, 0.0);
    for (const int v : vertices) multiples_[v] = 1.0;
    ProductClique clique{.members = {}, .weight = infinity};
    for (const int v : vertices) clique.weight = std::min(clique.weight, room_at(v));
    for (const int v : vertices)
      multiples_[v] = std::clamp(std::floor(room_at(v) / clique.weight + equal_weights), 1.0, largest_multiple);
    for (const int v : vertices) clique.weight = std::min(clique.weight, room_at(v) / multiples_[v]);

    const auto left_of = [&](int v, const Arc& arc) {
      const double left = *arc.weight - clique.weight * multiples_[v] * multiples_[arc.head];
      return left > arc.noise ? left : 0.0;
    };
    double used = 0.0;
    for (const int v : vertices) {
      for (const Arc& arc : arcs_of(v)) used += multiples_[arc.head] > 0.0 && left_of(v, arc) == 0.0 ? 1.0 : 0.0;
    }
    const auto size = static_cast<double>(vertices.size());
    if (used < std::max(least_used_share * size * (size - 1.0), 4.0)) return std::nullopt;

    for (const int v : vertices) {
      for (const Arc& arc : arcs_of(v)) {
        if (v < arc.head && multiples_[arc.head] > 0.0) *arc.weight = left_of(v, arc);
      }
      clique.members.push_back({columns_[v], multiples_[v]});
    }
    for (const int v : vertices) std::erase_if(arcs_[v], [](const Arc& arc) { return *arc.weight == 0.0; });
    return clique;
  }

  /// The most that the weight times the multiple of `v` can be.
  double room_at(int v) {
    double room = infinity;
    for (const Arc& arc : arcs_of(v)) {
      if (multiples_[arc.head] > 0.0) room = std::min(room, *arc.weight / multiples_[arc.head]);
    }
    return room;
  }

  const std::vector<Arc>& arcs_of(int v) {
    work_ += std::ssize(arcs_[v]);
    return arcs_[v];
  }

  std::vector<Product> products_;
  std::vector<int> columns_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<double> multiples_;  // zero outside the clique at hand
  std::vector<std::int64_t> marks_;
  std::int64_t stamp_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

std::optional<CliqueCover> cover_by_cliques(std::span<const Product> products, double most_parts) {
  CliqueCover cover = ProductGraph(products).cover();
  if (static_cast<double>(cover.cliques.size() + cover.products.size()) > most_parts) return std::nullopt;
  return cover;
}

}  // namespace conecut::presolve::squares
