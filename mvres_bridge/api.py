"""The residue functions for SymPy objects."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, get_args

from .convert import residues
from .convert.sympy_in import expression_from_sympy, expressions_from_sympy, from_sympy
from .convert.sympy_names import Names
from .convert.sympy_out import to_sympy
from .engine import Method
from .errors import ResidueError
from .expr import Expr, input_form


def multivariate_residue(
    h: Any, factors: Iterable[Any], pole: Mapping[Any, Any], method: Method = "auto"
) -> Any:
    """The residue of h dz1 ... dzn/(f1 ... fn) at a pole, or 0 at a point that is no pole.

    `pole` maps each variable to its value. Its order and that of the factors fix the sign.
    `method` is "auto", "transformation" or "duality"; all give the same value.

    Raises NotIsolatedError, SingularIntegrandError, UndecidedError, or for other bad input their
    base class ResidueError.

    >>> from sympy.abc import a, b, x, y
    >>> multivariate_residue(x, [y, (a*x + y)*(b*x + y)], {x: 0, y: 0})
    -1/(a*b)
    """
    names: Names = {}
    variables, point = _read_pole(pole, names)
    numerator, denominators = expression_from_sympy(h, names), expressions_from_sympy(factors, names)
    return to_sympy(residues.residue(numerator, denominators, variables, point, _read_method(method)), names)


def global_residue(h: Any, factors: Iterable[Any], variables: Iterable[Any]) -> Any:
    """The sum of the residues at all finite poles, found without finding them.

    Raises NotIsolatedError if there are infinitely many.

    >>> from sympy.abc import c, z
    >>> global_residue(z**3, [z**2 + c], [z])
    -c
    """
    names: Names = {}
    unknowns = expressions_from_sympy(variables, names)
    numerator, denominators = expression_from_sympy(h, names), expressions_from_sympy(factors, names)
    return to_sympy(residues.global_residue(numerator, denominators, unknowns), names)


def to_wolfram(value: Any) -> str:
    """InputForm text, for Mathematica or for `evaluate`.

    A name that Wolfram Language would misread is marked with $$: x_1 is x$$1, and a symbol E is E$$.

    >>> from sympy import gamma, sqrt
    >>> from sympy.abc import s
    >>> to_wolfram([sqrt(s)/2, gamma(1 - s)])
    '{Sqrt[s]/2, Gamma[1 - s]}'
    """
    return input_form(from_sympy(value, {}))


def _read_pole(pole: Any, names: Names) -> tuple[list[Expr], list[Expr]]:
    if not hasattr(pole, "items"):
        raise TypeError(f"The pole must be a dict, as {{x: 0, y: 1}}; not {pole!r:.60}.")
    return expressions_from_sympy(list(pole), names), expressions_from_sympy(list(pole.values()), names)


def _read_method(method: Method) -> Method:
    if method not in get_args(Method):
        known = ", ".join(map(repr, get_args(Method)))
        raise ResidueError(f"The method is {method!r}, not one of {known}.", "MultivariateResidue::mthd")
    return method
