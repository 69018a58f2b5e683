"""One line on the terminal that says how far long work is."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, NamedTuple, TextIO

from .. import progress

_DELAY, _REFRESH = 2.0, 0.1  # seconds


class _Stage(NamedTuple):
    name: str
    done: int
    total: int | None
    since: float
    last: float

    def __str__(self) -> str:
        return f"{self.name} {self.done}" + ("" if self.total is None else f"/{self.total}")

    def is_stale(self, now: float) -> bool:
        """A loop that is left early does not say so."""
        return now - self.last > max(5.0, 3 * (self.last - self.since) / max(self.done - 1, 1))


class _Line:
    def __init__(self) -> None:
        self.start: float | None = None
        self.stages: dict[tuple[str, int | None], _Stage] = {}
        self.midline = False  # whether other output has left a line unfinished
        self._renew()
        self._width = 0
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._renew)

    def _renew(self) -> None:
        """A standby that takes over has no thread, and does not know what is on the screen."""
        self.lock, self._ticking = threading.RLock(), False
        self._width = 0 if self.start is None else _columns()

    def begin(self) -> None:
        self.stages.clear()
        self.start = time.monotonic()
        self._keep_ticking()

    def end(self) -> None:
        with self.lock:
            self.start = None
            self.erase()

    def note(self, name: str, done: int, total: int | None) -> None:
        self._keep_ticking()
        now, old = time.monotonic(), self.stages.pop((name, total), None)
        if total is None or done < total:
            self.stages[name, total] = _Stage(
                name, done, total, old.since if old and done > old.done else now, now
            )

    def _keep_ticking(self) -> None:
        if not self._ticking:
            self._ticking = True
            threading.Thread(target=self._tick, daemon=True).start()

    def _tick(self) -> None:
        while True:
            time.sleep(_REFRESH)
            with self.lock:
                if self.start is not None and time.monotonic() - self.start > _DELAY and not self.midline:
                    text = self._text(self.start)[: _columns()]
                    _draw("\r" + text.ljust(self._width))
                    self._width = len(text)

    def _text(self, start: float) -> str:
        """The outermost and the innermost of the stages that last; if none does, the latest."""
        now, stages = time.monotonic(), list(self.stages.values())
        live = [stage for stage in stages[:-1] if not stage.is_stale(now)] + stages[-1:]
        lasting = sorted((stage for stage in live if now - stage.since > 0.5), key=lambda stage: stage.since)
        shown = lasting[:1] + lasting[1:][-1:] or live[-1:]
        return f"[{now - start:.0f} s] " + (", ".join(map(str, shown)) or "evaluating")

    def erase(self) -> None:
        if self._width:
            _draw("\r" + " " * self._width + "\r")
            self._width = 0


def _columns() -> int:
    with suppress(OSError):
        return (os.get_terminal_size(2).columns or 80) - 1
    return 79


def _draw(text: str) -> None:
    with suppress(OSError):
        os.write(2, text.encode(sys.stderr.encoding, "replace"))


class _Stream:
    """Takes the line off the screen before anything else is written."""

    def __init__(self, stream: TextIO, line: _Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        with self._line.lock:
            self._line.erase()
            self._line.midline = not text.endswith("\n") if text else self._line.midline
            count = self._stream.write(text)
            self._stream.flush()
        return count

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


_line = cache(_Line)


@contextmanager
def working() -> Iterator[None]:
    """If standard error is a terminal, show the progress of work that takes over two seconds."""
    if not sys.stderr.isatty():
        yield
        return
    line, streams = _line(), (sys.stdout, sys.stderr)
    try:
        sys.stdout, sys.stderr = (_Stream(stream, line) for stream in streams)
        with progress.listening(line.note):
            line.begin()
            yield
    finally:
        line.end()
        sys.stdout, sys.stderr = streams
