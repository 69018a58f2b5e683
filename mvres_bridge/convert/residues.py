"""Residues of trees: the input is checked, and goes the exact way or that of decimals."""

from __future__ import annotations

from collections.abc import Sequence

from ..engine import Method
from ..expr import Expr
from .checks import check_point, check_problem
from .exact import ExactIntegrand


class Integrand:
    """h dz/(f1 ... fn), for residues at any number of points."""

    def __init__(
        self, h: Expr, factors: Sequence[Expr], variables: Sequence[Expr], method: Method = "auto"
    ) -> None:
        check_problem(h, factors, variables)
        self.h, self.factors, self.variables = h, factors, variables
        self._exact = ExactIntegrand(h, factors, variables, method)

    def residue(self, point: Sequence[Expr]) -> Expr:
        check_point(point, self.variables)
        return self._exact.residue(point)

    def global_residue(self) -> Expr:
        return self._exact.residue(())


def residue(
    h: Expr,
    factors: Sequence[Expr],
    variables: Sequence[Expr],
    point: Sequence[Expr],
    method: Method = "auto",
) -> Expr:
    return Integrand(h, factors, variables, method).residue(point)


def global_residue(h: Expr, factors: Sequence[Expr], variables: Sequence[Expr]) -> Expr:
    return Integrand(h, factors, variables).global_residue()
