#include <functional>
#include <optional>

#include "conecut/trace.hpp"
#include "python/binding/interrupt.hpp"
#include "python/binding/plugins.hpp"

namespace conecut::python {
namespace {

struct HookedSolver {
  Hooks hooks;
  Solver solver{Model()};
};

/// Lends Python's callbacks to a solver for one solve. The owner keeps them alive.
class Attachment {
 public:
  Attachment(HookedSolver& self, nb::handle owner) : self_(self) { self.hooks = {owner, &self.solver.model()}; }
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;
  ~Attachment() {
    self_.solver.on_progress({});  // closes the trace
    self_.hooks.owner = {};
  }

  void connect() const {
    self_.solver.set_log(log());
    self_.solver.on_progress(progress());
    self_.solver.stop_when(listener("stop_when"));
    self_.solver.on_incumbent(incumbents());
  }

 private:
  nb::object hook(const char* name) const { return self_.hooks.owner.attr(name); }

  LogSink log() const {
    if (hook("log").is_none()) return {};
    return [sink = nb::handle(hook("log"))](std::string_view line) {
      const nb::gil_scoped_acquire lock;
      sink(text_of(line));
    };
  }

  std::function<bool(const Event&)> listener(const char* name) const {
    if (hook(name).is_none()) return {};
    return [function = nb::handle(hook(name))](const Event& event) { return call_with_event(function, event); };
  }

  std::function<void(const Event&)> incumbents() const { return listener("on_incumbent"); }

  std::function<void(const Event&)> progress() const {
    const auto callback = listener("on_progress");
    if (hook("trace").is_none()) return callback;
    return [callback, trace = TraceWriter(path_of(nb::cast<nb::bytes>(hook("trace"))))](const Event& event) {
      trace(event);
      if (callback) callback(event);
    };
  }

  HookedSolver& self_;
};

Result solve_with(HookedSolver& self, nb::handle hooks, bool catch_interrupt) {
  const Attachment attachment(self, hooks);
  attachment.connect();
  std::optional<InterruptScope> interrupt;
  if (catch_interrupt) interrupt.emplace(self.solver);
  const nb::gil_scoped_release unlocked;
  return self.solver.solve();
}

std::vector<LinearConstraint> violated_by(const Hooks& hooks, std::span<const double> x) {
  const nb::gil_scoped_acquire lock;
  return constraints_of(*hooks.model, hooks.owner.attr("lazy")(array_of(x)));
}

void use_lazy_constraints(HookedSolver& self, bool used) {
  const LazyConstraints check = [&self](std::span<const double> x) { return violated_by(self.hooks, x); };
  self.solver.set_lazy_constraints(used ? check : LazyConstraints());
}

nb::object option_value(const HookedSolver& self, std::string_view name) {
  const Options& options = self.solver.options();
  for (const Option& option : options.declared()) {
    if (option.name == name && option.kind != Option::Kind::choice) return nb::float_(options.number(name));
  }
  return text_of(options.text(name));
}

std::vector<double> vector_of(const Reals& array) { return {array.data(), array.data() + array.size()}; }

}  // namespace

void bind_solver(nb::module_& module) {
  nb::class_<HookedSolver>(module, "Solver")
      .def(nb::init<>())
      .def("load", [](HookedSolver& s, const Model& model) { return (s.solver.model() = model).num_variables(); })
      .def("set_text", [](HookedSolver& s, std::string_view name, std::string_view text) { s.solver.set(name, text); })
      .def("set_number", [](HookedSolver& s, std::string_view name, double number) { s.solver.set(name, number); })
      .def("get", option_value)
      .def("read_options", [](HookedSolver& s, const nb::bytes& path) { s.solver.options().read(path_of(path)); })
      .def("set_checkpoint", [](HookedSolver& s, const nb::bytes& path) { s.solver.set_checkpoint(path_of(path)); })
      .def("resume", [](HookedSolver& s, const nb::bytes& path) { s.solver.resume(path_of(path)); })
      .def("set_certificate", [](HookedSolver& s, const nb::bytes& path) { s.solver.set_certificate(path_of(path)); })
      .def("set_start", [](HookedSolver& s, const Reals& x) { s.solver.set_start(vector_of(x)); })
      .def("set_hints", [](HookedSolver& s, const Reals& x) { s.solver.set_hints(vector_of(x)); })
      .def("set_branching_priority",
           [](HookedSolver& s, int j, int priority) {
             s.solver.set_branching_priority(s.solver.model().variable(j), priority);
           })
      .def("set_debug_solution", [](HookedSolver& s, const Reals& x) { s.solver.set_debug_solution(vector_of(x)); })
      .def("use_lazy_constraints", use_lazy_constraints)
      .def("add_plugin",
           [](HookedSolver& s, const std::string& kind, const std::string& name,
              const std::tuple<int, int, int, bool, bool>& info) {
             const auto [priority, frequency, max_depth, whole, solution] = info;
             add_plugin(s.solver, kind, name, {priority, frequency, max_depth, whole, solution}, &s.hooks);
           })
      .def("solve", [](HookedSolver& s, nb::handle hooks,
                       bool main) { return dict_of(solve_with(s, hooks, main), s.solver.model()); })
      .def("reset", [](HookedSolver& s) { s.solver.reset(); })
      .def("request_stop", [](HookedSolver& s) { s.solver.request_stop(); });
}

}  // namespace conecut::python
