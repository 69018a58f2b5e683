"""Ten Gamma functions of four variables over third-order poles, beside plain differentiation in SymPy."""

from __future__ import annotations

import signal
import time
from itertools import product
from math import factorial, prod
from typing import Any, NamedTuple

import mpmath
import sympy

from mvres_bridge import multivariate_residue

VARIABLES = sympy.symbols("z1:5")
SHIFTS = sympy.symbols("n1:5")
INDICES = {n: sympy.Integer(k) for k, n in enumerate(SHIFTS, 1)}
ORDER = 3
# The multiple of each variable in the argument, as in a Mellin-Barnes integrand.
SLOPES = [
    *[(-1, 0, 0, 0), (0, -1, 0, 0), (0, 0, -1, 0), (0, 0, 0, -1)],
    *[(1, 1, 0, 0), (0, 1, 1, 0), (0, 0, 1, 1), (1, 0, 0, 1), (1, 0, 1, 0), (1, 1, 1, 1)],
]


class Timing(NamedTuple):
    """Seconds of process time. Unless `sympy_finished`, its time is a lower bound."""

    ours: float
    sympy: float
    sympy_finished: bool


def numerator(symbolic: bool) -> Any:
    """With `symbolic`, the arguments of the last six functions hold the summation indices n1, ..., n4."""
    shifted = [z + n for z, n in zip(VARIABLES, SHIFTS, strict=True)] if symbolic else VARIABLES
    arguments = [
        1 + sum(c * z for c, z in zip(row, VARIABLES if min(row) < 0 else shifted, strict=True))
        for row in SLOPES
    ]
    return prod(map(sympy.gamma, arguments))


def by_differentiation(h: Any) -> Any:
    """Each variable is set to 0 as soon as it is done with, which keeps the expression small."""
    for z in VARIABLES:
        for _ in range(ORDER - 1):
            h = h.diff(z)
        h = h.xreplace({z: sympy.S.Zero}) / factorial(ORDER - 1)
    return h


def by_contour(h: Any) -> Any:
    """The trapezoidal rule on a tiny torus; its error is of the order of the radius cubed."""
    function = sympy.lambdify(VARIABLES, h.xreplace(INDICES), "mpmath")
    with mpmath.workdps(150):
        circle = [root / 10**10 for root in mpmath.unitroots(ORDER)]
        points = list(product(circle, repeat=len(VARIABLES)))
        total = sum(function(*zs) / prod(zs) ** (ORDER - 1) for zs in points)
        return sympy.Float(total.real / len(points), 40)


class _Late(BaseException):
    """Not an Exception, which SymPy would catch."""


def _within(seconds: float, h: Any) -> Any:
    """SymPy's answer, or None if it takes longer."""

    def stop(*_: Any) -> None:
        raise _Late

    previous = signal.signal(signal.SIGPROF, stop)
    try:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        return by_differentiation(h)
    except _Late:
        return None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def _number(value: Any) -> Any:
    calls = value.atoms(sympy.Function)
    return value.xreplace({call: call.xreplace(INDICES).evalf(40) for call in calls}).evalf(30)


def measure(symbolic: bool, seconds: float = 20) -> Timing:
    """Both times are from SymPy objects to SymPy objects. SymPy is stopped after `seconds`.

    Raises AssertionError if an answer differs from a numerical contour integral.
    """
    h = numerator(symbolic)
    start = time.process_time()
    ours = multivariate_residue(h, [z**ORDER for z in VARIABLES], dict.fromkeys(VARIABLES, 0))
    middle = time.process_time()
    theirs = _within(seconds, h)
    timing = Timing(middle - start, time.process_time() - middle, theirs is not None)
    wanted = by_contour(h)
    if not all(abs(_number(value) / wanted - 1) < 1e-20 for value in (ours, theirs) if value is not None):
        raise AssertionError("A residue differs from the contour integral.")
    return timing
