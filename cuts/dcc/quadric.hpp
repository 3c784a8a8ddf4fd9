#pragma once

#include "presolve/structure/perspective/hidden_squares.hpp"
#include "presolve/structure/perspective/quadric.hpp"

namespace conecut::cuts::dcc {

using presolve::perspective::HiddenSquares;
using presolve::perspective::Quadric;
using presolve::perspective::quadric_of;
using presolve::perspective::secant;
using presolve::perspective::Square;

struct ConicCut {
  Quadric quadric;
  int replaces_cone = -1;
};

}  // namespace conecut::cuts::dcc
