"""Solve securities pooling at the sizes of Drewes and Pokutta, with and without the binary symmetric cuts."""

import argparse
import re
import resource
import subprocess
from dataclasses import dataclass

# The generator's flags for the numbers of variables, binaries and rows in each of the paper's tables.
TABLES = {
    1: "--size 20 --side-rows 60",
    2: "--size 20 --divisible 50 --side-rows 25",
    3: "--size 21 --pools 5 --divisible 35 --side-rows 54",
    4: "--size 40 --pools 4 --side-rows 60",
}
FIELDS = ("Status", "Objective", "Gap", "Nodes", "MILPs of the iterative engine:", "Masters of the .*:")


@dataclass(frozen=True)
class Run:
    fields: list[str]
    cpu_seconds: float


def field(log: str, name: str) -> str:
    """The word that follows the name at the start of a line."""
    match = re.search(rf"^{name}\s+(\S+?)\.?$", log, re.MULTILINE)
    return match.group(1) if match else "-"


def cpu_seconds_of_children() -> float:
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime


def generate(program: str, table: int, seed: int) -> str:
    command = [program, "generate", "pooling", *TABLES[table].split(), "--seed", str(seed)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def solve(program: str, model: str, engine: str, cuts: str, time_limit: float) -> Run:
    command = [program, "solve", "-", "--threads", "1", "--time-limit", str(time_limit)]
    command += ["--set", f"engine={engine}", "--set", f"cuts.binary_symmetric={cuts}"]
    before = cpu_seconds_of_children()
    process = subprocess.run(command, input=model, capture_output=True, text=True, check=False)
    log = process.stdout + process.stderr
    if field(log, "Status") == "-":
        raise SystemExit(f"{' '.join(command)} gave no result:\n{log}")
    return Run([field(log, name) for name in FIELDS], cpu_seconds_of_children() - before)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True, help="the conecut executable")
    parser.add_argument("--tables", type=int, nargs="+", choices=list(TABLES), default=list(TABLES))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--engines", nargs="+", default=["auto", "iterative"])
    parser.add_argument("--cuts", nargs="+", choices=["auto", "on", "off"], default=["auto", "off"])
    parser.add_argument("--time-limit", type=float, default=60.0, help="in seconds, for each solve")
    arguments = parser.parse_args()

    print("| Table | Seed | Engine | Cuts | Status | Objective | Gap | Nodes | MILPs | Masters | CPU seconds |")
    print("|---" * 11 + "|")
    for table in arguments.tables:
        for seed in arguments.seeds:
            model = generate(arguments.program, table, seed)
            for engine in arguments.engines:
                for cuts in arguments.cuts:
                    run = solve(arguments.program, model, engine, cuts, arguments.time_limit)
                    cells = [str(table), str(seed), engine, cuts, *run.fields, f"{run.cpu_seconds:.1f}"]
                    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
