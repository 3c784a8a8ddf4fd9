#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "instances/families.hpp"

namespace conecut::cli {

enum class ExitStatus {
  success = 0,    ///< a solve decided its problem; a check passed
  shortfall = 1,  ///< a solve stopped early, with its results written; a check failed
  bad_input = 2,  ///< with one message on standard error
};

struct Assignment {
  std::string name;
  std::string value;
};

struct OptionFile {
  std::string path;
};

using Setting = std::variant<Assignment, OptionFile>;

struct SolveCommand {
  std::string model;
  std::optional<std::string> json;
  std::optional<std::string> solution;
  std::optional<std::string> start;
  std::optional<std::string> trace;
  std::optional<std::string> checkpoint;
  std::optional<std::string> resume;
  std::vector<std::string> plugins;
  std::vector<Setting> settings;  ///< applied in order, after the plugins have loaded
  bool quiet = false;
};

struct CheckCommand {
  std::string model;
  std::string solution;
  double tolerance = 1e-6;  // the solver's own default for feasibility and integrality
};

struct ConvertCommand {
  std::string input;
  std::string output;
};

struct GenerateCommand {
  std::string family;
  std::optional<int> size;
  std::int64_t seed = 0;
  instances::Shape shape;
  std::vector<std::string> shape_flags;  ///< those that were given
  std::string output = "-";
};

struct OptionsCommand {
  std::vector<std::string> plugins;
  bool markdown = false;
};

// Each throws conecut::Error for bad input.
ExitStatus run(const SolveCommand& command);
ExitStatus run(const CheckCommand& command);
ExitStatus run(const ConvertCommand& command);
ExitStatus run(const GenerateCommand& command);
ExitStatus run(const OptionsCommand& command);

}  // namespace conecut::cli
