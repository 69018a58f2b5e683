"""Running mvres as a user does, and watching its processes."""

import contextlib
import subprocess
import sys
import time

import psutil

MVRES = [sys.executable, "-m", "mvres_bridge"]
# One call into FLINT that takes minutes, and in which Python sees no signal.
STUCK = "Factor[x^50000 + x + 1]"


def python(code, *args):
    return [sys.executable, "-c", code, *args]


# As on Windows.
MVRES_WITHOUT_FORK = python("import os; del os.fork; from mvres_bridge.cli.main import main; exit(main())")


def run(*words, command=MVRES, **options):
    return subprocess.run([*command, *map(str, words)], capture_output=True, text=True, timeout=90, **options)


@contextlib.contextmanager
def started(*words, command=MVRES):
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [*command, *map(str, words)], stdin=pipe, stdout=pipe, stderr=pipe, text=True
    ) as child:
        try:
            yield child
        finally:
            child.kill()


def until(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it did not come about"
        time.sleep(0.02)
    return value


def family(pid):
    return psutil.Process(pid).children(recursive=True)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def assert_ended(processes):
    assert processes
    until(lambda: not any(map(is_alive, processes)), 10)


def until_busy(pid, count=1, seconds=0.3):
    """Wait until `count` descendants have each computed for `seconds` more, and give those."""

    def used(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.cpu_times().user
        return 0

    before = {process.pid: used(process) for process in family(pid)}

    def busy():
        found = [process for process in family(pid) if used(process) > before.get(process.pid, 0) + seconds]
        return found if len(found) >= count else None

    return until(busy)
