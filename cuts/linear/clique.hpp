#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/linear/probing.hpp"

namespace conecut::cuts {

/// Of literals that conflict in pairs, at most one is true. A heavy clique is grown greedily from each fractional
/// literal, and a violated one is then extended with the other literals.
class Clique final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  static constexpr int most_vertices = 512;  // the heaviest fractional literals
  using VertexSet = std::bitset<most_vertices>;

  void search(Round& round) override;
  void forget() override;
  void build_fractional_subgraph(Round& round);
  double grow_from(int vertex, VertexSet& members, Round& round);
  void extend(Round& round);
  void keep_neighbours_of(Literal literal, Round& round);

  std::optional<presolve::ConflictGraph> graph_;
  Probing probing_;
  std::vector<Literal> vertices_;  // heaviest first
  std::vector<VertexSet> adjacent_;
  std::vector<int> vertex_of_;  // by literal, or -1
  std::vector<Literal> clique_;
  std::vector<Literal> candidates_;
  std::vector<std::int64_t> last_seen_;  // by literal
  std::int64_t visit_ = 0;
};

}  // namespace conecut::cuts
