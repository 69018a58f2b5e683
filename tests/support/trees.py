"""Trees from text, with automatic arithmetic but without the evaluator."""

from fractions import Fraction

from mvres_bridge.expr import Complex, Node, S, power, rebuild
from mvres_bridge.parser import parse_expression


def normal(expr):
    if type(expr) is not Node:
        return Complex(0, 1) if expr is S.I else expr
    args = [normal(arg) for arg in expr.args]
    if expr.head is S.Sqrt and len(args) == 1:
        return power(*args, Fraction(1, 2))
    return rebuild(normal(expr.head), args)


def tree(text):
    return normal(parse_expression(text))
