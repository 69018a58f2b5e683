from random import Random

import pytest
import sympy

from mvres_bridge import evaluate
from tests.support.kernels import run, value

ENTRIES = [
    ["0", "1", "-2", "3/4", "2^70"],
    ["0", "1", "a", "b - 1", "1/(a + b)"],
    ["1", "I", "Sqrt[2]", "Sqrt[6]", "a"],
]
CASES = [(seed, entries) for seed in range(4) for entries in ENTRIES]


def matrix(seed, entries, height, width):
    random = Random(f"{seed} {height} {width}")
    rows = [", ".join(random.choices(entries, k=width)) for _ in range(height)]
    return "{{" + "}, {".join(rows) + "}}"


@pytest.mark.parametrize(("seed", "entries"), CASES)
def test_determinant_and_product_agree_with_sympy(seed, entries):
    code = f"m = {matrix(seed, entries, 3, 3)}; n = {matrix(seed, entries, 3, 2)}; {{m, n, Det[m], m.n}}"
    m, n, det, product = evaluate(code + " /. {a -> 7, b -> 11}")
    assert sympy.expand(det - sympy.Matrix(m).det("berkowitz")) == 0
    assert (sympy.Matrix(product) - sympy.Matrix(m) * sympy.Matrix(n)).expand().is_zero_matrix


@pytest.mark.parametrize(("seed", "entries"), CASES)
def test_inverse_and_solutions(seed, entries):
    code = f"""m = {matrix(seed, entries, 3, 3)} + 5 IdentityMatrix[3];
    Simplify[{{m.Inverse[m] == IdentityMatrix[3], m.LinearSolve[m, {{1, c, 0}}] == {{1, c, 0}}}}]"""
    assert value(code) == "{True, True}"


@pytest.mark.parametrize(("seed", "entries"), CASES)
def test_rank_and_null_space(seed, entries):
    code = f"""m = {matrix(seed, entries, 3, 2)}.{matrix(seed, entries, 2, 4)}; v = NullSpace[m];
    {{MatrixRank[m] <= 2, MatrixRank[m] + MatrixRank[v], Union[Flatten[Simplify[m.Transpose[v]]]]}}"""
    assert value(code) == "{True, 4, {0}}"


@pytest.mark.parametrize(
    "rows", ["{Sqrt[2], 2}, {1, Sqrt[2]}", "{1/3., 1}, {1, 3}", "{Sin[x], 1 - Cos[x]}, {1 + Cos[x], Sin[x]}"]
)
def test_a_hidden_zero_is_no_pivot(rows):
    assert value(f"MatrixRank[{{{rows}}}]") == "1"


def test_cross_product():
    assert value("Cross[{a, b, c}, {x, y, z}]") == value("{b z - c y, c x - a z, a y - b x}")


@pytest.mark.parametrize(
    ("code", "tag"),
    [
        ("Inverse[{{1, 2}, {2, 4}}]", "Inverse::sing"),
        ("Det[{{1, 2}}]", "Det::matsq"),
        ("{1, 2}.{1, 2, 3}", "Dot::dotsh"),
        ("LinearSolve[{{1}, {1}}, {1, 2}]", "LinearSolve::nosol"),
        ("IdentityMatrix[10^6]", "General::limit"),
        ("MatrixRank[{{2}}, Modulus -> 2]", "General::unsupported"),
    ],
)
def test_refusals(code, tag):
    assert run(code).tags == [tag]
