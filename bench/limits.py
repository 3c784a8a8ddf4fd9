"""Measures how far the program passes a time limit, an interrupt and a memory limit, on large generated models.

The program is watched from outside through /proc, so this needs Linux. A solve counts from the moment that the program
catches SIGINT, which it does once it has read its file, to the end of the process.
"""

import argparse
import json
import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from bench.large_models import KINDS, write_model
from bench.runner import ONE_THREAD

PAUSE = 0.005
PATIENCE = 30.0  # seconds past the limit, after which the process is ended


@dataclass
class Run:
    status: str = "killed"
    late_seconds: float = 0.0  # by the clock
    late_cpu_seconds: float = 0.0
    megabytes_at_start: float = 0.0  # the peak while the file was read
    peak_megabytes: float = 0.0


def status_of(pid: int) -> dict[str, str]:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}


def peak_megabytes(status: dict[str, str]) -> float:
    return int(status.get("VmHWM", "0").split()[0]) * 1024 / 1e6


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def watch(pid: int, seconds: float, interrupts: bool) -> Run:
    """Follows the process to its end, and leaves it to be reaped."""
    run = Run()
    deadline = cpu_at_deadline = None
    while not (status := status_of(pid))["State"].startswith("Z"):
        run.peak_megabytes = max(run.peak_megabytes, peak_megabytes(status))
        if deadline is None and int(status["SigCgt"], 16) >> (signal.SIGINT - 1) & 1:
            deadline = time.monotonic() + seconds
            run.megabytes_at_start = run.peak_megabytes
        if deadline is not None and time.monotonic() >= deadline:
            if cpu_at_deadline is None:
                cpu_at_deadline = cpu_seconds(pid)
                if interrupts:
                    os.kill(pid, signal.SIGINT)
            run.late_seconds = time.monotonic() - deadline
            if run.late_seconds > PATIENCE:
                os.kill(pid, signal.SIGKILL)
        time.sleep(PAUSE)
    if cpu_at_deadline is not None:
        run.late_cpu_seconds = cpu_seconds(pid) - cpu_at_deadline
    return run


def solve(command: list[str], result: Path, seconds: float, interrupts: bool = False) -> Run:
    result.unlink(missing_ok=True)
    command = [*command, "--quiet", "--json", str(result), *([] if interrupts else ["--time-limit", str(seconds)])]
    with subprocess.Popen(command, env=os.environ | ONE_THREAD) as process:
        try:
            run = watch(process.pid, seconds, interrupts)
        finally:
            process.kill()
    if result.exists():
        run.status = json.loads(result.read_text())["status"]
    return run


def lateness(runs: list[Run]) -> str:
    return f"{max(run.late_seconds for run in runs):.2f} / {max(run.late_cpu_seconds for run in runs):.2f}"


def measure(command: list[str], result: Path, arguments: argparse.Namespace) -> list[str]:
    """The memory limits lie between what reading took and what the solve would take."""
    timed = [solve(command, result, seconds) for seconds in arguments.time_limits]
    interrupted = [solve(command, result, seconds, interrupts=True) for seconds in arguments.interrupts]
    least, most = timed[0].megabytes_at_start, max(run.peak_megabytes for run in timed + interrupted)
    limits = [round(1.05 * least + share * (most - least)) for share in arguments.memory_shares]
    longest = max(arguments.time_limits + arguments.interrupts)
    confined = [solve([*command, "--memory-limit", str(limit)], result, longest) for limit in limits]
    shares = (f"{run.peak_megabytes / limit:.0%} of {limit}" for run, limit in zip(confined, limits, strict=True))
    statuses = sorted({run.status for run in timed + interrupted + confined})
    return [lateness(timed), lateness(interrupted), ", ".join(shares), f"{most:.0f}", ", ".join(statuses)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--sizes", nargs="+", type=float, default=[1e6])
    parser.add_argument("--time-limits", nargs="+", type=float, default=[1.0, 4.0], metavar="SECONDS")
    parser.add_argument("--interrupts", nargs="+", type=float, default=[2.5], metavar="SECONDS")
    parser.add_argument("--memory-shares", nargs="+", type=float, default=[0.4], metavar="SHARE")
    parser.add_argument("--threads", default="1")
    parser.add_argument("--folder", type=Path, help="keeps the models for the next run")
    arguments = parser.parse_args()

    print("| Kind | Size | Past time limit, s: clock / CPU | Past SIGINT | Peak, of limit in MB | Peak MB | Statuses |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for size in map(int, arguments.sizes):
            for kind in arguments.kinds:
                path = folder / f"{kind}_{size}.mps"
                if not path.exists():
                    write_model(kind, size, path)
                command = [str(arguments.program), "solve", str(path), "--threads", arguments.threads]
                cells = [kind, str(size), *measure(command, Path(scratch) / "result.json", arguments)]
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
