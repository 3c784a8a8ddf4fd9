"""Reads the trace of a solve."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from conecut._errors import FileError

_SIGNATURE = "# conecut trace 1"
_HEADER = "event,seconds,nodes,open_nodes,objective,bound,parent,depth,children,node_bound,work"
_COLUMNS = _HEADER.split(",")


class Progress(NamedTuple):
    """The state of the search at one event. Values are in the model's sense."""

    seconds: float
    nodes: int
    open_nodes: int
    objective: float | None
    bound: float


class Node(NamedTuple):
    """A processed node."""

    parent: int  # 0 for a root
    depth: int
    children: int
    bound: float
    work: int
    is_infeasible: bool
    found_incumbent: bool


@dataclass(frozen=True)
class Trace:
    """The events of a solve in order, and its nodes by number."""

    progress: list[Progress] = field(default_factory=list)
    nodes: dict[int, Node] = field(default_factory=dict)


def read_trace(path: str | os.PathLike[str]) -> Trace:
    """Raises FileError with the file, the line and the cause. A solve that still runs, or was killed, can be read."""
    try:
        with Path(path).open(encoding="utf-8-sig", errors="replace") as lines:
            return _read_lines(lines, os.fspath(path))
    except OSError as error:
        raise FileError(f"{os.fspath(path)}: {error.strerror}") from error


def _read_lines(lines: Iterable[str], name: str) -> Trace:
    remaining = iter(lines)
    for number, expected in enumerate((_SIGNATURE, _HEADER), 1):
        if next(remaining, "").rstrip() != expected:
            raise FileError(f"{name}:{number}: not a trace of this version: expected '{expected}'", number)
    trace = Trace()
    finders: set[int] = set()
    for number, line in enumerate(remaining, 3):
        try:
            if line.strip():
                _add_event(trace, line.rstrip().split(","), finders)
        except ValueError as error:
            if line.endswith("\n"):  # else its writer has not finished it
                raise FileError(f"{name}:{number}: {error}", number) from None
    return trace


def _add_event(trace: Trace, fields: list[str], finders: set[int]) -> None:
    if len(fields) != len(_COLUMNS):
        raise ValueError(f"expected {len(_COLUMNS)} fields, found {len(fields)}")
    row = dict(zip(_COLUMNS, fields, strict=True))
    if row["event"] not in ("incumbent", "node"):
        raise ValueError(f"event must be incumbent or node, not {row['event']!r}")
    objective = _real(row, "objective") if row["objective"] or row["event"] == "incumbent" else None
    now = Progress(
        _real(row, "seconds"), _count(row, "nodes"), _count(row, "open_nodes"), objective, _real(row, "bound")
    )
    if not 0 <= now.seconds < math.inf:
        raise ValueError(f"seconds must be finite and at least 0, not {row['seconds']!r}")
    if row["event"] == "incumbent":
        finders.add(now.nodes)  # the node in progress is counted already
    elif row["parent"]:  # a round of engine=iterative reports progress without a node
        trace.nodes[now.nodes] = _node(row, now, trace.nodes, now.nodes in finders)
    trace.progress.append(now)


def _node(row: dict[str, str], now: Progress, earlier: dict[int, Node], found_incumbent: bool) -> Node:
    if now.nodes == 0 or now.nodes in earlier:
        raise ValueError(f"node {now.nodes} is not a new number from 1 up")
    parent, children, bound = _count(row, "parent"), _count(row, "children"), _real(row, "node_bound")
    if parent and parent not in earlier:
        raise ValueError(f"the parent {parent} is not an earlier node")
    # The trace does not give the sense. A node that is unbounded has a point, and takes the search's bound with it.
    is_unbounded = bound == now.bound and now.objective is not None
    is_infeasible = math.isinf(bound) and not children and not is_unbounded
    return Node(parent, _count(row, "depth"), children, bound, _count(row, "work"), is_infeasible, found_incumbent)


def _real(row: dict[str, str], column: str) -> float:
    try:
        value = float(row[column])
    except ValueError:
        value = math.nan
    if math.isnan(value):
        raise ValueError(f"{column} must be a number, not {row[column]!r}")
    return value


def _count(row: dict[str, str], column: str) -> int:
    if not row[column].isdecimal():
        raise ValueError(f"{column} must be a whole number, not {row[column]!r}")
    return int(row[column])
