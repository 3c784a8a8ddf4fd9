"""Models with identical bins and identical units: nodes and time with symmetry=auto and with symmetry=off."""

import argparse
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bench.mean_risk import best_objective, run_conecut

BINS = 8
COPIES = 4
PERIODS = 12
SAFETY = 1.645  # standard deviations, for a chance of 95%


def bin_packing(items: int, dice: random.Random) -> Iterator[str]:
    """Items of random size go into the fewest bins, each of which must hold its load with a given chance."""
    means = [dice.uniform(14, 34) for _ in range(items)]
    deviations = [mean * dice.uniform(0.1, 0.4) for mean in means]
    bins = range(BINS)
    yield "Minimize\n" + " + ".join(f"open{b}" for b in bins) + "\nSubject To"
    for i in range(items):
        yield " + ".join(f"x{i}_{b}" for b in bins) + " = 1"
    for b in bins:
        load = " + ".join(f"{mean:.2f} x{i}_{b}" for i, mean in enumerate(means))
        yield f"{load} + {SAFETY} spread{b} - 100 open{b} <= 0"
        variance = " + ".join(f"{deviation**2:.2f} x{i}_{b} ^2" for i, deviation in enumerate(deviations))
        yield f"[ {variance} - spread{b} ^2 ] <= 0"
    yield "Binaries"
    yield from (f"open{b} " + " ".join(f"x{i}_{b}" for i in range(items)) for b in bins)


def unit_rows(unit: str, least: int, most: int, stay: int) -> Iterator[str]:
    """Limits on output and on ramps, and the least times up and down."""
    for t in range(PERIODS):
        yield f"p{unit}_{t} - {most} on{unit}_{t} <= 0\np{unit}_{t} - {least} on{unit}_{t} >= 0"
        if t == 0:
            continue
        yield f"start{unit}_{t} - stop{unit}_{t} - on{unit}_{t} + on{unit}_{t - 1} = 0"
        recent = range(max(1, t - stay + 1), t + 1)
        yield " + ".join(f"start{unit}_{s}" for s in recent) + f" - on{unit}_{t} <= 0"
        yield " + ".join(f"stop{unit}_{s}" for s in recent) + f" + on{unit}_{t} <= 1"
        yield f"p{unit}_{t} - p{unit}_{t - 1} <= {0.7 * most:.1f}\np{unit}_{t - 1} - p{unit}_{t} <= {0.7 * most:.1f}"


def unit_commitment(kinds: int, dice: random.Random) -> Iterator[str]:
    """Each kind of unit has four copies. Fuel costs are quadratic, and a tenth of the demand is kept in reserve."""
    linear: list[str] = []
    squares: list[str] = []
    rows: list[str] = []
    capacities: dict[str, int] = {}
    for kind in range(kinds):
        most = dice.randint(100, 400)
        least, stay = int(most * dice.uniform(0.4, 0.6)), dice.randint(2, 4)
        idle, start, fuel = most * dice.uniform(4, 6), most * dice.uniform(3, 8), dice.uniform(16, 20)
        curve = dice.uniform(1, 3) / most
        for unit in (f"{kind}_{copy}" for copy in range(COPIES)):
            capacities[unit] = most
            rows += unit_rows(unit, least, most, stay)
            linear += [f"{idle:.0f} on{unit}_{t} + {fuel:.2f} p{unit}_{t}" for t in range(PERIODS)]
            linear += [f"{start:.0f} start{unit}_{t}" for t in range(1, PERIODS)]
            squares += [f"{2 * curve:.5f} p{unit}_{t} ^2" for t in range(PERIODS)]
    yield "Minimize\n" + "\n + ".join(linear) + "\n + [ " + "\n + ".join(squares) + " ] / 2\nSubject To"
    yield from rows
    for t in range(PERIODS):
        demand = sum(capacities.values()) * (0.3 + 0.5 * min(t, PERIODS - t) / (PERIODS / 2)) * dice.uniform(0.9, 1.1)
        yield " + ".join(f"p{unit}_{t}" for unit in capacities) + f" = {demand:.0f}"
        yield " + ".join(f"{most} on{unit}_{t}" for unit, most in capacities.items()) + f" >= {1.1 * demand:.0f}"
    yield "Binaries"
    yield from (f"on{unit}_{t}" for unit in capacities for t in range(PERIODS))


FAMILIES: dict[str, tuple[Callable[[int, random.Random], Iterator[str]], int]] = {
    "bin_packing": (bin_packing, 14),
    "unit_commitment": (unit_commitment, 3),
}


def compare(arguments: argparse.Namespace, folder: Path) -> None:
    print("| Family | Seed | Objective | auto (nodes) | off (nodes) |\n" + "|---" * 5 + "|")
    for family in arguments.families:
        generate, size = FAMILIES[family]
        nodes = [0, 0]
        for seed in range(1, arguments.seeds + 1):
            path = folder / f"{family}_{seed}.lp"
            path.write_text("\n".join([*generate(arguments.size or size, random.Random(seed)), "End\n"]))
            runs = [run_conecut(arguments, path, [f"symmetry={word}"]) for word in ("auto", "off")]
            nodes = [total + (run.nodes or 0) for total, run in zip(nodes, runs, strict=True)]
            objective = best_objective(path.stem, runs)
            print(f"| {family} | {seed} | {objective:.8g} | {runs[0]} | {runs[1]} |", flush=True)
        print(f"| {family} | all | | {nodes[0]} nodes | {nodes[1]} nodes |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help="the conecut program")
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--size", type=int, help="the number of items, or of kinds of units")
    parser.add_argument("--seeds", type=int, default=5, help="problems of each kind")
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for each solve")
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the models")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a further solver option")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        compare(arguments, arguments.keep or Path(scratch))


if __name__ == "__main__":
    main()
