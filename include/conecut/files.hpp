#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/result.hpp"

namespace conecut {

// Every function here throws FileError for a fault of the file. The path "-" is standard input or output.
// An input may be gzipped whatever its name; an output is gzipped when its name ends in ".gz".
// A regular file is replaced atomically, so a failed write leaves the old one whole.

/// Reads a model in the Conic Benchmark Format, versions 1 to 3. The variables keep the order of the file.
Model read_model(const std::filesystem::path& path);

/// Writes a model in the Conic Benchmark Format. The name must end in ".cbf" or ".cbf.gz", or have no extension.
void write_model(const Model& model, const std::filesystem::path& path);

/// Reads a value for each variable of the model.
std::vector<double> read_solution(const Model& model, const std::filesystem::path& path);

/// Writes a point so that read_solution returns exactly the same numbers.
void write_solution(const Model& model, std::span<const double> x, const std::filesystem::path& path);

/// Writes a result as one JSON object. A value that is absent or infinite is null.
void write_result(const Result& result, const std::filesystem::path& path);

/// Throws if a write to the path is bound to fail, and changes nothing. Call it before a long solve.
void require_writable(const std::filesystem::path& path);

}  // namespace conecut
