"""The figures of a run, and their tables."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from statistics import geometric_mean

from bench.answer import DECIDED
from bench.runner import CONECUT
from bench.verdicts import RELAXED_TOLERANCE, Outcome, Verdict, disagreement

# The outcomes on one instance, by solver.
Row = dict[str, Outcome]

# Keeps the instances that take milliseconds from ruling the mean.
SHIFT_SECONDS = 1.0
# Keeps a ratio finite when a clock reads zero.
LEAST_SECONDS = 1e-6


@dataclass(frozen=True)
class Summary:
    counts: dict[Verdict, int]
    shifted_mean_seconds: float | None  # over the instances that the solver takes
    time_ratio: float | None  # its time over conecut's, on the instances that it solves
    shifted_ratio: float | None  # its shifted mean over conecut's, both on the instances that it takes
    peak_megabytes: float


@dataclass(frozen=True)
class Agreement:
    """A peer beside conecut, on the instances that both decide, whatever the verdicts."""

    disagreements: dict[str, float]  # by instance
    time_ratio: float | None  # its time over conecut's


def _charged(outcome: Outcome, time_limit: float) -> float:
    return max(outcome.answer.seconds, LEAST_SECONDS) if outcome.verdict is Verdict.SOLVED else time_limit


def ratio_to_fastest(rows: list[Row], time_limit: float) -> float | None:
    """The best peer's time over conecut's, on the instances that some peer solves."""
    ratios = []
    for row in rows:
        peers = [outcome for name, outcome in row.items() if name != CONECUT and outcome.verdict is Verdict.SOLVED]
        if peers:
            ratios.append(min(_charged(peer, time_limit) for peer in peers) / _charged(row[CONECUT], time_limit))
    return geometric_mean(ratios) if ratios else None


def summarise(rows: list[Row], solver: str, time_limit: float) -> Summary:
    charged = partial(_charged, time_limit=time_limit)
    taken = [row for row in rows if row[solver].verdict is not Verdict.SKIPPED]

    def shifted_mean(name: str) -> float:
        return geometric_mean(charged(row[name]) + SHIFT_SECONDS for row in taken) - SHIFT_SECONDS

    ratios = [charged(row[solver]) / charged(row[CONECUT]) for row in taken if row[solver].verdict is Verdict.SOLVED]
    counts = Counter(row[solver].verdict for row in rows)
    return Summary(
        counts={verdict: counts[verdict] for verdict in Verdict},
        shifted_mean_seconds=shifted_mean(solver) if taken else None,
        time_ratio=geometric_mean(ratios) if ratios and solver != CONECUT else None,
        shifted_ratio=shifted_mean(solver) / shifted_mean(CONECUT) if taken and solver != CONECUT else None,
        peak_megabytes=max((row[solver].answer.peak_megabytes for row in taken), default=0.0),
    )


def measure_agreement(rows: dict[str, Row], peer: str) -> Agreement:
    pairs = {name: (row[peer].answer, row[CONECUT].answer) for name, row in rows.items()}
    decided = {name: pair for name, pair in pairs.items() if all(answer.status in DECIDED for answer in pair)}
    ratios = [max(its.seconds, LEAST_SECONDS) / max(ours.seconds, LEAST_SECONDS) for its, ours in decided.values()]
    return Agreement(
        disagreements={name: disagreement(*pair) for name, pair in decided.items()},
        time_ratio=geometric_mean(ratios) if ratios else None,
    )


def format_agreement(peer: str, agreement: Agreement) -> str:
    if not (found := agreement.disagreements):
        return f"{CONECUT} and {peer} decide no instance in common."
    worst_first = sorted(found, key=found.__getitem__, reverse=True)
    beyond = [name for name in worst_first if found[name] > RELAXED_TOLERANCE]
    lines = [
        f"{CONECUT} and {peer} agree to {RELAXED_TOLERANCE:g} on {len(found) - len(beyond)} of the {len(found)} "
        f"instances that both decide. The worst disagreement is {found[worst_first[0]]:.2g}, on {worst_first[0]}.",
        *(f"  {name:<40} {found[name]:.2g}" for name in beyond),
        f"On those {len(found)}, {CONECUT} is {agreement.time_ratio:.3g} times as fast, in the plain geometric mean.",
    ]
    return "\n".join(lines)


def format_row(instance: str, row: Row) -> str:
    lines: list[str] = []
    for solver, outcome in row.items():
        answer = outcome.answer
        line = f"{'' if lines else instance:<30} {solver:<9} {outcome.verdict:<9}"
        if outcome.verdict is not Verdict.SKIPPED:
            objective = "" if answer.objective is None else f"{answer.objective:.9g}"
            line += f"{answer.seconds:9.4f} s {answer.peak_megabytes:6.0f} MB  {answer.status:<11} {objective:>15}"
        lines.append(f"{line}  {answer.note}".rstrip())
    return "\n".join(lines)


def format_summaries(summaries: dict[str, Summary]) -> str:
    lines = [f"{'':<9}" + "".join(f"{verdict:>9}" for verdict in Verdict) + f"{'shifted mean':>15}{'peak memory':>14}"]
    for solver, summary in summaries.items():
        counts = "".join(f"{summary.counts[verdict]:>9}" for verdict in Verdict)
        mean = "-" if summary.shifted_mean_seconds is None else f"{summary.shifted_mean_seconds:.3f} s"
        lines.append(f"{solver:<9}{counts}{mean:>15}{summary.peak_megabytes:>11.0f} MB")
    lines += ["", f"The shift is {SHIFT_SECONDS:g} s. An instance that is not solved counts as the time limit."]
    for solver, summary in summaries.items():
        if summary.shifted_ratio is not None:
            taken = sum(summary.counts.values()) - summary.counts[Verdict.SKIPPED]
            lines.append(
                f"{CONECUT} is {summary.shifted_ratio:.3g} times as fast as {solver}, in the shifted means over the "
                f"{taken} instances that {solver} takes."
            )
        if summary.time_ratio is not None:
            lines.append(
                f"{CONECUT} is {summary.time_ratio:.3g} times as fast as {solver}, in the geometric mean over the "
                f"{summary.counts[Verdict.SOLVED]} instances that {solver} solves."
            )
    return "\n".join(lines)
