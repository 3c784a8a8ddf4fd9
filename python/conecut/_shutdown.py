"""Ends the solves of daemon threads before Python exits.

Python kills such a thread when it next asks for the GIL, and from inside native code that aborts the process.
"""

import atexit
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_OF_PATIENCE = 5.0  # a callback may never return


class _Solves:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._changed = threading.Condition()
        self._stops: dict[object, Callable[[], None]] = {}
        self._exiting_thread: int | None = None

    @contextmanager
    def running(self, stop: Callable[[], None]) -> Iterator[None]:
        """Surrounds a solve. Once Python is exiting, it ends any other thread with SystemExit, which is silent."""
        key = object()
        with self._changed:
            self._leave_if_exiting()
            self._stops[key] = stop
        try:
            yield
        finally:
            with self._changed:
                self._stops.pop(key, None)
                self._changed.notify_all()
        self._leave_if_exiting()

    def stop_all(self) -> None:
        with self._changed:
            self._exiting_thread = threading.get_ident()
            for stop in self._stops.values():
                stop()
            self._changed.wait_for(lambda: not self._stops, _SECONDS_OF_PATIENCE)

    def _leave_if_exiting(self) -> None:
        if self._exiting_thread not in (None, threading.get_ident()):
            raise SystemExit


solves = _Solves()
atexit.register(solves.stop_all)
os.register_at_fork(after_in_child=solves.forget)
