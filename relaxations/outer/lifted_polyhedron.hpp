#pragma once

#include "conecut/problem.hpp"

namespace conecut::bcc {

/// Adds Ben-Tal and Nemirovski's polyhedron for a cone of `problem` to `linear`. Its projection holds the cone, and
/// lies within ||tail|| <= (1 + accuracy) head, where a rotated cone is read as u + v >= ||u - v, sqrt(2) w||.
void add_lifted_polyhedron(const Problem& problem, const Cone& cone, double accuracy, Problem& linear);

}  // namespace conecut::bcc
