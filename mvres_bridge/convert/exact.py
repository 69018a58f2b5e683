"""Residues of trees without decimals."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from .. import engine
from ..engine import Method, Product
from ..errors import ResidueError, SingularIntegrandError
from ..expr import Expr, Symbol, plus, power, times
from .hidden import Doubts, HiddenZeroError
from .leaves import Leaves, NotRationalError
from .space import BranchError, Space


class _NoPoleError(ResidueError):
    pass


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
        try:
            return self._settled(point)
        except BranchError as error:
            from .branches import join_cases

            with suppress(_NoPoleError):
                return join_cases(error, [self.h, *self.factors, *point], self._in_case)
        return 0

    def _in_case(self, inputs: Sequence[Expr]) -> Expr:
        """A point that is a pole in some regions only is a slip, not a residue that is 0 in the others."""
        h, factors, point = inputs[0], inputs[1 : len(self.factors) + 1], inputs[len(self.factors) + 1 :]
        value = ExactIntegrand(h, factors, self.variables, self.method)._settled(point)
        if value == 0 and point:
            # The residue of this numerator holds that of every monomial.
            line = plus(1, *[times(Symbol("mvres`u")(k), z) for k, z in enumerate(self.variables)])
            if ExactIntegrand(power(line, -1), factors, self.variables, "auto")._settled(point) == 0:
                raise _NoPoleError("The point is no pole there.")
        return value

    def _settled(self, point: Sequence[Expr]) -> Expr:
        try:
            try:
                # Relating angles multiplies out Sin[a + b] and clears Sin from denominators: only on need.
                return self._rational(point, angles=False)
            except (HiddenZeroError, SingularIntegrandError):
                return self._rational(point, angles=True)
        except NotRationalError:
            if not point:
                return self._sum_over_poles()
        except HiddenZeroError:
            if not point:
                raise
        # This route also knows the identities among special functions.
        from .analytic import analytic_residue

        return analytic_residue(self.h, self.factors, self.variables, point, self.method)

    def _sum_over_poles(self) -> Expr:
        from .poles import find_poles

        try:
            # This refuses infinitely many zeros, which find_poles would pass over.
            ExactIntegrand(1, self.factors, self.variables, self.method)._rational((), angles=True)
        except NotRationalError as error:
            raise NotRationalError(f"{error} The global residue needs rational factors.") from None
        return plus(*map(self.residue, find_poles(self.factors, self.variables)))

    def _rational(self, point: Sequence[Expr], angles: bool) -> Expr:
        space, h, f, doubts = self._convert(point, angles)
        if point:
            place = [space.ratio(value) for value in point]
            value = engine.local_residue(space.ring, h, f, place, self.method)
            doubts.check_local(h, f, place, value)
        else:
            from ..engine.traces import total_residue

            value = total_residue(space.ring, h, f)
            doubts.check_global(f, value)
        tree = space.factored_tree(value)
        if not doubts.may_vanish(value):
            return tree
        from .analytic.zeros import reads_as_zero

        return 0 if reads_as_zero(tree) else tree

    def _convert(self, point: Sequence[Expr], angles: bool) -> _Converted:
        key = frozenset(Leaves(point, ()).found), angles
        if key not in self._converted:
            space = Space([self.h, *self.factors, *point], self.variables, angles=angles)
            f = [space.product(factor) for factor in self.factors]
            self._converted[key] = _Converted(space, space.product(self.h), f, Doubts(space))
        return self._converted[key]
