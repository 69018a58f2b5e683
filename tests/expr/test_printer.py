from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mvres_bridge.expr import (
    Complex,
    Node,
    Real,
    S,
    Symbol,
    full_form,
    input_form,
    output_form,
    rebuild,
    tex_form,
)
from mvres_bridge.expr.operators import OPERATORS
from mvres_bridge.parser import parse_expression
from tests.support.trees import tree

ARITHMETIC = [S.Plus, S.Times, S.Power]
HEADS = sorted({op.head.name for op in OPERATORS if op.text.isascii()} - {"Plus", "Times", "Power"})
HEADS += [
    "f",
    "List",
    "Association",
    "Part",
    "Slot",
    "SlotSequence",
    "Blank",
    "BlankSequence",
    "Optional",
    "MessageName",
    "Inequality",
]
RATIONALS = st.fractions(-9, 9, max_denominator=4).map(lambda q: q.numerator if q.denominator == 1 else q)
ATOMS = st.one_of(
    RATIONALS,
    st.sampled_from(
        [*map(Symbol, ["x", "y", "χ1", "a`b", "$c", "Null", "Less"]), Complex(0, -1), Complex(2, 3)]
    ),
    st.text(max_size=3),
)


def nodes(parts):
    heads = st.sampled_from(HEADS).map(Symbol) | parts
    return st.one_of(
        st.builds(Node, heads, st.lists(parts, max_size=3).map(tuple)),
        st.builds(rebuild, st.sampled_from(ARITHMETIC[:2]), st.lists(parts, min_size=2, max_size=3)),
        st.builds(rebuild, st.just(S.Power), st.tuples(parts, ATOMS)),
    )


@settings(max_examples=250, deadline=None, derandomize=True, database=None)
@given(st.recursive(ATOMS, nodes, max_leaves=10))
def test_input_form_reads_back(expr):
    text = input_form(expr)
    assert text.isascii()
    assert tree(text) == expr


@settings(deadline=None, derandomize=True, database=None)
@given(st.floats(allow_nan=False, allow_infinity=False).filter(lambda x: x == 0 or 1e-300 < abs(x) < 1e300))
def test_machine_numbers_read_back(number):
    back = tree(input_form(Real(number)))
    assert (back.value, back.digits) == (number, None)


def test_long_integers_read_back():
    number = Fraction(-(7**9000), 3**9999)
    assert tree(input_form(number)) == number


@pytest.mark.parametrize(
    "text",
    [
        "-1/(a1*b1)",
        "-(x/y)",
        "-(a*b)",
        "(-2*x)/y",
        "a - (2*x)/3",
        "(I/2)*x",
        "(-I)*x",
        "a/E^x",
        "{Sqrt[2*Pi], Sqrt[2/Pi], x/Sqrt[2*Pi], -Sqrt[(-1 + Sqrt[5])/2]}",
        "1/Sqrt[1 + x]",
        "Derivative[2][h][z]",
        "Root[-1 - #1 + #1^3 & , 1, 0]",
        "{1.*^-7, 0.00001, 100000., 1.2345678*^6, 0.75`20., 0``10.}",
        r"\[Chi]*\[ScriptL]",
        "f[x_, y__h, z_:1, w_.] := x /; y > 0",
        "a < b <= c",
    ],
)
def test_spelling(text):
    assert input_form(tree(text)) == text


def test_other_forms():
    assert full_form(tree("1/2 + I x")) == "Plus[Rational[1, 2], Times[Complex[0, 1], x]]"
    assert (
        output_form(tree('{"a", 2 χ, 3.14159265, InputForm["a"], 1.5`4}')) == '{a, 2 χ, 3.14159, "a", 1.500}'
    )
    assert output_form(parse_expression("HoldForm[1 + 1]")) == "1 + 1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-1/(a b)", r"-\frac{1}{a b}"),
        ("(1 - χ)^2/Sqrt[x]", r"\frac{(1-\chi)^2}{\sqrt{x}}"),
        ("Subscript[z, 1]^10 Gamma[ϵ]", r"\Gamma(\epsilon) z_1^{10}"),
        ("Derivative[1, 2][h][0, a1]", r"h^{(1,2)}(0,\text{a1})"),
        ("{{1, 2}, {3, I Pi}}", r"\left(\begin{array}{cc} 1 & 2 \\ 3 & i \pi \end{array}\right)"),
        ('{x -> "50%"}', r"\left\{x\to \text{50\%}\right\}"),
    ],
)
def test_tex(text, expected):
    assert tex_form(tree(text)) == expected
