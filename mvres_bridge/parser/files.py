"""Scripts and notebooks on disk."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import MvresError
from .statements import Statements, parse

if TYPE_CHECKING:
    from .notebook import InputCell

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOTEBOOK = re.compile(r"\s*(?:\(\*(?s:.*?)\*\)\s*)*+Notebook\[")


def read_source(path: str | os.PathLike[str]) -> str:
    """The text of a file in UTF-8, UTF-16 or Latin-1, with or without a mark; each line ends in \\n."""
    try:
        data = Path(path).read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise MvresError(f"Cannot open {os.fspath(path)}: {reason}.", "Get::noopen") from None
    return decode(data)


def encoding_of(head: bytes) -> str:
    """The Unicode encoding that the first bytes of a file point to."""
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), "utf-8-sig")
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if encoding == "utf-8-sig" and 4 * abs(even - odd) > len(head[:400]):
        return "utf-16-le" if odd > even else "utf-16-be"
    return encoding


def decode(data: bytes) -> str:
    """As `read_source`, for the bytes of a file."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8-sig":
            # Windows puts its dashes and curly quotes where Latin-1 has control codes.
            windows = {code: bytes([code]).decode("cp1252", "replace") for code in range(0x80, 0xA0)}
            text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1").translate(windows)
        else:
            text = data.decode(encoding, "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_notebook(text: str, filename: str) -> bool:
    return filename.lower().endswith(".nb") or bool(_NOTEBOOK.match(text))


def parse_file(path: str | os.PathLike[str], lenient: bool = False) -> Statements:
    """The statements of a script, or of the input cells of a notebook. See `statements_of` for `lenient`."""
    text, filename = read_source(path), os.fspath(path)
    if not is_notebook(text, filename):
        return parse(text, filename)
    from .notebook import input_cells, statements_of

    return statements_of(input_cells(text, filename), lenient)


def read_notebook(path: str | os.PathLike[str]) -> list[InputCell]:
    """The input cells of a notebook, each with what Mathematica recorded after it."""
    from .notebook import input_cells

    return input_cells(read_source(path), os.fspath(path))
