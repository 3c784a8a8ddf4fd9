"""Atamtürk and Jeon's mean-risk problems: conecut with and without its mean_risk heuristic, and SCIP."""

import argparse
import itertools
import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench.runner import call

FAMILIES = ("fixed", "cardinality", "correlated")
CONFIDENCES = ("0.9", "0.95", "0.975")
GAP = 1e-4
OBJECTIVE_TOLERANCE = 1e-5  # relative; what the feasibility tolerances may be worth


@dataclass(frozen=True)
class Run:
    optimal: bool
    seconds: float
    objective: float | None
    bound: float | None
    nodes: int | None = None

    def __str__(self) -> str:
        if self.optimal:
            return f"{self.seconds:.2f} s" + ("" if self.nodes is None else f" ({self.nodes})")
        if self.objective is None or self.bound is None:
            return "no gap"
        return f"gap {(self.objective - self.bound) / max(1.0, abs(self.objective)):.2%}"


def run_conecut(arguments: argparse.Namespace, path: Path, settings: list[str]) -> Run:
    command = [str(arguments.program), "solve", str(path), "--threads", "1", "--quiet", "--json", "-"]
    command += ["--time-limit", str(arguments.time_limit)]
    for setting in settings + arguments.set:
        command += ["--set", setting]
    result = json.loads(call(command))
    return Run(result["status"] == "optimal", result["seconds"], result["objective"], result["bound"], result["nodes"])


def run_scip(path: Path, seconds: float) -> Run:
    # Imported here, so that a run without SCIP needs no package.
    from bench.answer import Limits
    from bench.cbf import read_cbf
    from bench.peers import scip

    answer = scip.solve(read_cbf(path), Limits(seconds, GAP))
    return Run(answer.status == "optimal", answer.seconds, answer.objective, answer.bound)


def best_objective(name: str, runs: list[Run]) -> float:
    """Ends the experiment if one run's bound excludes another's point."""
    best = min((run.objective for run in runs if run.objective is not None), default=float("inf"))
    for run in runs:
        if run.bound is not None and run.bound > best + OBJECTIVE_TOLERANCE * max(1.0, abs(best)):
            sys.exit(f"{name}: one run has the bound {run.bound}, but another has a point of objective {best}")
    return best


def compare(arguments: argparse.Namespace, path: Path) -> None:
    headings = ["Family", "n", "Confidence", "Seed", "Objective", "Defaults (nodes)", "Heuristic on (nodes)"]
    headings += ["SCIP"] if arguments.scip_time_limit > 0 else []
    print("| " + " | ".join(headings) + " |\n" + "|---" * len(headings) + "|")
    seeds = map(str, range(1, arguments.seeds + 1))
    for case in itertools.product(arguments.families, map(str, arguments.sizes), arguments.confidences, seeds):
        family, size, confidence, seed = case
        flags = ["--size", size, "--confidence", confidence, "--seed", seed, "--output", str(path)]
        flags += ["--share", arguments.share] if family != "fixed" else []
        flags += ["--correlation", arguments.correlation] if family == "correlated" else []
        call([str(arguments.program), "generate", f"mean_risk_{family}", *flags])
        runs = [run_conecut(arguments, path, settings) for settings in ([], ["heuristics.mean_risk=on"])]
        if arguments.scip_time_limit > 0:
            runs.append(run_scip(path, arguments.scip_time_limit))
        objective = best_objective(" ".join(case), runs)
        print("| " + " | ".join([*case, f"{objective:.3f}", *map(str, runs)]) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="the conecut program")
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 300], help="numbers of assets")
    parser.add_argument("--confidences", nargs="+", choices=CONFIDENCES, default=CONFIDENCES)
    parser.add_argument("--share", default="0.2", help="of the assets that may be held")
    parser.add_argument("--correlation", default="1", help="the scale of the factors' covariance")
    parser.add_argument("--seeds", type=int, default=1, help="problems of each kind")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve by conecut")
    parser.add_argument("--scip-time-limit", type=float, default=10, help="0 leaves SCIP out")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a further solver option")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        compare(arguments, Path(scratch) / "mean_risk.cbf")


if __name__ == "__main__":
    main()
