from mvres_bridge.expr import S, free_of, head_of, subexpressions, substitute
from tests.support.trees import tree


def test_heads():
    heads = [head_of(item) for item in tree('{1, 1/2, 1., I, "a", a, f[1][2]}').args]
    assert heads == [S.Integer, S.Rational, S.Real, S.Complex, S.String, S.Symbol, S.f(1)]


def test_walks_include_heads():
    expr = S.f(S.g(1), 2)
    assert list(subexpressions(expr)) == [expr, S.f, S.g(1), S.g, 1, 2]
    assert not free_of(expr, {S.g})
    assert free_of(expr, {S.g(2)})


def test_substitution_is_simultaneous_and_outermost():
    assert substitute(S.f(S.x, S.y, S.g(S.x)), {S.x: S.y, S.y: 0, S.g(S.x): S.x}) == S.f(S.y, 0, S.x)
