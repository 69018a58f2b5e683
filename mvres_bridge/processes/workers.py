"""Worker processes that answer one call at a time.

`multiprocessing` would import a script without a `__main__` guard again, refuse a daemonic parent,
and let its workers outlive a parent that is killed.
"""

from __future__ import annotations

import gc
import io
import operator
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..errors import MvresError
from .standby import fork
from .tether import Tether, unshared

_BOOT = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import boot; boot(int(sys.argv[1]))"
_PIPE_ERRORS = (EOFError, OSError, ValueError, pickle.UnpicklingError)


class WorkerLost(Exception):
    """The worker ended before it answered."""


class Worker:
    """With a handler, a fork of this process that answers `call(*args)` with `handler(*args)`.

    Without one, a new interpreter that answers `call(function, *args)` with `function(*args)`.
    """

    def __init__(self, handler: Callable[..., Any] | None = None) -> None:
        self._closing = threading.Lock()
        self._started = False
        self.calls = 0
        requests, self._requests = _pipe()
        lifeline, self._lifeline = _pipe()
        reading, replies = os.pipe()
        self._replies = io.BufferedReader(unshared(io.FileIO(reading)))
        ends = requests, replies, lifeline
        try:
            self._process: _Fork | subprocess.Popen[bytes] = (
                _Fork(handler, *ends) if handler else _spawn(*ends)
            )
        finally:
            for end in ends:
                os.close(end)

    def call(self, *args: Any) -> Any:
        request = pickle.dumps(args)
        try:
            self._started = self._started or pickle.load(self._replies)
            _write(self._requests, request)
            self.calls += 1
            return pickle.load(self._replies)
        except _PIPE_ERRORS:
            if self._started:
                raise WorkerLost from None
            raise MvresError(f"A worker process ({sys.executable}) did not start.") from None

    def has_ended(self) -> bool:
        """Known only of a new interpreter."""
        return isinstance(self._process, subprocess.Popen) and self._process.poll() is not None

    def close(self) -> None:
        """End the process at once. Any thread may call this."""
        with self._closing:
            if not self._lifeline.closed:
                self._process.kill()
                self._lifeline.close()
                self._process.wait()
                self._requests.close()
                self._replies.close()


def _pipe() -> tuple[int, io.FileIO]:
    reading, writing = os.pipe()
    return reading, unshared(io.FileIO(writing, "w"))


def _write(pipe: io.FileIO, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[pipe.write(rest) :]


class _Fork:
    def __init__(self, handler: Callable[..., Any], requests: int, replies: int, lifeline: int) -> None:
        parent = os.getpid()
        try:
            self._pid = fork()
            if not self._pid:
                gc.freeze()  # A collection would touch, and so copy, every page.
                _serve(handler, requests, replies, lifeline)
        finally:
            if os.getpid() != parent:
                os._exit(1)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> None:
        with suppress(ChildProcessError):
            os.waitpid(self._pid, 0)


def _spawn(requests: int, replies: int, lifeline: int) -> subprocess.Popen[bytes]:
    posix = os.name == "posix"
    return subprocess.Popen(
        [sys.executable, "-c", _BOOT, str(lifeline), *map(os.path.abspath, sys.path)],
        stdin=requests,
        stdout=replies,
        stderr=subprocess.DEVNULL,
        pass_fds=[lifeline] if posix else [],
        start_new_session=posix,  # Ctrl-C is for the owner.
    )


def boot(lifeline: int) -> None:
    _serve(operator.call, os.dup(0), os.dup(1), lifeline)


def _serve(handler: Callable[..., Any], requests: int, replies: int, lifeline: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.set_wakeup_fd(-1)
        Tether(lifeline).hold()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):  # FLINT prints its last words.
        if stream not in (requests, replies, lifeline):
            os.dup2(nowhere, stream)
    with open(requests, "rb") as source, io.FileIO(replies, "w") as sink:
        reply = True
        while True:
            _write(sink, pickle.dumps(reply))
            reply = handler(*pickle.load(source))
