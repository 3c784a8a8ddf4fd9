#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "instances/families.hpp"

namespace conecut::cli {

enum class ExitStatus {
  success = 0,        ///< a solve decided its problem; a check passed
  shortfall = 1,      ///< a solve stopped early, with its results written; a check failed; a comparison lacks some runs
  bad_input = 2,      ///< with one message on standard error
  contradiction = 3,  ///< two answers of a comparison cannot both be right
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
  std::optional<std::string> certificate;
  std::vector<std::string> plugins;
  std::vector<Setting> settings;  ///< applied in order, after the plugins have loaded
  bool quiet = false;
};

struct NamedSetting {
  std::string name;
  std::vector<std::string> plugins = {};
  std::vector<Setting> settings = {};
};

struct CompareCommand {
  std::vector<std::string> models;  ///< files and folders
  std::vector<std::string> lists;
  NamedSetting common;  ///< applies before each of the others
  std::vector<NamedSetting> settings;
  int seeds = 3;
  std::int64_t first_seed = 0;
  std::optional<std::string> runs;
  bool resumes = false;
  std::vector<std::string> tables;
  std::vector<std::string> summaries;
  std::vector<std::string> time_profiles;
  std::vector<std::string> node_profiles;
  bool uses_cpu_time = false;
  double time_shift = 1.0;  // these two are the custom of SCIP's reports
  double node_shift = 100.0;
  double tolerance = 1e-4;  // the default gap, of which a point may gain half from the feasibility tolerance
  bool quiet = false;
};

struct DiagnosisCommand {
  std::string model;
  std::optional<std::string> output;
  std::optional<std::string> json;
  std::vector<Setting> settings;
  bool quiet = false;
};

struct IisCommand : DiagnosisCommand {};

struct FeasrelaxCommand : DiagnosisCommand {
  std::string rows = "1";
  std::string bounds = "inf";
  std::vector<std::string> row_weights;
  std::vector<std::string> bound_weights;
  bool optimize = false;
  std::optional<std::string> solution;
};

struct CheckCommand {
  std::string model;
  std::string solution;
  double tolerance = 1e-6;  // the solver's own default for feasibility and integrality
};

struct VerifyCommand {
  std::string model;
  std::string certificate;
  bool is_strict = false;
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
ExitStatus run(const CompareCommand& command);
ExitStatus run(const IisCommand& command);
ExitStatus run(const FeasrelaxCommand& command);
ExitStatus run(const CheckCommand& command);
ExitStatus run(const VerifyCommand& command);
ExitStatus run(const ConvertCommand& command);
ExitStatus run(const GenerateCommand& command);
ExitStatus run(const OptionsCommand& command);

}  // namespace conecut::cli
