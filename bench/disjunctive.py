"""Disjunctive conic cuts on the generated portfolios: the comparisons of Çay's thesis, 5.4.1 to 5.4.5, in small."""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, mean

Settings = tuple[str, ...]

# The thesis's branch and bound: interior-point nodes, and nothing else to shrink the tree.
PLAIN: Settings = ("engine=ipm", "presolve=off", "heuristics=off", "cuts=off", "conflicts=off")
PLAIN += ("branching=most_fractional", "search=depth_first_up")
STRATEGIES = {"BCC-F": "fixed", "BCC-I": "improving", "BCC-R": "root", "BCC-D": "depth"}
RULES = ("most_fractional", "highest_cost", "idiosyncratic_risk", "portfolio_risk")
SEARCHES = ("best_first", "breadth_first", "depth_first_down", "depth_first_up", "depth_first_nearest")
AGREEMENT = 3e-4  # two optima may each be off by the default gap of 1e-4
HEADINGS = ("Family", "Variant", "Solved", "Nodes", "Root bound", "Seconds")


@dataclass(frozen=True)
class Run:
    solved: bool
    nodes: int
    root_bound: float | None
    seconds: float


@dataclass
class Laboratory:
    """Generates each model once, solves it once for each setting, and checks that all its optima agree."""

    program: Path
    folder: Path
    seeds: int
    size: int
    large_size: int
    time_limit: float
    runs: dict[tuple[Path, Settings], Run] = field(default_factory=dict)
    optima: dict[Path, float] = field(default_factory=dict)

    def call(self, *arguments: object) -> str:
        process = subprocess.run([self.program, *map(str, arguments)], capture_output=True, text=True, check=False)
        if process.returncode not in (0, 1):
            sys.exit(f"conecut {' '.join(map(str, arguments))} failed: {process.stderr.strip()}")
        return process.stdout

    def model(self, family: str, size: int, seed: int) -> Path:
        path = self.folder / f"{family}_{size}_{seed}.cbf"
        if not path.exists():
            self.call("generate", family, "--size", size, "--seed", seed, "--output", path)
        return path

    def solve(self, model: Path, settings: Settings) -> Run:
        if (model, settings) not in self.runs:
            # The experiments compare cuts, which the engine for limits on nonzeros does without.
            flags = [word for setting in ("threads=1", "cardinality=off", *settings) for word in ("--set", setting)]
            output = self.call("solve", model, "--quiet", "--json", "-", "--time-limit", self.time_limit, *flags)
            result = json.loads(output)
            solved = result["status"] == "optimal"
            if solved:
                optimum = self.optima.setdefault(model, result["objective"])
                if abs(result["objective"] - optimum) > AGREEMENT * abs(optimum):
                    sys.exit(f"{model.name}: {' '.join(settings)} gives {result['objective']}, not {optimum}")
            elif result["status"] != "time_limit":
                sys.exit(f"{model.name}: {' '.join(settings)} ends as {result['status']}")
            self.runs[model, settings] = Run(solved, result["nodes"], result["stats"]["root_bound"], result["seconds"])
        return self.runs[model, settings]

    def report(self, family: str, variant: str, settings: Settings, size: int | None = None) -> float:
        """Prints a row of means over the seeds, with the root bound as a share of the optimum. Returns the time."""
        models = [self.model(family, size or self.size, seed) for seed in range(self.seeds)]
        runs = [self.solve(model, settings) for model in models]
        shares = [
            run.root_bound / self.optima[model]
            for model, run in zip(models, runs, strict=True)
            if run.root_bound is not None and model in self.optima
        ]
        seconds = geometric_mean(run.seconds for run in runs)
        solved = f"{sum(run.solved for run in runs)}/{len(runs)}"
        nodes = f"{mean(run.nodes for run in runs):.0f}"
        print_row(f"`{family}`", variant, solved, nodes, f"{mean(shares):.1%}" if shares else "-", f"{seconds:.4f}")
        return seconds


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def with_cuts(strategy: str, *more: str) -> Settings:
    return (*PLAIN, "cuts.dcc=on", f"cuts.dcc.strategy={strategy}", *more)


def effect(lab: Laboratory) -> None:
    """5.4.1: the number of cuts, and their dimension"""
    lab.report("round_lot", "B&B", PLAIN)
    for limit in (1, 3, 10):
        lab.report("round_lot", f"BCC-F, limit {limit}", with_cuts("fixed", f"cuts.dcc.limit={limit}"))
    for family in ("cardinality_mixed", "cardinality_quadratic"):
        lab.report(family, "B&B", PLAIN)
        lab.report(family, "BCC-R", with_cuts("root"))


def rules(lab: Laboratory) -> None:
    """5.4.2: searching, branching and cutting rules"""
    for search in SEARCHES:
        lab.report("round_lot", f"B&B, `search={search}`", (*PLAIN, f"search={search}"))
        lab.report("round_lot", f"BCC-I, `search={search}`", with_cuts("improving", f"search={search}"))
    for option in ("branching", "cuts.dcc.order"):
        for rule in RULES:
            lab.report("round_lot", f"BCC-I, `{option}={rule}`", with_cuts("improving", f"{option}={rule}"))


def strategies(lab: Laboratory) -> None:
    """5.4.3: when to cut"""
    for family in ("round_lot", "cardinality_quadratic"):
        lab.report(family, "B&B", PLAIN)
        for name, strategy in STRATEGIES.items():
            lab.report(family, name, with_cuts(strategy))


def approaches(lab: Laboratory) -> None:
    """5.4.4: plain branch and bound against the whole solver, each with and without cuts at the root"""
    for family in ("cardinality_quadratic", "diversification_quadratic"):
        lab.report(family, "B&B", PLAIN)
        lab.report(family, "BCC-R", with_cuts("root"))
        lab.report(family, "Whole solver, `cuts.dcc=off`", ("cuts.dcc=off",))
        lab.report(family, "Whole solver, root cuts", ("cuts.dcc=on", "cuts.dcc.strategy=root"))


def preprocessing(lab: Laboratory) -> None:
    """5.4.5: cuts as preprocessing, against the linear formulation that they restore"""
    lab.report("cardinality_bound", "B&B", PLAIN)
    lab.report("cardinality_bound", "Preprocessed", with_cuts("preprocess"))
    lab.report("cardinality", "B&B", PLAIN)


def defaults(lab: Laboratory) -> None:
    """Default settings against cuts.dcc=off, on larger models"""
    for family in ("round_lot", "cardinality_quadratic"):
        without = lab.report(family, "`cuts.dcc=off`", ("cuts.dcc=off",), lab.large_size)
        seconds = lab.report(family, "Defaults", (), lab.large_size)
        print_row(f"`{family}`", "Time without cuts over time with them", "", "", "", f"{without / seconds:.2f}")


EXPERIMENTS: dict[str, Callable[[Laboratory], None]] = {
    each.__name__: each for each in (effect, rules, strategies, approaches, preprocessing, defaults)
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not positive")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench-script disjunctive", description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/release/conecut"))
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS))
    parser.add_argument("--seeds", type=positive, default=5, help="models of each family")
    parser.add_argument("--size", type=positive, default=15, help="assets in the thesis's comparisons")
    parser.add_argument("--large-size", type=positive, default=35, help="assets in the comparison of defaults")
    parser.add_argument("--time-limit", type=float, default=5.0, help="seconds for each solve")
    given = parser.parse_args()
    if not given.program.is_file():
        parser.error(f"{given.program} is not a file")
    with tempfile.TemporaryDirectory() as folder:
        program = given.program.resolve()
        lab = Laboratory(program, Path(folder), given.seeds, given.size, given.large_size, given.time_limit)
        for name in given.only:
            print(f"\n{EXPERIMENTS[name].__doc__}\n")
            print_row(*HEADINGS)
            print("|---" * len(HEADINGS) + "|")
            EXPERIMENTS[name](lab)


if __name__ == "__main__":
    main()
