#include "solver/unit.hpp"

#include <utility>

#include "solver/pipeline.hpp"

namespace conecut {

std::string run_unit(Model model, Options options, std::string_view base, std::string_view unit, double work) {
  options.set("threads", 1);
  options.set("duals", "off");
  options.set("checkpoint_interval", infinity);
  Task task{std::move(model), std::move(options)};
  const std::string name = "a unit";
  task.resumption = {checkpoint::decode(unit, name, checkpoint::decode(base, name).reduction), name, work};
  std::string outcome;
  task.save_checkpoint = [&outcome](checkpoint::Checkpoint state) { outcome = encode(std::move(state), false); };
  std::atomic<bool> stop = false;
  Pipeline(task, stop).run();
  return outcome;
}

}  // namespace conecut
