"""Run two algorithms for one answer in turns, when nobody can tell beforehand which will be quicker."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from math import inf
from typing import TypeVar

T = TypeVar("T")

_deadline: ContextVar[float] = ContextVar("deadline", default=inf)


class _OutOfTime(Exception):
    pass


def tick(seconds_ahead: float = 0) -> None:
    """End this turn if its time is up, or would be by the end of the next step. Outside a race, go on."""
    if time.perf_counter() + seconds_ahead > _deadline.get():
        raise _OutOfTime


def race(runners: Sequence[tuple[Callable[[], T], float]], first_turn: float = 0.03) -> T:
    """The first result. Each runner, given with its share of the time, starts anew on each longer turn."""
    turn = first_turn
    while True:
        for run, share in runners:
            token = _deadline.set(time.perf_counter() + turn * share)
            try:
                return run()
            except _OutOfTime:
                pass
            finally:
                _deadline.reset(token)
        turn *= 3
