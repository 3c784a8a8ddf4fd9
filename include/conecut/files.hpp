#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/result.hpp"

namespace conecut {

// Every function here throws FileError for a fault of the file. The path "-" is standard input or output.
// An input may be packed by gzip, bzip2 or xz, whatever its name. An output is if it ends in ".gz", ".bz2" or ".xz".
// A regular file is replaced atomically, so a failed write leaves the old one whole.

/// Takes a doubt about a file, as "file:line: cause". Without a sink the doubts are lost: the library never prints.
using WarningSink = std::function<void(std::string_view)>;

/// Reads CBF, MPS or LP, as the extension says or else as the content does. The variables keep the order of the file.
Model read_model(const std::filesystem::path& path, const WarningSink& warn = {});

/// Writes the format that the extension names: ".cbf", ".mps", ".qps" or ".lp"; CBF without one. What the format
/// lacks is written with auxiliary variables, which follow the model's own.
void write_model(const Model& model, const std::filesystem::path& path, const WarningSink& warn = {});

/// Reads a value for each variable of the model, from a file of conecut, CPLEX, Gurobi, HiGHS, MIPLIB or SCIP.
std::vector<double> read_solution(const Model& model, const std::filesystem::path& path);

/// The same for a file that may leave variables out. Their values are NaN, as Solver::set_start takes them.
std::vector<double> read_start(const Model& model, const std::filesystem::path& path);

/// Writes a point so that read_solution returns exactly the same numbers.
void write_solution(const Model& model, std::span<const double> x, const std::filesystem::path& path);

/// Writes a result as one JSON object. A value that is absent or infinite is null.
void write_result(const Result& result, const std::filesystem::path& path);

/// Throws if a write to the path is bound to fail, and changes nothing. Call it before a long solve.
void require_writable(const std::filesystem::path& path);

}  // namespace conecut
