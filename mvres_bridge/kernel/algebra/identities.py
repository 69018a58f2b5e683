"""Rewritings that bring related functions to a common form. Each holds for all complex values."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from ...expr import Complex, Expr, Node, S, has_head, plus, power, sort_key, subexpressions, times
from .expansion import expand
from .shapes import as_power, factors_of, looks_negative, minus, over, terms_of, transformed

_I = Complex(0, 1)
_HALF = Fraction(1, 2)
_LONGEST_SHIFT = 200

# The exponents of the sine and the cosine in each function.
_CIRCULAR = {S.Sin: (1, 0), S.Cos: (0, 1), S.Tan: (1, -1), S.Cot: (-1, 1), S.Sec: (0, -1), S.Csc: (-1, 0)}
_HYPERBOLIC = {
    S.Sinh: (1, 0),
    S.Cosh: (0, 1),
    S.Tanh: (1, -1),
    S.Coth: (-1, 1),
    S.Sech: (0, -1),
    S.Csch: (-1, 0),
}
TRIGONOMETRIC = _CIRCULAR | _HYPERBOLIC


def _through_pair(expr: Expr, pair: Callable[[Expr, bool], tuple[Expr, Expr]]) -> Expr:
    def rewrite(node: Node) -> Expr:
        if node.head not in TRIGONOMETRIC or len(node.args) != 1:
            return node
        return times(*map(power, pair(node.args[0], node.head in _CIRCULAR), TRIGONOMETRIC[node.head]))

    return transformed(rewrite, expr)


def exponentials(expr: Expr) -> Expr:
    """Trigonometric and hyperbolic functions through powers of E."""

    def pair(angle: Expr, circular: bool) -> tuple[Expr, Expr]:
        unit = _I if circular else 1
        up, down = (_exponential(expand(times(sign, unit, angle))) for sign in (1, -1))
        return over(minus(up, down), times(2, unit)), times(_HALF, plus(up, down))

    return _through_pair(expr, pair)


def _exponential(exponent: Expr) -> Expr:
    turns = [(term, over(term, times(_I, S.Pi))) for term in terms_of(exponent)]
    return times(*[power(-1, q) if isinstance(q, int | Fraction) else power(S.E, term) for term, q in turns])


def sines_and_cosines(expr: Expr) -> Expr:
    return _through_pair(
        expr, lambda x, circular: (S.Sin(x), S.Cos(x)) if circular else (S.Sinh(x), S.Cosh(x))
    )


def without_squares(expr: Expr, of_sines: bool) -> Expr:
    """Replace the squares of sines by cosines, or those of cosines by sines."""
    if of_sines:
        squares = {S.Sin: (1, -1, S.Cos), S.Sinh: (-1, 1, S.Cosh)}
    else:
        squares = {S.Cos: (1, -1, S.Sin), S.Cosh: (1, 1, S.Sinh)}

    def rewrite(node: Node) -> Expr:
        base, exponent = as_power(node)
        if (
            type(base) is not Node
            or base.head not in squares
            or type(exponent) is not int
            or abs(exponent) < 2
        ):
            return node
        constant, sign, other = squares[base.head]
        square, pairs = plus(constant, times(sign, power(other(*base.args), 2))), int(exponent / 2)
        return times(power(square, pairs), power(base, exponent - 2 * pairs))

    return transformed(rewrite, expr)


def tangents(expr: Expr) -> Expr:
    """Quotients of sines and cosines under their own names."""

    def rewrite(node: Node) -> Expr:
        if node.head not in (S.Times, S.Power):
            return node
        counts: dict[tuple[Expr, bool], tuple[int, int]] = {}
        factors = []
        for factor in factors_of(node):
            base, n = as_power(factor)
            if type(base) is Node and base.head in TRIGONOMETRIC and len(base.args) == 1 and type(n) is int:
                key, (sines, cosines) = (base.args[0], base.head in _CIRCULAR), TRIGONOMETRIC[base.head]
                s, c = counts.get(key, (0, 0))
                counts[key] = s + n * sines, c + n * cosines
            else:
                factors.append(factor)
        for (angle, circular), (s, c) in counts.items():
            sine, cosine, tangent, cotangent, secant, cosecant = _CIRCULAR if circular else _HYPERBOLIC
            t = max(min(s, -c), 0) - max(min(-s, c), 0)
            for up, down, n in ((tangent, cotangent, t), (sine, cosecant, s - t), (cosine, secant, c + t)):
                factors.append(power((up if n > 0 else down)(angle), abs(n)))
        return times(*factors) if counts else node

    return transformed(rewrite, expr)


def gamma_shifts(expr: Expr) -> Expr:
    """Factorials and their kin as Gamma; Gamma and PolyGamma at one argument of each class modulo 1."""
    expr = transformed(_as_gamma, expr)
    lowest: dict[Expr, int] = {}
    for part in subexpressions(expr):
        if argument := _shifted_argument(part):
            lowest[argument[0]] = min(argument[1], lowest.get(argument[0], argument[1]))

    def rewrite(node: Node) -> Expr:
        argument = _shifted_argument(node)
        if (
            not argument
            or not 0 <= (count := argument[1] - lowest.get(argument[0], math.inf)) <= _LONGEST_SHIFT
        ):
            return node
        start = plus(argument[0], lowest[argument[0]])
        steps = [plus(start, k) for k in range(int(count))]
        if node.head is S.Gamma:
            return times(S.Gamma(start), *steps)
        order = node.args[0]
        assert type(order) is int
        weight = (-1) ** order * math.factorial(order)
        return plus(S.PolyGamma(order, start), *[times(weight, power(x, -order - 1)) for x in steps])

    return transformed(rewrite, expr)


def gamma_reflections(expr: Expr) -> Expr:
    """Where Gamma occurs at both x and -x, modulo 1, keep only one of them."""
    classes = {
        a[0] for part in subexpressions(expr) if has_head(part, S.Gamma) and (a := _shifted_argument(part))
    }

    def rewrite(node: Node) -> Expr:
        if node.head is not S.Gamma or not (argument := _shifted_argument(node)):
            return node
        mirror = expand(minus(1, node.args[0]))
        other = _modulo_one(mirror)[0]
        if other not in classes or _rank(other) >= _rank(argument[0]):
            return node
        return over(S.Pi, times(S.Gamma(mirror), S.Sin(expand(times(S.Pi, mirror)))))

    return transformed(rewrite, expr)


def _rank(argument: Expr) -> tuple[bool, object]:
    return looks_negative(terms_of(argument)[-1]), sort_key(argument)


def _as_gamma(node: Node) -> Expr:
    if has_head(node, S.Factorial, 1):
        return S.Gamma(plus(node.args[0], 1))
    # At a whole number, Gamma can have a pole where the function has none.
    if len(node.args) != 2 or any(type(arg) is int and arg <= 0 for arg in node.args):
        return node
    a, b = node.args
    if node.head is S.Pochhammer:
        return over(S.Gamma(plus(a, b)), S.Gamma(a))
    if node.head is S.Binomial and not (type(gap := expand(minus(a, b))) is int and gap < 0):
        return over(S.Gamma(plus(a, 1)), times(S.Gamma(plus(b, 1)), S.Gamma(plus(gap, 1))))
    return node


def _shifted_argument(expr: Expr) -> tuple[Expr, int] | None:
    if has_head(expr, S.Gamma, 1) or (
        has_head(expr, S.PolyGamma, 2) and type(expr.args[0]) is int and 0 <= expr.args[0] <= _LONGEST_SHIFT
    ):
        found = _modulo_one(expand(expr.args[-1]))
        return found if found[0] != 0 else None
    return None


def _modulo_one(argument: Expr) -> tuple[Expr, int]:
    constant = terms_of(argument)[0]
    constant = constant.re if type(constant) is Complex else constant
    shift = math.floor(constant) if isinstance(constant, int | Fraction) else 0
    return plus(argument, -shift), shift


def split_powers(expr: Expr, is_positive: Callable[[Expr], bool]) -> Expr:
    """Take positive factors out of powers and logarithms. True only as far as `is_positive` is."""

    def rewrite(node: Node) -> Expr:
        if has_head(node, S.Log, 1):
            join, each = plus, lambda base, exponent: times(exponent, 1 if base is S.E else S.Log(base))
        elif has_head(node, S.Power, 2) and type(node.args[1]) is not int:
            join, each = times, lambda base, exponent: power(base, times(exponent, node.args[1]))
        else:
            return node
        positive = [factor for factor in factors_of(node.args[0]) if is_positive(factor)]
        rest = times(*[factor for factor in factors_of(node.args[0]) if factor not in positive])
        return join(
            *[each(*as_power(factor)) for factor in positive], *([] if rest == 1 else [each(rest, 1)])
        )

    return transformed(rewrite, expr)
