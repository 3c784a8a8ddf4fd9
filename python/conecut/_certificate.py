"""The exact check of a certificate."""

from dataclasses import dataclass, replace
from typing import Literal

from conecut import _arguments as check
from conecut import _core
from conecut._arguments import FilePath
from conecut._model import Model, require_model
from conecut._shutdown import solves


@dataclass(frozen=True)
class Verification:
    """What a certificate shows about a model, in the model's own sense. It is true if the claim was proved.

    `message` is one line: what was proved, or the first step that fails. `line` is that step's, and otherwise 0.
    Without a proof, `claim`, `objective` and `bound` are None. `assumptions` counts the infinite bounds that the proof
    replaced by finite ones without a derivation. With `relaxed` the claim is about the continuous relaxation.
    `tolerance` is the violation that the point was allowed.
    """

    proved: bool
    message: str
    line: int
    claim: Literal["optimal", "infeasible", "bounded"] | None
    objective: float | None
    bound: float | None
    assumptions: int
    relaxed: bool
    tolerance: float

    def __bool__(self) -> bool:
        return self.proved


def verify_certificate(model: Model, path: FilePath) -> Verification:
    """Checks what `Solver.set_certificate` wrote, in exact arithmetic and without the solver. Releases the GIL.

    Raises FileError if the file cannot be read, is cut off or is garbled.
    """
    native, name = require_model(model)._native, check.path(path)
    with solves.running(lambda: None):  # a check cannot be stopped, but Python's exit waits for it
        fields = _core.verify_certificate(native, name)
    verdict = Verification(*fields)
    return verdict if verdict.proved else replace(verdict, claim=None, objective=None, bound=None)
