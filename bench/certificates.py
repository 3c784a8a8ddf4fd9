"""What a certificate costs: a plain solve, a solve that writes one, and its check, for each instance of a folder.

Times are those of whole processes, on one thread. The exit status is 1 if the checker refuses a certificate.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from bench.instances import Instance, find_instances
from bench.report import SHIFT_SECONDS


@dataclass(frozen=True)
class Costs:
    verdict: str  # whole, assumed, weaker or REFUSED
    plain: float
    certified: float
    check: float


def timed(*command: object) -> tuple[float, subprocess.CompletedProcess[str]]:
    start = time.perf_counter()
    process = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    return time.perf_counter() - start, process


def measure(program: Path, instance: Instance, seconds: float) -> Costs:
    solve = [program, "solve", instance.path, "--threads", 1, "--time-limit", seconds, "--quiet", "--json", "-"]
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder) / "proof"
        certified, process = timed(*solve, "--certificate", proof)
        check, checker = timed(program, "verify", instance.path, proof)
        megabytes = proof.stat().st_size / 1e6
    if checker.returncode != 0:
        verdict = "REFUSED"
    elif json.loads(process.stdout)["status"] not in ("optimal", "infeasible"):
        verdict = "weaker"
    else:
        verdict = "assumed" if "ASSUMPTION" in checker.stdout else "whole"
    plain = timed(*solve)[0] if verdict == "whole" else float("nan")
    print(f"{instance.name:30} {verdict:8} {plain:8.2f} {certified:8.2f} {check:8.2f} {megabytes:9.1f}", flush=True)
    return Costs(verdict, plain, certified, check)


def ratios(numerators: list[float], denominators: list[float]) -> str:
    above, below = (geometric_mean(t + SHIFT_SECONDS for t in ts) - SHIFT_SECONDS for ts in (numerators, denominators))
    plain = geometric_mean(numerators) / geometric_mean(denominators)
    return f"{plain:.2f} (geometric means), {above / below:.2f} (shifted by {SHIFT_SECONDS:g} s)"


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench-script certificates", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", type=re.compile, metavar="PATTERN")
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--time-limit", type=float, default=120.0, metavar="S")
    parser.add_argument("--jobs", type=int, default=1, metavar="N")
    parser.add_argument("--program", type=Path, required=True, metavar="PATH")
    arguments = parser.parse_args()
    found = find_instances(arguments.folder)
    instances = [each for each in found if arguments.only.search(each.name) and (each.quick or not arguments.quick)]
    print(f"{'':39} {'plain':>8} {'writing':>8} {'check':>8} {'MB':>9}")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        costs = list(pool.map(lambda each: measure(arguments.program, each, arguments.time_limit), instances))
    whole = [each for each in costs if each.verdict == "whole"]
    print(f"Verified without assumptions: {len(whole)} of {len(costs)}")
    if whole:
        certified = [each.certified for each in whole]
        print("With a certificate over plain:", ratios(certified, [each.plain for each in whole]))
        print("Checking over writing:", ratios([each.check for each in whole], certified))
    return int(any(each.verdict == "REFUSED" for each in costs))


if __name__ == "__main__":
    sys.exit(main())
