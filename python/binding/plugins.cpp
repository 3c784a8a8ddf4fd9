#include "python/binding/plugins.hpp"

#include <thread>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::python {
namespace {

/// Python's handle on something that lives only during one call.
template <class T>
struct Lent {
  T& get() const {
    if (target == nullptr) throw Error("a node or an event is valid only during the call that receives it");
    if (thread != std::this_thread::get_id()) throw Error("a node or an event is valid only in its call's thread");
    if (busy) throw Error("the node is used from within one of its own methods");
    return *target;
  }

  T* target;
  const Model* model;
  std::thread::id thread = std::this_thread::get_id();
  bool busy = false;
};

using LentNode = Lent<NodeView>;
using LentEvent = Lent<const Event>;

template <class T>
nb::object call_lending(nb::handle function, T& target, const Model* model) {
  const nb::object handle = nb::cast(Lent<T>{&target, model});
  const struct Recall {
    ~Recall() { lent->target = nullptr; }
    Lent<T>* lent;
  } recall{nb::inst_ptr<Lent<T>>(handle)};
  return function(handle);
}

/// For the methods that solve or submit: they take long, and may reach other callbacks.
template <class Work>
auto without_gil(LentNode& lent, const Work& work) {
  NodeView& node = lent.get();
  const struct Release {
    ~Release() { busy = false; }
    bool& busy;
  } release{lent.busy = true};
  const nb::gil_scoped_release unlocked;
  return work(node);
}

template <class Kind>
class Adapter : public Kind {
 public:
  Adapter(const Hooks* hooks, const std::string& kind, const std::string& name) : model_(hooks->model) {
    const nb::gil_scoped_acquire lock;
    method_ = hooks->owner.attr("make_plugin")(kind, name);
  }
  ~Adapter() override {
    const nb::gil_scoped_acquire lock;
    method_.reset();
  }

 protected:
  void visit(NodeView& node) {
    const nb::gil_scoped_acquire lock;
    call_lending(method_, node, model_);
  }

  nb::object method_;
  const Model* model_;
};

struct PythonSeparator final : Adapter<Separator> {
  using Adapter::Adapter;
  void separate(NodeView& node) override { visit(node); }
};

struct PythonHeuristic final : Adapter<Heuristic> {
  using Adapter::Adapter;
  void search(NodeView& node) override { visit(node); }
};

struct PythonPropagator final : Adapter<Propagator> {
  using Adapter::Adapter;
  void propagate(NodeView& node) override { visit(node); }
};

/// From None, a list of packed children, or a tuple of a column or a row, and a value.
std::optional<Branching> branching_of(const Model& model, const nb::object& choice) {
  if (choice.is_none()) return std::nullopt;
  if (nb::isinstance<nb::list>(choice)) {
    std::vector<Branching::Child> children;
    for (const nb::handle child : choice) children.push_back({constraints_of(model, child)});
    return Branching::into(std::move(children));
  }
  const nb::object subject = choice[0];
  const auto value = nb::cast<double>(choice[1]);
  if (nb::isinstance<nb::int_>(subject)) return Branching::on_column(nb::cast<int>(subject), value);
  return Branching::on_expression(expression_of(model, nb::cast<Rows>(subject)), value);
}

struct PythonBranchingRule final : Adapter<BranchingRule> {
  using Adapter::Adapter;
  std::optional<Branching> choose(NodeView& node) override {
    const nb::gil_scoped_acquire lock;
    return branching_of(*model_, call_lending(method_, node, model_));
  }
};

/// In place of one method it is given an object with all four.
struct PythonConstraintHandler final : Adapter<ConstraintHandler> {
  using Adapter::Adapter;
  bool check(std::span<const double> x) override {
    const nb::gil_scoped_acquire lock;
    return nb::cast<bool>(method_.attr("check")(array_of(x)));
  }
  std::optional<Branching> enforce(NodeView& node) override {
    const nb::gil_scoped_acquire lock;
    return branching_of(*model_, call_lending(method_.attr("enforce"), node, model_));
  }
  void propagate(NodeView& node) override {
    const nb::gil_scoped_acquire lock;
    call_lending(method_.attr("propagate"), node, model_);
  }
  std::optional<std::vector<Lock>> locks() override {
    const nb::gil_scoped_acquire lock;
    const nb::object listed = method_.attr("locks")();
    if (listed.is_none()) return std::nullopt;
    std::vector<Lock> all;
    for (const nb::handle each : listed) {
      const auto [index, down, up] = nb::cast<std::tuple<int, bool, bool>>(each);
      all.push_back({model_->variable(index), down, up});
    }
    return all;
  }
};

struct PythonNodeSelector final : Adapter<NodeSelector> {
  using Adapter::Adapter;
  Rank rank(const OpenNode& node, const SearchState& search) override {
    const nb::gil_scoped_acquire lock;
    const char* direction = node.direction == Direction::up ? "up" : "down";
    const nb::object place =
        method_(nb::make_tuple(node.bound, node.estimate, node.distance, node.number, node.depth, direction),
                nb::make_tuple(search.bound, search.incumbent_objective, search.node_count));
    return {nb::cast<double>(place[0]), nb::cast<std::optional<double>>(place[1])};
  }
};

struct PythonEventListener final : Adapter<EventListener> {
  using Adapter::Adapter;
  void notify(const Event& event) override { call_with_event(method_, event); }
};

Direction direction_of(bool up) { return up ? Direction::up : Direction::down; }
Scope scope_of(bool local) { return local ? Scope::local : Scope::global; }

nb::object variable_values(const LentNode& lent) {
  const NodeView& node = lent.get();
  std::vector<double> values(lent.model->num_variables());
  for (int j = 0; j < std::ssize(values); ++j) values[j] = node.value(lent.model->variable(j));
  return array_of(values);
}

nb::list candidates(const LentNode& lent) {
  nb::list found;
  for (const Candidate& each : lent.get().fractional()) {
    found.append(nb::make_tuple(each.column, each.variable.index(), each.value, each.distance_to_integer));
  }
  return found;
}

void bind_node_queries(nb::class_<LentNode>& type) {
  type.def("x", variable_values).def("fractional", candidates).def("value", [](const LentNode& n, const Rows& row) {
    const NodeView& node = n.get();
    return node.value(expression_of(*n.model, row));
  });
  type.def("bounds", [](const LentNode& n, int j) {
    const NodeView& node = n.get();
    return nb::make_tuple(node.lower(n.model->variable(j)), node.upper(n.model->variable(j)));
  });
  type.def("pseudocost", [](const LentNode& n, int column, bool up) {
    const Pseudocost known = n.get().pseudocost(column, direction_of(up));
    return nb::make_tuple(known.gain, known.observations);
  });
  type.def("depth", [](const LentNode& n) { return n.get().depth(); })
      .def("separation_round", [](const LentNode& n) { return n.get().separation_round(); })
      .def("node_count", [](const LentNode& n) { return n.get().node_count(); })
      .def("bound", [](const LentNode& n) { return n.get().bound(); })
      .def("incumbent_objective", [](const LentNode& n) { return n.get().incumbent_objective(); })
      .def("should_stop", [](const LentNode& n) { return n.get().should_stop(); })
      .def("random", [](const LentNode& n) { return n.get().random(); });
}

void bind_node_actions(nb::class_<LentNode>& type) {
  type.def("log", [](LentNode& n, std::string_view line) { without_gil(n, [&](NodeView& node) { node.log(line); }); });
  type.def("tighten", [](const LentNode& n, int j, double lower, double upper) {
    NodeView& node = n.get();
    return node.tighten(n.model->variable(j), lower, upper);
  });
  type.def("add_row", [](const LentNode& n, const Rows& row, double lower, double upper, bool local) {
    NodeView& node = n.get();
    return node.add_cut(between(lower, expression_of(*n.model, row), upper), scope_of(local));
  });
  type.def("add_cone", [](const LentNode& n, const Rows& rows, int size, bool rotated, bool local) {
    NodeView& node = n.get();
    const ConeKind kind = rotated ? rotated_norm.kind() : plain_norm.kind();
    return node.add_cut(ConeConstraint{kind, expressions_of(*n.model, rows, 0, size)}, scope_of(local));
  });
  type.def("submit", [](LentNode& n, const Reals& x) {
    return without_gil(n, [&](NodeView& node) { return node.submit_variables(span_of(x)); });
  });
  type.def("begin_trial", [](const LentNode& n) { n.get().begin_trial(); });
  type.def("end_trial", [](const LentNode& n) { n.get().end_trial(); });
  type.def("solve_trial", [](LentNode& n) {
    const Trial trial = without_gil(n, [](NodeView& node) { return node.solve_trial(); });
    return nb::make_tuple(trial.pruned, trial.bound);
  });
  type.def("try_branch", [](LentNode& n, int column, double value, bool up) {
    return without_gil(n, [&](NodeView& node) { return node.try_branch({column, {}, value}, direction_of(up)); });
  });
}

void bind_event(nb::module_& module) {
  nb::class_<Event::Node>(module, "DoneNode")
      .def_ro("parent", &Event::Node::parent)
      .def_ro("depth", &Event::Node::depth)
      .def_ro("children", &Event::Node::children)
      .def_ro("bound", &Event::Node::bound)
      .def_ro("work", &Event::Node::work);
  nb::class_<LentEvent>(module, "Event", "The state of a solve, valid during the call that receives it.")
      .def_prop_ro(
          "kind", [](const LentEvent& e) { return e.get().kind == Event::Kind::incumbent ? "incumbent" : "node_done"; })
      .def_prop_ro("nodes", [](const LentEvent& e) { return e.get().nodes; })
      .def_prop_ro("open_nodes", [](const LentEvent& e) { return e.get().open_nodes; })
      .def_prop_ro("objective", [](const LentEvent& e) { return e.get().objective; })
      .def_prop_ro("bound", [](const LentEvent& e) { return e.get().bound; })
      .def_prop_ro("seconds", [](const LentEvent& e) { return e.get().seconds; })
      .def_prop_ro("node", [](const LentEvent& e) { return e.get().node; })
      .def_prop_ro("x", [](const LentEvent& e) { return e.get().x.empty() ? nb::none() : array_of(e.get().x); });
}

}  // namespace

bool call_with_event(nb::handle function, const Event& event) {
  const nb::gil_scoped_acquire lock;
  return call_lending(function, event, nullptr).is(nb::handle(Py_True));
}

void add_plugin(Solver& solver, const std::string& kind, const std::string& name, const Hooks* hooks) {
  if (kind == "separator") solver.add_separator<PythonSeparator>(name, hooks, kind, name);
  if (kind == "heuristic") solver.add_heuristic<PythonHeuristic>(name, hooks, kind, name);
  if (kind == "propagator") solver.add_propagator<PythonPropagator>(name, hooks, kind, name);
  if (kind == "branching_rule") solver.add_branching_rule<PythonBranchingRule>(name, hooks, kind, name);
  if (kind == "node_selector") solver.add_node_selector<PythonNodeSelector>(name, hooks, kind, name);
  if (kind == "constraint_handler") solver.add_constraint_handler<PythonConstraintHandler>(name, hooks, kind, name);
  if (kind == "event_listener") solver.add_event_listener<PythonEventListener>(name, hooks, kind, name);
}

void bind_views(nb::module_& module) {
  nb::class_<LentNode> node(module, "Node");
  bind_node_queries(node);
  bind_node_actions(node);
  bind_event(module);
}

}  // namespace conecut::python
