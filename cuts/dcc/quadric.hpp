#pragma once

#include "presolve/structure/perspective/hidden_squares.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::cuts::dcc {

using presolve::Quadric;
using presolve::quadric_of;
using presolve::secant;
using presolve::Square;
using presolve::perspective::HiddenSquares;

struct ConicCut {
  Quadric quadric;
  int replaces_cone = -1;
};

}  // namespace conecut::cuts::dcc
