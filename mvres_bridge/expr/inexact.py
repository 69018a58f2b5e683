"""A decimal makes the exact quantities that it meets decimal too: 2. Pi, 1.5 + Sqrt[2], 2^0.5."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from .. import limits
from .nodes import Complex, Expr, Node, Number, Real, S, Symbol, is_number
from .numbers import MACHINE_DIGITS, complex_number, decimal

# Wolfram's names for the positive constants and for functions of one argument, and mpmath's.
CONSTANTS = {
    S.Pi: "pi",
    S.E: "e",
    S.EulerGamma: "euler",
    S.Catalan: "catalan",
    S.GoldenRatio: "phi",
    S.Degree: "degree",
}
_FUNCTIONS: dict[Expr, str] = {
    S.ArcSin: "asin",
    S.ArcCos: "acos",
    S.ArcTan: "atan",
    S.ArcSinh: "asinh",
    S.Abs: "fabs",
    **{
        Symbol(name): name.lower()
        for name in ("Log", "Sin", "Cos", "Tan", "Cot", "Sec", "Csc", "Sinh", "Cosh", "Tanh", "Gamma", "Zeta")
    },
}


def is_numeric(expr: Expr) -> bool:
    """Whether `approximate` knows every part of `expr`."""
    if type(expr) is not Node:
        return is_number(expr) or expr in CONSTANTS
    head, count = expr.head, len(expr.args)
    known = (
        head in (S.Plus, S.Times) or (head is S.Power and count == 2) or (head in _FUNCTIONS and count == 1)
    )
    return known and all(is_numeric(arg) for arg in expr.args)


def approximate(expr: Expr, digits: float | None) -> Number | None:
    """The value of a numeric expression, or None if it does not settle as the precision grows."""
    import mpmath

    wanted = math.ceil(digits or MACHINE_DIGITS) + 3
    previous = None
    for extra in (10, 30, 100, 400):
        with mpmath.workdps(max(wanted, 1) + extra):
            try:
                value = _evaluate(expr, mpmath)
            except (ValueError, ZeroDivisionError, OverflowError):
                return None
            if not mpmath.isfinite(value):
                return None
            if previous is not None and value and abs(value - previous) * 10**wanted <= abs(value):
                re, im = _decimal(value.real, digits), _decimal(value.imag, digits)
                return complex_number(re, im) if value.imag else re
            previous = value
    return None


def _evaluate(expr: Any, mpmath: Any) -> Any:
    if type(expr) is Symbol:
        return +getattr(mpmath, CONSTANTS[expr])
    if type(expr) is Complex:
        return mpmath.mpc(_evaluate(expr.re, mpmath), _evaluate(expr.im, mpmath))
    if type(expr) is not Node:
        value = Fraction(expr.value) if type(expr) is Real else expr
        return mpmath.mpf(value.numerator) / value.denominator
    args = [_evaluate(arg, mpmath) for arg in expr.args]
    if expr.head is S.Plus:
        return mpmath.fsum(args)
    if expr.head is S.Times:
        return mpmath.fprod(args)
    if expr.head is S.Power:
        if args[0]:
            limits.DECIMALS.check(abs((args[1] * mpmath.log10(args[0])).real), "This power")
        return mpmath.power(*args)
    if abs(args[0]) > 10**6 and expr.head is not S.Log:
        raise OverflowError
    return getattr(mpmath, _FUNCTIONS[expr.head])(*args)


def _decimal(value: Any, digits: float | None) -> Real:
    mantissa, exponent = value.man_exp
    exact = abs(int(mantissa)) * Fraction(2) ** int(exponent)
    return decimal(-exact if value < 0 else exact, digits)
