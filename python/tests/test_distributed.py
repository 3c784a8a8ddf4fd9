import itertools
import os
import signal
import threading
import time
from types import SimpleNamespace

import conecut
import conecut.distributed
import numpy as np
import pytest
from conecut.plugins import Propagator
from distributed import Client, KilledWorker, LocalCluster

GIVEN_UP = KilledWorker("run", SimpleNamespace(address="a worker"), 3)


def nearest_sum(count, seed):
    """Picks vectors whose sum is nearest to half the sum of all. The optimum comes from meeting in the middle."""
    vectors = np.random.default_rng(seed).integers(0, 100, (count, 4)).astype(float)
    model = conecut.Model()
    picked = [model.add_binary() for _ in range(count)]
    distance = model.add_variable()
    misses = [sum(float(a) * (x - 0.5) for a, x in zip(column, picked, strict=True)) for column in vectors.T]
    model.add(conecut.norm(misses) <= distance)
    model.minimize(distance + 1)

    def sums(part):
        return ((np.arange(2 ** len(part))[:, None] >> np.arange(len(part)) & 1) - 0.5) @ part

    left, right = sums(vectors[: count // 2]), sums(vectors[count // 2 :])
    return model, 1 + min(np.linalg.norm(right + each, axis=1).min() for each in left)


@pytest.fixture(autouse=True)
def short_units(monkeypatch):
    monkeypatch.setattr(conecut.distributed, "_SECONDS_AT_HOME", 0)
    monkeypatch.setattr(conecut.distributed, "_SHORTEST_UNIT_SECONDS", 0.03)


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def check_optimum(result, optimum):
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1e-4)
    assert result.bound <= optimum + 1e-6


def test_without_a_client_it_starts_a_cluster():
    model, optimum = nearest_sum(20, 1)
    result = conecut.distributed.solve(model, threads=1)
    check_optimum(result, optimum)
    assert result.stats["units"] > 1


def test_a_small_model_stays_at_home():
    model, optimum = nearest_sum(2, 1)
    result = conecut.distributed.solve(model)
    check_optimum(result, optimum)
    assert "units" not in result.stats


def test_a_limit_leaves_a_checkpoint_that_any_solve_resumes(client, tmp_path):
    model, optimum = nearest_sum(22, 2)
    stopped = conecut.distributed.solve(model, client, checkpoint=tmp_path / "state", node_limit=1000, threads=1)
    assert stopped.status == "node_limit"
    assert stopped.bound <= optimum
    solver = conecut.Solver(model)
    solver.resume(tmp_path / "state")
    check_optimum(solver.solve(), optimum)
    check_optimum(conecut.distributed.solve(model, client, resume=tmp_path / "state"), optimum)


def test_the_time_limit_holds_without_workers():
    model, optimum = nearest_sum(22, 2)
    with LocalCluster(n_workers=0, dashboard_address="127.0.0.1:0") as cluster, Client(cluster) as empty:
        result = conecut.distributed.solve(model, empty, time_limit=0.3, threads=1)
    assert result.status == "time_limit"
    assert result.bound <= optimum


def test_the_loss_of_a_busy_worker_costs_only_time(client):
    model, optimum = nearest_sum(24, 3)
    processes = client.run(os.getpid)
    killed, done = [], threading.Event()

    def kill_a_busy_worker():
        while not done.is_set() and not killed:
            busy = [address for address, keys in client.processing().items() if any("run" in key for key in keys)]
            if busy:
                os.kill(processes[busy[0]], signal.SIGKILL)
                killed.append(busy[0])
            time.sleep(0.005)

    killer = threading.Thread(target=kill_a_busy_worker)
    killer.start()
    try:
        result = conecut.distributed.solve(model, client, threads=1)
    finally:
        done.set()
        killer.join()
    assert killed
    client.wait_for_workers(2, timeout=60)  # later tests need the worker that replaces it
    check_optimum(result, optimum)


def fail_units(monkeypatch, client, error, is_failing):
    """The units whose count is chosen raise the error, as they do when Dask gives up on them."""
    submit, counts = client.submit, itertools.count(1)

    def fail(*_):
        raise error

    def submit_or_fail(function, *arguments, **keywords):
        fails = function.__name__ == "run" and is_failing(next(counts))
        return submit(fail if fails else function, *arguments, **keywords)

    monkeypatch.setattr(client, "submit", submit_or_fail)


def test_a_unit_that_dask_gives_up_is_tried_again(client, monkeypatch):
    model, optimum = nearest_sum(20, 1)
    fail_units(monkeypatch, client, GIVEN_UP, lambda count: count <= 2)
    check_optimum(conecut.distributed.solve(model, client, threads=1), optimum)


@pytest.mark.parametrize("error", [GIVEN_UP, ConnectionResetError(), MemoryError()])
def test_a_failing_cluster_leaves_the_work_so_far(client, monkeypatch, tmp_path, error):
    model, optimum = nearest_sum(22, 2)
    fail_units(monkeypatch, client, error, lambda count: count > 1)
    with pytest.raises(MemoryError) if isinstance(error, MemoryError) else pytest.warns(RuntimeWarning, match="early"):
        result = conecut.distributed.solve(model, client, checkpoint=tmp_path / "state", threads=1)
        assert result.status == "interrupted"
        assert result.bound <= optimum <= result.objective + 1e-6
    solver = conecut.Solver(model)
    solver.resume(tmp_path / "state")
    check_optimum(solver.solve(), optimum)


def test_each_thread_gets_a_python_plugin_of_its_own():
    model, optimum = nearest_sum(22, 2)
    callers = []

    class Witness(Propagator):
        def __init__(self):
            self.threads = set()
            callers.append(self.threads)

        def propagate(self, node):
            self.threads.add(threading.get_ident())

    solver = conecut.Solver(model, threads=3, restarts=0)
    solver.add_propagator("witness", Witness)
    nodes = []
    solver.on_progress(lambda event: nodes.append(event.nodes))
    solver.set_lazy_constraints(lambda x: [])
    check_optimum(solver.solve(), optimum)
    assert [len(threads) for threads in callers] == [1, 1, 1]
    assert nodes == sorted(nodes)
