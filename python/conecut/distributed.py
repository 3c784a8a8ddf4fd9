"""Searches one tree on the workers of a Dask cluster."""

import dataclasses
import math
import os
import tempfile
import threading
import time
import warnings
from collections import Counter
from collections.abc import Collection, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from distributed import Client, Future, KilledWorker, LocalCluster

from conecut import _core
from conecut._arguments import FilePath
from conecut._model import Model
from conecut._result import Result, Status
from conecut._solver import Solver

__all__ = ["solve"]

_SECONDS_AT_HOME = 0.25  # a shorter search does not repay the cluster
_NODES_FOR_EACH_WORKER = 4
# Short units spread nodes and points quickly. Long ones repay their way there and back.
_SHORTEST_UNIT_SECONDS = 0.2
_LONGEST_UNIT_SECONDS = 30.0
_UNIT_SHARE_OF_TIME_SO_FAR = 0.08
_SECONDS_BETWEEN_LOOKS = 0.25  # for new workers, and at the time limit
_SECONDS_OF_GRACE = 0.25  # for units to come back after it
_WORK_PER_SECOND = 1e9
# Dask gives up on a task that was on several dying workers. It is then tried again, shorter, unless it seems the cause.
_MOST_TRIES = 3
_SHARE_OF_WORK_FOR_ANOTHER_TRY = 0.25


def solve(
    model: Model,
    client: Client | None = None,
    *,
    checkpoint: FilePath | None = None,
    resume: FilePath | None = None,
    **options: float | str,
) -> Result:
    """Like `conecut.solve`, with each thread of each worker on a part of the tree.

    Without a client it starts a local one. The search begins in this process, and a short one ends there.
    Ctrl-C gives the status `interrupted`, and so does the loss of the cluster, with a warning.
    """
    began = time.monotonic()
    home = Solver(model, **options)
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder) / "state" if checkpoint is None else checkpoint
        home.set_checkpoint(state)
        if resume is not None:
            home.resume(resume)
        nodes_before = 0 if resume is None else _core.nodes_in_checkpoint(os.fsencode(resume))
        wanted = _NODES_FOR_EACH_WORKER * max(sum(client.nthreads().values()) if client else os.cpu_count() or 1, 1)
        first, has_tree = _begin(home, wanted)
        if not has_tree:
            return first
        search = _Search(model, home, options, state, began, nodes_before)
        with _connected(client) as cluster:
            limit = search.run(cluster)
        return search.finish(first, limit)


def _begin(home: Solver, wanted_nodes: int) -> tuple[Result, bool]:
    """Searches until there is enough to deal out. Also says whether that is why it stopped."""
    has_tree = False

    def is_ready(event: Any) -> bool:
        nonlocal has_tree
        has_tree |= event.kind == "node_done" and event.open_nodes >= wanted_nodes and event.seconds >= _SECONDS_AT_HOME
        return bool(has_tree)

    home.stop_when(is_ready)
    result = home.solve()
    home.stop_when(None)
    _require_saved(result)
    return result, has_tree and result.status == Status.INTERRUPTED


class _Unit(NamedTuple):
    number: int
    nodes: bytes
    worker: str | None
    failures: int = 0


class _Search:
    """Keeps every thread of the cluster on a unit, while nodes last."""

    def __init__(
        self,
        model: Model,
        home: Solver,
        options: dict[str, float | str],
        state: FilePath,
        began: float,
        nodes_before: int,
    ) -> None:
        self._model, self._home, self._state, self._began = model, home, state, began
        self._assignments = [(name, str(home.get(name))) for name in options]
        self._dealer = _core.Dealer(os.fsencode(state), int(home.get("pool_size")))
        self._units = 0
        self._running: dict[Future[bytes], _Unit] = {}
        self._site: Future[_Site] | None = None
        self._finished = threading.Event()
        self._last_node = float(home.get("node_limit")) + nodes_before

    def run(self, client: Client) -> Status | None:
        """Returns the limit that ended it, if any."""
        try:
            return self._deal_and_collect(client)
        except KeyboardInterrupt:
            return Status.INTERRUPTED
        except (KilledWorker, CancelledError, OSError) as error:
            warnings.warn(f"the search on the cluster has ended early: {error!r}", RuntimeWarning, stacklevel=3)
            return Status.INTERRUPTED
        finally:
            self._dealer.write(os.fsencode(self._state))
            if client.status == "running":
                with suppress(OSError):
                    client.cancel([*self._running, *([self._site] if self._site else [])])

    def _deal_and_collect(self, client: Client) -> Status | None:
        saved_at = self._seconds()
        while True:
            limit = self._limit()
            if client.status != "running":
                raise ConnectionError("the client has lost its scheduler")
            idle = [] if limit else _idle_threads(client, self._running.values())
            while idle and self._dealer.waiting_nodes() > 0:
                number, nodes = self._dealer.deal(len(idle) + (1 if self._running else 0))
                self._submit(client, _Unit(number, nodes, idle.pop()))
            if not self._running or self._seconds() > float(self._home.get("time_limit")) + _SECONDS_OF_GRACE:
                return limit
            self._finished.wait(_SECONDS_BETWEEN_LOOKS)
            self._finished.clear()
            for future in [each for each in self._running if each.done()]:
                self._collect(client, future)
            if self._seconds() - saved_at >= float(self._home.get("checkpoint_interval")):
                self._dealer.write(os.fsencode(self._state))
                saved_at = self._seconds()

    def _submit(self, client: Client, unit: _Unit) -> None:
        if self._site is None or self._site.status == "error":
            # Unlike scattered data, the result of a task comes back after the loss of every worker that held it.
            model = _core.encode_model(self._model._native)
            self._site = client.submit(_Site, model, self._assignments, self._dealer.base(), pure=False)
        # Left to itself, the scheduler would queue units on the workers that already hold the model.
        wish = {"workers": [unit.worker], "allow_other_workers": True} if unit.worker else {}
        work = self._work() * _SHARE_OF_WORK_FOR_ANOTHER_TRY**unit.failures
        limits = work, self._nodes_left(), self._seconds_left()
        future = client.submit(_Site.run, self._site, unit.nodes, *limits, pure=False, **wish)
        self._running[future] = unit
        future.add_done_callback(lambda _: self._finished.set())

    def _collect(self, client: Client, future: "Future[bytes]") -> None:
        unit = self._running.pop(future)
        try:
            outcome = future.result()
        except KilledWorker:
            if unit.failures + 1 == _MOST_TRIES:
                raise
            self._submit(client, unit._replace(worker=None, failures=unit.failures + 1))
        else:
            self._dealer.collect(unit.number, outcome)
            self._units += 1

    def finish(self, first: Result, limit: Status | None) -> Result:
        """The solver at home gives the verdict, from the state that the units have left."""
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
        return max(self._last_node - self._dealer.nodes_done(), 0.0)

    def _limit(self) -> Status | None:
        if self._seconds_left() == 0:
            return Status.TIME_LIMIT
        return Status.NODE_LIMIT if self._nodes_left() == 0 else None

    def _work(self) -> float:
        seconds = min(max(_UNIT_SHARE_OF_TIME_SO_FAR * self._seconds(), _SHORTEST_UNIT_SECONDS), _LONGEST_UNIT_SECONDS)
        return seconds * _WORK_PER_SECOND


class _Site:
    """The model on one worker. Its searches stay there from unit to unit, with their engines warm."""

    def __init__(self, model: bytes, assignments: list[tuple[str, str]], base: bytes) -> None:
        self._model, self._assignments, self._base = model, assignments, base
        self._resting: list[_core.UnitSearch] = []

    def __reduce__(self) -> tuple[type["_Site"], tuple[object, ...]]:
        return _Site, (self._model, self._assignments, self._base)

    def run(self, unit: bytes, work: float, nodes: float, seconds: float) -> bytes:
        try:
            search = self._resting.pop()
        except IndexError:
            search = _core.UnitSearch(self._model, [*self._assignments, ("time_limit", str(seconds))], self._base)
        outcome = search.run(unit, work, nodes)
        self._resting.append(search)
        return outcome


def _idle_threads(client: Client, running: Collection[_Unit]) -> list[str | None]:
    """The worker of each thread that has no unit. A cluster whose workers are still to come gets one unit to wait."""
    threads: Counter[str] = Counter(client.nthreads())
    if not threads:
        return [] if running else [None]
    free = threads - Counter(unit.worker for unit in running if unit.worker)
    workers: list[str | None] = [*free.elements()]
    return workers[: max(threads.total() - len(running), 0)]


@contextmanager
def _connected(client: Client | None) -> Iterator[Client]:
    if client is not None:
        yield client
        return
    # Units release the GIL, so threads do as well as processes, and a script needs no guard for its main module.
    with (
        LocalCluster(
            n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as own,
    ):
        yield own


def _require_saved(result: Result) -> None:
    if result.checkpoint_error is not None:
        raise OSError(result.checkpoint_error)
