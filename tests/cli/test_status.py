import re

import pexpect

from tests.support.processes import MVRES, started

SLOW = 'Table[Pause[0.1]; If[Mod[i, 4] == 0, Print["line ", i]], {i, 28}]; 7'
PRINTED = [*(f"line {i}" for i in range(4, 29, 4)), "7"]


def screen(output):
    """What stays on a terminal, where a carriage return lets text be written over."""
    lines = []
    for line in output.split("\n"):
        shown = ""
        for piece in line.split("\r"):
            shown = piece + shown[len(piece) :]
        lines.append(shown.rstrip())
    return lines


def on_terminal(code):
    return pexpect.spawn(MVRES[0], [*MVRES[1:], "eval", code], encoding="utf-8", timeout=60)


def test_long_work_shows_progress_on_a_terminal_only_and_leaves_no_trace():
    with on_terminal(SLOW) as slow, on_terminal("Table[i, {i, 2}]") as quick, started("eval", SLOW) as piped:
        output = slow.read()
        assert re.search(r"\[\d+ s] tabulating \d+/28", output)
        assert screen(output) == [*PRINTED, ""]
        assert quick.read() == "{1, 2}\r\n"
        assert piped.communicate() == ("\n".join(PRINTED) + "\n", "")
