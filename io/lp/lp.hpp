#pragma once

#include <string>

#include "conecut/model.hpp"
#include "io/text/input.hpp"
#include "io/warnings.hpp"

namespace conecut {

// The LP format of CPLEX, as Gurobi, MOSEK, SCIP and HiGHS also write it.

Model parse_lp(const Text& text, Warnings& warnings);

std::string format_lp(const Model& model, Warnings& warnings);

}  // namespace conecut
