from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy

from mvres_bridge import LimitError, MessageWarning, ResidueError, Session, WolframSyntaxError, evaluate


def test_values_cross_both_ways():
    session, a = Session(), sympy.Symbol("a", positive=True)
    session["v"] = [a**2, sympy.Rational(1, 2)]
    assert session.evaluate("w = Total[v]; 2 v") == [2 * a**2, 1]
    assert session["w"] == a**2 + sympy.Rational(1, 2)


def test_sessions_are_apart():
    Session().evaluate("x = 1")
    assert evaluate("x") == sympy.Symbol("x")


def test_message_is_a_warning_at_the_callers_line():
    with pytest.warns(MessageWarning, match="CheckInput::num") as caught:
        assert evaluate("MultivariateResidue[0, {x}, {x -> 0}]") == 0
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("f[", WolframSyntaxError),
        ("MultivariateResidue[1, {x y}, {x -> 0, y -> 0}]", ResidueError),
        ("y = y + 1", LimitError),
    ],
)
def test_failure_raises_and_stops(code, error):
    session = Session()
    session["x"] = 1
    with pytest.raises(error):
        session.evaluate(f"{code}\nx = 2")
    assert session["x"] == 1


def test_print_and_quit(capsys):
    session = Session()
    session.evaluate('x = 1; Print["a"]\nQuit[]\nPrint["b"]')
    assert capsys.readouterr().out == "a\n"
    assert session["x"] == sympy.Symbol("x")


def test_threads_take_turns():
    session = Session()
    session.evaluate("c = 0")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(session.evaluate, ["Do[t = c; Pause[1/1000]; c = t + 1, {5}]"] * 4))
    assert session["c"] == 20
