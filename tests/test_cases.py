"""The acceptance cases, put to `mvres serve` and judged by a reader that shares no code with the product."""

from pathlib import Path

import pytest

from benchmarks.inputform import fault
from benchmarks.server import Server, load

CASES = Path(__file__).parent / "cases"
WITH_EACH_METHOD = ("core", "generated", "algebraic", "analytic", "theorem")
METHODS = (None, "TransformationFormula", "QuotientRingDuality")


def runs():
    for path in [*sorted(CASES.glob("*.jsonl")), CASES.parents[1] / "benchmarks" / "cases.jsonl"]:
        for method in METHODS if path.stem in WITH_EACH_METHOD else [None]:
            for case in load(path):
                yield pytest.param(case, method, id=f"{path.stem}-{case['id']}-{method or 'Automatic'}")


@pytest.fixture(scope="module")
def server():
    with Server(cwd=CASES) as running:
        yield running


@pytest.mark.parametrize(("case", "method"), list(runs()))
def test_case(server, case, method):
    assert fault(case, server.afresh(case["input"], method)) is None


@pytest.mark.parametrize(
    ("case", "result"),
    [
        ({"expect": "1/a"}, "-1/a"),
        ({"expect": "1/3"}, "1/3 + 10^-80"),
        ({"expect": "0"}, "a - a"),
        ({"expect": "1/2"}, "0.5"),
        ({"expect": "0", "messages": ["CheckInput::num"]}, "0"),
    ],
)
def test_the_judge_can_fail(case, result):
    assert fault(case, {"result": result, "messages": []})
