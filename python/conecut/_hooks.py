"""Translates between the binding and the user's callbacks. Any thread may call in, so a solve changes nothing here."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from conecut import _arguments as check
from conecut import _core, _rows, plugins
from conecut._arguments import Reals
from conecut._events import Event, event_of
from conecut._expressions import LinearConstraint
from conecut._node import Candidate, NodeView

PLUGIN_BASES: dict[str, type] = {
    "branching_rule": plugins.BranchingRule,
    "event_listener": plugins.EventListener,
    "heuristic": plugins.Heuristic,
    "node_selector": plugins.NodeSelector,
    "propagator": plugins.Propagator,
    "separator": plugins.Separator,
}


@dataclass
class Hooks:
    """The binding reads these by name, and borrows them for the length of a solve."""

    scope: tuple[bytes, int] = (b"", 0)  # of the model as it was when the solve began
    log: Callable[[str], object] | None = None
    trace: bytes | None = None
    on_progress: Callable[[_core.Event], object] | None = None
    on_incumbent: Callable[[_core.Event], object] | None = None
    stop_when: Callable[[_core.Event], bool] | None = None
    lazy_constraints: Callable[[Reals], Iterable[LinearConstraint] | None] | None = None
    factories: dict[tuple[str, str], Callable[[], object]] = field(default_factory=dict)  # by kind and name

    def lazy(self, x: Reals) -> tuple[_rows.Rows, Reals, Reals]:
        argument = "the answer of the lazy constraints"
        answer = self.lazy_constraints(x) if self.lazy_constraints else None
        violated = [] if answer is None else check.listed(answer, argument)
        for each in violated:
            if not isinstance(each, LinearConstraint):
                raise check.wrong(argument, "made of linear constraints", each)
        rows = _rows.rows_of([each.expression for each in violated], argument, *self.scope)
        return rows, *check.intervals(
            [each.lower for each in violated], [each.upper for each in violated], len(violated)
        )

    def make_plugin(self, kind: str, name: str) -> Callable[..., object]:
        plugin: Any = self.factories[kind, name]()
        if not isinstance(plugin, PLUGIN_BASES[kind]):
            raise check.wrong(f"what the factory of {name} makes", f"a {PLUGIN_BASES[kind].__name__}", plugin)
        return self._adapt(kind, name, plugin)

    def _adapt(self, kind: str, name: str, plugin: Any) -> Callable[..., object]:
        match kind:
            case "branching_rule":
                return lambda node: self._branching(plugin, NodeView(node, self.scope), name)
            case "node_selector":
                return lambda node, state: _rank(
                    plugin.rank(plugins.OpenNode(*node), plugins.SearchState(*state)), name
                )
            case "event_listener":
                return lambda event: plugin.notify(event_of(event))
        method = getattr(plugin, {"heuristic": "search", "propagator": "propagate", "separator": "separate"}[kind])
        return lambda node: method(NodeView(node, self.scope))

    def _branching(
        self, rule: plugins.BranchingRule, node: NodeView, name: str
    ) -> tuple[int | _rows.Rows, float] | None:
        choice: object = rule.choose(node)
        if isinstance(choice, plugins.Branching) and choice.expression is None:
            value = choice.value
            choice = next((each for each in node.fractional if each.variable is None and each.value == value), choice)
        if choice is None:
            return None
        if isinstance(choice, Candidate):
            return choice._column, choice.value
        if not isinstance(choice, plugins.Branching):
            raise check.wrong(f"the choice of {name}", "a Candidate, a Branching or None", choice)
        rows = _rows.rows_of([choice.expression], f"the expression that {name} chose", *self.scope)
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
