"""Arithmetic on numbers: exact, at machine precision, and with a tracked number of digits."""

from __future__ import annotations

import math
import sys
from fractions import Fraction
from typing import Any

from .. import limits
from .nodes import Complex, Number, Real

Rational = int | Fraction
Scalar = int | Fraction | Real

MACHINE_DIGITS = 53 * math.log10(2)
GUARD_DIGITS = 5
_SAFE_BITS = 10_000  # below this, no limit on digits is consulted


def rational(value: Rational) -> Rational:
    """The normal form: a whole Fraction becomes an int."""
    return value.numerator if value.denominator == 1 else value


def complex_number(re: Scalar, im: Scalar) -> Number:
    """The normal form of re + im I. One part at machine precision brings the other to it."""
    if type(im) is int and im == 0:
        return re
    if is_machine(re) != is_machine(im):
        re, im = decimal(stored_value(re), None), decimal(stored_value(im), None)
    return Complex(re, im)


def parts(number: Number) -> tuple[Scalar, Scalar]:
    return (number.re, number.im) if isinstance(number, Complex) else (number, 0)


def is_machine(number: Scalar) -> bool:
    return type(number) is Real and number.digits is None


def is_inexact(number: object) -> bool:
    if type(number) is Complex:
        return type(number.re) is Real or type(number.im) is Real
    return type(number) is Real


def is_zero(number: Number) -> bool:
    return not any(map(stored_value, parts(number)))


def sign(number: Scalar) -> int:
    value = stored_value(number)
    return (value > 0) - (value < 0)


def precision(*numbers: Number) -> float | None:
    """The fewest digits among the numbers: None for machine precision, infinity if all are exact."""
    digits = [part.digits for number in numbers for part in parts(number) if type(part) is Real]
    return None if None in digits else min((d for d in digits if d is not None), default=math.inf)


def magnitude(value: Rational) -> float:
    """log10 |value|, for a value of any size."""
    return math.log10(abs(value.numerator)) - math.log10(value.denominator)


def decimal(value: Rational, digits: float | None) -> Real:
    """`value` as a decimal. What a float cannot hold keeps a float's digits, as in Mathematica."""
    if digits is None:
        if not value or -307 < magnitude(value) < 308:
            return Real(float(value))
        digits = MACHINE_DIGITS
    if not value:
        return Real(Fraction(0), digits)
    limits.DECIMALS.check(max(digits, abs(magnitude(value))), "This decimal")
    scale = Fraction(10) ** (math.ceil(digits) + GUARD_DIGITS - 1 - math.floor(magnitude(value)))
    return Real(round(value * scale) / scale, digits)


def stored_value(number: Scalar) -> Rational:
    """With the binary error of a float, unlike `Real.exact`."""
    return Fraction(number.value) if isinstance(number, Real) else number


def _error(number: Scalar) -> float:
    """log10 of the absolute uncertainty."""
    if not isinstance(number, Real) or number.digits is None:
        return -math.inf
    return (magnitude(stored_value(number)) if number.value else 0) - number.digits


def _with_error(value: Rational, first: float, second: float) -> Real:
    error = max(first, second) + math.log10(1 + 10 ** -abs(first - second))
    if not value or magnitude(value) <= error:
        return Real(Fraction(0), -error)
    return decimal(value, round(magnitude(value) - error, 10))


def add(a: Any, b: Any) -> Number:
    if type(a) is int and type(b) is int:
        return a + b
    if type(a) is Complex or type(b) is Complex:
        (p, q), (r, s) = parts(a), parts(b)
        return complex_number(_add(p, r), _add(q, s))
    return _add(a, b)


def _add(a: Any, b: Any) -> Scalar:
    if type(a) is not Real and type(b) is not Real:
        return rational(a + b)
    if is_machine(a) and is_machine(b) and math.isfinite(total := a.value + b.value):
        return Real(total)
    if is_machine(a) or is_machine(b):
        return decimal(stored_value(a) + stored_value(b), None)
    return _with_error(stored_value(a) + stored_value(b), _error(a), _error(b))


def multiply(a: Any, b: Any) -> Number:
    if type(a) is Complex or type(b) is Complex:
        (p, q), (r, s) = parts(a), parts(b)
        re = _add(_multiply(p, r), _multiply(-1, _multiply(q, s)))
        return complex_number(re, _add(_multiply(p, s), _multiply(q, r)))
    return _multiply(a, b)


def _multiply(a: Any, b: Any) -> Scalar:
    if type(a) is int and type(b) is int:
        if (bits := a.bit_length() + b.bit_length()) <= _SAFE_BITS:
            return a * b
        _check_size(bits, "This product")
        return int(_fmpz(a) * b)
    if type(a) is not Real and type(b) is not Real:
        _check_size(_bits(a) + _bits(b), "This product")
        return rational(a * b)
    if a == 0 or b == 0:
        return 0
    if is_machine(a) and is_machine(b) and sys.float_info.min < abs(a.value * b.value) < math.inf:
        return Real(a.value * b.value)
    x, y = stored_value(a), stored_value(b)
    _check_size(_bits(x) + _bits(y), "This product")
    if is_machine(a) or is_machine(b):
        return decimal(x * y, None)
    size_a, size_b = magnitude(x) if x else _error(a), magnitude(y) if y else _error(b)
    return _with_error(x * y, _error(a) + size_b, _error(b) + size_a)


def reciprocal(number: Number) -> Number:
    """1/number, for a number that is not zero."""
    if isinstance(number, Complex):
        conjugate = Complex(number.re, _multiply(-1, number.im))
        return multiply(conjugate, reciprocal(parts(multiply(number, conjugate))[0]))
    if isinstance(number, Real):
        return decimal(1 / Fraction(number.value), number.digits)
    return rational(Fraction(number.denominator, number.numerator))


def integer_power(base: Number, exponent: int) -> Number:
    """base^exponent; a base of zero needs a positive exponent."""
    if isinstance(base, Real) and base.digits is None and abs(exponent) <= 2_000:
        return decimal(stored_value(base) ** exponent, None)  # rounded once, not at each squaring
    if exponent < 0:
        base, exponent = reciprocal(base), -exponent
    if isinstance(base, int | Fraction):
        top, bottom = _natural_power(base.numerator, exponent), _natural_power(base.denominator, exponent)
        return top if bottom == 1 else Fraction(top, bottom)
    if base in (Complex(0, 1), Complex(0, -1)):
        exponent %= 4
    else:
        _check_power(base, exponent)
    result: Number = 1
    for bit in f"{exponent:b}":
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


def _check_power(base: Number, exponent: int) -> None:
    re, im = map(stored_value, parts(base))
    norm = re * re + im * im
    if norm:
        size = abs(magnitude(norm)) if is_inexact(base) else math.log10(max(norm.numerator, norm.denominator))
        limit = limits.DECIMALS if is_inexact(base) else limits.DIGITS
        limit.check(size / 2 * min(exponent, 10**100), "This power")


def _natural_power(base: int, exponent: int) -> int:
    if -1 <= base <= 1:
        return base ** (exponent and 2 - exponent % 2)
    if base.bit_length() * exponent <= _SAFE_BITS:
        return base**exponent
    limits.DIGITS.check(math.log10(abs(base)) * min(exponent, 10**100), "This power")
    return int(_fmpz(base) ** exponent)


def _bits(value: Rational) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _check_size(bits: int, what: str) -> None:
    if bits > _SAFE_BITS:
        limits.DIGITS.check(bits * math.log10(2), what)


def _fmpz(value: int | str) -> Any:
    from flint import fmpz

    return fmpz(value)


def integer_text(value: int) -> str:
    """Python's own conversion is quadratic, and refuses more than 4300 digits."""
    return str(value if value.bit_length() < 2000 else _fmpz(value))


def integer_from_text(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    limits.DIGITS.check(len(digits), "This number")
    return int(_fmpz(digits))
