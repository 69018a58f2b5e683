"""Worker processes and hard limits. A running FLINT call can only be ended with its process."""

import os


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
