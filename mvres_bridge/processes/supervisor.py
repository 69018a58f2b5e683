"""Run a command in a child process, so that Ctrl-C and crashes are handled even inside FLINT."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from contextlib import suppress

from .standby import crash
from .tether import EXIT_CODE, FINISHED, INTERRUPTED, PID, Tether

_PATIENCE = 0.4  # seconds for Python to notice Ctrl-C


def supervised(command: Callable[[], int]) -> int:
    """The exit code of the command. This returns in the child too.

    If the child dies and no standby takes over, this raises KeyboardInterrupt or a `crash`.
    """
    if not hasattr(os, "fork"):
        return command()
    (lifeline, held), (ended, alive) = os.pipe(), os.pipe()
    tether = Tether(lifeline)
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    if pid := os.fork():
        os.close(alive)
        tether.cells[PID] = pid
        return _watch(tether, ended)
    os.close(held)
    return _work(tether, command)


def _on_interrupt(handler: Callable[..., None]) -> None:
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, handler)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])


def _work(tether: Tether, command: Callable[[], int]) -> int:
    cells = tether.cells

    def interrupt(*_: object) -> None:
        # A terminal signals the whole group. Only the signal that the supervisor passes on counts.
        if cells[INTERRUPTED] and cells[PID] == os.getpid() and not cells[FINISHED]:
            cells[INTERRUPTED] = 0
            raise KeyboardInterrupt

    tether.hold()
    _on_interrupt(interrupt)
    try:
        cells[EXIT_CODE] = command()
    except SystemExit as request:  # argparse
        cells[EXIT_CODE] = int(request.code or 0)
    except KeyboardInterrupt:  # A second one, while the first is being reported.
        cells[EXIT_CODE] = 130
    cells[FINISHED] = 1
    return cells[EXIT_CODE]


def _watch(tether: Tether, ended: int) -> int:
    cells = tether.cells

    def pass_on(*_: object) -> None:
        if not cells[INTERRUPTED]:
            cells[INTERRUPTED] = 1
            signal.setitimer(signal.ITIMER_REAL, _PATIENCE)
        send(signal.SIGINT)

    def send(number: int) -> None:
        if cells[INTERRUPTED]:
            with suppress(ProcessLookupError):
                os.kill(cells[PID], number)

    signal.signal(signal.SIGALRM, lambda *_: send(signal.SIGKILL))
    _on_interrupt(pass_on)
    os.read(ended, 1)  # This returns once the child and all its copies are gone.
    signal.setitimer(signal.ITIMER_REAL, 0)
    with suppress(ChildProcessError):
        os.wait()
    if cells[FINISHED]:
        return cells[EXIT_CODE]
    raise KeyboardInterrupt if cells[INTERRUPTED] else crash()
