"""What callbacks are told."""

from dataclasses import dataclass, field
from typing import Literal

from conecut import _core
from conecut._arguments import Reals


@dataclass(frozen=True, eq=False, kw_only=True)
class Event:
    """The state of a solve at a new incumbent or after a node, in the model's own sense. It may be kept."""

    @dataclass(frozen=True, kw_only=True)
    class Node:
        """A processed node. Nodes are numbered from 1 as they are done."""

        parent: int  # 0 for a root, of which each restart makes one
        depth: int
        children: int
        bound: float  # infinite when it is infeasible
        work: int

    kind: Literal["incumbent", "node_done"]
    nodes: int
    open_nodes: int
    objective: float | None
    bound: float
    seconds: float
    x: Reals | None = field(repr=False)  # the incumbent
    node: Node | None  # the one just done, whose number is `nodes`


def event_of(lent: _core.Event) -> Event:
    node = None
    if done := lent.node:
        node = Event.Node(
            parent=done.parent, depth=done.depth, children=done.children, bound=done.bound, work=done.work
        )
    return Event(
        kind=lent.kind,
        nodes=lent.nodes,
        open_nodes=lent.open_nodes,
        objective=lent.objective,
        bound=lent.bound,
        seconds=lent.seconds,
        x=lent.x,
        node=node,
    )
