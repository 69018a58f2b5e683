import pytest

from mvres_bridge.crosscheck.values import compare
from mvres_bridge.parser import parse_expression


def verdicts(a, b):
    a, b = parse_expression(a), parse_expression(b)
    return {compare(a, b)[0], compare(b, a)[0]}


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("1/a - 1/(a + 1)", "1/(a^2 + a)"),
        ("Sqrt[3 + 2 Sqrt[2]]", "1 + Sqrt[2]"),
        ("Root[#^2 - 2 &, 2, 0]", "Sqrt[2]"),
        ("(-1)^(1/3)", "1/2 + I Sqrt[3]/2"),
        ("Gamma[n + 1]", "n Gamma[n]"),
        ("Gamma[1/3] Gamma[2/3]", "2 Pi/Sqrt[3]"),
        ("PolyGamma[1, 1]", "Pi^2/6"),
        ("f[a (b + 1)] + Derivative[1, 0][g][0, 1]", "Derivative[1, 0][g][0, 1] + f[a b + a]"),
        ("0.3333333333333333", "1/3"),
        ("0.30000000000000004 x + 1.*^-18 y", "0.3 x"),
        ("1.4142135623730950488016887242`25", "Sqrt[2]"),
        ("0.", "0"),
        ("{{x -> 1, y -> a}, {x -> 2, y -> 0}}", "{{y -> 0, x -> 2}, {x -> 1, y -> a}}"),
        ("MatrixForm[{{1, 2}}]", "{{1, 2}}"),
        ("DirectedInfinity[-1]", "-Infinity"),
    ],
)
def test_equal_values_agree(a, b):
    assert verdicts(a, b) == {"agree"}


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("1/a", "1/a + 10^-40"),
        ("(a + 1)^2", "a^2 + 2 a + 1 + 10^-4000"),
        ("Gamma[1/3] Gamma[2/3]", "2 Pi/Sqrt[3] + 10^-900"),
        ("Gamma[1/3] Gamma[2/3]", "2 Pi/Sqrt[3] + E^-3000"),
        ("(1 + I) a", "(1 - I) a"),
        ("a", "Conjugate[a]"),
        ("Sqrt[s]", "-Sqrt[s]"),
        ("Sqrt[a^2]", "a"),
        ("Root[#^5 - # - 1 &, 2]", "Root[#^5 - # - 1 &, 3]"),
        ("f[1]", "f[1 + 10^-40]"),
        ("Derivative[1, 0][g][0, 0]", "Derivative[0, 1][g][0, 0]"),
        ("Subscript[s, 1]", "Subscript[s, 2]"),
        ("0.3333333333", "1/3"),
        ("1.*^-30", "2.*^-30"),
        ("1.4142135623730950488026887242`25", "Sqrt[2]"),
        ("1. + 2. I", "1. - 2. I"),
        ("{1, 2}", "{2, 1}"),
        ("{0}", "0"),
        ("{{x -> 1}, {x -> 1}, {x -> 2}}", "{{x -> 2}, {x -> 2}, {x -> 1}}"),
        ("x == 1", "x == 2"),
        ('"a"', "a"),
        ("True", "False"),
        ("#^2 &", "#^3 &"),
        ("Null", "0"),
    ],
)
def test_different_values_differ(a, b):
    assert verdicts(a, b) == {"differ"}


def test_what_cannot_be_decided_is_skipped():
    assert verdicts("MeijerG[{{}, {}}, {{0}, {}}, x]", "E^-x") == {"skipped"}
