"""Prints what the Python layer costs. It is a script, not a test."""

import statistics
import time

import conecut
import numpy as np
from scipy import sparse


def pass_rows(matrix):
    """Up to the point where the solver has its own copy."""
    began = time.perf_counter()
    model = conecut.Model()
    model.add_variables(matrix.shape[1], 0, 1, integer=True)
    model.add_rows(matrix, upper=1)
    model.set_objective(np.ones(matrix.shape[1]))
    conecut.Solver(model).set_start(np.zeros(matrix.shape[1]))
    return time.perf_counter() - began


def solve_tiny():
    """Returns the seconds in all, and those outside the library's own solve."""
    began = time.perf_counter()
    model = conecut.Model()
    x, n = model.add_variable(), model.add_integer(0, 10)
    model.add(conecut.norm([x, n]) <= 3.5)
    model.maximize(x + 2 * n)
    result = conecut.solve(model)
    seconds = time.perf_counter() - began
    return seconds, seconds - result.seconds


if __name__ == "__main__":
    for size, form in [(10_000, "csr"), (10_000, "csc"), (200_000, "csr"), (200_000, "csc"), (1000, "dense")]:
        matrix = sparse.random_array((size, size), density=1e6 / size**2, rng=0)
        matrix = matrix.toarray() if form == "dense" else matrix.asformat(form)
        seconds = statistics.median(pass_rows(matrix) for _ in range(7))
        print(f"a million nonzeros, {size} by {size}, {form}: {seconds:.3f} s")
    whole, outside = np.median([solve_tiny() for _ in range(500)], axis=0)
    print(f"a tiny model, built and solved: {1e3 * whole:.2f} ms, of which {1e3 * outside:.2f} ms outside the solve")
