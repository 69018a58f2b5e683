"""Syntax errors, and how their place is shown."""

from __future__ import annotations

from ..errors import WolframSyntaxError

_WIDTH = 50  # characters shown on each side of the caret


class IncompleteInput(WolframSyntaxError):
    """Input that more lines could complete."""

    tag = "Syntax::sntxi"


class Fault(Exception):
    """A syntax error whose place the caller knows."""


def describe(problem: str, text: str, offset: int, filename: str, first_line: int = 1) -> str:
    """The problem with its file, line and column, then the line with a caret under the place."""
    start = text.rfind("\n", 0, offset) + 1
    before = text[max(start, offset - _WIDTH) : offset]
    after = text[offset : offset + _WIDTH + 1].partition("\n")[0]
    before = "..." + before if offset - start > _WIDTH else before
    after = after[:_WIDTH] + "..." if len(after) > _WIDTH else after
    shown = "".join(character if character.isprintable() else " " for character in before + after)
    line = first_line + text.count("\n", 0, start)
    return f"{filename}:{line}:{offset - start + 1}: {problem}\n    {shown}\n    {' ' * len(before)}^"
