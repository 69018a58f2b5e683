"""Whether a quantity vanishes: "yes" is proved by algebra, and "no" by Arb."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any

from ...errors import UndecidedError
from ...expr import (
    Expr,
    Node,
    S,
    Symbol,
    free_of,
    has_head,
    is_number,
    plus,
    power,
    sort_key,
    subexpressions,
    times,
)
from ...expr.infinities import UNBOUNDED
from ...expr.numbers import is_zero as is_zero_number
from ...expr.numbers import rational
from ..checks import brief
from ..leaves import linear_form
from ..numeric import NotNumericError, generic_value, is_nonzero
from ..space import Space
from .derivatives import derivative
from .elementary import minus, over
from .parts import HALF
from .table import function_of
from .values import SLOT, call, evaluated, replaced

_LARGEST_MULTIPLE = 12
_COMPLEMENTS: dict[Expr, tuple[Expr, Symbol]] = {
    S.ArcCos: (times(HALF, S.Pi), S.ArcSin),
    S.ArcSec: (times(HALF, S.Pi), S.ArcCsc),
    S.Erfc: (1, S.Erf),
}


@lru_cache(maxsize=1024)
def is_zero(expr: Expr) -> bool:
    """For generic parameters. Raises UndecidedError if there is no proof either way."""
    if reads_as_zero(expr):
        return True
    if is_number(expr) or is_nonzero(expr):
        return False
    # This raises BranchError if the answer depends on the region, so that the caller can take cases.
    if not Space([expr]).ratio(expr):
        return True
    raise UndecidedError(
        f"The result depends on whether {brief(expr)} is 0, which could be neither proved nor refuted. "
        "Simplify the input, so that equal things are written alike."
    )


def reads_as_zero(expr: Expr) -> bool:
    """Whether the known identities bring `expr` to 0. False proves nothing."""
    if is_number(expr):
        return is_zero_number(expr)
    if not free_of(expr, UNBOUNDED):
        return False
    try:
        if not generic_value(expr).contains(0):
            return False
    except NotNumericError:
        pass
    try:
        return _cancels(expr) or _cancels(_with_least_arguments(_in_few_functions(expr)))
    except ZeroDivisionError:
        return False


def _cancels(expr: Expr) -> bool:
    return any(p.is_zero() for p, _ in Space([expr], settle=False).product(expr))


def ladder_step(z: Expr) -> int | None:
    """The number among 0, -1, -2, ... that z is equal to, if any."""
    if is_number(z):
        return z if type(z) is int and z <= 0 else None
    ball = generic_value(z, bits=512)
    if not ball.contains_integer() or ball.real > 0:
        return None
    step = ball.real.unique_fmpz()
    if step is None:
        raise UndecidedError(f"It could not be decided whether {brief(z)} is a whole number.")
    return int(step) if is_zero(plus(z, -int(step))) else None


def _in_few_functions(expr: Expr) -> Expr:
    if type(expr) is not Node or expr.head is S.Root:
        return expr
    args = tuple(map(_in_few_functions, expr.args))
    if expr.head is not S.Plus and expr.head is not S.Times:
        args = tuple(map(_as_one_fraction, args))
    function = function_of(expr)
    if function is not None and function.definition is not None:
        return _in_few_functions(evaluated(function.definition(*args)))
    if expr.head in _COMPLEMENTS and len(args) == 1:
        total, head = _COMPLEMENTS[expr.head]
        return plus(total, minus(call(head, *args)))
    return call(expr.head, *args)


def _as_one_fraction(expr: Expr) -> Expr:
    """`Space` takes two calls for the same if their arguments agree as polynomials."""
    powers = [part.args for part in subexpressions(expr) if has_head(part, S.Power, 2)]
    if not any(has_head(base, S.Plus) and type(exponent) is int for base, exponent in powers):
        return expr
    space = Space([expr], algebraic=False)
    value = space.ratio(expr)
    return space.polynomial_tree(value.top) if value.bottom.is_one() else space.ratio_tree(value)


def _with_least_arguments(expr: Expr) -> Expr:
    """Bring Gamma and PolyGamma to one positive multiple of each argument. `Space` knows their shifts."""
    families: dict[Any, dict[Node, Fraction]] = {}
    for node in set(subexpressions(expr)):
        if has_head(node, S.Gamma, 1) or (has_head(node, S.PolyGamma, 2) and type(node.args[0]) is int):
            form = linear_form(node.args[-1])
            offset = form.pop(1, 0)
            lead = Fraction(form[min(form, key=sort_key)] if form else 1 if offset % 1 <= HALF else -1)
            families.setdefault(frozenset((m, c / lead) for m, c in form.items()), {})[node] = lead
    rules: dict[Expr, Expr] = {}
    for family in families.values():
        unit = Fraction(
            gcd(*[c.numerator for c in family.values()]), lcm(*[c.denominator for c in family.values()])
        )
        for node, lead in family.items():
            if lead != unit and abs(lead) <= _LARGEST_MULTIPLE * unit:
                rules[node] = _through_multiple(node, int(lead / unit))
    return replaced(expr, rules)


def _through_multiple(node: Node, k: int) -> Expr:
    """Gamma[z] or PolyGamma[n, z], through the same function at z/k plus constants."""
    z = SLOT if k > 0 else plus(1, minus(SLOT))
    count = abs(k)
    # Gauss's multiplication formula, then Euler's reflection formula.
    factors = [
        power(times(2, S.Pi), rational(Fraction(1 - count, 2))),
        power(count, plus(z, -HALF)),
        *[S.Gamma(plus(over(z, count), over(j, count))) for j in range(count)],
    ]
    if k < 0:
        factors = [S.Pi, S.Csc(times(S.Pi, SLOT)), *[power(factor, -1) for factor in factors]]
    value = times(*factors)
    if node.head is S.PolyGamma:
        value = plus(*[over(derivative(factor, SLOT), factor) for factor in factors])
        for _ in range(node.args[0]):  # type: ignore[arg-type]
            value = derivative(value, SLOT)
    return replaced(value, {SLOT: node.args[-1]})
