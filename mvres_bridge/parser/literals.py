"""Numbers, strings, names and blanks, from their spelling."""

from __future__ import annotations

import math
import re
from fractions import Fraction

from .. import limits
from ..expr import Expr, Real, S, Symbol
from ..expr.characters import CHARACTERS
from ..expr.numbers import decimal, integer_from_text, integer_power, magnitude, rational
from .faults import Fault

STRING = r'"(?:[^"\\]++|\\[\s\S])*+"'
NUMBER = r"""
    (?: (\d+) \^\^ ([0-9a-zA-Z]*) (?: \.(?!\.) ([0-9a-zA-Z]*) )?
      | (?=\.?\d) (\d*) (?: \.(?!\.) (\d*) )? )
    (?: (``?) ((?:(?<=``)-)? (?:\d+\.?\d* | \.\d+))? )?
    (?: \*\^ ([-+]?\d+) )?"""
ESCAPE = r"\\(?:\[[A-Za-z0-9]+\]|:[0-9a-fA-F]{4}|\.[0-9a-fA-F]{2}|\|[0-9a-fA-F]{6}|[0-3][0-7]{2})"

_NUMBER = re.compile(NUMBER, re.X)
_STRING_ESCAPE = re.compile(rf"{ESCAPE}|\\[\s\S]")
_SHORT_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", '"': '"', "\\": "\\"}
_SHORT_ESCAPES |= dict.fromkeys("\n<>", "")
_BLANKS = (S.Blank, S.BlankSequence, S.BlankNullSequence)
_MACHINE_LITERAL = 10**17  # a decimal with more digits than this keeps them all


def number(text: str) -> Expr:
    if text.isdigit():
        return integer_from_text(text)
    match = _NUMBER.fullmatch(text)
    assert match
    radix, based_whole, based_places, whole, places, mark, digits, exponent = match.groups()
    if radix is None:
        base, mantissa = 10, integer_from_text(whole + (places or ""))
    else:
        base, places = integer_from_text(radix), based_places
        mantissa = _in_base(based_whole + (places or ""), base)
    shift = integer_from_text(exponent.lstrip("+-")) * (-1 if exponent[0] == "-" else 1) if exponent else 0
    scale = integer_power(base, shift - len(places or ""))
    assert isinstance(scale, int | Fraction)
    value = Fraction(mantissa * scale)
    if digits is not None:
        return _marked(value, float(digits), accuracy=mark == "``")
    if mark is None and places is None:
        return rational(value)
    if mark is None and mantissa >= _MACHINE_LITERAL:
        return Real(value, round(math.log10(mantissa), 10))
    return decimal(value, None)


def _in_base(digits: str, base: int) -> int:
    if not 2 <= base <= 36:
        raise Fault("The base of a number must be from 2 to 36.")
    if not digits or int(max(digits.lower()), 36) >= base:
        raise Fault(f"This is not a number in base {base}.")
    if len(digits) <= 600:
        return int(digits, base)
    half = len(digits) // 2
    return _in_base(digits[:-half], base) * base**half + _in_base(digits[-half:], base)


def _marked(value: Fraction, digits: float, accuracy: bool) -> Expr:
    limits.DECIMALS.check(max(abs(digits), abs(magnitude(value or 1))), "This decimal")
    if not value:
        return Real(value, digits) if accuracy else 0
    digits += magnitude(value) if accuracy else 0
    return Real(value, digits) if digits > 0 else Real(Fraction(0), digits - magnitude(value))


def escaped_character(escape: str) -> str | None:
    """The character that a match of ESCAPE stands for, if there is one."""
    if escape[1] == "[":
        return CHARACTERS.get(escape[2:-1])
    code = int(escape[1:], 8) if escape[1].isdigit() else int(escape[2:], 16)
    return chr(code) if code < 0xD800 or 0xE000 <= code <= 0x10FFFF else None


def string(text: str) -> str:
    """The content of a quoted string. An escape that we do not know stays as it is written."""
    return _STRING_ESCAPE.sub(_unescape, text[1:-1]) if "\\" in text else text[1:-1]


def _unescape(match: re.Match[str]) -> str:
    escape = match[0]
    return _SHORT_ESCAPES.get(escape[1], escape) if len(escape) == 2 else escaped_character(escape) or escape


def symbol(name: str) -> Symbol:
    return S.Pi if name == "π" else Symbol(name)


def pattern(text: str) -> Expr:
    """x_, __h, x_. and their kin."""
    name, head = text.partition("_")[0], text.rpartition("_")[2]
    blank = _BLANKS[text.count("_") - 1](*([symbol(head)] if head not in ("", ".") else []))
    named = S.Pattern(symbol(name), blank) if name else blank
    return S.Optional(named) if head == "." else named


def slot(text: str) -> Expr:
    label = text.lstrip("#")
    head = S.SlotSequence if text.startswith("##") else S.Slot
    if not label or label.isdigit():
        return head(integer_from_text(label or "1"))
    return head(string(label) if label[0] == '"' else label)


def history(text: str) -> Expr:
    """%, %% and %3."""
    if text[-1] != "%":
        return S.Out(integer_from_text(text[1:]))
    return S.Out(-len(text)) if len(text) > 1 else S.Out()
