#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <functional>
#include <sstream>

#include "conecut/error.hpp"
#include "conecut/version.hpp"
#include "instances/families.hpp"

namespace conecut::cli {
namespace {

constexpr const char* model_help = "A CBF, MPS, LP or .nl file, plain or packed; - is standard input";

Assignment parse_assignment(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw Error(fmt::format("--set takes NAME=VALUE, not '{}'", assignment));
  return {assignment.substr(0, equals), assignment.substr(equals + 1)};
}

using Store = std::function<void(const std::string&)>;

// Such flags fire as they are met, so that they apply in the order given.
void declare_repeated(CLI::App& app, const char* flag, const char* value_name, const char* help, const Store& store) {
  app.add_option_function<std::string>(flag, store, help)->type_name(value_name)->trigger_on_parse();
}

Store appending_to(std::vector<std::string>& paths) {
  return [&paths](const std::string& path) { paths.push_back(path); };
}

void declare_plugins(CLI::App& app, const Store& store) {
  declare_repeated(app, "--plugin", "PATH", "Load the plugins in a shared library, as often as needed", store);
}

void declare_shorthands(CLI::App& app, std::vector<Setting>& settings) {
  const auto declare = [&](const char* flag, const char* value_name, const char* option, const char* help) {
    declare_repeated(app, flag, value_name, help, [&settings, option](const std::string& value) {
      settings.emplace_back(Assignment{option, value});
    });
  };
  declare("--time-limit", "S", "time_limit", "Stop after S seconds");
  declare("--gap", "G", "gap", "Stop at a relative gap of G");
  declare("--threads", "N", "threads", "Use at most N cores");
  declare("--memory-limit", "MB", "memory_limit", "Stop when the process holds MB megabytes");
  declare("--node-limit", "N", "node_limit", "Stop after N nodes");
}

void declare_settings(CLI::App& app, const std::function<std::vector<Setting>&()>& settings) {
  declare_repeated(app, "--set", "NAME=VALUE", "Set an option, as often as needed; see 'conecut options'",
                   [settings](const std::string& text) { settings().emplace_back(parse_assignment(text)); });
  declare_repeated(app, "--options", "PATH", "Set the options in a file of NAME = VALUE lines",
                   [settings](const std::string& path) { settings().emplace_back(OptionFile{path}); });
}

CLI::App* declare_solve(CLI::App& app, SolveCommand& command) {
  CLI::App* solve = app.add_subcommand("solve", "Solve a model");
  solve->add_option("FILE", command.model, model_help)->required()->type_name("");
  declare_shorthands(*solve, command.settings);
  declare_settings(*solve, [&command]() -> std::vector<Setting>& { return command.settings; });
  declare_plugins(*solve, appending_to(command.plugins));

  const auto relax = [&command] { command.settings.emplace_back(Assignment{"relax", "on"}); };
  solve->add_flag_callback("--relax", relax, "Drop integrality, indicators, sets and semi-continuity")
      ->trigger_on_parse();
  solve->add_option("--json", command.json, "Write the result as JSON; - is standard output")->type_name("PATH");
  solve->add_option("--solution", command.solution, "Write the best point")->type_name("PATH");
  solve->add_option("--start", command.start, "Start from the point in a solution file")->type_name("PATH");
  solve->add_option("--trace", command.trace, "Write each node and incumbent as CSV")->type_name("PATH");
  solve->add_option("--checkpoint", command.checkpoint, "Save the search at intervals and at its end")
      ->type_name("PATH");
  solve->add_option("--certificate", command.certificate, "Write a proof of the answer, for `conecut verify`")
      ->type_name("PATH");
  solve->add_option("--resume", command.resume, "Go on from a checkpoint")->type_name("PATH");
  solve->add_flag("--quiet", command.quiet, "Print no log");
  return solve;
}

void declare_report(CLI::App& compare, CompareCommand& command) {
  declare_repeated(compare, "--table", "PATH", "Write the table of instances as .md, .tex, .csv or .txt",
                   appending_to(command.tables));
  declare_repeated(compare, "--summary", "PATH", "Write the summary, likewise", appending_to(command.summaries));
  declare_repeated(compare, "--profile", "PATH", "Write the performance profile of time as .svg, or its data as .csv",
                   appending_to(command.time_profiles));
  declare_repeated(compare, "--node-profile", "PATH", "The same for nodes", appending_to(command.node_profiles));
  compare.add_flag("--cpu-time", command.uses_cpu_time, "Report CPU time in place of wall-clock time");
  const auto declare = [&](const char* flag, double& value, const char* value_name, const char* help) {
    compare.add_option(flag, value, help)->type_name(value_name)->capture_default_str();
  };
  declare("--time-shift", command.time_shift, "S", "The shift of the geometric means of time");
  declare("--node-shift", command.node_shift, "N", "The shift of the geometric means of nodes");
  declare("--tolerance", command.tolerance, "T", "The share by which an objective may pass another run's bound");
}

CLI::App* declare_compare(CLI::App& app, CompareCommand& command) {
  CLI::App* compare = app.add_subcommand("compare", "Compare settings or plugins over many models");
  compare->add_option("MODELS", command.models, "Model files, and folders of them")->type_name("");
  declare_repeated(*compare, "--list", "PATH", "Take the models that a file names, one on each line",
                   appending_to(command.lists));
  declare_repeated(*compare, "--setting", "NAME", "Start a setting; the first is the base of the ratios",
                   [&command](const std::string& name) { command.settings.push_back({name}); });
  const auto current = [&command]() -> NamedSetting& {
    return command.settings.empty() ? command.common : command.settings.back();
  };
  declare_settings(*compare, [current]() -> std::vector<Setting>& { return current().settings; });
  declare_plugins(*compare, [current](const std::string& path) { current().plugins.push_back(path); });
  declare_shorthands(*compare, command.common.settings);
  compare->add_option("--seeds", command.seeds, "How many seeds")->type_name("N")->capture_default_str();
  compare->add_option("--first-seed", command.first_seed, "The first of them")->type_name("N")->capture_default_str();
  compare->add_option("--runs", command.runs, "Write each run as CSV; by default to a new conecut-runs-N.csv")
      ->type_name("PATH");
  compare->add_flag("--resume", command.resumes, "Keep the runs in that file, and make only those that it lacks");
  declare_report(*compare, command);
  compare->add_flag("--quiet", command.quiet, "Print no progress");
  compare->footer(
      "--set, --options and --plugin belong to the --setting before them, or to all if there is none.\n"
      "Every other flag is for all settings. Runs have one thread unless --threads says otherwise.\n\n"
      "  conecut compare models --time-limit 60 --setting default --setting plain --set cuts=off --profile p.svg");
  return compare;
}

CLI::App* declare_diagnosis(CLI::App* app, DiagnosisCommand& command, const char* output_help) {
  app->add_option("FILE", command.model, model_help)->required()->type_name("");
  declare_shorthands(*app, command.settings);
  declare_settings(*app, [&command]() -> std::vector<Setting>& { return command.settings; });
  app->add_option("OUT,-o,--output", command.output, output_help)->type_name("PATH");
  app->add_option("--json", command.json, "Write the answer as JSON; - is standard output")->type_name("PATH");
  app->add_flag("--quiet", command.quiet, "Print nothing");
  return app;
}

CLI::App* declare_iis(CLI::App& app, IisCommand& command) {
  return declare_diagnosis(app.add_subcommand("iis", "Find an irreducible infeasible set"), command,
                           "Write the set as a model");
}

CLI::App* declare_feasrelax(CLI::App& app, FeasrelaxCommand& command) {
  CLI::App* relax = app.add_subcommand("feasrelax", "Move sides as little as will make a model feasible");
  relax->add_option("--rows", command.rows, "The weight of the sides of linear rows; inf keeps them")
      ->type_name("W")
      ->capture_default_str();
  relax->add_option("--bounds", command.bounds, "The weight of the bounds")->type_name("W")->capture_default_str();
  declare_repeated(*relax, "--row", "NAME=W[,W]", "The weight of one row, or of its lower and its upper side",
                   appending_to(command.row_weights));
  declare_repeated(*relax, "--bound", "NAME=W[,W]", "The same for a variable", appending_to(command.bound_weights));
  relax->add_flag("--optimize", command.optimize, "Then optimise the objective over the least relaxations");
  relax->add_option("--solution", command.solution, "Write a point of the relaxed model")->type_name("PATH");
  return declare_diagnosis(relax, command, "Write the relaxed model");
}

CLI::App* declare_check(CLI::App& app, CheckCommand& command) {
  CLI::App* check = app.add_subcommand("check", "Check a solution against a model");
  check->add_option("FILE", command.model, model_help)->required()->type_name("");
  check->add_option("SOLUTION", command.solution, "A solution file of conecut or another solver")
      ->required()
      ->type_name("");
  check->add_option("--tolerance", command.tolerance, "The largest violation that passes")
      ->type_name("T")
      ->capture_default_str();
  return check;
}

CLI::App* declare_verify(CLI::App& app, VerifyCommand& command) {
  CLI::App* verify = app.add_subcommand("verify", "Check a certificate of optimality or infeasibility exactly");
  verify->add_option("FILE", command.model, model_help)->required()->type_name("");
  verify->add_option("CERTIFICATE", command.certificate, "What `solve --certificate` wrote")->required()->type_name("");
  verify->add_flag("--strict", command.is_strict, "Fail if the proof rests on an assumption");
  return verify;
}

CLI::App* declare_convert(CLI::App& app, ConvertCommand& command) {
  CLI::App* convert = app.add_subcommand("convert", "Write a model in another format");
  convert->add_option("IN", command.input, model_help)->required()->type_name("");
  convert->add_option("OUT", command.output, "Ends in .cbf, .mps, .qps or .lp, and then perhaps in .gz, .bz2 or .xz")
      ->required()
      ->type_name("");
  return convert;
}

void declare_shape(CLI::App& generate, GenerateCommand& command) {
  const auto declare = [&](const std::string& flag, auto& value, const char* type, const char* help) {
    generate.add_option(flag, value, help)->type_name(type)->each([&command, flag](const std::string& /*text*/) {
      command.shape_flags.push_back(flag);
    });
  };
  instances::Shape& shape = command.shape;
  declare("--confidence", shape.confidence, "P", "Mean-risk: 0.9, 0.95 (default) or 0.975");
  declare("--share", shape.share, "X", "Mean-risk: the share of the assets that may be held (default 0.2)");
  declare("--correlation", shape.correlation, "X", "Mean-risk: the scale of the factors' covariance (default 1)");
  declare("--pools", shape.pools, "N", "Pooling: pools (default 3)");
  declare("--divisible", shape.divisible, "N", "Pooling: divisible securities (default twice the size)");
  declare("--side-rows", shape.side_rows, "N", "Pooling: further knapsack rows (default 0)");
  declare("--band", shape.band, "N", "Pooling: correlate indivisible securities at most N apart (default all)");
  declare("--assets", shape.assets, "N", "Higher-moment: assets (default 50)");
  declare("--measure", shape.measure, "NAME", "Higher-moment: hmcr (default), smcr, hmd, smd, cvar or variance");
  declare("--order", shape.order, "P", "Higher-moment: the order p of the measure (default 3)");
  declare("--alpha", shape.alpha, "X", "Higher-moment: the confidence of hmcr, hmd and cvar (default 0.9)");
  declare("--beta", shape.beta, "X", "Higher-moment: the weight of the tail in smcr and smd (default 1)");
  declare("--least-return", shape.least_return, "X", "Higher-moment: the least mean return (default 0.0005)");
  declare("--holdings", shape.holdings, "N", "Higher-moment: the most assets held, or 0 for no limit (default 5)");
}

CLI::App* declare_generate(CLI::App& app, GenerateCommand& command) {
  CLI::App* generate = app.add_subcommand("generate", "Write a random model of a known family");
  generate->add_option("FAMILY", command.family, "One of those below")->required()->type_name("");
  generate->add_option("--size", command.size, "The size, as each family counts it")->type_name("N");
  generate->add_option("--seed", command.seed, "The same seed gives the same model")
      ->type_name("N")
      ->capture_default_str();
  generate->add_option("-o,--output", command.output, "Where to write; standard output by default")->type_name("PATH");
  declare_shape(*generate, command);
  std::string listing = "Families:";
  for (const instances::Family& family : instances::families()) {
    listing += fmt::format("\n  {:<27}{} (default {})", family.name, family.description, family.default_size);
  }
  generate->footer(listing);
  return generate;
}

CLI::App* declare_options(CLI::App& app, OptionsCommand& command) {
  CLI::App* options = app.add_subcommand("options", "List the options that 'solve --set' takes");
  options->add_flag("--markdown", command.markdown, "Print the page of the manual");
  declare_plugins(*options, appending_to(command.plugins));
  return options;
}

std::string usage_fault(const CLI::App& app, const CLI::ParseError& error) {
  if (const auto chosen = app.get_subcommands(); !chosen.empty()) {
    return fmt::format("{}; see 'conecut {} --help'", error.what(), chosen.front()->get_name());
  }
  const std::vector<std::string> words = app.remaining();
  const std::string cause = words.empty() ? "no command given" : fmt::format("'{}' is not a command", words.front());
  return cause + "; try 'conecut solve FILE' or 'conecut --help'";
}

}  // namespace

std::optional<Command> parse_arguments(int argc, const char* const* argv) {
  CLI::App app("conecut solves mixed-integer conic programs.", "conecut");
  app.set_version_flag("--version", fmt::format("conecut {}", version()));
  app.require_subcommand(1);
  app.footer("AMPL, Pyomo and JuMP call 'conecut STUB -AMPL [NAME=VALUE]...'; 'conecut -=' lists the names.");

  SolveCommand solve;
  CompareCommand compare;
  IisCommand iis;
  FeasrelaxCommand feasrelax;
  CheckCommand check;
  VerifyCommand verify;
  ConvertCommand convert;
  GenerateCommand generate;
  OptionsCommand options;
  std::optional<Command> chosen;
  declare_solve(app, solve)->callback([&] { chosen = solve; });
  declare_compare(app, compare)->callback([&] { chosen = compare; });
  declare_iis(app, iis)->callback([&] { chosen = iis; });
  declare_feasrelax(app, feasrelax)->callback([&] { chosen = feasrelax; });
  declare_check(app, check)->callback([&] { chosen = check; });
  declare_verify(app, verify)->callback([&] { chosen = verify; });
  declare_convert(app, convert)->callback([&] { chosen = convert; });
  declare_generate(app, generate)->callback([&] { chosen = generate; });
  declare_options(app, options)->callback([&] { chosen = options; });

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    fmt::print("{}", text.str());
  } catch (const CLI::ParseError& error) {
    throw Error(usage_fault(app, error));
  }
  return chosen;
}

}  // namespace conecut::cli
