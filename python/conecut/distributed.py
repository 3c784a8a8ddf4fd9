"""Searches one tree on the workers of a Dask cluster."""

import dataclasses
import math
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from distributed import Client, Future, LocalCluster, as_completed

from conecut import _core
from conecut._arguments import FilePath
from conecut._model import Model
from conecut._result import Result, Status
from conecut._solver import Solver

__all__ = ["solve"]

_SECONDS_AT_HOME = 0.5  # a shorter search does not repay the cluster
_NODES_FOR_EACH_WORKER = 4
# Short units spread nodes and points quickly. Long ones repay their start, in which a worker repeats the root's cuts.
_SHORTEST_UNIT_SECONDS = 0.2
_LONGEST_UNIT_SECONDS = 30.0
_UNIT_SHARE_OF_TIME_SO_FAR = 0.15
_WORK_PER_SECOND = 1e9


def solve(
    model: Model,
    client: Client | None = None,
    *,
    checkpoint: FilePath | None = None,
    resume: FilePath | None = None,
    **options: float | str,
) -> Result:
    """Like `conecut.solve`, with each thread of each worker on a part of the tree. Without a client it starts a local one.

    The search begins in this process, and a short one ends there. Ctrl-C gives the status `interrupted`.
    """
    began = time.monotonic()
    home = Solver(model, **options)
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder) / "state" if checkpoint is None else checkpoint
        home.set_checkpoint(state)
        if resume is not None:
            home.resume(resume)
        wanted = _NODES_FOR_EACH_WORKER * (_slots(client) if client else os.cpu_count() or 1)
        first, has_tree = _begin(home, wanted)
        if not has_tree:
            return first
        search = _Search(model, home, options, state, began)
        with _connected(client) as cluster:
            limit = search.run(cluster)
        return search.finish(first, limit)


def _begin(home: Solver, wanted_nodes: int) -> tuple[Result, bool]:
    """Searches until there is enough to deal out. Also says whether that is why it stopped."""
    has_tree = False

    def is_ready(event: Any) -> bool:
        nonlocal has_tree
        has_tree |= event.kind == "node_done" and event.open_nodes >= wanted_nodes and event.seconds >= _SECONDS_AT_HOME
        return has_tree

    home.stop_when(is_ready)
    result = home.solve()
    home.stop_when(None)
    _require_saved(result)
    return result, has_tree and result.status == Status.INTERRUPTED


class _Search:
    """Keeps every thread of the cluster on a unit, while nodes last."""

    def __init__(self, model: Model, home: Solver, options: dict[str, float | str], state: FilePath, began: float) -> None:
        self._model, self._home, self._state, self._began = model, home, state, began
        self._assignments = [(name, str(home.get(name))) for name in options]
        self._dealer = _core.Dealer(os.fsencode(state), int(home.get("pool_size")))
        self._units = 0

    def run(self, client: Client) -> Status | None:
        """Returns the limit that ended it, if any."""
        # Unlike scattered data, the result of a task comes back after the loss of every worker that held it.
        shared = client.submit(_hold, _core.encode_model(self._model._native), self._dealer.base(), pure=False)
        running: dict[Future[bytes], int] = {}
        finished = as_completed(loop=client.loop)
        saved_at = self._seconds()
        try:
            while True:
                limit = self._limit()
                idle = 0 if limit else _slots(client) - len(running)
                while idle > 0 and self._dealer.waiting_nodes() > 0:
                    number, unit = self._dealer.deal(idle + (1 if running else 0))
                    future = client.submit(_run, shared, self._limits_of_unit(), unit, self._work(), pure=False)
                    running[future] = number
                    finished.add(future)
                    idle -= 1
                if not running:
                    return limit
                future = next(finished)
                self._dealer.collect(running.pop(future), future.result())
                self._units += 1
                if self._seconds() - saved_at >= float(self._home.get("checkpoint_interval")):
                    self._dealer.write(os.fsencode(self._state))
                    saved_at = self._seconds()
        except KeyboardInterrupt:
            return Status.INTERRUPTED
        finally:
            client.cancel([shared, *running])

    def finish(self, first: Result, limit: Status | None) -> Result:
        """The solver at home gives the verdict, from the state that the units have left."""
        self._dealer.write(os.fsencode(self._state))
        self._home.reset()
        self._home.set("time_limit", math.inf)
        self._home.set("node_limit", 0)
        self._home.resume(self._state)
        result = self._home.solve()
        return dataclasses.replace(
            result,
            status=limit if limit and result.status == Status.NODE_LIMIT else result.status,
            seconds=self._seconds(),
            stats=first.stats | {"units": self._units},
        )

    def _seconds(self) -> float:
        return time.monotonic() - self._began

    def _seconds_left(self) -> float:
        return max(float(self._home.get("time_limit")) - self._seconds(), 0.0)

    def _nodes_left(self) -> float:
        return max(float(self._home.get("node_limit")) - self._dealer.nodes_done(), 0.0)

    def _limit(self) -> Status | None:
        if self._seconds_left() == 0:
            return Status.TIME_LIMIT
        return Status.NODE_LIMIT if self._nodes_left() == 0 else None

    def _limits_of_unit(self) -> list[tuple[str, str]]:
        limits = {"time_limit": self._seconds_left(), "node_limit": self._nodes_left(), "memory_limit": math.inf}
        return self._assignments + [(name, str(value)) for name, value in limits.items()]

    def _work(self) -> float:
        seconds = min(max(_UNIT_SHARE_OF_TIME_SO_FAR * self._seconds(), _SHORTEST_UNIT_SECONDS), _LONGEST_UNIT_SECONDS)
        return seconds * _WORK_PER_SECOND


def _hold(model: bytes, base: bytes) -> tuple[bytes, bytes]:
    return model, base


def _run(shared: tuple[bytes, bytes], assignments: list[tuple[str, str]], unit: bytes, work: float) -> bytes:
    model, base = shared
    return _core.run_unit(model, assignments, base, unit, work)


def _slots(client: Client) -> int:
    """At least one, so that a cluster whose workers are still to come has a unit waiting."""
    return max(sum(client.nthreads().values()), 1)


@contextmanager
def _connected(client: Client | None) -> Iterator[Client]:
    if client is not None:
        yield client
        return
    # Units release the GIL, so threads do as well as processes, and a script needs no guard for its main module.
    with (
        LocalCluster(n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster) as own,
    ):
        yield own


def _require_saved(result: Result) -> None:
    if result.checkpoint_error is not None:
        raise OSError(result.checkpoint_error)
