"""Draws the performance profile of runs saved by `./dev bench --save`.

A curve gives the share of the instances that a solver solves within a factor of the fastest solver's time.
"""

import argparse
import json
import math
import sys
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

from bench.verdicts import Verdict

# Seconds by solver and instance: infinite where it is not solved, and absent where the solver does not take it.
Times = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Run:
    path: Path
    time_limit: float
    times: Times


def read_run(path: Path) -> Run:
    try:
        figures = json.loads(path.read_text())
        times: Times = {}
        for instance, row in figures["instances"].items():
            for solver, outcome in row.items():
                verdict = Verdict(outcome["verdict"])
                if verdict is not Verdict.SKIPPED:
                    seconds = float(outcome["answer"]["seconds"]) if verdict is Verdict.SOLVED else math.inf
                    times.setdefault(solver, {})[instance] = seconds
        return Run(path, float(figures["limits"]["seconds"]), times)
    except json.JSONDecodeError as error:
        raise ValueError(f"{path}:{error.lineno}: {error.msg}") from None
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ValueError(f"{path}: not a run saved by ./dev bench --save ({error!r})") from None


def merge(runs: list[Run], solvers: list[str] | None = None) -> Times:
    """Under the least time limit. A solver that ran an instance in several runs gets a curve for each run."""
    present = list(dict.fromkeys(solver for run in runs for solver in run.times))
    if unknown := [solver for solver in solvers or [] if solver not in present]:
        raise ValueError(f"the runs have no times of {', '.join(unknown)}, only of {', '.join(present)}")
    limit = min(run.time_limit for run in runs)
    stems_differ = len({run.path.stem for run in runs}) == len(runs)
    merged: Times = {}
    for solver in solvers or present:
        own = [run for run in runs if solver in run.times]
        instances = [instance for run in own for instance in run.times[solver]]
        is_repeated = len(set(instances)) < len(instances)
        for run in own:
            name = f"{solver} ({run.path.stem if stems_differ else run.path})" if is_repeated else solver
            for instance, seconds in run.times[solver].items():
                merged.setdefault(name, {})[instance] = seconds if seconds <= limit else math.inf
    return merged


def ratios_to_fastest(times: Times, floor: float) -> dict[str, list[float]]:
    """Each solver's times over the fastest solver's, in rising order, on the instances that all of them take."""
    shared = set.intersection(*map(set, times.values())) if times else set()
    if not shared:
        raise ValueError("no instance is taken by all of the solvers; choose among them with --solvers")
    fastest = {each: max(floor, min(own[each] for own in times.values())) for each in shared}
    return {
        solver: sorted(max(floor, own[each]) / fastest[each] if own[each] < math.inf else math.inf for each in shared)
        for solver, own in times.items()
    }


def draw(ratios: dict[str, list[float]], output: Path) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError(f"a profile is drawn with matplotlib: {sys.executable} -m pip install matplotlib") from error

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.add_subplot()
    solved = {solver: [ratio for ratio in own if ratio < math.inf] for solver, own in ratios.items()}
    right = 2 * max((own[-1] for own in solved.values() if own), default=1.0)
    total = len(next(iter(ratios.values())))
    for (solver, own), line in zip(solved.items(), cycle(["-", "--", "-.", ":"])):
        shares = [100 * count / total for count in [*range(len(own) + 1), len(own)]]
        axes.step([1, *own, right], shares, line, where="post", label=f"{solver}: {len(own)} solved")
    axes.set_xscale("log", base=2 if right < 100 else 10)
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set(xlim=(1, right), xlabel="time over the fastest solver's", ylim=(-2, 102), ylabel=f"% of {total} instances")
    axes.grid(alpha=0.3)
    axes.legend(loc="best")
    figure.savefig(output, dpi=150)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.profile", description=__doc__)
    add = parser.add_argument
    add("runs", nargs="+", type=Path, metavar="RUN.json")
    add("--output", "-o", type=Path, required=True, metavar="PATH", help="the picture, such as profile.png")
    add("--solvers", nargs="+", metavar="NAME", help="by default all")
    add("--floor", type=float, default=0.001, metavar="S", help="shorter times count as this (default %(default)s)")
    add("--program", help=argparse.SUPPRESS)  # ./dev bench-script gives it to every script
    arguments = parser.parse_args()
    if not 0 < arguments.floor < math.inf:
        parser.error("--floor must be positive")
    try:
        times = merge([read_run(path) for path in arguments.runs], arguments.solvers)
        ratios = ratios_to_fastest(times, arguments.floor)
        draw(ratios, arguments.output)
    except (ImportError, OSError, ValueError) as error:
        parser.exit(2, f"error: {error}\n")
    drawn, seen = len(next(iter(ratios.values()))), len(set().union(*times.values()))
    print(f"{arguments.output}: {drawn} instances; {seen - drawn} more are not taken by every solver")
    return 0


if __name__ == "__main__":
    sys.exit(main())
