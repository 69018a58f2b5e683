"""Long work says how far it is. Nothing is shown unless a front end listens."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Listener = Callable[[str, int, int | None], None]

_listeners: list[Listener] = []


def report(stage: str, done: int, total: int | None = None) -> None:
    if _listeners:
        _listeners[-1](stage, done, total)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.pop()
