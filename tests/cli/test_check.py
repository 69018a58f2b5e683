import json

import pytest

from mvres_bridge.cli.main import main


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


def test_json_is_all_that_is_printed(tmp_path, capsys):
    (tmp_path / "job.m").write_text("Print[MultivariateResidue[a, {x}, {x -> 0}]]")
    assert main(["check", str(tmp_path / "job.m"), "--against", "methods", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["passed"], report["counts"]["agree"], report["rows"][0]["reference"]) == (True, 2, "a")
