"""Trees hold no cycles, yet Python's collector can spend half the time going over large ones."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def rare_collections() -> Iterator[None]:
    thresholds = gc.get_threshold()
    try:
        gc.set_threshold(100_000, 100)
        yield
    finally:
        gc.set_threshold(*thresholds)
