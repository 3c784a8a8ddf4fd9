"""Soberanis's portfolios of least higher-moment risk: conecut's methods against Clarabel, and against SCIP."""

import argparse
import itertools
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench.answer import Answer, Limits
from bench.cbf import read_cbf
from bench.mean_risk import GAP
from bench.peers import clarabel, scip
from bench.runner import call

PARTS = ("continuous", "cardinality")
DEFAULT_SIZES = {"continuous": [256, 512, 1024, 2048, 4096, 8192], "cardinality": [128, 256, 512, 1024]}
DEFAULT_METHODS = {"continuous": ["tower", "reformulation"], "cardinality": []}
METHODS = ("cutting_planes", "tower", "reformulation", "polyhedron")


def run_conecut(arguments: argparse.Namespace, path: Path, settings: list[str]) -> Answer:
    command = [str(arguments.program), "solve", str(path), "--threads", "1", "--quiet", "--json", "-"]
    command += ["--time-limit", str(arguments.time_limit)]
    for setting in arguments.set + settings:
        command += ["--set", setting]
    result = json.loads(call(command))
    return Answer(result["status"], result["seconds"], result["objective"], result["bound"])


def run_clarabel(arguments: argparse.Namespace, path: Path) -> Answer:
    return clarabel.solve(read_cbf(path), Limits(arguments.peer_time_limit, GAP))


def run_scip(arguments: argparse.Namespace, path: Path) -> Answer:
    """An MPS file has no power cones, so the conversion writes their second-order reformulation.

    SCIP's tolerance applies to the squares in each small cone, so its objective can lie below the optimum.
    """
    reformulation = path.with_suffix(".mps")
    call([str(arguments.program), "convert", str(path), str(reformulation)])
    return scip.solve_mps(reformulation, Limits(arguments.peer_time_limit, GAP))


def time_cell(answer: Answer) -> str:
    remark = answer.note or ("" if answer.status == "optimal" else answer.status.replace("_", " "))
    return f"{answer.seconds:.3f} s" + (f" ({remark})" if remark else "")


def ratio_cell(ours: Answer, peer: Answer) -> str:
    if ours.status != "optimal" or peer.status not in ("optimal", "time_limit"):
        return "-"
    return ("> " if peer.status == "time_limit" else "") + f"{peer.seconds / ours.seconds:.1f}"


def difference_cell(ours: Answer, others: list[Answer]) -> str:
    """The largest relative difference from our optimum, among the runs that claim one."""
    optima = [other.objective for other in others if other.status == "optimal" and other.objective is not None]
    if ours.status != "optimal" or not ours.objective or not optima:
        return "-"
    differences = [(optimum - ours.objective) / abs(ours.objective) for optimum in optima]
    return f"{max(differences, key=abs):+.0e}"


def generated(arguments: argparse.Namespace, part: str, path: Path) -> Iterator[tuple[str, ...]]:
    """Writes each problem to the path in turn, and yields its order, size and seed."""
    family = ["higher_moment"]
    if part == "cardinality":
        family = ["higher_moment_cardinality", "--holdings", arguments.holdings]
    flags = ["--assets", arguments.assets, "--measure", arguments.measure, "--alpha", arguments.alpha]
    sizes, seeds = map(str, arguments.sizes or DEFAULT_SIZES[part]), map(str, range(1, arguments.seeds + 1))
    for order, size, seed in itertools.product(arguments.orders, sizes, seeds):
        case = ["--order", order, "--size", size, "--seed", seed]
        call([str(arguments.program), "generate", *family, *flags, *case, "--output", str(path)])
        yield order, size, seed


def compare(arguments: argparse.Namespace, part: str, path: Path) -> None:
    name, run_peer = ("Clarabel", run_clarabel) if part == "continuous" else ("SCIP", run_scip)
    methods = DEFAULT_METHODS[part] if arguments.methods is None else arguments.methods
    headings = ["p", "Scenarios", "Seed", "Objective", "Default", *(f"`{method}`" for method in methods)]
    headings += ["Methods differ by"] if methods else []
    headings += [name, f"{name} / default", f"{name} differs by"] if arguments.peer_time_limit > 0 else []
    print("| " + " | ".join(headings) + " |\n" + "|---" * len(headings) + "|")
    for case in generated(arguments, part, path):
        ours = run_conecut(arguments, path, [])
        others = [run_conecut(arguments, path, [f"power.method={method}"]) for method in methods]
        cells = [*case, "-" if ours.objective is None else f"{ours.objective:.7f}", *map(time_cell, [ours, *others])]
        cells += [difference_cell(ours, others)] if methods else []
        if arguments.peer_time_limit > 0:
            peer = run_peer(arguments, path)
            cells += [time_cell(peer), ratio_cell(ours, peer), difference_cell(ours, [peer])]
        print("| " + " | ".join(cells) + " |", flush=True)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="the conecut program")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--sizes", type=int, nargs="+", help="numbers of scenarios; by default those of the thesis")
    parser.add_argument("--orders", nargs="+", default=["3", "4", "5"], help="values of p")
    parser.add_argument(
        "--methods", nargs="*", choices=METHODS, help="values of power.method to run beside the default"
    )
    parser.add_argument("--measure", choices=("hmcr", "smcr", "hmd", "smd"), default="hmcr")
    parser.add_argument("--alpha", default="0.9", help="the confidence of hmcr and hmd")
    parser.add_argument("--assets", default="50")
    parser.add_argument("--holdings", default="5", help="the most assets held in the cardinality part")
    parser.add_argument("--seeds", type=int, default=1, help="problems of each kind")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each solve by conecut")
    parser.add_argument("--peer-time-limit", type=float, default=60, help="0 leaves Clarabel and SCIP out")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a further solver option")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for part in arguments.parts:
            compare(arguments, part, Path(scratch) / "higher_moment.cbf")


if __name__ == "__main__":
    main()
