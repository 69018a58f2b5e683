"""What a value may be. Python's operators mean what Wolfram's do only for some kinds of value."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from ..expr import Expr, S
from .effects import heads

_DEEPEST = 5


class Kind(NamedTuple):
    """The empty kind belongs to code that has not been seen to run; it passes every test.

    The atoms are: int (Python's or SymPy's), exact (a SymPy rational), real, sum (also a number times a
    sum), term (any other formula), bool, str, null, rule (between scalars), list and other.
    """

    atoms: frozenset[str] = frozenset()
    item: Kind | None = None  # of a list
    least: int | None = None  # no int is below this

    def within(self, other: Kind) -> bool:
        return self.atoms <= other.atoms

    def may_be(self, *atoms: str) -> bool:
        return not self.atoms.isdisjoint(atoms)

    @property
    def is_list(self) -> bool:
        return self.atoms <= {"list"}

    @property
    def element(self) -> Kind:
        return (self.item or EMPTY) if self.is_list else ANY

    def at_least(self, bound: int) -> bool:
        return not self.atoms or (self.within(INT) and self.least is not None and self.least >= bound)


def kind(atoms: str) -> Kind:
    return Kind(frozenset(atoms.split()))


EMPTY, INT, REAL, TERM, SUM = kind(""), kind("int"), kind("real"), kind("term"), kind("sum")
BOOL, STR, NULL, RULE, ANY = kind("bool"), kind("str"), kind("null"), kind("rule"), kind("other")
EXACT, FORMULA = kind("exact"), kind("exact term sum")
RATIONAL, NUMBER, SCALAR = kind("int exact"), kind("int exact real"), kind("int exact real term sum")
EXACT_SCALAR = kind("int exact term sum")


def integer(least: int | None) -> Kind:
    return Kind(INT.atoms, None, least)


def list_of(item: Kind) -> Kind:
    depth, inner = 0, item.item
    while inner:
        depth, inner = depth + 1, inner.item
    return Kind(frozenset({"list"}), item if depth < _DEEPEST else ANY)


def join(*kinds: Kind) -> Kind:
    return reduce(_join, kinds, EMPTY)


def _join(a: Kind, b: Kind) -> Kind:
    if a == b:
        return a
    if a.may_be("other") or b.may_be("other"):
        return ANY
    bounds = {k.least for k in (a, b) if k.may_be("int")}
    # Differing bounds fall at once to 1, 0 or none, so that loops reach a fixed point.
    if len(bounds) > 1:
        bounds = {next((low for low in (1, 0) if all(n is not None and n >= low for n in bounds)), None)}
    item = _join(a.item, b.item) if a.item and b.item else a.item or b.item
    return Kind(a.atoms | b.atoms, item, bounds.pop() if bounds else None)


def formula(kinds: Iterable[Kind]) -> Kind:
    """What is computed from values of these kinds."""
    return join(FORMULA, REAL) if any(map(_has_real, kinds)) else FORMULA


def _has_real(value: Kind) -> bool:
    return value.may_be("real") or bool(value.item and _has_real(value.item))


def threaded(kinds: list[Kind], result: Kind) -> Kind:
    """Of a listable function that gives `result` for scalars."""
    if all(k.within(SCALAR) for k in kinds):
        return result
    if all(k.within(SCALAR) or k.is_list for k in kinds):
        return list_of(threaded([k if k.within(SCALAR) else k.element for k in kinds], result))
    return ANY


_REWRITING = heads(
    "Expand ExpandAll Factor FactorTerms Together Cancel Apart Simplify FullSimplify Collect Numerator "
    "Denominator PowerExpand FunctionExpand Chop N Coefficient Residue"
)
_LISTABLE = heads(
    "Subtract Minus Divide "
    "Plus Times Power Sqrt Exp Log Sin Cos Tan Sinh Cosh Tanh ArcTan Gamma PolyGamma Pochhammer Factorial "
    "Binomial Zeta Abs Sign Re Im Conjugate Floor Ceiling Round Mod Quotient GCD LCM D PolynomialGCD"
)
_SELECTING = heads(
    "Sort Reverse DeleteDuplicates Union Complement Intersection Rest Most RotateLeft RotateRight"
)
_GROUPING = heads("Subsets Permutations")
_MATRICES = heads("Inverse IdentityMatrix DiagonalMatrix NullSpace RowReduce MultivariatePoles")
_VECTORS = heads("Variables GroebnerBasis Cross")
_FIXED: dict[Expr, Kind] = {
    **dict.fromkeys(heads("Length Count LeafCount MatrixRank StringLength"), integer(0)),
    **dict.fromkeys(
        heads("SameQ UnsameQ TrueQ FreeQ MemberQ NumberQ NumericQ IntegerQ ListQ PolynomialQ"), BOOL
    ),
    **dict.fromkeys(heads("ToString StringJoin"), STR),
    **dict.fromkeys(
        heads("ResiduePartitions GlobalResidueTheoremCPn Cases Position Tally FactorList CoefficientList"),
        list_of(ANY),
    ),
    S.Print: NULL,
    S.Solve: list_of(list_of(RULE)),
    S.Subscript: TERM,
}


def result_of(head: Expr, args: list[Kind]) -> Kind:
    """What a built-in gives, if it succeeds."""
    if EMPTY in args:
        return EMPTY
    if head in _FIXED or not args:
        return _FIXED.get(head, ANY)
    first, value = args[0], formula([*args, REAL] if head is S.N else args)
    if head in _REWRITING and (head is not S.Coefficient or args[-1].within(SCALAR)):
        return threaded([first], value) if head is not S.Collect or len(args) == 2 else ANY
    if head in _LISTABLE and (head is not S.D or all(k.within(SCALAR) for k in args[1:])):
        return threaded(args, value)
    if head in _MATRICES or head in _VECTORS or head is S.Det:
        return value if head is S.Det else list_of(list_of(value) if head in _MATRICES else value)
    if head is S.ReplaceAll and len(args) == 2:
        rules, result = args[1], threaded([first], join(value, REAL))
        if rules.within(RULE) or rules.element.within(RULE):
            return result
        return list_of(result) if rules.element.element.within(RULE) else ANY
    return _from_list(head, args, value) if first.is_list else ANY


def _from_list(head: Expr, args: list[Kind], value: Kind) -> Kind:
    first = args[0]
    if head in _SELECTING and all(k.is_list for k in args):
        return join(*args)
    if (head in (S.Take, S.Drop) and len(args) == 2) or (head is S.Pick and first.element.within(SCALAR)):
        return first
    if head in _GROUPING or (head in (S.Tuples, S.Partition) and len(args) == 2 and args[1].within(INT)):
        return list_of(first)
    if head in (S.Tuples, S.Transpose) and len(args) == 1 and first.element.is_list:
        return first
    if head is S.Flatten and len(args) == 1:
        while first.atoms and first.is_list:
            first = first.element
        return list_of(ANY if first.may_be("list") else first)
    if head is S.Part and len(args) == 2 and args[1].within(INT):
        return first.element
    if head is S.Part and len(args) == 2 and args[1].element.at_least(1):
        return first
    if head is S.Dot and all(k.element.within(SCALAR) for k in args):
        return value
    return list_of(ANY) if head in (S.Flatten, S.Take, S.Drop, S.Thread, S.Map, S.Select) else ANY
