"""Times one thread beside several threads, and beside as many Dask workers. It needs the installed Python package."""

import argparse
from pathlib import Path
from statistics import geometric_mean

import conecut
import conecut.distributed
from distributed import Client, LocalCluster

LEAST_SECONDS_FOR_DASK = 10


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    options = {"gap": 1e-5, "time_limit": arguments.time_limit, "seed": arguments.seed}

    on_threads, on_dask = [], []
    for path in arguments.files:
        model = conecut.read_model(path)
        alone = conecut.solve(model, threads=1, **options)
        together = conecut.solve(model, threads=arguments.cores, **options)
        on_threads.append((alone, together))
        shares = together.stats["threads"]
        line = f"{path.name:36}{describe(alone, alone)} |{describe(together, alone)}"
        line += f", {shares['idle_share']:.0%} idle, {shares['synchronisation_share']:.0%} synchronising"
        if alone.seconds > LEAST_SECONDS_FOR_DASK:
            cluster = LocalCluster(n_workers=arguments.cores, threads_per_worker=1, dashboard_address="127.0.0.1:0")
            with cluster, Client(cluster) as client:
                spread = conecut.distributed.solve(model, client, checkpoint=None, resume=None, threads=1, **options)
            on_dask.append((alone, spread))
            line += f" |{describe(spread, alone)}"
        print(line, flush=True)
    summarize("Threads", on_threads)
    summarize("Dask", on_dask)


if __name__ == "__main__":
    main()
