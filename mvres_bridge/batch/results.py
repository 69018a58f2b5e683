"""The results file: locked while in use, checked when opened, and only ever appended to."""

from __future__ import annotations

import errno
import io
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from ..errors import MvresError
from ..processes.tether import unshared
from . import rows


class Results:
    def __init__(self, path: Path) -> None:
        self.path = path
        if path.exists() and not path.is_file():
            raise MvresError(f"{path} is not a regular file. Give the name of a file for the results.")
        try:
            self._file = unshared(io.FileIO(path, "a+"))
        except OSError as error:
            raise MvresError(f"Cannot write {path}: {error.strerror}.") from None
        if not _lock(self._file):
            self._file.close()
            raise MvresError(f"Another batch is writing {path}. Wait for it, or choose another file.")

    def close(self) -> None:
        with self._file:
            os.fsync(self._file.fileno())

    def resume(self) -> Iterator[rows.Row]:
        """The stored rows. Once they have all been accepted, a half-written last row is dropped."""
        size, data = 0, b"\n"
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            if file.peek(1)[:1] not in (b"", b"{"):
                raise self._foreign(1)
            for number, line in enumerate(file, 1):
                if row := rows.decode(line):
                    yield row
                    size, data = size + len(line), line
                elif line.endswith(b"\n") or not rows.is_torn(line):
                    raise self._foreign(number)
                else:
                    self._file.truncate(size)
        if not data.endswith(b"\n"):
            self.append(b"\n")

    def _foreign(self, number: int) -> MvresError:
        advice = "Choose another file" + (", or delete that line." if number > 1 else ".")
        return MvresError(f"Line {number} of {self.path} is not a row of results. It is left alone. {advice}")

    def append(self, data: bytes) -> None:
        size = self._file.seek(0, os.SEEK_END)
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            self._file.truncate(size)
            raise MvresError(
                f"Cannot write {self.path}: {error.strerror}. The rows so far are kept."
            ) from None


def _lock(file: io.FileIO) -> bool:
    """The system frees the lock when its holder dies, which may take a moment."""
    for _ in range(10):
        try:
            if sys.platform == "win32":
                import msvcrt

                file.seek(2**31 - 2)  # Windows also keeps readers from a locked byte.
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        except OSError as error:
            if error.errno not in (errno.EAGAIN, errno.EACCES):
                return True  # Some network file systems have no locks.
            time.sleep(0.03)
    return False
