"""Simulates many workers on the trees of one-thread traces, which `conecut solve --trace` writes.

The tree and the work of each node stay as recorded. A worker goes on with a child of its node. Any other node reaches
a worker only after a delay, and idle workers take them in the recorded order. A restart waits for the last tree.
"""

import argparse
import csv
import heapq
from collections import defaultdict
from pathlib import Path

WORKERS = (16, 256)
# As in the solver: a stretch is a share of the time so far, within limits, and the shortest while a worker starves.
# News takes about one and a half stretches.
STRETCH_SHARE, SHORTEST_STRETCH, LONGEST_STRETCH, STRETCHES_OF_DELAY = 0.02, 5e5, 4e7, 1.5


def read_tree(path: Path) -> tuple[dict[int, float], dict[int, list[int]]]:
    """The work of each node, and the children of each. The roots are the children of 0."""
    work, children = {}, defaultdict(list)
    with path.open() as lines:
        for row in csv.DictReader(line for line in lines if not line.startswith("#")):
            if row["event"] == "node" and row["work"]:
                work[int(row["nodes"])] = float(row["work"])
                children[int(row["parent"])].append(int(row["nodes"]))
    return work, children


def makespan(work: dict[int, float], children: dict[int, list[int]], root: int, workers: int, lag: float) -> float:
    events = [(work[root], root, True)]  # a time, a node, and whether the node ends then or becomes available
    available: list[int] = []
    idle, now = workers - 1, 0.0
    while events:
        now, node, ends = heapq.heappop(events)
        if not ends:
            heapq.heappush(available, node)
        elif children[node]:
            first, *others = children[node]
            heapq.heappush(events, (now + work[first], first, True))
            share = 0.0 if idle > len(available) else STRETCH_SHARE
            delay = lag * min(max(share * now, SHORTEST_STRETCH), LONGEST_STRETCH)
            for other in others:
                heapq.heappush(events, (now + delay, other, False))
        else:
            idle += 1
        while idle and available:
            idle -= 1
            node = heapq.heappop(available)
            heapq.heappush(events, (now + work[node], node, True))
    return now


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("traces", nargs="+", type=Path)
    parser.add_argument("--program", help=argparse.SUPPRESS)
    # The last case shows the limit of the tree itself: its longest path.
    cases = {str(count): (count, STRETCHES_OF_DELAY) for count in WORKERS} | {"no limit": (10**9, 0.0)}
    print(f"{'trace':32}{'nodes':>9}" + "".join(f"{title:>10}" for title in cases))
    for path in parser.parse_args().traces:
        work, children = read_tree(path)
        times = [sum(makespan(work, children, root, *case) for root in children[0]) for case in cases.values()]
        print(f"{path.stem:32}{len(work):>9}" + "".join(f"{sum(work.values()) / time:>10.1f}" for time in times))


if __name__ == "__main__":
    main()
