#include "solver/unit.hpp"

#include <utility>

#include "solver/checkpoints.hpp"
#include "solver/core_options.hpp"
#include "solver/plugin_catalog.hpp"
#include "solver/subproblem.hpp"

namespace conecut {

UnitSearch::UnitSearch(Model model, Options options, std::string_view base)
    : model_(std::move(model)),
      options_(std::move(options)),
      base_(checkpoint::decode(base, "the base of the units")),
      limits_(options_.number("time_limit"), stop_),
      settings_(search_settings(options_)),
      form_(model_, Integrality::enforced, {}, preference_to_resume(model_, base_, power_preference(options_, false))),
      natural_(presolve::in_natural_units(form_.problem())),
      variables_(model_, reduction().postsolve),
      incumbent_(form_.problem(), reduction().problem, reduction().postsolve, settings_),
      subproblems_(subproblem_solver(options_)) {
  if (!has_conic_form(reduction(), form_))
    throw Error("a worker lowers the model differently: is it of another release?");
  settings_.power_method = form_.power().method;
  incumbent_.judge_by(form_, natural_);
  for (const power::OrderCone& norm : form_.power().norms) norms_.push_back(variables_.to_columns(norm));
  if (!norms_.empty()) switch_off_plugins_that_need_the_whole(options_);
  const bcc::Context context{reduction().problem, settings_,  limits_, variables_, no_debug_,
                             subproblems_,        incumbent_, nullptr, norms_};
  plugins_ = PluginCatalog().instantiate(suited_to_engine(options_, context));
  try {
    tree_.emplace(context, plugins_, stats_);
  } catch (const Stopped&) {
    tree_.reset();  // past the time limit, every unit goes back as it came
  }
}

std::string UnitSearch::run(std::string_view unit, double work, double nodes) {
  checkpoint::Checkpoint state = checkpoint::decode(unit, "a unit", base_.reduction);
  for (Solution& point : state.points) incumbent_.adopt(std::move(point));
  settings_.node_limit = nodes;
  if (tree_) {
    state.frontier.knowledge.cuts = base_.frontier.knowledge.cuts;
    state.frontier = tree_->search_part(std::move(state.frontier), work);
  }
  state.points = incumbent_.pool();
  return encode(std::move(state), false);
}

}  // namespace conecut
