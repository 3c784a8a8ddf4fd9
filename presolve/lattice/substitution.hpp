#pragma once

#include <span>
#include <vector>

#include "presolve/lattice/basis.hpp"
#include "presolve/presolve.hpp"

namespace conecut::presolve::lattice {

/// Integer columns, and the lattice that holds their feasible values.
struct Block {
  /// Whether the engines can work with the numbers that the change of variables brings into a problem.
  bool is_moderate_for(const Problem& problem) const;

  std::vector<int> columns;
  Basis basis;
};

/// The problem in the weights of the blocks' vectors, which are its last columns. The bounds of the blocks' columns
/// become rows, and rows that always hold go. Throws TooLarge.
Result substitute(const Problem& problem, std::span<const Block> blocks, double tolerance);

/// Drops the vectors whose weights have no cost, bound or entry in the substituted problem: a search could branch on
/// them for ever. Returns whether there were any.
bool drop_idle_vectors(std::span<Block> blocks, const Problem& substituted);

}  // namespace conecut::presolve::lattice
