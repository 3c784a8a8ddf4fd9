"""Random models of the built-in families."""

from conecut import _arguments as check
from conecut import _core
from conecut._model import Model, model_of


def generate(family: str, size: int | None = None, *, seed: int = 0, **shape: float | str) -> Model:
    """The model that `conecut generate` writes. `shape` takes its further flags, such as `side_rows=5`."""
    if check.text(family, "family") not in (families := _core.families()):
        raise check.wrong("family", f"one of {', '.join(families)}", family)
    least, default, most = _core.family_sizes(family)
    size = default if size is None else check.whole(size, "size", least, most)
    return model_of(_core.generate(family, size, check.whole(seed, "seed", most=2**64 - 1), shape))
