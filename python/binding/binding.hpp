#pragma once

// The private module conecut._core. It trades in indices and arrays; the package around it checks the arguments.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/result.hpp"

namespace conecut::python {

namespace nb = nanobind;

using Reals = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indices = nb::ndarray<const int, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
/// Expressions in compressed rows: the starts, the variables, their coefficients, and a constant for each row.
using Rows = std::tuple<Indices, Indices, Reals, Reals>;

inline std::span<const double> span_of(const Reals& array) { return {array.data(), array.size()}; }
inline std::string path_of(const nb::bytes& path) { return {path.c_str(), path.size()}; }

Expression expression_of(const Model& model, const Rows& rows, int row = 0);
/// The rows from `first` up to `last`.
std::vector<Expression> expressions_of(const Model& model, const Rows& rows, int first, int last);
/// From a tuple of rows, lower sides and upper sides.
std::vector<LinearConstraint> constraints_of(const Model& model, nb::handle packed);

/// A NumPy array with its own copy of the values.
nb::object array_of(std::span<const double> values);
/// Messages quote files, whose bytes need not be UTF-8.
nb::object text_of(std::string_view text);
/// The model tells which duals are matrices.
nb::dict dict_of(const Result& result, const Model& model);

void bind_model(nb::module_& module);
void bind_editing(nb::module_& module);
void bind_generators(nb::module_& module);
void bind_views(nb::module_& module);
void bind_solver(nb::module_& module);
void bind_infeasibility(nb::module_& module);
void bind_certificate(nb::module_& module);
void bind_units(nb::module_& module);

}  // namespace conecut::python
