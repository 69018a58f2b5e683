"""Run two algorithms for one answer in turns, when nobody can tell beforehand which will be quicker."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from time import perf_counter
from typing import Generic, TypeVar

from ..errors import LimitError

T = TypeVar("T")

_clock: ContextVar[Callable[[float], None] | None] = ContextVar("clock", default=None)


class _TurnOver(Exception):
    pass


class _RivalWon(Exception):
    pass


def tick(seconds_ahead: float = 0) -> None:
    """A point at which a race may change turns; the next step is expected to take this long."""
    if (clock := _clock.get()) is not None:
        clock(seconds_ahead)


def race(main: Callable[[], T], rival: Callable[[], T], ratio: float) -> T:
    """The first result. The rival gets `ratio` times as long as `main`, in turns taken at main's ticks.

    It is started anew on each turn, so it should remember its progress. If one of the two passes a
    limit, the other goes on alone.
    """
    turns = _Turns(rival, ratio)
    try:
        return _timed(main, turns.offer)
    except _RivalWon:
        return turns.result
    except LimitError:
        return rival()


class _Turns(Generic[T]):
    result: T

    def __init__(self, rival: Callable[[], T], ratio: float) -> None:
        self._rival, self._ratio = rival, ratio
        self._start, self._used, self._deadline = perf_counter(), 0.0, 0.0

    def offer(self, seconds_ahead: float) -> None:
        now = perf_counter()
        owed = (now + seconds_ahead - self._start - self._used) * self._ratio - self._used
        # Turns grow, so that starting anew costs only a fixed share.
        if owed < max(0.01, self._used / 2):
            return
        self._deadline = now + owed
        try:
            self.result = _timed(self._rival, self._check)
        except _TurnOver:
            self._used += perf_counter() - now
        except LimitError:
            self._ratio = 0
        else:
            raise _RivalWon

    def _check(self, seconds_ahead: float) -> None:
        if perf_counter() + seconds_ahead > self._deadline:
            raise _TurnOver


def _timed(run: Callable[[], T], clock: Callable[[float], None]) -> T:
    token = _clock.set(clock)
    try:
        return run()
    finally:
        _clock.reset(token)
