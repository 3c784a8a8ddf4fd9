"""Runs a solver on an instance in a process of its own, on one thread."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench.answer import DECIDED, Answer, Limits

CONECUT = "conecut"
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"], "1")
# Beyond the limit a process gets this long to start and to read its file. Then it is ended: ECOS has no time limit.
GRACE_SECONDS = 30.0


@dataclass(frozen=True)
class Runner:
    program: Path
    settings: list[str]  # NAME=VALUE, for conecut
    limits: Limits
    repeats: int
    relax: bool = False  # drop integrality

    def run(self, solver: str, instance: Path) -> Answer:
        """The fastest of the repeats. A run that decides nothing is not repeated."""
        answers = [self._run_once(solver, instance)]
        while len(answers) < self.repeats and answers[-1].status in DECIDED:
            answers.append(self._run_once(solver, instance))
        return min(answers, key=lambda answer: (answer.status not in DECIDED, answer.seconds))

    def _command(self, solver: str, instance: Path, output: Path) -> list[str]:
        seconds, gap = str(self.limits.seconds), str(self.limits.gap)
        relax = ["--relax"] if self.relax else []
        if solver != CONECUT:
            words = [solver, str(instance.resolve()), seconds, gap, str(output)]
            return [sys.executable, "-m", "bench.worker", *words, *relax]
        command = [str(self.program.resolve()), "solve", str(instance.resolve()), "--quiet", "--json", str(output)]
        command += ["--time-limit", seconds, "--gap", gap, "--threads", "1", *relax]
        return command + [word for setting in self.settings for word in ("--set", setting)]

    def _run_once(self, solver: str, instance: Path) -> Answer:
        with tempfile.TemporaryDirectory() as folder:
            output, memory = Path(folder) / "answer.json", Path(folder) / "memory"
            # A direct child would inherit the peak memory of this process; one of GNU time starts small.
            command = ["time", "--format=%M", f"--output={memory}", *self._command(solver, instance, output)]
            try:
                errors = _execute(command, self.limits.seconds + GRACE_SECONDS)
            except subprocess.TimeoutExpired:
                return Answer("time_limit", self.limits.seconds, note="ended by force")
            *ending, kilobytes = memory.read_text().splitlines()
            megabytes = int(kilobytes) / 1024
            if not output.exists():
                return Answer("failed", peak_megabytes=megabytes, note=" ".join(errors.splitlines()[-1:] or ending))
            fields = json.loads(output.read_text())
        status, seconds, objective, bound = (fields[key] for key in ("status", "seconds", "objective", "bound"))
        return Answer(status, seconds, objective, bound, megabytes, fields.get("note", ""))


def call(command: list[str]) -> str:
    """Returns standard output. A command that fails without any ends the script."""
    process = subprocess.run(command, capture_output=True, text=True, check=False)
    if process.returncode != 0 and not process.stdout:
        sys.exit(f"{' '.join(command)}: {process.stderr.strip()}")
    return process.stdout


def _execute(command: list[str], timeout: float) -> str:
    """Returns standard error. The command and its children never outlive the call."""
    with subprocess.Popen(
        command,
        cwd=Path(__file__).resolve().parent.parent,
        env=os.environ | ONE_THREAD,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            return process.communicate(timeout=timeout)[1].decode(errors="replace")
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
