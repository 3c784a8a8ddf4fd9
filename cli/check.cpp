#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/model_input.hpp"
#include "conecut/error.hpp"
#include "conecut/files.hpp"

namespace conecut::cli {
namespace {

std::string describe(const Violation& violation, const Model& model) {
  const int index = violation.index;
  const auto at = [&](std::string_view place, const std::string& name) {
    return fmt::format("{:.3g} in {} {}{}", violation.amount, place, index, name.empty() ? "" : " (" + name + ")");
  };
  switch (violation.kind) {
    case Violation::Kind::bound:
      return at("the bounds of variable", model.name(model.variable(index)));
    case Violation::Kind::integrality:
      return at("the integrality of variable", model.name(model.variable(index)));
    case Violation::Kind::row:
      return at("linear row", model.row_name(index));
    case Violation::Kind::cone:
      return at("cone", "");
    case Violation::Kind::quadratic_row:
      return at("quadratic row", model.extensions().quadratic_rows[index].name);
    case Violation::Kind::indicator:
      return at("indicator", model.extensions().indicators[index].name);
    case Violation::Kind::indicator_cone:
      return at("indicator cone", model.extensions().indicator_cones[index].name);
    case Violation::Kind::ordered_set:
      return at("ordered set", model.extensions().sets[index].name);
    case Violation::Kind::norm:
      return at("p-norm", "");
    case Violation::Kind::power_cone:
      return at("power cone", "");
    case Violation::Kind::none:
      break;
  }
  return "none";
}

}  // namespace

ExitStatus run(const CheckCommand& command) {
  if (!(command.tolerance >= 0.0)) throw Error("--tolerance must be 0 or more");
  if (command.model == "-" && command.solution == "-")
    throw Error("the model and the solution cannot both be standard input");
  const Model model = read_model(command.model, print_warning);
  const std::vector<double> x = read_solution(model, command.solution);
  const Violation worst = model.violation(x);
  const bool feasible = worst.amount <= command.tolerance;
  fmt::print("Point            {}\nObjective        {}\nWorst violation  {}\n", feasible ? "feasible" : "infeasible",
             model.objective(x), describe(worst, model));
  return feasible ? ExitStatus::success : ExitStatus::shortfall;
}

}  // namespace conecut::cli
