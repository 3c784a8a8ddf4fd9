"""Plugins written in Python."""

import math
import runpy
from pathlib import Path

import conecut
import pytest
from conecut import plugins

EXAMPLES = Path(__file__).parents[2] / "examples"
KINDS = {
    "branching_rule": (plugins.BranchingRule, "choose"),
    "separator": (plugins.Separator, "separate"),
    "heuristic": (plugins.Heuristic, "search"),
    "propagator": (plugins.Propagator, "propagate"),
    "node_selector": (plugins.NodeSelector, "rank"),
    "event_listener": (plugins.EventListener, "notify"),
}


def add(solver, kind, function, name="mine"):
    base, method = KINDS[kind]
    getattr(solver, f"add_{kind}")(name, type("Mine", (base,), {method: staticmethod(function)}))


def test_the_example_of_a_branching_rule():
    names = runpy.run_path(EXAMPLES / "branching_rule.py")
    assert names["result"].objective == 24 and names["calls"] > 0


def test_the_example_of_a_separator():
    names = runpy.run_path(EXAMPLES / "separator.py")
    assert names["with_cut"].objective == names["without_cut"].objective == 31 + 30 + 29
    assert names["with_cut"].nodes == 1 < names["without_cut"].nodes


def test_a_branching_on_a_variable_shows_in_the_children(knapsack):
    chosen, bounds = [], []

    def choose(node):
        if chosen and node.depth == 1:
            bounds.append(node.bounds(chosen[0]))
        candidate = node.fractional[-1]
        assert node.x[candidate.variable.index] == node.value(candidate.variable) == pytest.approx(candidate.value)
        chosen.append(candidate.variable)
        return plugins.Branching(candidate.variable, candidate.value)

    add(knapsack.solver, "branching_rule", choose)
    assert knapsack.solver.solve().objective == knapsack.optimum
    assert sorted(bounds) == [(0, 0), (1, 1)]


def test_a_branching_on_a_candidate_of_an_ordered_set():
    model = conecut.Model()
    x = model.add_variables(3, 0, 2)
    model.add_sos1(x)
    model.maximize([2, 3, 4] @ x - 0.5 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[0] * x[1]))
    solver = conecut.Solver(model, cuts="off", heuristics="off", presolve="off")
    chosen = []

    def choose(node):
        chosen.append(node.fractional[-1])
        return plugins.Branching(chosen[-1].variable, chosen[-1].value)

    add(solver, "branching_rule", choose)
    assert solver.solve().objective == pytest.approx(4 * 2 - 2, rel=1e-4)
    assert chosen[0].variable is None


def test_strong_branching_teaches_pseudocosts(knapsack):
    observed = []

    def choose(node):
        best = max(node.fractional, key=lambda each: node.try_branch(each, "down"))
        observed.append(node.pseudocost(best, "down").observations)
        return best

    add(knapsack.solver, "branching_rule", choose)
    assert knapsack.solver.solve().objective == knapsack.optimum
    assert observed[0] == 1


def test_a_heuristic_submits_only_feasible_points(knapsack):
    answers = []
    add(knapsack.solver, "heuristic", lambda node: answers.append((node.submit([1] * 12), node.submit(knapsack.best))))
    knapsack.solver.set("node_limit", 1)
    assert knapsack.solver.solve().objective == knapsack.optimum
    assert answers[0] == (False, True)


def test_a_trial_finds_a_point_and_is_undone(knapsack):
    bounds = []

    def search(node):
        with node.trial():
            if all(node.tighten(x, value, value) for x, value in zip(knapsack.x, knapsack.best, strict=True)):
                node.solve_trial()
        bounds.append(node.bounds(knapsack.x[0]))

    add(knapsack.solver, "heuristic", search)
    knapsack.solver.set("node_limit", 1)
    assert knapsack.solver.solve().objective == knapsack.optimum
    assert bounds[0] == (0, 1)


def test_a_propagator_tightens(knapsack):
    item = knapsack.best.argmax()
    add(knapsack.solver, "propagator", lambda node: node.tighten(knapsack.x[item], 0, 0))
    others = knapsack.points[knapsack.points[:, item] == 0]
    assert knapsack.solver.solve().objective == pytest.approx((others @ knapsack.values).max())


def test_a_selector_and_a_listener_see_breadth_first_search(knapsack):
    done = []
    add(knapsack.solver, "node_selector", lambda node, search: plugins.Rank(node.depth))
    add(knapsack.solver, "event_listener", lambda event: done.append(event.node), "watcher")
    assert knapsack.solver.solve().objective == knapsack.optimum
    depths = [node.depth for node in done if node]
    assert depths == sorted(depths) and depths[-1] > 2


@pytest.mark.parametrize("cut", [lambda x: sum(x) <= 1, lambda x: conecut.norm(x) <= 1])
def test_a_debug_solution_names_the_faulty_separator(knapsack, cut):
    add(knapsack.solver, "separator", lambda node: node.add_cut(cut(knapsack.x)))
    knapsack.solver.set_debug_solution(knapsack.best)
    with pytest.raises(conecut.DebugSolutionLostError, match="mine"):
        knapsack.solver.solve()


@pytest.mark.parametrize("kind", KINDS)
def test_an_exception_of_a_plugin_reaches_the_caller(knapsack, kind):
    add(knapsack.solver, kind, lambda *_: {}["mine"])
    with pytest.raises(KeyError, match="mine"):
        knapsack.solver.solve()


@pytest.mark.parametrize("kind", ["branching_rule", "node_selector"])
def test_a_wrong_answer_names_the_plugin(knapsack, kind):
    add(knapsack.solver, kind, lambda *_: 3)
    with pytest.raises(conecut.ModelError, match="of mine must be"):
        knapsack.solver.solve()


def test_a_factory_must_make_its_kind(knapsack):
    knapsack.solver.add_separator("mine", dict)
    with pytest.raises(conecut.ModelError, match="must be a Separator"):
        knapsack.solver.solve()


def test_a_node_that_is_kept_refuses_use(knapsack):
    kept = []
    add(knapsack.solver, "separator", kept.append)
    knapsack.solver.solve()
    with pytest.raises(conecut.Error, match="only during the call"):
        kept[0].random()


def test_a_propagator_has_no_solution_to_read(knapsack):
    add(knapsack.solver, "propagator", lambda node: node.x)
    with pytest.raises(conecut.Error, match=r"relaxation|solution"):
        knapsack.solver.solve()


def test_the_example_of_a_constraint_handler():
    names = runpy.run_path(EXAMPLES / "subtours.py")
    places = names["places"]
    round_the_circle = sum(map(math.dist, places, places[1:] + places[:1]))
    assert names["in_loops"].objective < names["in_one_tour"].objective == pytest.approx(round_the_circle)


class Apart(plugins.ConstraintHandler):
    """Two variables differ by 2 or more."""

    def __init__(self, x, y, depths):
        self.x, self.y, self.depths = x, y, depths

    def check(self, x):
        return abs(x[self.x.index] - x[self.y.index]) >= 2 - 1e-6

    def enforce(self, node):
        return None if self.check(node.x) else plugins.Children([[self.x - self.y >= 2], [self.y - self.x >= 2]])

    def propagate(self, node):
        self.depths.append(node.depth)


def solver_with(handler, depths):
    model = conecut.Model()
    x, y = model.add_variable(0, 5), model.add_variable(0, 5)
    model.minimize(3 * x + 2 * y)
    solver = conecut.Solver(model)
    solver.add_constraint_handler("apart", handler, x, y, depths)
    return solver


def test_a_constraint_handler_branches_into_children():
    depths = []
    result = solver_with(Apart, depths).solve()
    assert result.status == "optimal" and result.x == pytest.approx([0, 2], abs=1e-6)
    assert depths == [0, 1, 1]


@pytest.mark.parametrize(
    ("method", "answer"),
    [("check", None), ("enforce", [[]]), ("enforce", plugins.Children([[True]])), ("locks", [0]), ("locks", 3)],
)
def test_a_wrong_answer_of_a_constraint_handler_names_it(method, answer):
    with pytest.raises(conecut.ModelError, match="apart"):
        solver_with(type("Faulty", (Apart,), {method: lambda *_: answer}), []).solve()
