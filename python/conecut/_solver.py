"""The solver."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from conecut import _arguments as check
from conecut import _core, plugins
from conecut._arguments import FilePath, Reals
from conecut._errors import Error, ModelError, OptionError
from conecut._events import Event
from conecut._expressions import LinearConstraint, Variable
from conecut._hooks import Hooks, info_of, notifier, predicate
from conecut._model import Model, require_model
from conecut._result import Result, result_of
from conecut._shutdown import solves


class Solver:
    """Solves one model, as it stands at each solve. Keyword arguments are options. Different solvers may run at once.

    Callbacks come one at a time, from any thread. Each replaces the one before it, and None removes it.
    While a solve runs, only `request_stop` and `get` may be called.
    """

    def __init__(self, model: Model, **options: float | str) -> None:
        self._model = require_model(model)
        self._native = _core.Solver()
        self._hooks = Hooks()
        self._in_use = threading.Lock()
        for name, value in options.items():
            self.set(name, value)

    @property
    def model(self) -> Model:
        """The model that the solver was given, not a copy."""
        return self._model

    def set(self, name: str, value: float | str) -> None:
        """Sets an option. True and False stand for "on" and "off"."""
        with self._idle():
            set_option(self._native, name, value)

    def get(self, name: str) -> float | str:
        """The value of an option."""
        return self._native.get(check.text(name, "name"))

    def read_options(self, path: FilePath) -> None:
        """Applies the settings in a file, in order. A faulty file changes nothing."""
        with self._idle():
            self._native.read_options(check.path(path))

    def set_log(self, sink: Callable[[str], object] | None) -> None:
        """`set_log(print)` shows the log. Without a sink the solver is silent."""
        with self._idle():
            self._hooks.log = check.function(sink, "sink")

    def write_trace(self, path: FilePath | None) -> None:
        """Each solve then replaces this file by its events, which `conecut.plots` draws."""
        with self._idle():
            self._hooks.trace = None if path is None else check.path(path)

    def on_progress(self, callback: Callable[[Event], object] | None) -> None:
        """Called after every node and for every new incumbent."""
        with self._idle():
            self._hooks.on_progress = notifier(callback)

    def on_incumbent(self, callback: Callable[[Event], object] | None) -> None:
        with self._idle():
            self._hooks.on_incumbent = notifier(callback)

    def stop_when(self, condition: Callable[[Event], object] | None) -> None:
        """The solve ends with the status `interrupted` once this returns true."""
        with self._idle():
            self._hooks.stop_when = predicate(condition)

    def set_lazy_constraints(self, constraints: Callable[[Reals], Iterable[LinearConstraint] | None] | None) -> None:
        """`constraints` takes a point that satisfies the model, and gives the rows that it violates, if any."""
        with self._idle():
            self._hooks.lazy_constraints = check.function(constraints, "constraints")
            self._native.use_lazy_constraints(constraints is not None)

    def set_start(self, x: ArrayLike | Mapping[Variable, float]) -> None:
        """A point for the next solve to complete and repair. NaN, or absence from a mapping, leaves a value open."""
        start = self._partial_point(x)
        with self._idle():
            self._load()
            self._native.set_start(start)

    def set_hints(self, x: ArrayLike | Mapping[Variable, float] | None) -> None:
        """Likely values, given as for `set_start`. Each solve looks for a point near them, and plunges towards them."""
        hints = np.empty(0) if x is None else self._partial_point(x)
        with self._idle():
            self._load()
            self._native.set_hints(hints)

    def set_branching_priority(self, variables: Variable | Iterable[Variable], priority: int) -> None:
        """Branching rules see only the fractional variables of the highest priority. Each starts with 0."""
        listed = [variables] if isinstance(variables, Variable) else check.listed(variables, "variables")
        indices = [self._model._index(each, "variables") for each in listed]
        if not isinstance(priority, int | np.integer) or not -(2**31) <= priority < 2**31:
            raise check.wrong("priority", "an integer of 32 bits", priority)
        with self._idle():
            self._load()
            for index in indices:
                self._native.set_branching_priority(index, int(priority))

    def _partial_point(self, x: ArrayLike | Mapping[Variable, float]) -> Reals:
        if not isinstance(x, Mapping):
            values = check.vector(x, "x", self._model.num_variables)
            check.require_each(~np.isinf(values), values, "x", "finite or NaN")
            return values
        point = np.full(self._model.num_variables, np.nan)
        for variable, value in x.items():
            point[self._model._index(variable, "a key of x")] = check.finite(value, f"x[{variable}]")
        return point

    def set_checkpoint(self, path: FilePath | None) -> None:
        """Each solve then saves its state there: every `checkpoint_interval` seconds, and when it ends."""
        with self._idle():
            self._native.set_checkpoint(b"" if path is None else check.path(path))

    def resume(self, path: FilePath) -> None:
        """Makes the next solve go on from a checkpoint of this model."""
        with self._idle():
            self._load()
            self._native.resume(check.path(path))

    def set_certificate(self, path: FilePath | None) -> None:
        """Each solve then writes a proof there, for `verify_certificate`, and claims only what that shows."""
        with self._idle():
            self._native.set_certificate(b"" if path is None else check.path(path))

    def set_debug_solution(self, x: ArrayLike) -> None:
        """A known optimal point. A solve then raises DebugSolutionLostError, naming the first step that loses it."""
        with self._idle():
            self._load()
            self._native.set_debug_solution(self._model._point(x))

    def add_separator(self, name: str, factory: Callable[..., plugins.Separator], *arguments: object) -> None:
        """Every solve calls `factory(*arguments)` once for each thread. The factory is usually the class."""
        self._add_plugin("separator", name, factory, arguments)

    def add_branching_rule(self, name: str, factory: Callable[..., plugins.BranchingRule], *arguments: object) -> None:
        """Like `add_separator`. The rule becomes the chosen one."""
        self._add_plugin("branching_rule", name, factory, arguments)

    def add_node_selector(self, name: str, factory: Callable[..., plugins.NodeSelector], *arguments: object) -> None:
        """Like `add_separator`. The selector becomes the chosen one."""
        self._add_plugin("node_selector", name, factory, arguments)

    def add_heuristic(self, name: str, factory: Callable[..., plugins.Heuristic], *arguments: object) -> None:
        """Like `add_separator`."""
        self._add_plugin("heuristic", name, factory, arguments)

    def add_propagator(self, name: str, factory: Callable[..., plugins.Propagator], *arguments: object) -> None:
        """Like `add_separator`."""
        self._add_plugin("propagator", name, factory, arguments)

    def add_presolver(self, name: str, factory: Callable[..., plugins.Presolver], *arguments: object) -> None:
        """Like `add_separator`, with an instance for each call."""
        self._add_plugin("presolver", name, factory, arguments)

    def add_event_listener(self, name: str, factory: Callable[..., plugins.EventListener], *arguments: object) -> None:
        """Like `add_separator`."""
        self._add_plugin("event_listener", name, factory, arguments)

    def add_constraint_handler(
        self, name: str, factory: Callable[..., plugins.ConstraintHandler], *arguments: object
    ) -> None:
        """Like `add_separator`. Its constraints become a part of the problem, so no option switches it off."""
        self._add_plugin("constraint_handler", name, factory, arguments)

    def solve(self) -> Result:
        """Releases the GIL. Ctrl-C gives the status `interrupted`. Exceptions of plugins and callbacks pass through."""
        with self._idle(), solves.running(self._native.request_stop):
            self._load()
            return result_of(self._native.solve(self._hooks, may_catch_interrupt()), self._model._owner)

    def reset(self) -> None:
        """Makes the next solve forget the points and the bound of earlier ones."""
        with self._idle():
            self._native.reset()

    def request_stop(self) -> None:
        """Ends the running solve, or else the next one, with the status `interrupted`. Any thread may call it."""
        self._native.request_stop()

    @contextmanager
    def _idle(self) -> Iterator[None]:
        if not self._in_use.acquire(blocking=False):
            raise Error("the solver is in use: during a solve, only request_stop and get may be called")
        try:
            yield
        finally:
            self._in_use.release()

    def _load(self) -> None:
        """The solve works on a copy, so other threads and callbacks may change the model meanwhile."""
        self._hooks.scope = self._model._owner, self._native.load(self._model._native)

    def _add_plugin(self, kind: str, name: str, factory: Callable[..., object], arguments: tuple[object, ...]) -> None:
        if not callable(factory):
            raise check.wrong("factory", "a class or a function that makes the plugin", factory)
        with self._idle():
            self._native.add_plugin(kind, check.text(name, "name"), info_of(factory))
            self._hooks.factories[kind, name] = partial(factory, *arguments)


def solve(model: Model, **options: float | str) -> Result:
    """Short for `Solver(model, **options).solve()`."""
    return Solver(model, **options).solve()


def set_option(native: _core.Solver | _core.Diagnosis, name: str, value: float | str) -> None:
    try:
        check.text(name, "name")
        if isinstance(value, bool | np.bool_):
            native.set_text(name, "on" if value else "off")
        elif isinstance(value, str):
            native.set_text(name, check.text(value, f"option '{name}'"))
        else:
            native.set_number(name, check.real(value, f"option '{name}', unless a string,"))
    except ModelError as error:
        raise OptionError(str(error)) from None


def may_catch_interrupt() -> bool:
    """A program that handles or ignores Ctrl-C itself keeps it."""
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
