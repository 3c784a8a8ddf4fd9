"""Conic rounding alone, at the root: points found, MILPs used and gaps, by family and variant."""

import argparse
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from .instances import Instance, find_instances

PLUGIN = "conic_rounding"
MODES = ("primal", "dual", "primal_dual", "hybrid")
# Table 4.3 of Çay's thesis: the family's size, then for each mode the points found, mean MILPs and mean gap in %.
THESIS: dict[str, tuple[int, tuple[tuple[int, float, float | None], ...]]] = {
    "ck": (90, ((90, 10.0, 71.67), (77, 5.02, 0.0), (90, 7.36, 35.90), (90, 8.11, 38.54))),
    "classical": (399, ((399, 9.80, 8.56), (322, 10.0, 19.52), (248, 9.91, 15.03), (399, 9.83, 13.42))),
    "estein": (9, ((9, 10.0, 0.09), (9, 9.11, 0.0), (9, 10.0, 0.0), (9, 9.56, 0.04))),
    "pp": (3, ((3, 10.0, 0.13), (3, 9.33, 1.26), (3, 10.0, 0.0), (3, 10.0, 33.34))),
    "robust": (400, ((398, 7.65, 10.34), (318, 9.97, 19.91), (291, 8.18, 19.07), (397, 7.64, 11.09))),
    "shortfall": (400, ((400, 9.72, 1.49), (287, 10.0, 1.56), (400, 9.76, 1.25), (400, 9.73, 1.28))),
    "sssd": (14, ((0, 10.0, None), (14, 8.29, 0.0), (14, 10.0, 0.06), (14, 10.0, 0.95))),
}
HEADINGS = ("Family", "Variant", "Points", "MILPs", "Gap", "Slowest", "Thesis: points", "MILPs", "Gap")


@dataclass(frozen=True)
class Run:
    found: bool
    gap: float | None  # in percent of the reference objective
    milps: int
    seconds: float


def family_of(instance: Instance) -> str:
    return re.split("[^a-z]", instance.name)[0]


def run(solver: Path, instance: Instance, mode: str, time_limit: float) -> Run:
    command = [str(solver), "solve", str(instance.path), "--quiet", "--json", "-"]
    command += ["--threads", "1", "--node-limit", "1", "--time-limit", str(time_limit)]
    alone = ("heuristics=off", "cuts=off", "branching=most_fractional", f"heuristics.{PLUGIN}=on")
    for setting in (*alone, f"heuristics.{PLUGIN}.mode={mode}"):
        command += ["--set", setting]
    process = subprocess.run(command, capture_output=True, text=True, check=False)
    if not process.stdout:
        sys.exit(f"{instance.path}: the solver gave no result: {process.stderr.strip()}")
    result = json.loads(process.stdout)
    objective, reference = result["objective"], instance.reference
    gap = None
    if objective is not None and reference and reference.objective:
        loss = reference.objective - objective if reference.maximise else objective - reference.objective
        gap = 100 * loss / abs(reference.objective)
    if reference and reference.objective and result["bound"] is not None:
        excess = (reference.objective - result["bound"]) * (1 if reference.maximise else -1)
        if excess > reference.tolerance * abs(reference.objective):
            sys.exit(f"{instance.path}: the bound {result['bound']} of {mode} cuts off {reference.objective}")
    milps = result["stats"]["plugins"].get(PLUGIN, {}).get("subproblems", 0)
    return Run(objective is not None, gap, milps, result["seconds"])


def percent(value: float | None) -> str:
    return "-" if value is None else f"{round(value, 2) + 0.0:.2f}%"


def table_row(family: str, mode: str, runs: list[Run]) -> tuple[str, ...]:
    gaps = [each.gap for each in runs if each.gap is not None]
    size, by_mode = THESIS[family]
    found, milps, gap = by_mode[MODES.index(mode)]
    return (
        family,
        mode,
        f"{sum(each.found for each in runs)}/{len(runs)}",
        f"{mean(each.milps for each in runs):.1f}",
        percent(mean(gaps) if gaps else None),
        f"{max(each.seconds for each in runs):.1f} s",
        f"{found}/{size}",
        f"{milps:.1f}",
        percent(gap),
    )


def print_row(cells: tuple[str, ...]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.rounding", description=__doc__)
    parser.add_argument("folder", type=Path, help="CBLIB instances, with a reference.csv")
    parser.add_argument("--program", type=Path, default=Path("build/release/conecut"))
    parser.add_argument("--modes", nargs="+", choices=MODES, default=MODES)
    parser.add_argument("--only", type=re.compile, default="", help="a regular expression for the names")
    parser.add_argument("--time-limit", type=float, default=60.0)
    parser.add_argument("--verbose", action="store_true", help="report each run on standard error")
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    if not arguments.program.is_file():
        parser.error(f"{arguments.program} does not exist: name the program with --program")
    chosen = [each for each in find_instances(arguments.folder) if arguments.only.search(each.name)]
    families = [family for family in THESIS if family in map(family_of, chosen)]
    if not families:
        parser.error(f"{arguments.folder} has no matching instance of the families {', '.join(THESIS)}")

    print_row(HEADINGS)
    print_row(("---",) * len(HEADINGS))
    for family in families:
        for mode in arguments.modes:
            runs = []
            for instance in (each for each in chosen if family_of(each) == family):
                runs.append(run(arguments.program.resolve(), instance, mode, arguments.time_limit))
                if arguments.verbose:
                    print(instance.name, mode, runs[-1], file=sys.stderr)
            print_row(table_row(family, mode, runs))


if __name__ == "__main__":
    main()
