"""A program that ends a process and its descendants as soon as its standard input speaks or closes.

So the Wolfram kernel, which holds a licence, ends with the check, even with one that is killed.
"""

import glob
import os
import signal
import sys
from contextlib import suppress


def family(pid: int) -> list[int]:
    """On Linux the kernel is started by a script, so the descendants count too."""
    children: dict[int, list[int]] = {}
    for path in glob.glob("/proc/[0-9]*/stat"):
        with suppress(OSError, IndexError), open(path, "rb") as file:
            parent = int(file.read().rpartition(b")")[2].split()[1])
            children.setdefault(parent, []).append(int(path.split("/")[2]))
    found = [pid]
    for member in found:
        found += children.get(member, [])
    return found


if __name__ == "__main__":
    sys.stdin.buffer.read(1)
    for process in family(int(sys.argv[1])):
        with suppress(OSError):
            os.kill(process, getattr(signal, "SIGKILL", signal.SIGTERM))
