"""The parts of a pasted Mathematica session that are not input: prompts, outputs and messages."""

from __future__ import annotations

import re

from .literals import STRING

_BLANK = r"[^\S\n]"
_NUMBER = r"\[(?:\d*|[ •]|\\\[\w+\])\]"
_IN = rf"(?:\(\w[\w ]*\) )?In{_NUMBER}{_BLANK}?:="
_OUT = rf"(?:\(\w[\w ]*\) )?Out{_NUMBER}(?:{_BLANK}*//{_BLANK}*\w+)?=(?![=!.])"
_MESSAGE = rf"During\ evaluation\ of\ In{_NUMBER}:=|[\w$]+::\w+:{_BLANK}+[A-Z]"
# The text interface draws exponents and numerators on lines above the one with Out.
_RAISED = rf"\n(?:[ ]{{8}}.*\n){{1,20}}(?={_OUT})"
PROMPT = rf"^(?:{_BLANK}*+(?:(?P<input>{_IN})|{_OUT}|{_MESSAGE})|{_RAISED})"

_NEXT_PROMPT = re.compile(rf"{_BLANK}*(?:{_IN}|{_OUT})")
_LINE = re.compile(r"(\s*\n)(.*)")
_OPEN_END = re.compile(r"(?:[\\=+*/^,]|->| -)\s*$")
_OPEN_START = re.compile(r"\s*[-+*/]")
_NESTING = re.compile(rf"{STRING}|[\[({{]|[\])}}]")


def last_prompt(text: str) -> int:
    """Where the last In[n]:= starts; -1 if there is none."""
    return max((match.start() for match in re.finditer(_IN, text)), default=-1)


def end_of_output(text: str, start: int, more_input: bool) -> int:
    """Where the output or message that starts at `start` ends: at the first line that may be input."""
    first = re.compile(r"(?:\n(?:[ ]{8}.*\n)+)?(.*)").match(text, start)
    assert first
    line, end = first[1], first.end()
    indent, depth = _indent(line), 0
    while (following := _LINE.match(text, end)) and not _NEXT_PROMPT.match(following[2]):
        depth += sum((mark in "[({") - (mark in "])}") for mark in _NESTING.findall(line) if len(mark) == 1)
        unfinished = depth > 0 or _OPEN_END.search(line) is not None
        adjoining, line = following[1].count("\n") == 1, following[2]
        hanging = _indent(line) > indent or line.lstrip().startswith(">")
        if not (hanging or (adjoining and (unfinished or more_input or _OPEN_START.match(line)))):
            break
        end = following.end()
    return end


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
