"""Writing out each of a set of conjugate zeros, with radicals or Root objects."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import gcd
from typing import Any

from flint import fmpq

from ..engine import Factored, Monomial, Poly, Ring, factor_ratio
from ..engine.extension import primitive
from ..engine.factored import factorise_product
from ..engine.groebner import algebraic_numbers
from ..engine.implicit import ImplicitZero
from ..engine.solve import Zero, cyclotomic_order
from ..expr import Expr, S, has_head, plus, power, times
from ..expr.inexact import is_numeric
from ..expr.numbers import rational
from .numeric import enclose
from .writing import Writer, number_tree

_SLOT = S.Slot(1)


class Collector(Writer):
    """Writes by powers of the first `count` generators, whose trees can be too long to repeat in each term."""

    def __init__(self, generators: Sequence[Expr], count: int) -> None:
        super().__init__(generators)
        self._count = count

    def polynomial(self, p: Poly) -> Expr:
        context, count, write = p.context(), self._count, super().polynomial
        groups: dict[Monomial, dict[Monomial, Any]] = {}
        for m, c in p.terms():
            groups.setdefault(m[:count] + (0,) * (len(m) - count), {})[(0,) * count + m[count:]] = c
        return plus(
            *[times(write(context.from_dict(c)), write(context.term(exp_vec=m))) for m, c in groups.items()]
        )


class Conjugates:
    """The embeddings of the field of a Zero. `generators` are the trees of the problem's ring."""

    def __init__(self, zero: Zero, generators: Sequence[Expr]) -> None:
        self.zero, self._ring = zero, zero.ring
        n, depth = zero.ring.n, len(zero.scales)
        # A Root object stands for the root itself, not for the multiple that makes its polynomial monic.
        self._scales = {
            i: scale
            for i, scale in enumerate(zero.scales, n)
            if not scale.is_one() and any(self._ring.coefficients(self._ring.relations[i], i)[1:-1])
        }
        choices = [[*generators[:n], *[_SLOT] * depth, *generators[n:], *[generators[i] for i in zero.free]]]
        for i in reversed(range(n, n + depth)):
            p = self._unscaled(self._ring.relations[i])
            choices = [
                [*trees[:i], root, *trees[i + 1 :]]
                for trees in choices
                for root in _roots(self._ring, p, i, trees)
            ]
        self._writers = [Collector(trees, n + depth) for trees in choices]
        columns = [map(without_sign, self.values(factor_ratio(value))) for value in zero.point]
        self.points: list[tuple[Expr, ...]] = list(zip(*columns, strict=True))

    def values(self, value: Factored) -> list[Expr]:
        """An element of the field, at each of the `points`."""
        if self._scales and value.factors:
            constant, powers = factorise_product(
                self._ring, [(self._unscaled(p), e) for p, e in value.factors]
            )
            value = Factored(constant * value.constant, [(q.poly, e) for q, e in powers.items()])
        trees = [writer.factored(value) for writer in self._writers]
        is_new = any(any(p.degrees()[: self._ring.n + len(self.zero.scales)]) for p, _ in value.factors)
        return list(map(without_sign, trees)) if is_new else trees

    def _unscaled(self, p: Poly) -> Poly:
        for index, scale in self._scales.items():
            p = p.compose(*[x * scale if i == index else x for i, x in enumerate(self._ring.gens)])
        return p


def _implicit_points(zero: ImplicitZero, generators: Sequence[Expr]) -> list[tuple[Expr, ...]]:
    ring, (first, *others) = zero.ring, zero.chain[::-1]
    quotients = []
    for step in others:
        tail, lead = ring.coefficients(step.poly, step.index)
        quotients.append((step.index, Factored(fmpq(1), [(-tail, 1), (lead, -1)] if tail else [(tail, 1)])))
    points = []
    for root in root_objects(ring, first.poly, first.index, Writer(generators)):
        trees = list(generators)
        trees[first.index] = root
        for index, quotient in quotients:
            trees[index] = Collector(trees, ring.n).factored(quotient)
        points.append(tuple(trees[: ring.n]))
    return points


def points_of(zero: Zero | ImplicitZero, generators: Sequence[Expr]) -> list[tuple[Expr, ...]]:
    return (
        Conjugates(zero, generators).points if isinstance(zero, Zero) else _implicit_points(zero, generators)
    )


def root_objects(ring: Ring, p: Poly, index: int, writer: Writer) -> list[Expr]:
    """The roots of p, a polynomial in its first generator, in Mathematica's normal form."""
    coefficients = ring.coefficients(whole(primitive(ring, p, index)), index)
    terms = [times(writer.polynomial(c), power(_SLOT, k)) for k, c in enumerate(coefficients) if c]
    function = S.Function(plus(*terms))
    mark = [0] if all(c.is_constant() for c in coefficients) else []
    return [S.Root(function, k, *mark) for k in range(1, len(coefficients))]


def whole(p: Poly) -> Poly:
    """The multiple of p with whole coefficients that have no common divisor, and the same signs."""
    return p / reduce(fmpq.gcd, p.coeffs(), fmpq(0))


def _roots(ring: Ring, p: Poly, index: int, trees: Sequence[Expr]) -> list[Expr]:
    """The roots of the polynomial that defines one generator, given the trees of the later ones."""
    coefficients = ring.coefficients(p, index)
    degree = len(coefficients) - 1
    if not any(coefficients[1:-1]):
        root = _radical(-coefficients[0], degree, trees)
        return [times(root, power(-1, rational(Fraction(2 * k, degree)))) for k in range(degree)]
    if order := cyclotomic_order(coefficients):
        return [power(-1, Fraction(2 * k, order)) for k in range(order) if gcd(k, order) == 1]
    if algebraic_numbers(ring, coefficients):
        return _matching(ring, p, index, Writer(trees))
    return root_objects(ring, p, index, Writer(trees))


def _matching(ring: Ring, p: Poly, index: int, writer: Writer) -> list[Expr]:
    """The roots of p among those of its norm. Arb rules out others until the number is right."""
    norm = p
    for i, relation in ring.relations.items():
        if i > index and norm.degrees()[i] > 0:
            norm = relation.resultant(norm, i)
    roots = root_objects(ring, norm / norm.gcd(norm.derivative(index)), index, writer)
    body, bits = writer.polynomial(p), 128
    while len(roots) > p.degrees()[index]:
        roots = [root for root in roots if enclose(body, {_SLOT: root}, bits).contains(0)]
        bits *= 2
    return roots


def _radical(p: Poly, degree: int, trees: Sequence[Expr]) -> Expr:
    """Some root of x^degree = p, as Mathematica's Solve would write it."""
    exponent = Fraction(1, degree)
    if len(p) == 1:
        ((exponents, c),) = p.terms()
        factors = [power(power(g, exponent), int(e)) for g, e in zip(trees, exponents, strict=True) if e]
        return times(power(number_tree(c), exponent), *factors)
    writer, unit = Writer(trees), 1
    radicand = writer.polynomial(p)
    if is_numeric(radicand) and (ball := enclose(radicand)).imag.is_zero() and ball.real < 0:
        p, unit = -p, power(-1, exponent)
    bottom = (whole(p).leading_coefficient() / p.leading_coefficient()).p
    return times(unit, power(times(power(int(bottom), -1), writer.polynomial(p * bottom)), exponent))


def without_sign(tree: Expr) -> Expr:
    """-(1 + x)/2 as (-1 - x)/2."""
    if not has_head(tree, S.Times) or not isinstance(tree.args[0], int | Fraction) or tree.args[0] > 0:
        return tree
    number, *factors = tree.args
    for place, factor in reversed(list(enumerate(factors))):
        if has_head(factor, S.Plus):
            factors[place] = plus(*[times(-1, term) for term in factor.args])
            return times(times(-1, number), *factors)
    return tree
