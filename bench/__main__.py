"""Runs conecut and its peers on the model files of a folder, judges their answers, and compares time and memory.

The exit status is 1 when an answer of conecut is wrong, disputed or missing.
"""

import argparse
import json
import re
import shutil
import sys
from dataclasses import asdict
from pathlib import Path

from bench.answer import Limits
from bench.instances import Instance, find_instances, format_of
from bench.peers import FORMATS, peer_names
from bench.report import (
    Row,
    format_agreement,
    format_row,
    format_summaries,
    measure_agreement,
    ratio_to_fastest,
    summarise,
)
from bench.runner import CONECUT, Runner
from bench.verdicts import Verdict, judge

GAP = 1e-5
# SCIP stops at the gap on continuous problems too, so it must be below the agreement that is asked for.
RELAXED_GAP = 1e-7


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="CBF, MPS or LP files, with a reference.csv if their answers are known")
    add("--peers", nargs="*", choices=peer_names(), help="by default all that read the files")
    add("--only", default="", type=re.compile, metavar="PATTERN", help="a regular expression on instance names")
    add("--quick", action="store_true", help="only the instances that reference.csv marks as quick")
    add("--relax", action="store_true", help="drop integrality, ignore reference.csv and compare objectives closely")
    add("--time-limit", type=float, default=60.0, metavar="S", help="for each solve (default %(default)s)")
    add("--gap", type=float, metavar="G", help=f"relative (default {GAP}, with --relax {RELAXED_GAP})")
    add("--repeat", type=int, default=1, metavar="N", help="keep the least time of N runs")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="an option of conecut")
    add("--save", type=Path, metavar="PATH", help="write all figures as JSON, anew after each instance")
    add("--program", type=Path, required=True, metavar="PATH", help="another build of conecut")
    return parser


def chosen_instances(arguments: argparse.Namespace) -> list[Instance]:
    found = find_instances(arguments.folder)
    return [each for each in found if arguments.only.search(each.name) and (each.quick or not arguments.quick)]


def save(path: Path, runner: Runner, solvers: list[str], rows: dict[str, Row]) -> None:
    figures = {
        "limits": asdict(runner.limits),
        "repeats": runner.repeats,
        "settings": runner.settings,
        "relax": runner.relax,
        "summary": {each: asdict(summarise(list(rows.values()), each, runner.limits.seconds)) for each in solvers},
        "instances": {name: {solver: asdict(row[solver]) for solver in solvers} for name, row in rows.items()},
    }
    path.write_text(json.dumps(figures, indent=2) + "\n")


def compare(instances: list[Instance], solvers: list[str], runner: Runner, output: Path | None) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for instance in instances:
        answers = {solver: runner.run(solver, instance.path) for solver in solvers}
        reference = None if runner.relax else instance.reference
        rows[instance.path.name] = judge(answers, reference, runner.limits.seconds, runner.relax)
        print(format_row(instance.name, rows[instance.path.name]), flush=True)
        if output:
            save(output, runner, solvers, rows)
    return rows


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_args()
    if not arguments.folder.is_dir() or not (instances := chosen_instances(arguments)):
        parser.error(f"{arguments.folder} is not a folder with a matching model file")
    if arguments.save and not arguments.save.parent.is_dir():
        parser.error(f"there is no folder {arguments.save.parent} to save in")
    if not shutil.which("time"):
        parser.error("install GNU time, which measures peak memory")

    formats = {format_of(instance.path) for instance in instances}
    able = [peer for peer in peer_names() if formats & FORMATS[peer]]
    solvers = [CONECUT, *dict.fromkeys(able if arguments.peers is None else arguments.peers)]
    gap = arguments.gap if arguments.gap is not None else RELAXED_GAP if arguments.relax else GAP
    limits = Limits(arguments.time_limit, gap)
    runner = Runner(arguments.program, arguments.set, limits, arguments.repeat, arguments.relax)
    by_name = compare(instances, solvers, runner, arguments.save)
    rows = list(by_name.values())
    print(f"\n{format_summaries({solver: summarise(rows, solver, arguments.time_limit) for solver in solvers})}")
    if len(solvers) > 2 and (ratio := ratio_to_fastest(rows, arguments.time_limit)):
        print(f"{CONECUT} is {ratio:.3g} times as fast as the fastest peer on each instance, in the geometric mean.")
    if arguments.relax:
        for peer in solvers[1:]:
            print(f"\n{format_agreement(peer, measure_agreement(by_name, peer))}")
    return int(any(row[CONECUT].verdict in (Verdict.WRONG, Verdict.DISPUTED, Verdict.FAILED) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
