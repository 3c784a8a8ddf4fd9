"""Errors report bad input. The outcome of a solve is a status."""


class Error(Exception):
    """The base of all that conecut raises."""

    __module__ = "conecut"


class ModelError(Error, ValueError):
    """An argument that cannot be used. The message names it, and the model is left as it was."""

    __module__ = "conecut"


class OptionError(Error, ValueError):
    """An unknown option, or a value that an option does not take."""

    __module__ = "conecut"


class FileError(Error):
    """A file that cannot be read or written. `line` counts from 1, and is 0 for a fault of the whole file."""

    __module__ = "conecut"

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class DebugSolutionLostError(Error):
    """A step of the solve lost the point that `Solver.set_debug_solution` was given."""

    __module__ = "conecut"
