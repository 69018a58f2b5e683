"""The rows of a results file: format version 1, which every later release must read."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import NamedTuple

from .calls import Call

_OPENING = b'{"line": 1, "input": "'


class Answer(NamedTuple):
    """A call's row, as a line of the file, and what is not stored."""

    row: bytes
    failed: bool
    printed: list[str]


class Row(NamedTuple):
    call: Call
    failed: bool


def encode(call: Call, result: str, messages: Iterable[dict[str, str]]) -> bytes:
    row = {"line": call.line, "input": call.text, "result": result, "messages": list(messages)}
    return json.dumps(row).encode() + b"\n"


def decode(data: bytes) -> Row | None:
    """None if this is not a row. A row does not say that its call failed, but its result shows it."""
    try:
        match json.loads(data):
            case {"line": int(line), "input": str(text), "result": str(result), "messages": list(messages)}:
                return Row(Call(line, text), bool(messages) and ("$Failed" in result or "$Aborted" in result))
    except (ValueError, RecursionError):
        pass
    return None


def is_torn(data: bytes) -> bool:
    """Whether this is how a row begins. After a power cut, a file may end in zeros."""
    start = re.sub(rb"\d+", b"1", data[:64].rstrip(b"\0"), count=1)
    return _OPENING.startswith(start) or start.startswith(_OPENING)
