"""Elementary and special functions: their values, derivatives and series, and residues that hold them."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine import Method
from ...expr import Expr


def analytic_residue(
    h: Expr,
    factors: Sequence[Expr],
    variables: Sequence[Expr],
    point: Sequence[Expr],
    method: Method = "auto",
) -> Expr:
    """Res h dz/(f1 ... fn) at the point; 0 if it is no common zero of the fi. The input is exact."""
    from .residue import local_residue  # The table of functions loads at start-up, and series need not.

    return local_residue(h, factors, variables, point, method)
