#pragma once

#include <cstdint>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::testing {

/// The structure of a random problem.
struct Shape {
  const char* name = "";
  int columns = 20;
  int rows = 10;
  int cones = 0;
  int cone_size = 3;
  ConeKind kind = ConeKind::quadratic;
  int free_columns = 0;
  int fixed_columns = 0;
  int dependent_rows = 0;
  int dead_cones = 0;        ///< with a head that a fixed column holds at zero
  bool dense_lines = false;  ///< one full row and one full column
};

/// Shapes that between them take every path of the engine.
const std::vector<Shape>& shapes();

/// A problem built around a point and duals that meet the optimality conditions.
struct Planted {
  Problem problem;
  std::vector<double> x;
  double optimum = 0.0;
};

Planted planted_problem(const Shape& shape, std::uint64_t seed);

/// Adds a row that asks for an objective `margin` below the optimum.
Problem made_infeasible(const Planted& planted, double margin);

/// Adds a column that pays for loosening every quadratic cone and every row with one side.
Problem made_unbounded(const Planted& planted);

}  // namespace conecut::testing
