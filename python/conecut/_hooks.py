"""Translates between the binding and the user's callbacks. Any thread may call in, so a solve changes nothing here."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from conecut import _arguments as check
from conecut import _core, _rows, plugins
from conecut._arguments import Reals
from conecut._events import Event, event_of
from conecut._expressions import LinearConstraint
from conecut._node import Candidate, NodeView
from conecut._variables import index_of

Scope = tuple[bytes, int]
Packed = tuple[_rows.Rows, Reals, Reals]  # linear constraints: the rows, their lower sides and their upper sides
Choice = tuple[int | _rows.Rows, float] | list[Packed] | None

PLUGIN_BASES: dict[str, type] = {
    "branching_rule": plugins.BranchingRule,
    "constraint_handler": plugins.ConstraintHandler,
    "event_listener": plugins.EventListener,
    "heuristic": plugins.Heuristic,
    "node_selector": plugins.NodeSelector,
    "propagator": plugins.Propagator,
    "separator": plugins.Separator,
}


@dataclass
class Hooks:
    """The binding reads these by name, and borrows them for the length of a solve."""

    scope: Scope = (b"", 0)  # of the model as it was when the solve began
    log: Callable[[str], object] | None = None
    trace: bytes | None = None
    on_progress: Callable[[_core.Event], object] | None = None
    on_incumbent: Callable[[_core.Event], object] | None = None
    stop_when: Callable[[_core.Event], bool] | None = None
    lazy_constraints: Callable[[Reals], Iterable[LinearConstraint] | None] | None = None
    factories: dict[tuple[str, str], Callable[[], object]] = field(default_factory=dict)  # by kind and name

    def lazy(self, x: Reals) -> Packed:
        answer = self.lazy_constraints(x) if self.lazy_constraints else None
        return _packed([] if answer is None else answer, "the answer of the lazy constraints", self.scope)

    def make_plugin(self, kind: str, name: str) -> object:
        plugin: Any = self.factories[kind, name]()
        if not isinstance(plugin, PLUGIN_BASES[kind]):
            raise check.wrong(f"what the factory of {name} makes", f"a {PLUGIN_BASES[kind].__name__}", plugin)
        return self._adapt(kind, name, plugin)

    def _adapt(self, kind: str, name: str, plugin: Any) -> "Callable[..., object] | _Handler":
        match kind:
            case "constraint_handler":
                return _Handler(plugin, name, self.scope)
            case "branching_rule":
                return lambda node: _choice(plugin.choose, NodeView(node, self.scope), name, self.scope)
            case "node_selector":
                return lambda node, state: _rank(
                    plugin.rank(plugins.OpenNode(*node), plugins.SearchState(*state)), name
                )
            case "event_listener":
                return lambda event: plugin.notify(event_of(event))
        method = getattr(plugin, {"heuristic": "search", "propagator": "propagate", "separator": "separate"}[kind])
        return lambda node: method(NodeView(node, self.scope))


@dataclass
class _Handler:
    """The binding calls these methods by name."""

    handler: plugins.ConstraintHandler
    name: str
    scope: Scope

    def check(self, x: Reals) -> bool:
        answer: object = self.handler.check(x)
        if not isinstance(answer, bool | np.bool_):
            raise check.wrong(f"the answer of the check of {self.name}", "True or False", answer)
        return bool(answer)

    def enforce(self, node: _core.Node) -> Choice:
        return _choice(self.handler.enforce, NodeView(node, self.scope), self.name, self.scope)

    def propagate(self, node: _core.Node) -> None:
        self.handler.propagate(NodeView(node, self.scope))

    def locks(self) -> list[tuple[int, bool, bool]] | None:
        answer = self.handler.locks()
        if answer is None:
            return None
        argument = f"the locks of {self.name}"
        locks = check.listed(answer, argument)
        for each in locks:
            if not isinstance(each, plugins.Lock):
                raise check.wrong(argument, "made of Lock", each)
        return [
            (index_of(each.variable, argument, *self.scope), check.flag(each.down, "down"), check.flag(each.up, "up"))
            for each in locks
        ]


def _packed(constraints: Iterable[LinearConstraint], argument: str, scope: Scope) -> Packed:
    listed = check.listed(constraints, argument)
    for each in listed:
        if not isinstance(each, LinearConstraint):
            raise check.wrong(argument, "made of linear constraints", each)
    rows = _rows.rows_of([each.expression for each in listed], argument, *scope)
    return rows, *check.intervals([each.lower for each in listed], [each.upper for each in listed], len(listed))


def _choice(choose: Callable[[NodeView], object], node: NodeView, name: str, scope: Scope) -> Choice:
    choice = choose(node)
    if isinstance(choice, plugins.Branching) and choice.expression is None:
        value = choice.value
        choice = next((each for each in node.fractional if each.variable is None and each.value == value), choice)
    if choice is None:
        return None
    if isinstance(choice, Candidate):
        return choice._column, choice.value
    if isinstance(choice, plugins.Children):
        children = check.listed(choice.constraints, f"the children of {name}")
        return [_packed(child, f"a child of {name}", scope) for child in children]
    if not isinstance(choice, plugins.Branching):
        raise check.wrong(f"the choice of {name}", "a Candidate, a Branching, Children or None", choice)
    rows = _rows.rows_of([choice.expression], f"the expression that {name} chose", *scope)
    return rows, check.finite(choice.value, f"the value that {name} chose")


def notifier(callback: Callable[[Event], object] | None) -> Callable[[_core.Event], object] | None:
    if callback is None:
        return None
    check.function(callback, "callback")
    return lambda event: callback(event_of(event))


def predicate(condition: Callable[[Event], object] | None) -> Callable[[_core.Event], bool] | None:
    if condition is None:
        return None
    check.function(condition, "condition")
    return lambda event: bool(condition(event_of(event)))


def _rank(rank: object, name: str) -> tuple[float, float | None]:
    if not isinstance(rank, plugins.Rank):
        raise check.wrong(f"the answer of {name}", "a Rank", rank)
    plunge = None if rank.plunge is None else check.real(rank.plunge, f"the plunge of {name}")
    return check.real(rank.key, f"the key of {name}"), plunge
