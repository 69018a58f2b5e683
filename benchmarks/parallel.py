"""The speed-up of ParallelMap, and the speed and memory of a batch. All answers are checked."""

import json
import random
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from .families import slashed_box
from .server import MVRES, Server

SWEEP = 6395


def _check(condition, what):
    if not condition:
        raise AssertionError(f"wrong answer from {what}")


def map_seconds(server, calls, repeats):
    """The best times of Map and of ParallelMap over the calls."""
    server.ask(f"calls = List @@ Hold /@ Hold[{', '.join(calls)}];")
    serial, parallel = [], []
    for _ in range(repeats):
        serial.append(server.ask("serial = Map[ReleaseHold, calls];")["seconds"])
        parallel.append(server.ask("parallel = ParallelMap[ReleaseHold, calls];")["seconds"])
        same = f"serial === parallel && Length[serial] == {len(calls)} && FreeQ[serial, $Failed]"
        _check(server.ask(same)["result"] == "True", "ParallelMap")
    return min(serial), min(parallel)


def batch_cost(calls, answers, jobs):
    """The seconds of a batch, and the peak of the megabytes that its processes hold together."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "calls.m"), Path(folder, "results.jsonl")
        source.write_text("\n".join(calls), encoding="utf-8")
        start, peak = time.perf_counter(), 0
        batch = psutil.Popen([*MVRES, "batch", source, "-o", target, "--jobs", str(jobs)])
        while batch.returncode is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(part.memory_info().rss for part in (batch, *batch.children())))
            with suppress(psutil.TimeoutExpired, subprocess.TimeoutExpired):
                batch.wait(0.2)
        seconds = time.perf_counter() - start
        rows = map(json.loads, target.read_text(encoding="utf-8").splitlines())
        found = sorted((row["line"], row["result"]) for row in rows)
    _check(found == [(line, answers[call]) for line, call in enumerate(calls, 1)], "mvres batch")
    return seconds, peak / 2**20


def measure(count=SWEEP, jobs=2):
    """Seconds and megabytes, by name. At full size this takes about three minutes."""
    calls = slashed_box(random.Random(1), count)
    with Server("--jobs", str(jobs)) as server:
        replies = [server.ask(call) for call in calls]
        figures = {"serve seconds": sum(reply["seconds"] for reply in replies)}
        for name, some, repeats in (("long", calls, 2), ("short", calls[:20], 20)):
            serial, parallel = map_seconds(server, some, repeats)
            figures |= {
                f"{name} Map seconds": serial,
                f"{name} ParallelMap seconds": parallel,
                f"{name} speed-up": serial / parallel,
            }
    answers = {call: reply["result"] for call, reply in zip(calls, replies, strict=True)}
    for name, times in (("batch", 1), ("tenfold batch", 10)):
        figures[f"{name} seconds"], figures[f"{name} megabytes"] = batch_cost(calls * times, answers, jobs)
    return figures
