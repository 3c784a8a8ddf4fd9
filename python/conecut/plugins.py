"""The seven kinds of plugin. Derive from one, and give the class to the solver's `add_` method for that kind.

Every solve makes one instance for each of its threads, so an instance's own state needs no lock.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from conecut._arguments import Reals
from conecut._events import Event
from conecut._expressions import Expression, LinearConstraint, Variable
from conecut._node import Candidate, Direction, NodeView, Pseudocost, Trial

__all__ = [
    "Branching",
    "BranchingRule",
    "Candidate",
    "Children",
    "ConstraintHandler",
    "EventListener",
    "Heuristic",
    "Lock",
    "NodeSelector",
    "NodeView",
    "OpenNode",
    "Propagator",
    "Pseudocost",
    "Rank",
    "SearchState",
    "Separator",
    "Trial",
]


@dataclass(frozen=True, eq=False)
class Branching:
    """expression <= floor(value), or expression >= floor(value) + 1, for an integer combination of integers."""

    expression: Expression | None  # None stands for the candidate with this value that has no variable
    value: float


@dataclass(frozen=True, eq=False)
class Children:
    """A branching into any number of children, each given by the constraints that it adds.

    Together they must hold every feasible point of the node, and each must cut off node.x or tighten a bound.
    """

    constraints: Iterable[Iterable[LinearConstraint]]


@dataclass(frozen=True, eq=False)
class Lock:
    """The directions in which a move of the variable can break the constraints of a handler."""

    variable: Variable
    down: bool = True
    up: bool = True


@dataclass(frozen=True)
class OpenNode:
    """A node that waits to be processed."""

    bound: float
    estimate: float  # of the best objective below it, from pseudocosts
    distance: float  # by which its branching moves the parent's solution
    number: int  # in the order of creation
    depth: int
    direction: Direction


@dataclass(frozen=True)
class SearchState:
    """The state of the search, in the presolved problem's terms."""

    bound: float
    incumbent_objective: float
    node_count: int


@dataclass(frozen=True)
class Rank:
    """The lowest key is taken first. A node with a plunge follows its parent at once; of two, the lower wins."""

    key: float
    plunge: float | None = None


class BranchingRule(ABC):
    @abstractmethod
    def choose(self, node: NodeView) -> Candidate | Branching | Children | None:
        """Without an answer, or with one that does not cut off node.x, the tree takes the most fractional candidate."""


class Separator(ABC):
    @abstractmethod
    def separate(self, node: NodeView) -> None:
        """Calls node.add_cut. A cut must keep the model's optimal points: separators do not define constraints."""


class Heuristic(ABC):
    @abstractmethod
    def search(self, node: NodeView) -> None:
        """Calls node.submit or node.solve_trial. Runs at each node whose relaxation is fractional."""


class Propagator(ABC):
    @abstractmethod
    def propagate(self, node: NodeView) -> None:
        """Calls node.tighten. Runs at each node before its relaxation."""


class ConstraintHandler(ABC):
    """Defines constraints beyond the model."""

    @abstractmethod
    def check(self, x: Reals) -> bool:
        """Takes a point that satisfies the model. No point becomes the incumbent unless this returns True."""

    @abstractmethod
    def enforce(self, node: NodeView) -> Branching | Children | None:
        """Runs where node.x is integral. If that violates the constraints, it must be cut off, or branched on."""

    def propagate(self, node: NodeView) -> None:  # noqa: B027, since most handlers have no use for it
        """Calls node.tighten. Runs at each node before its relaxation."""

    def locks(self) -> Iterable[Lock] | None:
        """All the locks of the constraints. Without an answer, presolve keeps every feasible point of the model."""
        return None


class NodeSelector(ABC):
    @abstractmethod
    def rank(self, node: OpenNode, search: SearchState) -> Rank:
        """Called once for each node, when it is made."""


class EventListener(ABC):
    @abstractmethod
    def notify(self, event: Event) -> None:
        """Called at each incumbent of the search, and after each node."""
