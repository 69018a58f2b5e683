"""FLINT's polynomials as trees."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ..engine import Factored, Poly
from ..expr import Expr, Node, S, Symbol, plus, power, sort_key, times
from ..expr.inexact import is_numeric


def number_tree(value: Any) -> int | Fraction:
    """An fmpq as a tree."""
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


class Writer:
    def __init__(self, generators: Sequence[Expr]) -> None:
        self._generators = generators
        self._order = sorted(range(len(generators)), key=lambda i: sort_key(generators[i]))
        # Arithmetic leaves products of these alone, so their terms can be put together directly.
        self._inert = all(
            type(g) is Symbol or (type(g) is Node and g.head not in (S.Power, S.Times, S.Plus))
            for g in generators
        )
        self._powers: dict[tuple[int, int], Expr] = {}

    def polynomial(self, p: Poly) -> Expr:
        terms = [self._term(exponents, number_tree(c)) for exponents, c in p.terms()]
        if len(terms) == 1:
            return terms[0]
        return Node(S.Plus, tuple(sorted(terms, key=sort_key))) if self._inert and terms else plus(*terms)

    def _term(self, exponents: Sequence[Any], c: int | Fraction) -> Expr:
        factors = [self._power(i, int(exponents[i])) for i in self._order if exponents[i]]
        if not self._inert:
            return times(c, *factors)
        if c != 1 or not factors:
            factors.insert(0, c)
        return Node(S.Times, tuple(factors)) if len(factors) > 1 else factors[0]

    def _power(self, index: int, exponent: int) -> Expr:
        if (index, exponent) not in self._powers:
            self._powers[index, exponent] = power(self._generators[index], exponent)
        return self._powers[index, exponent]

    def factored(self, value: Factored) -> Expr:
        constant, factors = value.constant, []
        for base, exponent in value.factors:
            if self._is_negative(base):
                base, constant = -base, -constant if exponent % 2 else constant
            factors.append(power(self.polynomial(base), exponent))
        return times(number_tree(constant), *factors)

    def _is_negative(self, p: Poly) -> bool:
        """Whether the leading term is, with the symbols in canonical order and the numbers last."""
        if len(p) == 1:
            return False
        order = self._order
        if not self._inert:
            order = sorted(order, key=lambda i: is_numeric(self._generators[i]))
        return max(p.terms(), key=lambda term: [term[0][i] for i in order])[1] < 0
