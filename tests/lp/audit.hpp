#pragma once

#include <random>
#include <vector>

#include "lp/simplex.hpp"

namespace conecut::lp::testing {

/// Checks the result against the problem by the conditions that prove it: feasibility, duality, or a ray.
void audit(const Problem& problem, const Simplex& simplex, Status status);

/// Seeded random linear programs with every kind of bound and row, and many ties.
class Generator {
 public:
  explicit Generator(unsigned seed) : engine_(seed) {}

  int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  double real(double low, double high) { return low + (high - low) * static_cast<double>(engine_()) * 0x1p-32; }

  /// Most are feasible. Rows and columns are scaled by up to 10 to the power of `spread`.
  Problem problem(int rows, int columns, int row_size, int spread);
  std::vector<Entry> row(int size);
  std::pair<double, double> sides(const std::vector<Entry>& entries);
  std::pair<double, double> bounds(int column);

 private:
  std::pair<double, double> around(double centre, double unit);

  std::mt19937 engine_;
  std::vector<double> point_;
  std::vector<double> units_;
  int spread_ = 0;
  bool whole_ = true;
};

}  // namespace conecut::lp::testing
