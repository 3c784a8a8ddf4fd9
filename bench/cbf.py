"""Reads CBF files for the peers, apart from conecut's reader so that a fault there shows as a disagreement."""

import gzip
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]
CONES = ("F", "L+", "L-", "L=", "Q", "QR")
# The sections that are a count and as many lines, with the numbers on each line.
TABLE_WIDTHS = {"INT": 1, "OBJACOORD": 2, "ACOORD": 3, "BCOORD": 2}


class UnsupportedError(Exception):
    """The problem is outside the class that the reader or a peer takes."""


class Block(NamedTuple):
    cone: str
    start: int
    stop: int


@dataclass(frozen=True)
class Problem:
    """Optimise cost'x + constant, with x in variable_blocks and matrix x + offset in row_blocks."""

    maximise: bool
    cost: Vector
    constant: float
    integers: frozenset[int]
    variable_blocks: list[Block]
    matrix: sparse.csr_matrix
    offset: Vector
    row_blocks: list[Block]
    # By the cone of a block, as in "@0:POW" or "@0:POW*". Each list sums to 1.
    power_weights: dict[str, list[float]]

    def refuse_power_cones(self) -> None:
        if any(block.cone in self.power_weights for block in self.variable_blocks + self.row_blocks):
            raise UnsupportedError("power cones")


def read_cbf(path: Path) -> Problem:
    with gzip.open(path, "rt") if path.suffix.lower() == ".gz" else path.open() as file:
        return _parse(text for line in file if (text := line.strip()) and not text.startswith("#"))


def _parse(lines: Iterator[str]) -> Problem:
    scalars = {"VER": "", "OBJSENSE": "MIN", "OBJBCOORD": "0"}
    blocks: dict[str, list[Block]] = {"VAR": [], "CON": []}
    tables = {keyword: np.zeros((0, width)) for keyword, width in TABLE_WIDTHS.items()}
    power_weights: dict[str, list[float]] = {}
    for keyword in lines:
        if keyword in scalars:
            scalars[keyword] = next(lines)
        elif keyword in blocks:
            blocks[keyword] = _blocks(lines, {*CONES, *power_weights})
        elif keyword in ("POWCONES", "POW*CONES"):
            power_weights |= _power_weights(lines, keyword.removesuffix("CONES"))
        elif keyword in tables:
            if count := int(next(lines)):
                tables[keyword] = np.loadtxt(islice(lines, count), ndmin=2)
        elif keyword == "CHANGE":
            break
        else:
            raise UnsupportedError(f"section {keyword}")

    height, width = (blocks[keyword][-1].stop if blocks[keyword] else 0 for keyword in ("CON", "VAR"))
    rows, columns, values = tables["ACOORD"].T
    return Problem(
        maximise=scalars["OBJSENSE"] == "MAX",
        cost=_dense(tables["OBJACOORD"], width),
        constant=float(scalars["OBJBCOORD"]),
        integers=frozenset(int(index) for index in tables["INT"].flat),
        variable_blocks=blocks["VAR"],
        matrix=sparse.csr_matrix((values, (rows.astype(int), columns.astype(int))), shape=(height, width)),
        offset=_dense(tables["BCOORD"], height),
        row_blocks=blocks["CON"],
        power_weights=power_weights,
    )


def _power_weights(lines: Iterator[str], cone: str) -> dict[str, list[float]]:
    count, _ = next(lines).split()
    vectors = [[float(line) for line in islice(lines, int(next(lines)))] for _ in range(int(count))]
    return {f"@{k}:{cone}": [weight / sum(vector) for weight in vector] for k, vector in enumerate(vectors)}


def _blocks(lines: Iterator[str], known: set[str]) -> list[Block]:
    _, count = next(lines).split()
    blocks: list[Block] = []
    for line in islice(lines, int(count)):
        cone, size = line.split()
        if cone not in known:
            raise UnsupportedError(f"cone {cone}")
        start = blocks[-1].stop if blocks else 0
        blocks.append(Block(cone, start, start + int(size)))
    return blocks


def _dense(table: Vector, size: int) -> Vector:
    vector = np.zeros(size)
    vector[table[:, 0].astype(int)] = table[:, 1]
    return vector
