"""Surviving the death of the working process: a sleeping copy of it takes over."""

from __future__ import annotations

import faulthandler
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..errors import EvaluationError
from .tether import DEADLINE, FINISHED, INTERRUPTED, Tether

_LONGEST = 1e8  # seconds; the timers overflow on much more


class Overdue(Exception):
    """The working process was ended at its deadline."""


def crash() -> EvaluationError:
    return EvaluationError("The evaluation crashed, most likely for lack of memory.", "General::crash")


def can_fork() -> bool:
    """Threads of the user's might hold a lock that a fork would wait for."""
    return hasattr(os, "fork") and (Tether.current is not None or threading.active_count() == 1)


def fork() -> int:
    """Ctrl-C or a time limit may land in the hooks of a fork, where Python would print and drop it."""
    dropped: list[sys.UnraisableHookArgs] = []
    hook = sys.unraisablehook
    try:
        sys.unraisablehook = dropped.append
        with warnings.catch_warnings():
            # Our own threads hold no lock that the child needs.
            warnings.simplefilter("ignore", DeprecationWarning)
            pid = os.fork()
    finally:
        sys.unraisablehook = hook
    for event in dropped:
        if not issubclass(event.exc_type, Exception):
            raise event.exc_type
        hook(event)
    return pid


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """End this process after `seconds`, whatever it is doing. For a worker, or with a standby."""
    tether = Tether.current
    if seconds is None:
        yield
    elif tether is None:  # Windows has no alarm signal, but this watchdog needs no GIL either.
        faulthandler.dump_traceback_later(min(seconds, 1e6), exit=True)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()
    else:
        outer = len(tether.deadlines)
        try:
            tether.deadlines.append(time.monotonic_ns() + int(min(seconds, _LONGEST) * 1e9))
            _set_alarm(tether)
            yield
        finally:
            del tether.deadlines[outer:]
            _set_alarm(tether)


def _set_alarm(tether: Tether) -> None:
    end = tether.cells[DEADLINE] = min(tether.deadlines, default=0)
    left = (end - time.monotonic_ns()) / 1e9
    if end and left <= 0:
        os._exit(1)
    signal.setitimer(signal.ITIMER_REAL, left if end else 0)


class Standby:
    """A copy of this process as it is now, which sleeps until it is dismissed or this process dies.

    In the second case the copy carries on: there the constructor raises `Overdue`, KeyboardInterrupt
    or a `crash`, according to the cause. Where no copy can be made, `ready` is False.
    """

    def __init__(self) -> None:
        self.ready = False
        tether = Tether.current
        # A fork keeps only the thread that made it.
        if (
            tether is None
            or not hasattr(os, "fork")
            or threading.current_thread() is not threading.main_thread()
        ):
            return
        self._tether, self._level = tether, len(tether.standbys)
        wake, alive = os.pipe()
        working = os.getpid()
        try:
            if pid := fork():
                tether.standbys.append((pid, alive))
                self.ready = True
            else:
                os.close(alive)
                if os.read(wake, 1):
                    os._exit(0)
        except BaseException as error:
            if os.getpid() != working:  # An exception that was on its way to the original.
                os._exit(1)
            del tether.standbys[self._level :]
            os.write(alive, b"x")  # There may be a copy whose pid we never learnt. It must not take over.
            os.close(alive)
            if not isinstance(error, OSError):
                raise
        finally:
            os.close(wake)
        if os.getpid() != working:
            raise self._take_over()

    def _take_over(self) -> BaseException:
        tether, cells = self._tether, self._tether.cells
        if cells[FINISHED]:
            os._exit(0)
        overdue = 0 < cells[DEADLINE] <= time.monotonic_ns()
        interrupted, cells[INTERRUPTED] = cells[INTERRUPTED], 0
        tether.hold()
        _set_alarm(tether)  # If an outer deadline has passed, this hands over to the outer standby.
        return KeyboardInterrupt() if interrupted else Overdue() if overdue else crash()

    def dismiss(self) -> None:
        while self.ready and len(self._tether.standbys) > self._level:
            pid, alive = self._tether.standbys.pop()
            with suppress(ProcessLookupError, ChildProcessError):  # After a takeover it is not our child.
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
            os.close(alive)
        self.ready = False
