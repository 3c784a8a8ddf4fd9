"""What a solver is asked, and what it answers."""

from dataclasses import dataclass

DECIDED = ("optimal", "infeasible", "unbounded")


@dataclass(frozen=True)
class Limits:
    seconds: float
    gap: float


@dataclass(frozen=True)
class Answer:
    # One of conecut's statuses; "unsupported" for a problem outside the solver's class; "failed" for a crash.
    status: str
    seconds: float = 0.0  # set-up and solve, without reading the file
    objective: float | None = None
    bound: float | None = None
    peak_megabytes: float = 0.0
    note: str = ""
