"""Seeded models of any size, each of which strains another part of the solver, and their MPS files."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.int64]
Reals = NDArray[np.float64]


@dataclass
class Draft:
    """A model under construction. Its cones hold plain columns, as MPS wants them."""

    columns: list[Reals] = field(default_factory=list)  # blocks of (cost, lower, upper, integer)
    sides: list[tuple[str, Reals]] = field(default_factory=list)
    entries: list[tuple[Indices, Indices, Reals]] = field(default_factory=list)
    cones: list[tuple[str, Indices]] = field(default_factory=list)  # a cone in each row of the array
    quadratic: Reals | None = None  # on the first columns

    def add_columns(self, count: int, cost: ArrayLike, lower: float, upper: float, integer: ArrayLike = 0) -> Indices:
        first = sum(map(len, self.columns))
        self.columns.append(np.column_stack([np.broadcast_to(part, count) for part in (cost, lower, upper, integer)]))
        return np.arange(first, first + count)

    def add_rows(self, columns: Indices, values: ArrayLike, sense: str, sides: ArrayLike) -> Indices:
        """One row for each row of `columns`."""
        first = sum(len(block) for _, block in self.sides)
        rows = np.arange(first, first + len(columns))
        self.sides.append((sense, np.broadcast_to(np.asarray(sides, float), len(rows))))
        self.add_entries(rows[:, None], columns, values)
        return rows

    def add_entries(self, rows: Indices, columns: Indices, values: ArrayLike) -> None:
        rows, columns, numbers = np.broadcast_arrays(rows, columns, np.asarray(values, float))
        self.entries.append((rows.ravel(), columns.ravel(), numbers.ravel()))

    def add_forms(self, columns: Indices, values: ArrayLike, constants: ArrayLike) -> Indices:
        """New columns that equal the given affine forms."""
        forms = self.add_columns(len(columns), 0, -np.inf, np.inf)
        self.add_entries(self.add_rows(columns, values, "E", np.negative(constants)), forms, -1)
        return forms

    def write(self, path: Path) -> None:
        with path.open("w") as file:
            for section in (self._rows(), self._columns(), self._sides_and_bounds(), self._curves(), ["ENDATA\n"]):
                file.writelines(section)

    def _rows(self) -> Iterator[str]:
        yield "NAME large\nROWS\n N cost\n"
        senses = (sense for sense, block in self.sides for _ in block)
        yield from (f" {sense} r{i}\n" for i, sense in enumerate(senses))

    def _columns(self) -> Iterator[str]:
        rows, columns, values = (np.concatenate(part) for part in zip(*self.entries, strict=True))
        costs = np.vstack(self.columns)[:, 0].tolist()
        matrix = sp.csc_array((values, (rows, columns)), shape=(rows.max() + 1, len(costs)))
        start, row_of, value_of = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
        yield "COLUMNS\n"
        for j, cost in enumerate(costs):
            yield f" x{j} cost {cost:.8g}\n"
            yield from (f" x{j} r{row_of[k]} {value_of[k]:.8g}\n" for k in range(start[j], start[j + 1]))

    def _sides_and_bounds(self) -> Iterator[str]:
        yield "RHS\n"
        sides = np.concatenate([block for _, block in self.sides]).tolist()
        yield from (f" b r{i} {side:.10g}\n" for i, side in enumerate(sides) if side)
        yield "BOUNDS\n"
        for j, (_, lower, upper, integer) in enumerate(np.vstack(self.columns).tolist()):
            if lower:
                yield f" LO b x{j} {lower}\n"
            if upper < np.inf:
                yield f" {'UI' if integer else 'UP'} b x{j} {upper}\n"

    def _curves(self) -> Iterator[str]:
        if self.quadratic is not None:
            yield "QUADOBJ\n"
            for i, row in enumerate(self.quadratic.tolist()):
                yield from (f" x{i} x{j} {row[j]:.12g}\n" for j in range(i + 1))
        cones: Iterable[tuple[str, list[int]]] = ((kind, cone) for kind, block in self.cones for cone in block.tolist())
        for k, (kind, members) in enumerate(cones):
            yield f"CSECTION k{k} 0 {kind}\n"
            yield from (f" x{j}\n" for j in members)


def one_cone(model: Draft, size: int, random: np.random.Generator) -> None:
    """The nearest point to a target, half of it integer."""
    distance = model.add_columns(1, 1, 0, np.inf)
    x = model.add_columns(size, random.uniform(-0.4, 0.4, size) / size**0.5, -4, 4, np.arange(size) % 2)
    model.add_rows(x[None], 1, "G", size / 8)
    model.cones.append(("QUAD", np.append(distance, model.add_forms(x[:, None], 1, random.uniform(-2, 2, size)))[None]))


def small_cones(model: Draft, size: int, random: np.random.Generator) -> None:
    """Plants with a fixed cost and a quadratic one meet a demand."""
    fuel = model.add_columns(size, random.uniform(1, 4, size), 0, np.inf)
    is_on = model.add_columns(size, random.uniform(1, 2, size), 0, 1, 1)
    output = model.add_columns(size, random.random(size), 0, np.inf)
    model.add_rows(output[None], 1, "G", size / 3)
    model.cones.append(("RQUAD", np.column_stack([fuel, is_on, output])))


def random_cones(model: Draft, size: int, random: np.random.Generator) -> None:
    """Small cones over columns drawn at random, so that any factor fills."""
    count = size // 4
    x = model.add_columns(size, random.uniform(-1, 1, size), -2, 2, random.random(size) < 0.1)
    tails = model.add_forms(random.choice(x, (3 * count, 3)), random.uniform(-2, 2, (3 * count, 3)), 0)
    model.cones.append(("QUAD", np.column_stack([model.add_columns(count, 0, 2, 2), tails.reshape(count, 3)])))


def mean_risk(model: Draft, size: int, random: np.random.Generator) -> None:
    risk = model.add_columns(1, size**0.5 / 25, 0, np.inf)
    chosen = model.add_columns(size, -random.random(size), 0, 1, 1)
    model.add_rows(chosen[None], 1, "L", size // 4)
    spreads = model.add_forms(chosen[:, None], random.uniform(1, 8, (size, 1)), 0)
    model.cones.append(("QUAD", np.append(risk, spreads)[None]))


def knapsack(model: Draft, size: int, random: np.random.Generator) -> None:
    weights = random.integers(20, 900, size)
    x = model.add_columns(size, -weights - random.integers(0, 150, size), 0, 1, 1)
    model.add_rows(x[None], weights, "L", weights.sum() // 4 + 0.5)


def covering(model: Draft, size: int, random: np.random.Generator) -> None:
    x = model.add_columns(size, random.integers(1, 80, size), 0, 1, 1)
    model.add_rows(random.choice(x, (size // 2, 10)), 1, "G", 1)


def partitioning(model: Draft, size: int, random: np.random.Generator) -> None:
    """Crew scheduling: 36 flights, and a tenth of `size` in rotations."""
    flies = random.random((36, size // 10)) < 0.2
    x = model.add_columns(size // 10, np.round((1 + flies.sum(0)) * random.uniform(300, 800, size // 10)), 0, 1, 1)
    for flight in flies:
        model.add_rows(x[flight][None], 1, "E", 1)


def lot_sizing(model: Draft, size: int, random: np.random.Generator) -> None:
    made = model.add_columns(size, random.uniform(1, 3, size), 0, np.inf)
    stock = model.add_columns(size, 1, 0, np.inf)
    runs = model.add_columns(size, random.uniform(15, 70, size), 0, 1, 1)
    balances = model.add_rows(np.column_stack([made, stock]), [1, -1], "E", random.integers(1, 25, size))
    model.add_entries(balances[1:], stock[:-1], 1)
    model.add_rows(np.column_stack([made, runs]), [1, -70], "L", 0)


def portfolio(model: Draft, size: int, random: np.random.Generator) -> None:
    """At most 15 assets under a dense covariance, which has about four times `size` entries in its triangle."""
    assets = int((8 * size) ** 0.5)
    loadings = random.standard_normal((assets, assets))
    model.quadratic = loadings @ loadings.T / assets + 0.2 * np.eye(assets)
    x = model.add_columns(assets, -0.1 * random.random(assets), 0, 1)
    held = model.add_columns(assets, 0, 0, 1, 1)
    model.add_rows(x[None], 1, "E", 1)
    model.add_rows(held[None], 1, "L", 15)
    model.add_rows(np.column_stack([x, held]), [1, -1], "L", 0)


KINDS: dict[str, Callable[[Draft, int, np.random.Generator], None]] = {
    build.__name__: build
    for build in (
        one_cone,
        small_cones,
        random_cones,
        mean_risk,
        knapsack,
        covering,
        partitioning,
        lot_sizing,
        portfolio,
    )
}


def write_model(kind: str, size: int, path: Path) -> None:
    model = Draft()
    KINDS[kind](model, size, np.random.default_rng(0))
    model.write(path)
