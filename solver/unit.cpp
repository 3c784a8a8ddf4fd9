#include "solver/unit.hpp"

#include <utility>

#include "conecut/error.hpp"

namespace conecut {

UnitSearch::UnitSearch(Model model, Options options, std::string_view base)
    : model_(std::move(model)),
      configuration_(std::move(options)),
      base_(checkpoint::decode(base, "the base of the units")),
      lowering_(lowering_to_resume(model_, base_, configuration_.power_preference({}))),
      form_(model_, Integrality::enforced, {}, lowering_.norms, nullptr, lowering_.logic) {}

FormulationPointer UnitSearch::stored_formulation() const {
  if (!has_conic_form(*base_.reduction, form_))
    throw Error("a worker lowers the model differently: is it of another release?");
  return prepare_as_stored(form_, *base_.reduction, {.needs = configuration_.needs()});
}

std::string UnitSearch::run(std::string_view unit, double work, double nodes) {
  checkpoint::Checkpoint state = checkpoint::decode(unit, "a unit", base_.reduction);
  for (Solution& point : state.points) search_.incumbent().adopt(std::move(point));
  state.frontier.knowledge.cuts = base_.frontier.knowledge.cuts;
  state.frontier = search_.run_part(std::move(state.frontier), work, nodes);
  state.points = search_.incumbent().pool();
  return encode(std::move(state), false);
}

}  // namespace conecut
