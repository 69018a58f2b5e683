"""The shape of the local quotient ring, learned from samples."""

from __future__ import annotations

from math import inf, prod
from typing import NamedTuple

from ..errors import LimitError
from .germ import Germ, not_isolated
from .isolation import lies_on_a_curve
from .linear import Form
from .macaulay import Monomials, Row, echelon, multiple
from .race import race, tick
from .sampling import Sample, Sampler


class Shape(NamedTuple):
    degree: int  # all monomials of a higher degree lie in the ideal
    standard: list[int]  # a basis of the quotient, from the monomial 1 up
    rows: dict[int, Row]  # independent multiples of the fi, one for each other monomial up to degree + 1
    exponents: list[int]  # the least power of each variable that lies in the ideal


class LocalQuotient:
    """Raises NotIsolatedError unless the quotient has finite dimension.

    If the multiples of the fi, cut above some degree, span all monomials of that degree, then these
    lie in the ideal (Nakayama's lemma). The degree grows until they do, in a race with the proof
    that they never will.
    """

    def __init__(self, germ: Germ, *, with_exponents: bool = False) -> None:
        if len({q for f in germ.denominators for q in f}) < sum(map(len, germ.denominators)):
            raise not_isolated()
        self.germ, self._with_exponents = germ, with_exponents
        self.monomials = Monomials(germ.ring.n, germ.variables)
        self.f = germ.expanded()
        self.terms = [self.monomials.terms(germ.ring, p) for p in self.f]
        self.sampler = Sampler(self.f)
        self._orders = [self.monomials.degree(min(terms)) for terms in self.terms]
        self._cut = sum(self._orders) - len(self._orders) + 1
        self._has_grown = False
        shape = self.sampler.agreed(germ.ring, self._learn, self._is_proof)
        if shape is None:
            raise not_isolated()
        self.shape: Shape = shape

    def is_graded(self, shape: Shape) -> bool:
        """Whether the lowest parts of the fi have no other common zero. A sample that says so proves it."""
        return len(shape.standard) == prod(self._orders)

    def equations(self, low: int, high: int) -> dict[int, Form]:
        """The rows that determine the monomials with degrees in this range, cut above it."""
        start, bound = self.monomials.bound(low - 1), self.monomials.bound(high)
        rows = ((m, row) for m, row in self.shape.rows.items() if start <= m < bound)
        return {m: multiple(self.terms[row.factor], row.multiplier, bound) for m, row in rows}

    def _is_proof(self, shape: Shape | None) -> bool:
        return shape is not None and self.is_graded(shape) and not (self._with_exponents or self._has_grown)

    def _learn(self, sample: Sample) -> Shape | None:
        f = [self.monomials.sampled(sample, p) for p in self.f]

        def grow() -> Shape:
            while (shape := self._shape(f, sample.prime)) is None:
                self._cut += 1 + self._cut // 5
                self._has_grown = True
            return shape

        def grow_within_limits() -> Shape:
            try:
                return grow()
            except LimitError:
                tick(inf)
                raise

        def refute() -> bool:
            if not self._has_grown and self.monomials.count(self._cut) < 2000:
                tick(inf)
            return lies_on_a_curve(self.germ, sample, self.sampler)

        found = race([(grow_within_limits, 1), (refute, 0.5)], first_turn=0.1)
        if isinstance(found, Shape):
            return found
        return None if found else grow()

    def _shape(self, f: list[dict[int, int]], prime: int) -> Shape | None:
        monomials = self.monomials
        found = echelon(monomials, f, self._cut, prime, local=True)
        standard = [m for m in monomials.up_to(self._cut) if m not in found.rows]
        degree = monomials.degree(standard[-1])
        if degree == self._cut:
            return None
        exponents = [
            next(k for k in range(1, degree + 2) if found.spans(k * monomials.gens[i]))
            for i in (monomials.variables if self._with_exponents else ())
        ]
        rows = {m: row for m, row in found.rows.items() if m < monomials.bound(degree + 1)}
        return Shape(degree, standard, rows, exponents)
