"""A problem moved to the origin, with the factors that do not vanish there set aside as units."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import NotIsolatedError, SingularIntegrandError
from .factored import Powers, Term, factorise_product, include
from .ratio import Ratio
from .ring import Poly, Product, Ring, multiply


class Germ(NamedTuple):
    """numerator dz/(f1 ... fn) near 0. Each factor of each fi vanishes there; the numerator is regular."""

    ring: Ring
    numerator: Term
    denominators: list[Powers]

    def expanded(self) -> list[Poly]:
        return [self.ring.expand((q.poly, e) for q, e in f.items()) for f in self.denominators]


def not_isolated() -> NotIsolatedError:
    return NotIsolatedError("The point is not an isolated common zero of the denominator factors.")


def localise(ring: Ring, h: Product, f: Sequence[Product], point: Sequence[Ratio]) -> Germ | None:
    """The germ at the point, or None if the point is no common zero of the fi."""
    parts = []
    for i, product in enumerate(f, 1):
        parts.append(_regular(ring, shift(ring, product, point), f"Denominator factor {i}"))
    if any(part.top and not any(q.vanishes for q in part.powers) for part in parts):
        return None
    if not all(part.top for part in parts):
        raise not_isolated()
    moved = shift(ring, h, point)
    # A long numerator is not worth factoring.
    long = [(p, e) for p, e in moved if e == 1 and len(p) > 12]
    short = [(p, e) for p, e in moved if e != 1 or len(p) <= 12]
    top, powers = _regular(ring, short, "The numerator", ring.expand(long))
    for part in parts:
        top /= part.top
        include(powers, {q: e for q, e in part.powers.items() if not q.vanishes}, -1)
    vanishing = [{q: e for q, e in part.powers.items() if q.vanishes} for part in parts]
    return Germ(ring, Term(top, powers), vanishing)


def shift(ring: Ring, product: Product, point: Sequence[Ratio]) -> Product:
    """The product with z + point in the place of z."""
    moves = [(i, ring.gens[i] * c.bottom + c.top, c.bottom) for i, c in enumerate(point) if c]
    moved = []
    for base, exponent in product:
        base = ring.reduce(base)
        for index, top, bottom in moves:
            base, degree = ring.substitute(base, index, top, bottom)
            if degree:
                moved.append((bottom, -degree * exponent))
        moved.append((base, exponent))
    return moved


def _regular(ring: Ring, product: Product, name: str, extra: Poly | None = None) -> Term:
    """extra * product, with no factor below the line that vanishes at the origin."""
    if any(e < 0 and p.is_zero() for p, e in product):
        raise SingularIntegrandError(f"{name} holds a division by zero.")
    constant, powers = factorise_product(ring, product)
    term = Term((ring.one if extra is None else extra) * constant, powers if constant else {})
    if not _singular(term.powers):
        return term
    # Cancel over K. Conjugates vanish at the origin together, so clearing them adds no false pole.
    kept = [(q.poly, e) for q, e in powers.items() if not q.vanishes]
    top = multiply(term.top, ring.expand((q.poly, e) for q, e in powers.items() if q.vanishes and e > 0))
    value = Ratio(ring, top, ring.expand((q.poly, -e) for q, e in powers.items() if q.vanishes and e < 0))
    constant, powers = factorise_product(ring, [*kept, (value.top, 1), (value.bottom, -1)])
    if _singular(powers):
        raise SingularIntegrandError(
            f"{name} is singular at the pole. Move what vanishes in its denominator into the list of factors."
            if extra is not None
            else f"{name} is singular at the point: its own denominator vanishes there."
        )
    return Term(ring.one * constant, powers)


def _singular(powers: Powers) -> bool:
    return any(e < 0 and q.vanishes for q, e in powers.items())
