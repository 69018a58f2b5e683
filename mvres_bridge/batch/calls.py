"""The input of a batch, read a line at a time."""

from __future__ import annotations

import io
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import MvresError
from ..parser.files import decode, encoding_of
from ..parser.literals import STRING

_OUTSIDE, _INSIDE = re.compile(rf"{STRING}|\(\*"), re.compile(r"\(\*|\*\)")
_UNDECODED = re.compile("[\udc80-\udcff]")


class Call(NamedTuple):
    line: int
    text: str


class Calls:
    """The calls of a file as it was when it was opened: a private copy is read."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if path.suffix.lower() == ".nb":
            raise MvresError(f"{path} is a notebook, but a batch needs one call a line. Use mvres run.")
        copy = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            with path.open("rb") as source:
                shutil.copyfileobj(source, copy)
        except OSError as error:
            copy.close()
            raise MvresError(f"Cannot open {path}: {error.strerror or error}.", "Get::noopen") from None
        copy.seek(0)
        encoding = encoding_of(copy.read(1024))
        errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
        self._file = io.TextIOWrapper(copy, encoding, errors)

    def close(self) -> None:
        self._file.close()

    def __iter__(self) -> Iterator[Call]:
        self._file.seek(0)
        depth = opened = 0
        for number, text in enumerate(self._file, 1):
            if not text.isascii() and _UNDECODED.search(text):
                text = decode(text.encode("utf-8", "surrogateescape"))
            has_code = bool(text.strip())
            if depth or "(*" in text:
                opened = opened if depth else number
                text, has_code, depth = _code(text, depth)
            if has_code and not (number == 1 and text.startswith("#!/")):
                yield Call(number, text.strip())
        if depth:
            raise MvresError(f"{self.path}:{opened}: This comment is not closed.", "Syntax::sntx")


def _code(text: str, depth: int) -> tuple[str, bool, int]:
    """The line without the comments that span lines, whether it holds code, and the depth at its end."""
    start, end, at, has_code = 0, len(text), 0, False
    continued = depth > 0
    while mark := (_INSIDE if depth else _OUTSIDE).search(text, at):
        if not depth:
            has_code = has_code or mark[0] != "(*" or bool(text[at : mark.start()].strip())
            end = mark.start()
        depth += {"(*": 1, "*)": -1}.get(mark[0], 0)
        at = mark.end()
        if continued and not depth:
            start, continued = at, False
    if depth:
        return text[start:end], has_code, depth
    return text[start:], has_code or bool(text[at:].strip()), depth
