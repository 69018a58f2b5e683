"""An existing Dask cluster, as an executor for `pools.with_pool`."""

from __future__ import annotations

import logging
import os
import threading
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from typing import Any

from ..errors import MvresError
from .pools import end_job

_CONNECTING = 5  # seconds


class Cluster(Executor):
    """The first argument of each task is the name of its job. A task that is cancelled ends the job."""

    def __init__(self, address: str) -> None:
        self.address = address
        self.job = uuid.uuid4().hex
        self._connect()

    def _connect(self) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise MvresError(
                '--scheduler needs Dask. Install the extra "dask", or: pip install "dask[distributed]"'
            ) from None
        for name in ("distributed", "distributed.client"):  # Their tracebacks repeat what `failure` says.
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        warnings.filterwarnings("ignore", module="distributed")
        if not self.address.strip():  # Dask would start a cluster of its own.
            raise MvresError("--scheduler needs an address, such as tcp://HOST:8786.")
        try:
            self._client = Client(self.address, timeout=_CONNECTING, set_as_default=False)
        except Exception as error:
            raise MvresError(f"Cannot reach a Dask scheduler at {self.address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self._pid = os.getpid()

    def _connected(self) -> Any:
        if self._pid != os.getpid():  # A standby has taken over, without the client's thread.
            self._connect()
        return self._client

    def size(self) -> int:
        """How many tasks run at a time."""
        try:
            return max(1, sum(self._connected().nthreads().values()))
        except Exception as error:
            raise failure(error) from None

    def submit(self, task: Callable[..., Any], /, *args: Any, **_: Any) -> Future[Any]:
        self._connected()
        return self._executor.submit(_attended, task, *args)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._pid == os.getpid():
            self._client.close()


def failure(error: BaseException) -> MvresError:
    if isinstance(error, CancelledError):
        text = "The executor was shut down, or the connection to the scheduler was lost."
    else:
        text = f"The executor or cluster failed: {error!r}. Its workers need this version of mvres-bridge."
    return MvresError(text, "Parallel::fail")


def _attended(task: Callable[..., Any], job: str, *args: Any) -> Any:
    """Dask lets a cancelled task run on, and ours may never end by itself."""
    from distributed import get_worker

    worker, done = get_worker(), threading.Event()
    state = worker.state.tasks.get(worker.get_current_task())

    def watch() -> None:
        while not done.wait(0.2):
            if state is not None and state.state == "cancelled":
                end_job(job)
                return

    threading.Thread(target=watch, daemon=True).start()
    try:
        return task(job, *args)
    finally:
        done.set()
