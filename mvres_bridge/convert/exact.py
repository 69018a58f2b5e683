"""Residues of trees without decimals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .. import engine
from ..engine import Method, Product
from ..errors import SingularIntegrandError
from ..expr import Expr
from .branches import join_cases
from .hidden import Doubts, HiddenZeroError
from .leaves import Leaves, NotRationalError
from .space import BranchError, Space


class _Converted(NamedTuple):
    space: Space
    h: Product
    f: list[Product]
    doubts: Doubts


class ExactIntegrand:
    """h dz/(f1 ... fn). Points that lie in the same field share its conversion."""

    def __init__(self, h: Expr, factors: Sequence[Expr], variables: Sequence[Expr], method: Method) -> None:
        self.h, self.factors, self.variables, self.method = h, factors, variables, method
        self._converted: dict[tuple[frozenset[Expr], bool], _Converted] = {}

    def residue(self, point: Sequence[Expr]) -> Expr:
        """At a point; the empty one stands for the sum over all poles."""

        def in_case(inputs: Sequence[Expr]) -> Expr:
            h, *rest = inputs
            n = len(self.factors)
            return ExactIntegrand(h, rest[:n], self.variables, self.method)._settled(rest[n:])

        try:
            return self._settled(point)
        except BranchError as error:
            return join_cases(error, [self.h, *self.factors, *point], in_case)

    def _settled(self, point: Sequence[Expr]) -> Expr:
        try:
            try:
                # Relating angles multiplies out Sin[a + b] and clears Sin from denominators: only on need.
                return self._rational(point, angles=False)
            except (HiddenZeroError, SingularIntegrandError):
                return self._rational(point, angles=True)
        except NotRationalError as error:
            if not point:
                raise NotRationalError(f"{error} The global residue needs that.") from None
        from .analytic import analytic_residue

        return analytic_residue(self.h, self.factors, self.variables, point, self.method)

    def _rational(self, point: Sequence[Expr], angles: bool) -> Expr:
        space, h, f, doubts = self._convert(point, angles)
        if point:
            place = [space.ratio(value) for value in point]
            value = engine.local_residue(space.ring, h, f, place, self.method)
            doubts.check_local(h, f, place, value)
        else:
            value = engine.global_residue(space.ring, h, f)
            doubts.check_global(f, value)
        if not angles and doubts.may_vanish(value):
            return self._rational(point, angles=True)
        return space.factored_tree(value)

    def _convert(self, point: Sequence[Expr], angles: bool) -> _Converted:
        key = frozenset(Leaves(point, ()).found), angles
        if key not in self._converted:
            space = Space([self.h, *self.factors, *point], self.variables, angles=angles)
            f = [space.product(factor) for factor in self.factors]
            self._converted[key] = _Converted(space, space.product(self.h), f, Doubts(space))
        return self._converted[key]
