"""Ten Gamma functions of four variables over third-order poles, beside plain differentiation in SymPy."""

from __future__ import annotations

import time
from math import factorial, prod
from typing import Any, NamedTuple

import sympy

from mvres_bridge import multivariate_residue

VARIABLES = sympy.symbols("z1:5")
SHIFTS = sympy.symbols("n1:5")
ORDER = 3
# The multiple of each variable in the argument, as in a Mellin-Barnes integrand.
SLOPES = [
    *[(-1, 0, 0, 0), (0, -1, 0, 0), (0, 0, -1, 0), (0, 0, 0, -1)],
    *[(1, 1, 0, 0), (0, 1, 1, 0), (0, 0, 1, 1), (1, 0, 0, 1), (1, 0, 1, 0), (1, 1, 1, 1)],
]


class Timing(NamedTuple):
    """Seconds of process time. `sympy` is None if it was not run."""

    ours: float
    sympy: float | None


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


def _number(value: Any) -> Any:
    values = {n: sympy.Rational(k, 7) for k, n in enumerate(SHIFTS, 1)}
    calls = value.atoms(sympy.Function)
    return value.xreplace({call: call.xreplace(values).evalf(40) for call in calls}).evalf(30)


def measure(symbolic: bool, with_sympy: bool = True) -> Timing:
    """Both times are from SymPy objects to SymPy objects. Raises AssertionError if the answers differ."""
    h = numerator(symbolic)
    start = time.process_time()
    value = multivariate_residue(h, [z**ORDER for z in VARIABLES], dict.fromkeys(VARIABLES, 0))
    ours = time.process_time() - start
    if not with_sympy:
        return Timing(ours, None)
    start = time.process_time()
    reference = by_differentiation(h)
    theirs = time.process_time() - start
    if not abs(_number(value) / _number(reference) - 1) < 1e-20:
        raise AssertionError("The residue differs from SymPy's derivative.")
    return Timing(ours, theirs)
