"""The flag method: the residue as a sum of iterated residues in one variable.

With |f1| << |f2| << ... << |fn| the torus falls into one piece for each flag of branches: a factor of
f1, a factor of f2 on it, and so on. If each is A x + B with A(0) != 0 for some variable x, then each
step is an ordinary residue at x = -B/A, and no Gröbner basis is needed.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from .. import limits, progress
from .factored import Factor, Powers, Term, add, factorise, include
from .germ import Germ, not_isolated
from .ring import Poly, Ring, multiply
from .series import coefficient_of_product


class _Branch(NamedTuple):
    integrand: Term
    groups: list[list[Factor]]  # the factors through the origin of each fi that is still to come
    variables: tuple[int, ...]


class _Chart(NamedTuple):
    """t = A x + B as a coordinate in the place of x."""

    index: int
    slope: Poly
    inverse: Poly  # t - B, with t written as x


class _Expansion(NamedTuple):
    """A factor as t^order (constant * lead + tail[0] t + tail[1] t^2 + ...)/A^degree."""

    order: int
    constant: Any
    lead: Powers
    tail: list[Poly]
    degree: int


def flag_residue(germ: Germ) -> Term | None:
    """The residue, or None if some factor is linear in no variable. Raises if the zero is not isolated."""
    ring, powers = germ.ring, dict(germ.numerator.powers)
    for f in germ.denominators:
        include(powers, f, -1)
    groups = [list(f) for f in germ.denominators]
    level = [_Branch(Term(germ.numerator.top, powers), groups, tuple(range(ring.n)))]
    families: list[list[int]] = []
    while level[0].variables:
        # Any fi may come next, but it must be the same on all branches.
        place = next((i for i in range(len(level[0].groups)) if _is_solvable(ring, level, i)), None)
        if place is None:
            return None
        children = []
        for done, branch in enumerate(level):
            progress.report("flags", done, len(level))
            children.append(_children(ring, branch, place))
        families.append([len(family) for family in children])
        level = [child for family in children for child in family]
    return _total(ring, [branch.integrand for branch in level], families)


def _total(ring: Ring, terms: list[Term], families: list[list[int]]) -> Term:
    """Sum siblings first: their spurious poles cancel one another."""
    for sizes in reversed(families):
        queue, terms = iter(terms), []
        for done, size in enumerate(sizes):
            progress.report("summing flags", done, len(sizes))
            total = next(queue)
            for _ in range(size - 1):
                total = add(ring, total, next(queue))
            terms.append(total)
    return terms[0]


def _is_solvable(ring: Ring, level: list[_Branch], place: int) -> bool:
    return all(_chart(ring, g) for branch in level for g in branch.groups[place])


@lru_cache(maxsize=4096)
def _chart(ring: Ring, g: Factor) -> _Chart | None:
    charts = []
    for index in range(ring.n):
        if g.degrees[index] == 1:
            slope, rest = divmod(g.poly, ring.gens[index])
            if not ring.at_origin(slope).is_zero():
                charts.append(_Chart(index, slope, ring.gens[index] - rest))
    return min(charts, key=lambda c: (len(c.slope), c.slope.total_degree()), default=None)


@lru_cache(maxsize=4096)
def _expansion(ring: Ring, g: Factor, q: Factor) -> _Expansion:
    chart = _chart(ring, g)
    assert chart is not None
    moved, degree = ring.substitute(q.poly, chart.index, chart.inverse, chart.slope)
    series = ring.coefficients(moved, chart.index)
    order = next(k for k, c in enumerate(series) if not c.is_zero())
    return _Expansion(order, *factorise(ring, series[order]), series[order + 1 :], degree)


def _children(ring: Ring, branch: _Branch, place: int) -> list[_Branch]:
    later = branch.groups[:place] + branch.groups[place + 1 :]
    children, seen = [], list[Factor]()
    for g in branch.groups[place]:
        # Factors that differ over Q can define one branch over an algebraic extension.
        if ring.relations and any(_expansion(ring, other, g).order for other in seen):
            continue
        seen.append(g)
        chart = _chart(ring, g)
        assert chart is not None
        # A branch is followed even where its numerator is 0: that is the test of isolation.
        groups = [_restrict(ring, g, chart.index, group) for group in later]
        position = branch.variables.index(chart.index)
        top, powers = _residue_along(ring, g, chart, branch.integrand)
        remaining = branch.variables[:position] + branch.variables[position + 1 :]
        children.append(_Branch(Term(-top if (position + place) % 2 else top, powers), groups, remaining))
    return children


def _restrict(ring: Ring, g: Factor, index: int, group: list[Factor]) -> list[Factor]:
    restricted: dict[Factor, None] = {}
    for q in group:
        if not q.degrees[index]:
            restricted[q] = None
            continue
        expansion = _expansion(ring, g, q)
        if expansion.order:
            raise not_isolated()
        restricted.update((factor, None) for factor in expansion.lead if factor.vanishes)
    return list(restricted)


def _residue_along(ring: Ring, g: Factor, chart: _Chart, integrand: Term) -> Term:
    """The coefficient of dt/t in the whole integrand."""
    if integrand.top.is_zero():
        return Term(ring.zero, {})
    powers, moving = Powers(), []
    for q, exponent in integrand.powers.items():
        if q.degrees[chart.index]:
            moving.append((_expansion(ring, g, q), exponent))
        else:
            powers[q] = exponent
    depth = -1 - sum(x.order * e for x, e in moving)
    if depth < 0:
        return Term(ring.zero, {})
    limits.ORDER.check(depth, "The order of the pole")
    top, degree = ring.substitute(integrand.top, chart.index, chart.inverse, chart.slope)
    top = _coefficient(ring, ring.coefficients(top, chart.index)[: depth + 1], moving, depth, powers)
    constant, slope = factorise(ring, chart.slope)
    scale = constant ** (-1 if chart.slope.is_constant() else -1 - degree - sum(x.degree * e for x, e in moving))
    include(powers, slope, -1 - degree - sum(x.degree * e for x, e in moving))
    for expansion, exponent in moving:
        scale *= expansion.constant**exponent
        include(powers, expansion.lead, exponent)
    return Term(top * scale, powers).cancelled()


def _coefficient(
    ring: Ring, top: list[Poly], moving: list[tuple[_Expansion, int]], depth: int, powers: Powers
) -> Poly:
    """The coefficient of t^depth in top * prod((series/its lead)^e); its denominator joins `powers`."""
    while top and top[0].is_zero():
        top, depth = top[1:], depth - 1
    if not top:
        return ring.zero
    varying = [(x, e) for x, e in moving if any(x.tail[:depth])]
    if not varying:
        return top[depth] if depth < len(top) else ring.zero
    # With t = L s, and L the least common multiple of the leads, each series is a polynomial in s.
    common: Powers = {}
    for x, _ in varying:
        common.update({q: e for q, e in x.lead.items() if e > common.get(q, 0)})
    include(powers, common, -depth)
    step = ring.expand((q.poly, e) for q, e in common.items())
    steps = [ring.one]
    for _ in range(min(depth, max(len(top) - 1, *(len(x.tail) for x, _ in varying)))):
        steps.append(ring.reduce(multiply(steps[-1], step)))
    units = []
    for x, exponent in varying:
        rest = ring.expand((q.poly, e - x.lead.get(q, 0)) for q, e in common.items()) / x.constant
        tail = [ring.reduce(c * rest * s) for c, s in zip(x.tail[:depth], steps, strict=False)]
        units.append(([ring.one, *tail], exponent))
    return coefficient_of_product(ring, [c * s for c, s in zip(top, steps, strict=False)], units, depth)
