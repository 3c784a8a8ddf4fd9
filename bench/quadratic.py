"""Convex quadratic programs, beside Clarabel. It needs the package conecut.

Each solver's own clock counts, without the time to read the file.
"""

import argparse
import gzip
import math
import tempfile
from pathlib import Path

import clarabel
import conecut
import highspy
import numpy as np
from scipy import sparse

from bench.large_models import Draft

REPEATS = 3  # the fastest counts
AGREEMENT = 1e-5


def write_dense(size: int, path: Path) -> None:
    """A random positive definite matrix, a box, and one equation."""
    random = np.random.default_rng(1)
    factor = random.normal(size=(size, size)) / math.sqrt(size)
    draft = Draft(quadratic=factor.T @ factor + 0.1 * np.eye(size))
    draft.add_rows(draft.add_columns(size, random.normal(size=size), -5, 5)[None], 1, "E", 1)
    draft.write(path)


def with_conecut(model: conecut.Model) -> tuple[float, float]:
    result = conecut.Solver(model, threads=1).solve()
    return result.seconds, result.objective if result.status == "optimal" and result.objective is not None else math.nan


def with_clarabel(model: highspy.HighsModel) -> tuple[float, float]:
    lp, hessian = model.lp_, model.hessian_
    size = lp.num_col_
    rows = sparse.csc_array((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), (lp.num_row_, size))
    forms = sparse.vstack([rows, sparse.eye_array(size)]).tocsr()
    lower, upper = np.r_[lp.row_lower_, lp.col_lower_], np.r_[lp.row_upper_, lp.col_upper_]
    equal = lower == upper
    above, below = ~equal & np.isfinite(lower), ~equal & np.isfinite(upper)
    matrix = sparse.vstack([forms[equal], forms[below], -forms[above]]).tocsc()
    cones = [clarabel.ZeroConeT(equal.sum()), clarabel.NonnegativeConeT(below.sum() + above.sum())]
    triangle = sparse.csc_array((hessian.value_, hessian.index_, hessian.start_), (size, size)).T.tocsc()
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    sides = np.r_[upper[equal], upper[below], -lower[above]]
    solution = clarabel.DefaultSolver(triangle, np.array(lp.col_cost_), matrix, sides, cones, settings).solve()
    return solution.solve_time, solution.obj_val + lp.offset_ if str(solution.status) == "Solved" else math.nan


def compare(name: str, path: Path) -> tuple[float, float] | None:
    """The two times, if both solve it."""
    reader = highspy.Highs()
    reader.silent()
    if reader.readModel(str(path)) == highspy.HighsStatus.kError:
        print(f"{name:20} cannot be read for Clarabel")
        return None
    model = conecut.read_model(path)
    ours, our_value = min(with_conecut(model) for _ in range(REPEATS))
    theirs, their_value = min(with_clarabel(reader.getModel()) for _ in range(REPEATS))
    agree = math.isclose(our_value, their_value, rel_tol=AGREEMENT, abs_tol=AGREEMENT)
    note = "" if agree else f"  objectives {our_value:.8g} and {their_value:.8g}"
    print(f"{name:20} {1000 * ours:10.2f} {1000 * theirs:10.2f} {theirs / ours:7.2f}{note}", flush=True)
    return (ours, theirs) if agree else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="of QPS files, plain or gzipped")
    parser.add_argument("--dense", type=int, metavar="N", help="also solve a dense problem of N variables")
    arguments = parser.parse_args()

    print(f"{'ms':20} {'conecut':>10} {'Clarabel':>10} {'ratio':>7}")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "model.mps"
        times = []
        for source in sorted(arguments.folder.glob("*.qps*")) if arguments.folder else []:
            path.write_bytes(gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes())
            if pair := compare(source.name, path):
                times.append(pair)
        if times:
            ours, theirs = np.array(times).T
            mean = np.exp(np.log(theirs / ours).mean())
            print(f"On {len(times)} problems: {mean:.2f} in the geometric mean, {theirs.sum() / ours.sum():.2f} in all")
        if arguments.dense:
            write_dense(arguments.dense, path)
            compare(f"dense {arguments.dense}", path)


if __name__ == "__main__":
    main()
