#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text/input.hpp"

namespace conecut {

inline constexpr std::string_view solution_signature = "conecut-solution";
inline constexpr int solution_version = 1;
inline constexpr char solution_comment_mark = '#';

/// A point as a solution or start file lists it, before its names are looked up in a model.
struct PointListing {
  struct Value {
    std::string name;
    double value = 0.0;
    int line = 0;
  };

  /// What it means that the file leaves a variable out.
  enum class Omission { unknown, zero, zero_if_integer };

  std::vector<Value> values;
  Omission omission = Omission::unknown;
  bool is_foreign = true;  ///< another program wrote it, and may list variables of its own making
};

/// Reads the files of conecut, CPLEX, Gurobi, HiGHS, MIPLIB and SCIP, and tells them apart by their content.
PointListing parse_point(const Text& text);

/// Reads the first solution or MIP start in the XML of CPLEX.
PointListing parse_cplex_point(const Text& text);

}  // namespace conecut
