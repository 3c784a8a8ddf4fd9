#include <algorithm>
#include <bitset>
#include <functional>
#include <optional>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/linear/probing.hpp"

namespace conecut::cuts {
namespace {

constexpr double least_clique_violation = 0.01;
constexpr std::int64_t work_per_edge = 3;
constexpr std::int64_t work_per_row_term = 20;

/// Of literals that conflict in pairs, at most one is true. A heavy clique is grown greedily from each fractional
/// literal, and a violated one is then extended with the other literals.
class Clique final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  static constexpr int most_vertices = 512;  // the heaviest fractional literals
  using VertexSet = std::bitset<most_vertices>;

  void search(Round& round) override {
    const ColumnDomains& root = round.domains();
    // Its own graph, since the root's bounds and probing show more conflicts than the problem's structure has.
    if (!graph_) {
      graph_.emplace(round.node().problem(), root.lower, root.upper);
      round.charge(work_per_row_term * round.node().problem().rows.nonzeros());
    }
    std::vector<Implications> learnt;
    if (!probing_.probe(round, learnt)) return;
    for (const auto& [literal, bounds] : learnt) {
      for (const auto& [column, side, value] : bounds) {
        if (root.is_binary(column)) graph_->add(literal, Literal::of(column, side == Side::upper));
      }
    }
    build_fractional_subgraph(round);

    VertexSet covered;
    for (int vertex = 0; vertex < std::ssize(vertices_) && !round.is_over(); ++vertex) {
      VertexSet members;
      if (covered[vertex] || grow_from(vertex, members, round) < 1.0 + least_clique_violation) continue;
      covered |= members;
      extend(round);
      Inequality cut{.terms = {}, .rhs = 1.0};
      for (const Literal literal : clique_) add_literal(cut, literal, 1.0);
      normalize(cut.terms);
      round.offer(cut);
    }
  }

  void forget() override {
    graph_.reset();
    probing_ = {};
  }

  void build_fractional_subgraph(Round& round) {
    vertices_.clear();
    for (const Candidate& candidate : round.node().fractional()) {
      if (!round.domains().is_binary(candidate.column)) continue;
      for (const bool is_one : {true, false}) vertices_.push_back(Literal::of(candidate.column, is_one));
    }
    std::ranges::stable_sort(vertices_, std::greater{}, [&](Literal literal) { return literal.value(round.x()); });
    if (std::ssize(vertices_) > most_vertices) vertices_.resize(most_vertices);

    vertex_of_.assign(2 * round.x().size(), -1);
    last_seen_.resize(vertex_of_.size());
    round.charge(std::ssize(vertex_of_));
    for (int v = 0; v < std::ssize(vertices_); ++v) vertex_of_[vertices_[v].index] = v;
    adjacent_.assign(vertices_.size(), {});
    for (int v = 0; v < std::ssize(vertices_) && !round.is_over(); ++v) {
      round.charge(work_per_edge * graph_->for_each_neighbour(vertices_[v], [&](Literal other) {
        if (vertex_of_[other.index] >= 0) adjacent_[v].set(vertex_of_[other.index]);
      }));
    }
  }

  /// Leaves the clique in clique_ and `members`, and returns its weight.
  double grow_from(int vertex, VertexSet& members, Round& round) {
    clique_.assign(1, vertices_[vertex]);
    members.set(vertex);
    double weight = vertices_[vertex].value(round.x());
    VertexSet common = adjacent_[vertex];
    if (common.none()) return weight;
    for (int v = 0; v < std::ssize(vertices_); ++v) {
      if (!common[v]) continue;
      common &= adjacent_[v];
      members.set(v);
      clique_.push_back(vertices_[v]);
      weight += vertices_[v].value(round.x());
    }
    round.charge(std::ssize(vertices_));
    return weight;
  }

  void extend(Round& round) {
    candidates_.clear();
    ++visit_;
    graph_->for_each_neighbour(clique_.front(), [&](Literal other) {
      if (last_seen_[other.index] != visit_) candidates_.push_back(other);
      last_seen_[other.index] = visit_;
    });
    for (const Literal member : clique_) keep_neighbours_of(member, round);
    std::ranges::stable_sort(candidates_, {}, [&](Literal literal) { return literal.value(round.x()); });
    while (!candidates_.empty() && std::ssize(clique_) < round.longest_cut()) {
      clique_.push_back(candidates_.back());
      keep_neighbours_of(clique_.back(), round);
    }
  }

  /// No literal is its own neighbour, so this also removes `literal` from the candidates.
  void keep_neighbours_of(Literal literal, Round& round) {
    if (round.is_over()) candidates_.clear();
    if (candidates_.empty()) return;
    ++visit_;
    const auto mark = [this](Literal other) { last_seen_[other.index] = visit_; };
    round.charge(work_per_edge * (graph_->for_each_neighbour(literal, mark) + std::ssize(candidates_)));
    std::erase_if(candidates_, [this](Literal other) { return last_seen_[other.index] != visit_; });
  }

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

}  // namespace

PluginRecipe clique_cuts() { return recipe_for<Separator, Clique>("clique"); }

}  // namespace conecut::cuts
