import json
from pathlib import Path

import pytest

from mvres_bridge.cli.main import main
from tests.support.tools import require

FILES = Path(__file__).parents[1] / "cases" / "files"


def notebook(output):
    return f'Notebook[{{Cell[BoxData["1 + x"], "Input"], Cell[BoxData["{output}"], "Output"]}}]'


@pytest.mark.parametrize(
    ("text", "against", "code", "said"),
    [
        (notebook("x + 1"), "recorded", 0, "1 agree"),
        (notebook("x - 1"), "recorded", 1, "reference: -1 + x"),
        ("1 + x", "recorded", 2, "no recorded output"),
        ("1 + x", "methods", 1, "Nothing was compared"),
        ("f[", "methods", 1, "not closed"),
    ],
)
def test_exit_codes(tmp_path, capsys, text, against, code, said):
    (tmp_path / "job").write_text(text)
    assert main(["check", str(tmp_path / "job"), "--against", against]) == code
    assert said in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("name", "against"), [("workflow.nb", "recorded"), ("workflow.m", "singular"), ("workflow.m", "methods")]
)
def test_the_workflows_pass_with_nothing_skipped(capsys, name, against):
    if against == "singular":
        require("Singular")
    assert main(["check", str(FILES / name), "--against", against]) == 0
    assert capsys.readouterr().out.endswith(" 0 differ; 0 skipped.\n")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('FractionBox["1", "\\[Chi]"]', 'FractionBox["2", "\\[Chi]"]'),
        ('"0.041873`", ",", "0"', '"0.041873`", ",", "1"'),
        ('{"3", "/", "2"}', '{"5", "/", "2"}'),
        ('"32"', '"33"'),
        ("\\[Prime]\\[Prime]", "\\[Prime]"),
        (' "\\[ImaginaryI]"]', ' "1"]'),
    ],
)
def test_each_altered_output_of_the_notebook_is_caught(tmp_path, capsys, right, wrong):
    (tmp_path / "altered.nb").write_text((FILES / "workflow.nb").read_text().replace(right, wrong))
    assert main(["check", str(tmp_path / "altered.nb"), "--against", "recorded"]) == 1
    assert "5 agree, 1 differ" in capsys.readouterr().out


def test_json_is_all_that_is_printed(tmp_path, capsys):
    (tmp_path / "job.m").write_text("Print[MultivariateResidue[a, {x}, {x -> 0}]]")
    assert main(["check", str(tmp_path / "job.m"), "--against", "methods", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["passed"], report["counts"]["agree"], report["rows"][0]["reference"]) == (True, 2, "a")
