"""Times one thread beside several threads, and beside as many Dask workers. It needs the installed Python package."""

import argparse
import os
import signal
import threading
from pathlib import Path
from statistics import geometric_mean

import conecut
import conecut.distributed
from distributed import Client, LocalCluster

LEAST_SECONDS_FOR_THREADS = 5
LEAST_SECONDS_FOR_DASK = 20


def describe(result: conecut.Result, alone: conecut.Result) -> str:
    if result.objective is not None and alone.objective is not None and result.status == alone.status == "optimal":
        agrees = abs(result.objective - alone.objective) <= 1e-4 * abs(alone.objective)
    else:
        agrees = result.status == alone.status
    return f"{result.seconds:7.2f} s {result.nodes:8} nodes{'' if agrees else ' DIFFERS'}"


def summarize(title: str, pairs: list[tuple[conecut.Result, conecut.Result]]) -> None:
    if not pairs:
        return
    speed = geometric_mean(alone.seconds / other.seconds for alone, other in pairs)
    nodes = geometric_mean(other.nodes / alone.nodes for alone, other in pairs)
    print(f"{title}: {speed:.2f} times as fast, with {nodes:.2f} times the nodes, in {len(pairs)} runs")


def solve_on_dask(
    model: conecut.Model, cores: int, options: dict[str, float], kill_after: float | None = None
) -> conecut.Result:
    cluster = LocalCluster(n_workers=cores, threads_per_worker=1, dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as client:
        killer = threading.Timer(kill_after or 0, os.kill, (min(client.run(os.getpid).values()), signal.SIGKILL))
        if kill_after is not None:
            killer.start()
        try:
            result = conecut.distributed.solve(model, client, checkpoint=None, resume=None, threads=1, **options)
            if killer.is_alive():
                print("The solve ended before its worker was killed.")
            return result
        finally:
            killer.cancel()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--kill", action="store_true", help="solve once more on Dask, and kill a worker meanwhile")
    arguments = parser.parse_args()
    options = {"gap": 1e-5, "time_limit": arguments.time_limit, "seed": arguments.seed}

    on_threads, on_dask = [], []
    for path in arguments.files:
        model = conecut.read_model(path)
        alone = conecut.solve(model, threads=1, **options)
        if alone.seconds < LEAST_SECONDS_FOR_THREADS or alone.status != "optimal":
            print(f"{path.name:36}{describe(alone, alone)}, left out", flush=True)
            continue
        together = conecut.solve(model, threads=arguments.cores, **options)
        on_threads.append((alone, together))
        shares = together.stats["threads"]
        line = f"{path.name:36}{describe(alone, alone)} |{describe(together, alone)}"
        line += f", {shares['idle_share']:.0%} idle, {shares['synchronisation_share']:.0%} synchronising"
        if alone.seconds > LEAST_SECONDS_FOR_DASK:
            spread = solve_on_dask(model, arguments.cores, options)
            on_dask.append((alone, spread))
            line += f" |{describe(spread, alone)}"
            if arguments.kill:
                line += f" |{describe(solve_on_dask(model, arguments.cores, options, spread.seconds / 3), alone)}"
        print(line, flush=True)
    summarize("Threads", on_threads)
    summarize("Dask", on_dask)


if __name__ == "__main__":
    main()
