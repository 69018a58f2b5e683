"""The isolated poles of an integrand, and its residue at each."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from random import Random

from .. import progress
from ..engine import Method, local_residue
from ..engine.implicit import ImplicitZero
from ..engine.solve import Zero, chain_zeros, isolated_zeros
from ..errors import UndecidedError
from ..expr import Expr, S, free_of, plus, substitute, times
from .branches import points_in_all_regions
from .checks import check_problem, check_scalar, check_variables
from .conjugates import Collector, Conjugates, points_of
from .decimals import is_rounded
from .hidden import HiddenZeroError
from .numeric import is_nonzero
from .residues import Integrand
from .space import BranchError, NotRationalError
from .system import Point, Rounded, System, order


def find_poles(factors: Sequence[Expr], variables: Sequence[Expr]) -> list[Point]:
    """The isolated common zeros, each once, in canonical order."""
    given, points = _poles(factors, variables)
    return sorted(map(given.results, points), key=order)


def _poles(factors: Sequence[Expr], variables: Sequence[Expr]) -> tuple[Rounded, list[Point]]:
    check_variables(variables)
    for place, factor in enumerate(factors, 1):
        check_scalar(factor, f"Denominator factor {place}")
    given = Rounded(factors, variables)
    if len(factors) > len(variables) and any(map(is_rounded, given.decimals)):
        raise UndecidedError(
            "Whether more factors than variables have a common zero depends on digits that the decimals do "
            "not have. Give them exactly."
        )
    try:
        return given, points_in_all_regions(partial(_exact_poles, variables), given.exact)
    except NotRationalError as error:
        raise NotRationalError(
            f"{error} Poles are found only for rational factors: give them yourself."
        ) from None


def _exact_poles(variables: Sequence[Expr], factors: Sequence[Expr]) -> list[Point]:
    system = System(factors, variables)
    points = system.points(isolated_zeros(system.ring, system.products))
    if system.is_doubtful and len(factors) > len(variables):
        _refuse_hidden_poles(factors, variables, len(points))
    elif system.is_doubtful and points:
        # A residue is refused where an identity among the constants may put the point on a curve of zeros.
        integrand = Integrand(1, factors, variables)
        for point in points:
            if free_of(S.List(*point), [S.Root]):
                integrand.residue(point)
    return points


def _refuse_hidden_poles(factors: Sequence[Expr], variables: Sequence[Expr], count: int) -> None:
    """More equations than variables may have a solution only through an identity among their constants."""
    n, draw = len(variables), Random(0).randrange
    square = [plus(f, *[times(draw(2, 1000), g) for g in factors[n:]]) for f in factors[:n]]
    points = [dict(zip(variables, point, strict=True)) for point in _exact_poles(variables, square)]
    if sum(not any(is_nonzero(substitute(f, point)) for f in factors) for point in points) > count:
        raise HiddenZeroError(
            "Whether the factors have a common zero depends on a quantity that cannot be told from 0. "
            "Simplify the input, so that equal things are written alike."
        )


def residues_at_all_poles(
    h: Expr, factors: Sequence[Expr], variables: Sequence[Expr], method: Method = "auto"
) -> list[tuple[Point, Expr]]:
    """Each pole of `find_poles`, with its residue."""
    check_problem(h, factors, variables)
    pairs = _by_conjugates(h, factors, variables, method)
    if pairs is None:
        integrand = Integrand(h, factors, variables, method)
        given, points = _poles(factors, variables)
        pairs = [(given.results(point), value) for point, value in integrand.at_poles(points)]
    return sorted(pairs, key=lambda pair: order(pair[0]))


def _by_conjugates(
    h: Expr, factors: Sequence[Expr], variables: Sequence[Expr], method: Method
) -> list[tuple[Point, Expr]] | None:
    """One computation for each set of conjugate poles. None where each pole needs care of its own."""
    try:
        system = System([h, *factors], variables)
    except (NotRationalError, BranchError):
        return None
    if system.is_doubtful or any(map(is_rounded, system.decimals)):
        return None
    zeros = isolated_zeros(system.ring, system.products[1:])
    pairs = []
    for done, zero in enumerate(zeros):
        progress.report("Residues", done, len(zeros))
        pairs += [(system.results(p), system.result(value)) for p, value in _residues(system, zero, method)]
    return pairs


def _residues(system: System, zero: Zero | ImplicitZero, method: Method) -> Iterable[tuple[Point, Expr]]:
    h, *f = system.products
    if isinstance(zero, ImplicitZero):
        value = zero.residue(h) if method == "auto" else None
        constants = system.generators[system.ring.n :]
        if value is None:
            return [
                pair
                for exact in chain_zeros(system.ring, zero.chain)
                for pair in _residues(system, exact, method)
            ]
        return [
            (p, Collector([*p, *constants], len(p)).factored(value))
            for p in points_of(zero, system.generators)
        ]
    value = local_residue(
        zero.ring, zero.lift_product(h), list(map(zero.lift_product, f)), zero.point, method
    )
    conjugates = Conjugates(zero, system.generators)
    return zip(conjugates.points, conjugates.values(value), strict=True)
