#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/affine.hpp"

namespace conecut {

/// A second-order cone that says no more than how far a column in its head must go.
struct Epigraph {
  struct Bounds {
    std::span<const double> lower, upper;
  };

  /// For the first continuous column of the head that `is_pressed` against the cone, and that its bounds let follow.
  static std::optional<Epigraph> of(const Problem& problem, Bounds bounds, int cone,
                                    const std::function<bool(Entry)>& is_pressed);
  /// For a column that is pressed by its cost, and is nowhere else. `uses` is from count_uses().
  static std::optional<Epigraph> of_objective(const Problem& problem, Bounds bounds, int cone,
                                              std::span<const int> uses);

  /// The least value that the cone allows the column.
  double least_value(const Problem& problem, std::span<const double> x) const;
  /// Of the cone's rows.
  int first_of_tail(const Problem& problem) const;
  std::vector<Affine> tail(const Problem& problem, double factor) const;
  /// What a unit of the head costs.
  double price(const Problem& problem) const { return problem.cost[column] / slope; }
  /// Takes the column out of the objective, which then lacks only the price of the tail.
  void move_cost_to_head(const Problem& problem, std::span<double> cost, double& offset) const;

  int cone = 0;
  int column = 0;
  int head = 0;        ///< the cone row that holds the column
  double slope = 1.0;  ///< the column's coefficient there
  /// The head is at least this times the squared norm of the tail. At 0 it is at least the norm itself.
  double curvature = 0.0;
};

/// By column, the rows and cone rows that have it.
void count_uses(const Problem& problem, std::vector<int>& uses);
std::vector<int> count_uses(const Problem& problem);

}  // namespace conecut
