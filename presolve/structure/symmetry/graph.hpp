#pragma once

#include <cstdint>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve::symmetry {

using Colour = std::uint64_t;

/// A graph whose automorphisms are symmetries of a problem.
struct Graph {
  int add_vertex(Colour colour, int integer_column = -1) {
    colours.push_back(colour);
    columns.push_back(integer_column);
    return static_cast<int>(colours.size()) - 1;
  }

  std::vector<Colour> colours;
  std::vector<int> columns;  ///< by vertex: its integer column, or -1
  std::vector<std::pair<int, int>> edges;
};

/// One graph for each part of the problem that can move independently of the others, and has integers that might.
std::vector<Graph> graphs_of(const Problem& problem);

/// Pairs of an integer column and its image, for those that move, in the order of the columns.
using Permutation = std::vector<std::pair<int, int>>;

/// Generators of the automorphisms, or those of them that the work allows. It takes its share from `work_left`.
std::vector<Permutation> generators_of(const Graph& graph, std::int64_t& work_left);

}  // namespace conecut::presolve::symmetry
