"""The digits of a decimal, for the printers."""

from __future__ import annotations

import math
from fractions import Fraction

from .nodes import Real
from .numbers import GUARD_DIGITS, integer_text, magnitude


def positional(number: Real, shown: int | None = None) -> tuple[str, int]:
    """The text of |number| and a power of ten, which is 0 for a number of moderate size.

    At most `shown` digits are given; without it, all that are needed to read the number back.
    """
    value = abs(number.exact())
    if not value:
        return "0.", 0
    count = shown or (17 if number.digits is None else max(math.ceil(number.digits), 1))
    digits, exponent, exact = _rounded(value, count + GUARD_DIGITS)
    if shown or not exact:
        digits, exponent, _ = _rounded(value, count)
    if number.digits is None or not shown:
        digits = digits.rstrip("0")
    if not -6 < exponent < (6 if number.digits is None else max(count, 6)):
        return f"{digits[0]}.{digits[1:]}", exponent
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + digits, 0
    return digits[: exponent + 1].ljust(exponent + 1, "0") + "." + digits[exponent + 1 :], 0


def displayed(number: Real) -> tuple[str, int]:
    """As `positional`, with the digits that Mathematica displays."""
    return positional(number, 6 if number.digits is None else max(round(number.digits), 1))


def _rounded(value: Fraction, count: int) -> tuple[str, int, bool]:
    """The first `count` digits, the power of ten of the first, and whether none was lost."""
    exponent = math.floor(magnitude(value) + 1e-6)
    if value < Fraction(10) ** exponent:
        exponent -= 1
    scaled = value * Fraction(10) ** (count - 1 - exponent)
    digits = integer_text(round(scaled))
    return digits[:count], exponent + len(digits) - count, scaled.denominator == 1
