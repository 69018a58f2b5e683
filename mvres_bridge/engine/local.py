"""The residue at one point, by the route that is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from .determinant import determinant
from .factored import ZERO, Factored, Term, factored, factorise_product
from .flags import flag_residue
from .germ import Germ, localise
from .ratio import Ratio
from .ring import Monomial, Product, Ring

Method = Literal["auto", "transformation", "duality"]


def local_residue(
    ring: Ring, h: Product, f: Sequence[Product], point: Sequence[Ratio], method: Method = "auto"
) -> Factored:
    """Res h dz/(f1 ... fn) at the point; 0 if it is no common zero of the fi.

    h and the fi are rational. Raises SingularIntegrandError unless they are regular at the point, and
    NotIsolatedError if the zero is not isolated.
    """
    germ = localise(ring, h, f, point)
    if germ is None:
        return ZERO
    term = _jacobian_residue(germ) or flag_residue(germ)
    assert term is not None
    return factored(ring, term)


def local_functional(
    ring: Ring, f: Sequence[Product], point: Sequence[Ratio], method: Method = "auto", h: Product = ()
) -> dict[Monomial, Ratio]:
    """For each m for which it is not zero, the residue of (z - point)^m h dz/(f1 ... fn).

    The residue of g h, for any analytic g, is the sum of these times g's Taylor coefficients. For h = 1
    and d the highest degree of any m, the monomials of degree d + 1 lie in the local ideal.
    """
    raise NotImplementedError


def is_isolated(ring: Ring, f: Sequence[Product], point: Sequence[Ratio]) -> bool:
    """Whether the point is a common zero of the fi, and an isolated one."""
    raise NotImplementedError


def _jacobian_residue(germ: Germ) -> Term | None:
    """h(0)/J(0), or None if the zero is not simple."""
    ring = germ.ring
    if any(list(f.values()) != [1] for f in germ.denominators):
        return None
    matrix = [[ring.at_origin(q.poly.derivative(j)) for j in range(ring.n)] for (q,) in germ.denominators]
    jacobian = ring.reduce(determinant(matrix))
    if jacobian.is_zero():
        return None
    values = [(ring.at_origin(q.poly), e) for q, e in germ.numerator.powers.items()]
    constant, powers = factorise_product(ring, [*values, (jacobian, -1)])
    return Term(ring.at_origin(germ.numerator.top) * constant, powers)
