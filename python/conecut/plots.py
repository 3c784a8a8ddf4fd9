"""Pictures of a solve, from the trace that `conecut solve --trace FILE` or `Solver.write_trace` writes."""

from __future__ import annotations

import argparse
import math
import os
import sys
from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from conecut._errors import Error
from conecut._trace import Node, Trace, read_trace

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["plot_bounds", "plot_tree", "read_trace"]

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_BLUE, _GREEN, _RED, _YELLOW, _GREY = "#0072b2", "#009e73", "#d55e00", "#f0e442", "#8c8c8c"
# A first incumbent or bound may be off by orders of magnitude. What is this many times further from the last value
# than the rest is left out of view.
_OUTLIER_RATIO = 10.0
# Each tree of a search with restarts gets at least this share of the leaves as its width, to have room for its label.
_LEAST_TREE_SHARE = 0.08
# Beyond this many nodes a vector file holds the tree as an image, or it would take minutes to open.
_MOST_VECTOR_NODES = 5000


class _Fate(StrEnum):
    BRANCHED = "branched"
    UNVISITED = "children not visited"
    BOUNDED = "closed by bound"
    INFEASIBLE = "infeasible"


_STYLES = {
    _Fate.BRANCHED: (_GREY, "o"),
    _Fate.UNVISITED: (_GREEN, "v"),
    _Fate.BOUNDED: (_BLUE, "s"),
    _Fate.INFEASIBLE: (_RED, "X"),
}


def plot_bounds(trace: Trace | str | os.PathLike[str], axes: Axes | None = None) -> Axes:
    """Draws the incumbent's objective and the bound over time, on `axes` or in a new figure."""
    progress = _as_trace(trace).progress
    axes = axes or _new_axes()
    axes.set(xlabel="seconds", ylabel="objective")
    # Of the many events of a large search, few change anything.
    changes = progress[:1] + [b for a, b in pairwise(progress) if (a.objective, a.bound) != (b.objective, b.bound)]
    changes += progress[-1:]
    seconds = [each.seconds for each in changes]
    objectives = [_finite_or_nan(each.objective) for each in changes]
    bounds = [_finite_or_nan(each.bound) for each in changes]
    if all(map(math.isnan, objectives + bounds)):
        return _say(axes, "The trace has no incumbent and no finite bound.")

    axes.fill_between(seconds, bounds, objectives, step="post", color=_GREY, alpha=0.15, linewidth=0)
    for name, values, colour in (("incumbent", objectives, _RED), ("bound", bounds, _BLUE)):
        finite = [k for k, value in enumerate(values) if not math.isnan(value)]
        improved = [k for k in finite if k == 0 or values[k] != values[k - 1]]
        marked = improved if name == "incumbent" else finite[-1:]
        label = f"{name} {values[finite[-1]]:.7g}" if finite else f"no {name}"
        axes.step(seconds, values, "o-", where="post", color=colour, markersize=4, markevery=marked, label=label)
    _leave_out_outliers(axes, objectives, bounds)
    axes.set_xlim(left=0)
    axes.grid(alpha=0.3)
    _add_legend(axes)
    return axes


def plot_tree(trace: Trace | str | os.PathLike[str], axes: Axes | None = None) -> Axes:
    """Draws the nodes by depth, with how each closed and where incumbents were found, on `axes` or in a new figure."""
    nodes = _as_trace(trace).nodes
    axes = axes or _new_axes()
    axes.set(ylabel="depth", xticks=[])
    if not nodes:
        return _say(axes, "The trace has no nodes.")

    layout = _lay_out(nodes)
    _draw_edges(axes, nodes, layout)
    _draw_nodes(axes, nodes, layout)
    _draw_incumbents(axes, nodes, layout)
    _draw_restarts(axes, layout)
    deepest = max(node.depth for node in nodes.values())
    margin = max(0.5, 0.04 * deepest)
    axes.set(xlim=(-0.02 * layout.borders[-1], 1.02 * layout.borders[-1]), ylim=(deepest + margin, -margin))
    axes.locator_params(axis="y", integer=True, min_n_ticks=1)
    _add_legend(axes)
    return axes


def _pyplot() -> ModuleType:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("conecut.plots draws with matplotlib: pip install matplotlib") from error
    return pyplot


def _new_axes() -> Axes:
    axes: Axes = _pyplot().subplots(figsize=(9, 4.5), layout="constrained")[1]
    return axes


def _as_trace(trace: Trace | str | os.PathLike[str]) -> Trace:
    return trace if isinstance(trace, Trace) else read_trace(trace)


def _finite_or_nan(value: float | None) -> float:
    return value if value is not None and math.isfinite(value) else math.nan


def _say(axes: Axes, text: str) -> Axes:
    axes.text(0.5, 0.5, text, horizontalalignment="center", transform=axes.transAxes)
    axes.set(xticks=[], yticks=[])
    return axes


def _add_legend(axes: Axes) -> None:
    """Above the axes, where it hides nothing."""
    entries = len(axes.get_legend_handles_labels()[1])
    legend = axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=min(entries, 3), frameon=False, fontsize="small"
    )
    for handle in legend.legend_handles:
        if handle is not None and hasattr(handle, "get_markersize"):
            handle.set(markersize=max(6, min(10, handle.get_markersize())))


def _leave_out_outliers(axes: Axes, objectives: list[float], bounds: list[float]) -> None:
    curves = [[value for value in dict.fromkeys(curve) if not math.isnan(value)] for curve in (objectives, bounds)]
    if not all(curves):
        return
    last = curves[0][-1]
    values = sorted(curves[0] + curves[1], key=lambda value: abs(value - last))
    # Both curves keep their last values, and at least half of all values stay.
    least_kept = max(len(values) // 2, values.index(curves[1][-1]), 2)
    for k in range(least_kept + 1, len(values)):
        if abs(values[k] - last) > _OUTLIER_RATIO * abs(values[k - 1] - last) > 1e-3 * abs(last):
            low, high = min(values[:k]), max(values[:k])
            axes.set_ylim(low - 0.15 * (high - low), high + 0.15 * (high - low))
            return


@dataclass(frozen=True)
class _Layout:
    x: dict[int, float]  # by node number
    borders: list[float]  # of the trees, which stand side by side


def _lay_out(nodes: dict[int, Node]) -> _Layout:
    """Gives each leaf a column, and puts a parent midway between its outer children. Parents precede children."""
    leaves: Counter[int] = Counter()
    for number, node in reversed(nodes.items()):
        leaves[number] = max(leaves[number], 1)
        leaves[node.parent] += leaves[number]

    borders = [0.0]
    free: dict[int, float] = {}  # the left end of the room that remains under a node
    x: dict[int, float] = {}
    for number, node in nodes.items():
        if node.parent == 0:
            width = max(leaves[number], _LEAST_TREE_SHARE * leaves[0])
            free[number] = borders[-1] + (width - leaves[number]) / 2
            borders.append(borders[-1] + width)
        else:
            free[number] = free[node.parent]
            free[node.parent] += leaves[number]
        x[number] = free[number] + leaves[number] / 2

    rightmost: dict[int, float] = {}
    for number, node in reversed(nodes.items()):
        if node.parent:
            x[node.parent] = (x[number] + rightmost.setdefault(node.parent, x[number])) / 2
    return _Layout(x, borders)


def _marker_size(nodes: dict[int, Node]) -> float:
    """In points: 8 for a few dozen nodes, shrinking to 1."""
    return min(8.0, max(1.0, 22 / math.pow(len(nodes), 0.27)))


def _draw_edges(axes: Axes, nodes: dict[int, Node], layout: _Layout) -> None:
    from matplotlib.collections import LineCollection

    edges = [
        ((layout.x[node.parent], nodes[node.parent].depth), (layout.x[number], node.depth))
        for number, node in nodes.items()
        if node.parent
    ]
    is_large = len(nodes) > _MOST_VECTOR_NODES
    width = _marker_size(nodes) / 7
    axes.add_collection(LineCollection(edges, colors="#b0b0b0", linewidths=width, zorder=1, rasterized=is_large))


def _fate(node: Node, has_visited_child: bool) -> _Fate:
    if has_visited_child:
        return _Fate.BRANCHED
    if node.children:
        return _Fate.UNVISITED
    return _Fate.INFEASIBLE if node.is_infeasible else _Fate.BOUNDED


def _draw_nodes(axes: Axes, nodes: dict[int, Node], layout: _Layout) -> None:
    parents = {node.parent for node in nodes.values()}
    groups: dict[_Fate, list[int]] = {fate: [] for fate in _Fate}
    for number, node in nodes.items():
        groups[_fate(node, number in parents)].append(number)
    for fate, numbers in groups.items():
        if not numbers:
            continue
        colour, marker = _STYLES[fate]
        is_leaf = fate is not _Fate.BRANCHED
        axes.plot(
            [layout.x[number] for number in numbers],
            [nodes[number].depth for number in numbers],
            marker,
            color=colour,
            markersize=_marker_size(nodes) * (1 if is_leaf else 0.7),
            markeredgewidth=0,
            label=f"{fate} ({len(numbers):,})",
            zorder=3 - len(numbers) / len(nodes) if is_leaf else 1.5,  # the rarer fate lies on top
            rasterized=len(nodes) > _MOST_VECTOR_NODES,
        )


def _draw_incumbents(axes: Axes, nodes: dict[int, Node], layout: _Layout) -> None:
    finders = [number for number, node in nodes.items() if node.found_incumbent]
    style: dict[str, Any] = {"color": "black", "markeredgewidth": 1.0, "zorder": 4}
    size = max(7.0, 1.8 * _marker_size(nodes))
    for numbers, marker, fill, scale, label in (
        (finders[:-1], "o", "none", 1.0, f"found an earlier incumbent ({len(finders) - 1:,})"),
        (finders[-1:], "*", _YELLOW, 1.6, "found the last incumbent"),
    ):
        if numbers:
            x, y = [layout.x[number] for number in numbers], [nodes[number].depth for number in numbers]
            axes.plot(x, y, marker, markerfacecolor=fill, markersize=min(16, scale * size), label=label, **style)


def _draw_restarts(axes: Axes, layout: _Layout) -> None:
    if len(layout.borders) <= 2:
        return
    for border in layout.borders[1:-1]:
        axes.axvline(border, color=_GREY, linestyle="--", linewidth=0.8)
    middles = [(left + right) / 2 for left, right in pairwise(layout.borders)]
    axes.set_xticks(middles, ["start", *(f"restart {k}" for k in range(1, len(middles)))], fontsize="small")
    axes.tick_params(axis="x", length=0)


def _main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m conecut.plots", description=__doc__)
    parser.add_argument("trace", type=Path)
    parser.add_argument("output", type=Path, help="the picture; its suffix gives the format, such as .png or .pdf")
    parser.add_argument("--only", choices=["bounds", "tree"], help="draw one of the two pictures")
    arguments = parser.parse_args(words)
    try:
        trace = read_trace(arguments.trace)
        plots = [
            plot for name, plot in (("bounds", plot_bounds), ("tree", plot_tree)) if arguments.only in (None, name)
        ]
        figure = _pyplot().figure(figsize=(9, 4 * len(plots)), layout="constrained")
        for row, plot in enumerate(plots, 1):
            plot(trace, figure.add_subplot(len(plots), 1, row))
        figure.savefig(arguments.output, dpi=150)
    except (Error, ImportError, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(_main())
