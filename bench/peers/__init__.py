"""The other solvers.

To add one, write a module NAME.py here with `solve(problem: Problem, limits: Limits) -> Answer`, and pin its package
in requirements.txt. It raises UnsupportedError for a problem outside its class.
"""

import pkgutil


def peer_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__))
