"""Workers that several threads share, in this process or in that of an executor."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any, TypeVar

from ..errors import MvresError
from .workers import Worker

_T = TypeVar("_T")
_LIFE = 5000  # calls; python-flint leaks a little, and a new worker gives that back
_LINGER = 2.0  # seconds for which an executor's idle pool is kept


class Pool:
    """Each call takes an idle worker or starts one. After `close`, calls raise CancelledError."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._all: set[Worker] = set()
        self._idle: list[Worker] = []
        self._closed = False
        self._forked = False

    def add_fork(self, handler: Callable[..., Any]) -> None:
        self._idle.append(worker := Worker(handler))
        self._all.add(worker)
        self._forked = True

    def call(self, *args: Any) -> Any:
        try:
            return self._call(args)
        except MvresError:  # A worker that was killed while it started had not seen the call.
            return self._call(args)

    def _call(self, args: tuple[Any, ...]) -> Any:
        with self._lock:
            while self._idle and self._idle[-1].has_ended():  # The next call is not to blame.
                self._drop(self._idle.pop())
            if self._closed or (self._forked and not self._idle):  # A lost fork is not replaced.
                raise CancelledError
            worker = self._idle.pop() if self._idle else Worker()
            self._all.add(worker)
        try:
            reply = worker.call(*args)
        except BaseException:
            self._drop(worker)
            if self._closed:
                raise CancelledError from None
            raise
        if worker.calls < _LIFE or self._forked:
            with self._lock:
                self._idle.append(worker)
        else:
            self._drop(worker)
        return reply

    def _drop(self, worker: Worker) -> None:
        worker.close()
        with self._lock:
            self._all.discard(worker)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.close()


class _Guest:
    """The pool of one job in an executor's process, with the number of its running tasks."""

    def __init__(self) -> None:
        self.pool = Pool()
        self.tasks = 0
        self.timer: threading.Timer | None = None


_guests: dict[str, _Guest] = {}
_guests_lock = threading.RLock()


def with_pool(job: str, task: Callable[..., _T], *args: Any) -> _T:
    """`task(pool, *args)`, for an executor to run. The tasks of a job share a pool in each process.

    Evaluating in the executor's own thread would hold its GIL, and a crash would break it.
    """
    with _guests_lock:
        guest = _guests.setdefault(job, _Guest())
        guest.tasks += 1
        if guest.timer:
            guest.timer.cancel()
    try:
        return task(guest.pool, *args)
    finally:
        with _guests_lock:
            guest.tasks -= 1
            if not guest.tasks and _guests.get(job) is guest:
                guest.timer = threading.Timer(_LINGER, _end_if_idle, [job, guest])
                guest.timer.daemon = True
                guest.timer.start()


def _end_if_idle(job: str, guest: _Guest) -> None:
    with _guests_lock:
        if not guest.tasks and _guests.get(job) is guest:
            end_job(job)


def end_job(job: str) -> None:
    """End the workers that a job has in this process."""
    with _guests_lock:
        if guest := _guests.pop(job, None):
            guest.pool.close()
            if guest.timer:
                guest.timer.cancel()


def _forget_guests() -> None:
    global _guests_lock
    _guests.clear()
    _guests_lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_guests)
