"""On a real Dask scheduler with two workers, on loopback."""

import json
import socket
import sys

import pytest

from mvres_bridge.cli.main import main
from tests.support.processes import assert_ended, family, python, started, until, until_busy
from tests.support.tools import require

SCHEDULER = """
import asyncio, distributed
async def main():
    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with distributed.Scheduler(port=0, **local) as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(main())
"""
WORKER = """
import asyncio, distributed, sys
async def main():
    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with distributed.Worker(sys.argv[1], nthreads=1, **local) as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(main())
"""


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    require("distributed")
    monkeypatch.setenv("DASK_LOGGING__DISTRIBUTED", "critical")
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(tmp_path))
    with started(command=python(SCHEDULER)) as scheduler:
        address = scheduler.stdout.readline().strip()
        with started(address, command=python(WORKER)) as one, started(address, command=python(WORKER)) as two:
            assert one.stdout.readline() and two.stdout.readline()
            yield address, one, two


def test_batches_and_loops_outlive_a_killed_worker(cluster, tmp_path):
    address, one, two = cluster
    calls, out = tmp_path / "calls.m", tmp_path / "out.jsonl"
    calls.write_text("".join(f"Pause[0.02]; {{{n}^2, $ProcessID}}\n" for n in range(1, 61)))
    loop = "k = 3; r = ParallelTable[Print[i]; Pause[0.02]; {k i, $ProcessID}, {i, 60}];"
    loop += "Print[{Total[r[[All, 1]]], FreeQ[r, $ProcessID]}]; ParallelDo[While[True], {2}]"
    with (
        started("batch", calls, "-o", out, "--scheduler", address) as batch,
        started("eval", loop, "--scheduler", address) as job,
    ):
        until(lambda: out.exists() and out.read_bytes().count(b"\n") > 3 and family(one.pid))
        orphans = family(one.pid)
        one.kill()
        assert_ended(orphans)
        printed = [job.stdout.readline().strip() for _ in range(61)]
        assert printed == [*map(str, range(1, 61)), "{5490, True}"]
        endless = until_busy(two.pid, seconds=0.1)
        job.terminate()
        assert_ended(endless)
        assert (batch.wait(60), batch.stderr.read()) == (0, "")
    rows = sorted((row["line"], row["result"]) for row in map(json.loads, out.read_text().splitlines()))
    assert [result.partition(",")[0] for _, result in rows] == [f"{{{n * n}" for n in range(1, 61)]


def test_an_unreachable_scheduler(monkeypatch, capsys):
    require("distributed")
    monkeypatch.setattr("mvres_bridge.processes.cluster._CONNECTING", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        assert main(["eval", "1", "--scheduler", f"tcp://127.0.0.1:{silent.getsockname()[1]}"]) == 2
    assert "Cannot reach a Dask scheduler" in capsys.readouterr().err


def test_without_dask(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["batch", "calls.m", "-o", "out.jsonl", "--scheduler", "unused"]) == 2
    assert "--scheduler needs Dask" in capsys.readouterr().err
