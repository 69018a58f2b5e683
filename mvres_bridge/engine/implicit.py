"""Simple zeros of high degree over the parameters, where arithmetic in their field would swell."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, prod
from typing import NamedTuple

from flint import nmod_mat, nmod_poly

from .determinant import determinant
from .factored import ZERO, Factored, factorise_product
from .ring import Poly, Product, Ring
from .sampling import ATTEMPTS, Sample, Sampler
from .triangular import Step

# With fewer terms in the last polynomial, the field is quick and gives each value its normal form.
_LONG = 20


class ImplicitZero(NamedTuple):
    """The roots of an irreducible polynomial, and each other coordinate as a quotient in those before."""

    ring: Ring
    steps: Sequence[Step]  # from that polynomial up
    vanishing: Sequence[Poly]  # the one factor of each function that does
    units: Product  # all others

    def residue(self, h: Product) -> Factored:
        """h/J, to be read with the coordinates in the place of the variables."""
        jacobian = determinant([[p.derivative(j) for j in range(self.ring.n)] for p in self.vanishing])
        product = [*h, *[(p, -e) for p, e in self.units], (jacobian, -1)]
        constant, powers = factorise_product(self.ring, product)
        return Factored(constant, [(q.poly, e) for q, e in powers.items()]) if constant else ZERO


def implicit_zero(ring: Ring, f: Sequence[Product], chain: Sequence[Step], h: Product) -> ImplicitZero | None:
    """None unless the chain has that form, and its zeros are proved simple, and h is a unit at them.

    What is not zero at one image of the point modulo a prime is not zero at any of the conjugates.
    """
    if ring.relations or not len(chain) == len(f) == ring.n or not _is_long(ring, chain[-1]):
        return None
    if any(step.poly.degrees()[step.index] > 1 for step in chain[:-1]):
        return None
    steps = chain[::-1]
    image = _image(ring, steps)
    if image is None:
        return None
    nonzero = [*[p for step in steps for p in step.nonzero], *[p for p, _ in h if p]]
    vanishing = [[(p, e) for p, e in product if not image.value(p)] for product in f]
    if not all(map(image.value, nonzero)) or any([e for _, e in found] != [1] for found in vanishing):
        return None
    factors = [p for ((p, _),) in vanishing]
    jacobian = [[image.value(p.derivative(j)) for j in range(ring.n)] for p in factors]
    if not nmod_mat(jacobian, image.sample.prime).det():
        return None
    return ImplicitZero(ring, steps, factors, [(p, e) for product in f for p, e in product if image.value(p)])


def _is_long(ring: Ring, step: Step) -> bool:
    """Whether the polynomial has parameters and many terms, and radicals do not solve it."""
    powers = [int(m[step.index]) for m in step.poly.monoms()]
    return len(powers) > _LONG and any(step.poly.degrees()[ring.n :]) and max(powers) > 2 * gcd(*powers)


class _Image(NamedTuple):
    sample: Sample
    point: dict[int, int]

    def polynomial(self, p: Poly, index: int | None = None) -> Poly:
        """An nmod_poly in the one variable that has no value yet."""
        prime = self.sample.prime
        result = nmod_poly([], prime)
        for m, c in self.sample.terms(p).items():
            result[0 if index is None else m[index]] += c * prod(
                pow(z, m[i], prime) for i, z in self.point.items()
            )
        return result

    def value(self, p: Poly) -> int:
        return int(self.polynomial(p)[0])


def _image(ring: Ring, steps: Sequence[Step]) -> _Image | None:
    sampler = Sampler(step.poly for step in steps[:1])
    for _ in range(4 * ATTEMPTS):
        image = _Image(sampler.sample(ring), {})
        for index, p, _ in steps:
            q = image.polynomial(p, index)
            if q.degree() < p.degrees()[index] or not (roots := q.roots()):
                break
            image.point[index] = int(roots[0][0])
        else:
            return image
    return None
