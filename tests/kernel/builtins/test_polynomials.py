from random import Random

import pytest
import sympy

from mvres_bridge import evaluate
from tests.support.kernels import run, value
from tests.support.zeros import polynomial

x, y = sympy.symbols("x y")


def pair(seed):
    random = Random(seed)
    return f"p = {polynomial(random, ['x', 'y'], 4)}/3; q = y {polynomial(random, ['x', 'y'], 2)};"


@pytest.mark.parametrize("seed", range(5))
def test_against_sympy(seed):
    calls = "Resultant[p, q, x], Discriminant[p, x], CoefficientList[p, x], Exponent[p q, y]"
    p, q, resultant, discriminant, coefficients, degree = evaluate(f"{pair(seed)} {{p, q, {calls}}}")
    assert sympy.expand(resultant - sympy.resultant(p, q, x)) == 0
    assert sympy.expand(discriminant - sympy.discriminant(p, x)) == 0
    assert list(map(sympy.expand, coefficients)) == sympy.Poly(p, x).all_coeffs()[::-1]
    assert degree == sympy.degree(p * q, y)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [("Lexicographic", "lex"), ("DegreeLexicographic", "grlex"), ("DegreeReverseLexicographic", "grevlex")],
)
def test_monomial_orders_agree_with_sympy(ours, theirs):
    p, rules = evaluate(f'p = (1 + x + 2 y + 3 z)^3; {{p, CoefficientRules[p, {{x, y, z}}, "{ours}"]}}')
    assert [(tuple(m), c) for m, c in rules] == sympy.Poly(p, *sympy.symbols("x y z")).terms(theirs)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("lead", ["a", "(1 + Sqrt[2])", "I a"])
def test_division(seed, lead):
    code = f"q += {lead} x^3; {{u, r}} = PolynomialQuotientRemainder[p x, q, x];"
    assert value(pair(seed) + code + "{Simplify[u q + r - p x], Exponent[r, x] < 3}") == "{0, True}"


@pytest.mark.parametrize("seed", range(5))
def test_divisor_times_multiple(seed):
    code = "{u, v} = Expand[{6 p (x + y), 4 q (x + y)^2}]; g = PolynomialGCD[u, v];"
    assert value(pair(seed) + code + "{Abs[Cancel[g PolynomialLCM[u, v]/(u v)]], Exponent[g, x]}") == "{1, 1}"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("Coefficient[a/x + b, x, -1]", "a"),
        ("Coefficient[a x + b y + c x y, {x, x y}]", "{a + c y, c}"),
        ("Coefficient[a x^n + b, x, n]", "a"),
        ("CoefficientList[(a + b) x^2 - a x^2 - b x^2 + x, x]", "{0, 1}"),
        ("Coefficient[Series[Gamma[e], {e, 0, 1}], e, -1]", "1"),
        ("CoefficientList[Series[Exp[x], {x, 0, 2}], x]", "{1, 1, 1/2}"),
        ("CoefficientList[0, x]", "{}"),
        ("Exponent[{0, a, x (1 + x)^(10^9), 1/x + Sqrt[x]}, x]", "{-Infinity, 0, 10^9 + 1, 1/2}"),
        ("Variables[{x + f[y], Sqrt[z], Pi}]", "{x, z, f[y]}"),
        ("{PolynomialQ[x + Sin[y], x], PolynomialQ[x + Sin[x], x]}", "{True, False}"),
        ("PolynomialGCD[2 x + 2, 4 x^2 - 4]", "2 (1 + x)"),
    ],
)
def test_forms(code, expected):
    assert value(code) == value(expected)


def test_bad_arguments_are_named():
    assert run("Resultant[Sin[x], x, x]").tags == ["Resultant::poly"]
    assert run("CoefficientList[x, 2]").tags == ["CoefficientList::ivar"]
