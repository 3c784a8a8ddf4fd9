#include "checkpoint/units.hpp"

#include "checkpoint/model_codec.hpp"
#include "python/binding/binding.hpp"
#include "solver/unit.hpp"

namespace conecut::python {
namespace {

using checkpoint::Dealer;
using Assignments = std::vector<std::tuple<std::string, std::string>>;

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
nb::bytes bytes_of(std::string_view data) { return nb::bytes(data.data(), data.size()); }

void make_search(UnitSearch* self, const nb::bytes& model, const Assignments& assignments, const nb::bytes& base) {
  Options options;
  for (const auto& [name, value] : assignments) options.set(name, value);
  const std::string_view model_data = view_of(model), base_data = view_of(base);
  const nb::gil_scoped_release unlocked;
  new (self) UnitSearch(ModelCodec::decode(model_data), std::move(options), base_data);
}

nb::bytes run_unit(UnitSearch& search, const nb::bytes& unit, double work, double nodes) {
  const std::string_view data = view_of(unit);
  std::string outcome;
  {
    const nb::gil_scoped_release unlocked;
    outcome = search.run(data, work, nodes);
  }
  return bytes_of(outcome);
}

}  // namespace

void bind_units(nb::module_& module) {
  nb::class_<Dealer>(module, "Dealer")
      .def("__init__", [](Dealer* self, const nb::bytes& path,
                          int pool_size) { new (self) Dealer(checkpoint::read_checkpoint(path_of(path)), pool_size); })
      .def("base", [](const Dealer& dealer) { return bytes_of(dealer.base()); })
      .def("deal",
           [](Dealer& dealer, int stride) {
             const auto [number, unit] = dealer.deal(stride);
             return nb::make_tuple(number, bytes_of(unit));
           })
      .def("collect", [](Dealer& dealer, int number, const nb::bytes& unit) { dealer.collect(number, view_of(unit)); })
      .def("waiting_nodes", &Dealer::waiting_nodes)
      .def("nodes_done", &Dealer::nodes_done)
      .def("write",
           [](const Dealer& dealer, const nb::bytes& path) { write_checkpoint(dealer.whole(), path_of(path)); });
  module.def("nodes_in_checkpoint",
             [](const nb::bytes& path) { return checkpoint::read_checkpoint(path_of(path)).frontier.progress.nodes; });
  module.def("encode_model", [](const Model& model) { return bytes_of(ModelCodec::encode(model)); });
  nb::class_<UnitSearch>(module, "UnitSearch").def("__init__", make_search).def("run", run_unit);
}

}  // namespace conecut::python
