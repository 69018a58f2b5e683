import sys

from mvres_bridge.cli.main import main


def test_it_points_at_this_installation_and_updates_itself(tmp_path, monkeypatch):
    monkeypatch.setenv("WOLFRAM_USERBASE", str(tmp_path))
    assert main(["install-wl"]) == main(["install-wl"]) == 0
    (installed,) = (tmp_path / "Applications").iterdir()
    assert f'$MultiResCommand = {{"{sys.executable}",' in installed.read_text()


def test_the_original_is_never_lost(tmp_path):
    target = tmp_path / "MultivariateResidues.m"
    for text in ("first", "second"):
        target.write_text(text)
        assert main(["install-wl", str(tmp_path)]) == 2
        assert target.read_text() == text
        assert main(["install-wl", str(tmp_path), "--force"]) == 0
    assert {path.read_text() for path in tmp_path.iterdir() if path != target} == {"first", "second"}
