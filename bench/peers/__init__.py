"""The other solvers.

To add one, write a module NAME.py here, list it in FORMATS, and pin its package in requirements.txt. For CBF files it
has `solve(problem: Problem, limits: Limits) -> Answer`, and for MPS and LP files
`solve_mps(path: Path, limits: Limits, relax: bool)`, where `relax` drops integrality. They raise UnsupportedError
for a problem outside the solver's class.
"""

FORMATS = {
    "clarabel": {"cbf"},
    "clp": {"mps"},
    "cplex": {"mps", "lp"},
    "ecos": {"cbf"},
    "highs": {"mps"},
    "scip": {"cbf", "mps", "lp"},
}


def peer_names() -> list[str]:
    return sorted(FORMATS)
