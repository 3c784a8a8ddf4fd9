"""Drewes and Ulbrich's experiment on Euclidean Steiner trees: the nodes that each lift-and-project cut leaves."""

import argparse
import itertools
import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench.runner import call

PLUGIN = "lift_and_project"
# Table 1 of the paper, in percent: the nodes left in all, those left in the best run, and the runs with fewer nodes.
PAPER = {
    "linear": (64.83, 6.22, 85.19),
    "quadratic": (64.83, 6.22, 85.19),
    "semidefinite": (90.46, 41.79, 11.11),
    "subgradient": (87.44, 41.53, 68.52),
}
BRANCHING_RULES = ("most_fractional", "combined", "pseudocost")
NODE_SELECTORS = ("depth_first_up", "best_first")
OBJECTIVE_TOLERANCE = 3e-4  # two solves may each use up the default gap
HEADINGS = ("Cut", "Nodes", "Left", "Best run", "Runs reduced", "Cuts", "Seconds", "Paper: left", "Best run", "Reduced")


@dataclass(frozen=True)
class Case:
    path: Path
    branching: str
    selector: str


@dataclass(frozen=True)
class Run:
    objective: float
    nodes: int
    cuts: int
    seconds: float


def generate(arguments: argparse.Namespace, folder: Path) -> list[Path]:
    paths = []
    for terminals, seed in itertools.product(arguments.terminals, range(1, arguments.seeds + 1)):
        paths.append(folder / f"steiner_{terminals}_{seed}.cbf")
        size = ["--size", str(terminals), "--seed", str(seed)]
        call([str(arguments.program), "generate", "steiner", *size, "--output", str(paths[-1])])
    return paths


def solve(arguments: argparse.Namespace, case: Case, kind: str | None) -> Run:
    settings = ["engine=ipm", "heuristics=off", "cuts=off", f"branching={case.branching}"]
    settings.append(f"search={case.selector}")
    if kind:
        settings += [f"cuts.{PLUGIN}=on", f"cuts.{PLUGIN}.kind={kind}"]
    command = [str(arguments.program), "solve", str(case.path), "--threads", "1", "--quiet", "--json", "-"]
    command += ["--time-limit", str(arguments.time_limit)]
    for setting in settings + arguments.set:
        command += ["--set", setting]
    result = json.loads(call(command))
    if result["status"] != "optimal":
        sys.exit(f"{case.path}: {result['status']} with the cut {kind}, so its nodes cannot be compared")
    cuts = result["stats"]["plugins"].get(PLUGIN, {}).get("found", 0)
    return Run(result["objective"], result["nodes"], cuts, result["seconds"])


def print_row(name: str, runs: list[Run], plain: list[Run]) -> None:
    nodes = sum(run.nodes for run in runs)
    shares = [run.nodes / base.nodes for run, base in zip(runs, plain, strict=True)]
    ours = (nodes / sum(run.nodes for run in plain), min(shares), sum(share < 1 for share in shares) / len(shares))
    cells = [name, str(nodes), *(f"{share:.0%}" for share in ours)]
    cells += [str(sum(run.cuts for run in runs)), f"{sum(run.seconds for run in runs):.2f}"]
    cells += [f"{figure:.0f}%" for figure in PAPER[name]] if name in PAPER else [""] * 3
    print("| " + " | ".join(cells) + " |", flush=True)


def compare(arguments: argparse.Namespace, paths: list[Path]) -> None:
    cases = [Case(*choice) for choice in itertools.product(paths, arguments.branching, arguments.selectors)]
    print("| " + " | ".join(HEADINGS) + " |\n" + "|---" * len(HEADINGS) + "|")
    plain = [solve(arguments, case, None) for case in cases]
    print_row("none", plain, plain)
    for kind in arguments.kinds:
        runs = [solve(arguments, case, kind) for case in cases]
        for case, run, base in zip(cases, runs, plain, strict=True):
            if abs(run.objective - base.objective) > OBJECTIVE_TOLERANCE * abs(base.objective):
                sys.exit(f"{case.path}: the optimum is {base.objective}, but {run.objective} with the {kind} cut")
        print_row(kind, runs, plain)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="also solve this folder's files")
    parser.add_argument("--program", type=Path, required=True, help="the conecut program")
    parser.add_argument("--pattern", default="*stein*.cbf*", help="of the folder's files")
    parser.add_argument("--terminals", type=int, nargs="+", default=[4, 5], help="of the generated problems")
    parser.add_argument("--seeds", type=int, default=2, help="generated problems of each size")
    parser.add_argument("--kinds", nargs="+", choices=list(PAPER), default=list(PAPER))
    parser.add_argument("--branching", nargs="+", default=BRANCHING_RULES)
    parser.add_argument("--selectors", nargs="+", default=NODE_SELECTORS)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a further solver option")
    arguments = parser.parse_args()
    given = sorted(arguments.folder.glob(arguments.pattern)) if arguments.folder else []
    if arguments.folder and not given:
        parser.error(f"{arguments.folder} has no file that matches {arguments.pattern}")
    if not given and arguments.seeds < 1:
        parser.error("there is nothing to solve without a folder or a seed")
    with tempfile.TemporaryDirectory() as scratch:
        compare(arguments, generate(arguments, Path(scratch)) + given)


if __name__ == "__main__":
    main()
