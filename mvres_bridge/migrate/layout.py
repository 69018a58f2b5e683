"""Comments, and the breaking of long lines."""

from __future__ import annotations

import ast
import inspect
import re
import textwrap

from .code import quoted

WIDTH = 100
_STRING = r"""(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')"""
_TOKEN = re.compile(rf"{_STRING}|[][(){{}}]|, | (?:for|if|else|and|or|[-+*/]) ")
# Where to break, by preference.
_BREAKS = ({" for "}, {", "}, {" if ", " else "}, {" or "}, {" and "}, {" + ", " - "}, {" * ", " / "})
_STATEMENT = re.compile(r"(return |(?:el)?if |while |[^(\"']*? [-+]?= )(.*?)(:?)")
_INDENT = "    "


def comment(text: str) -> list[str]:
    """Nothing in the text can end the comment."""
    lines = []
    for line in inspect.cleandoc(text).strip().splitlines():
        line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in line)
        lines += [f"# {part}".rstrip() for part in textwrap.wrap(line, WIDTH - 2) or [""]]
    return lines


def wrapped(line: str) -> list[str]:
    """One statement, or the head of a block, in lines that fit."""
    if len(line) <= WIDTH:
        return [line]
    text = line.lstrip()
    indent = line.removesuffix(text)
    match = _STATEMENT.fullmatch(text)
    if match and _scan(match[2])[0]:
        return [f"{indent}{match[1]}(", *_inside(match[2], indent + _INDENT), f"{indent}){match[3]}"]
    return _opened(text, indent)


def _scan(text: str) -> tuple[list[re.Match[str]], list[tuple[int, int]]]:
    """The places to break outside all brackets, and the spans inside the outermost ones."""
    breaks, spans, depth, start = [], [], 0, 0
    for token in _TOKEN.finditer(text):
        if token[0] in "([{":
            depth, start = depth + 1, start if depth else token.end()
        elif token[0] in ")]}":
            depth -= 1
            spans += [] if depth else [(start, token.start())]
        elif not depth and token[0].endswith(" "):
            breaks.append(token)
    return breaks, spans


def _opened(text: str, indent: str) -> list[str]:
    """With the longest bracket on lines of its own."""
    start, end = max(_scan(text)[1], key=lambda span: span[1] - span[0], default=(0, 0))
    if start == end:
        return [indent + text]
    return [indent + text[:start], *_inside(text[start:end], indent + _INDENT), indent + text[end:]]


def _inside(text: str, indent: str, suffix: str = "") -> list[str]:
    room = max(WIDTH - len(indent) - len(suffix), 30)
    if len(text) <= room:
        return [indent + text + suffix]
    if re.fullmatch(_STRING, text):
        lines = [indent + part for part in _literals(ast.literal_eval(text), room)]
        return [*lines[:-1], lines[-1] + suffix]
    tokens = _scan(text)[0]
    places = next((found for kinds in _BREAKS if (found := [t for t in tokens if t[0] in kinds])), None)
    if places is None:
        return _opened(text + suffix, indent)
    commas = places[0][0] == ", "
    cuts = [0, *[token.start() + 1 for token in places], len(text)]
    parts = [text[a:b].strip() for a, b in zip(cuts, cuts[1:], strict=False)]
    parts = _filled(parts, room) if len(parts) > 6 else parts
    lines = []
    for place, part in enumerate(parts, 1):
        end = "," if commas and place < len(parts) else suffix if place == len(parts) else ""
        lines += _inside(part.removesuffix(",") if commas else part, indent, end)
    return lines


def _filled(parts: list[str], room: int) -> list[str]:
    lines = parts[:1]
    for part in parts[1:]:
        if len(lines[-1]) + len(part) < room:
            lines[-1] += " " + part
        else:
            lines.append(part)
    return lines


def _literals(text: str, room: int) -> list[str]:
    """Adjacent literals, which Python joins."""
    pieces = [""]
    for word in re.findall(r"[^ \n]{0,8}[ \n]|[^ \n]{1,8}", text):
        if pieces[-1].endswith("\n") or len(quoted(pieces[-1] + word)) > room:
            pieces.append("")
        pieces[-1] += word
    return list(map(quoted, filter(None, pieces)))
