"""Truncated power series, as lists of coefficients."""

from __future__ import annotations

from itertools import zip_longest

from .ring import Poly, Ring, multiply

Series = list[Poly]


def product(ring: Ring, a: Series, b: Series, length: int) -> Series:
    result = [ring.zero] * min(length, len(a) + len(b) - 1)
    for i, p in enumerate(a[:length]):
        if not p.is_zero():
            for j, q in enumerate(b[: length - i], i):
                result[j] = result[j] + multiply(p, q)
    return [ring.reduce(c) for c in result] if ring.relations else result


def product_of_powers(ring: Ring, units: list[tuple[Series, int]], length: int) -> Series:
    """G = prod(u^e) for series u that begin with 1, from the equation D G' = E G with D = prod(u).

    The cost is linear in the length, and does not depend on the exponents.
    """
    d, e = [ring.one], Series()
    for u, exponent in units:
        slope = [c * (k * exponent) for k, c in enumerate(u)][1:]
        halves = product(ring, e, u, length - 1) if e else [], product(ring, slope, d, length - 1)
        e = [p + q for p, q in zip_longest(*halves, fillvalue=ring.zero)]
        d = product(ring, d, u, length - 1)
    d += [ring.zero] * (len(e) + 1 - len(d))
    g = [ring.one]
    for k in range(length - 1):
        total = ring.zero
        for i in range(min(k + 1, len(e))):
            total += multiply(e[i] - d[i + 1] * (k - i), g[k - i])
        g.append(ring.reduce(total) / (k + 1))
    return g


def coefficient_of_product(ring: Ring, top: Series, units: list[tuple[Series, int]], degree: int) -> Poly:
    """The coefficient of t^degree in top * prod(u^e)."""
    g, total = product_of_powers(ring, units, degree + 1), ring.zero
    for k, c in enumerate(top[: degree + 1]):
        total += multiply(c, g[degree - k])
    return ring.reduce(total)
