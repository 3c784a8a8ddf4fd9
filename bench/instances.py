"""The instances of a folder, and what is known of their answers."""

import csv
from dataclasses import dataclass
from pathlib import Path

SUFFIXES = (".cbf", ".cbf.gz", ".mps", ".mps.gz", ".lp", ".lp.gz")
# Ten times the gap that the solvers are asked for.
DEFAULT_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Reference:
    status: str  # optimal, infeasible, unbounded, or open when the objective is only the best known
    maximise: bool
    objective: float | None
    tolerance: float = DEFAULT_TOLERANCE


@dataclass(frozen=True)
class Instance:
    path: Path
    reference: Reference | None = None
    quick: bool = False

    @property
    def name(self) -> str:
        return self.path.name.removesuffix(".gz").removesuffix(".cbf").removesuffix(".mps").removesuffix(".lp")


def format_of(path: Path) -> str:
    """One of cbf, mps and lp."""
    return Path(path.name.lower().removesuffix(".gz")).suffix.removeprefix(".")


def find_instances(folder: Path) -> list[Instance]:
    """All CBF, MPS and LP files of the folder, each with its row of reference.csv if it has one."""
    known = {}
    if (table := folder / "reference.csv").exists():
        for row in csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()):
            objective = float(row["objective"]) if row["objective"] else None
            reference = Reference(row["status"], row["sense"] == "max", objective, float(row["tolerance"]))
            known[row["file"]] = Instance(folder / row["file"], reference, row["quick"] == "1")
    files = sorted(path for path in folder.iterdir() if path.name.lower().endswith(SUFFIXES))
    return [known.get(path.name, Instance(path)) for path in files]
