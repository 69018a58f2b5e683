"""How the time grows with multiplicity, variables and parameters, beside Singular."""

import random
from pathlib import Path

from . import families
from .inputform import fault
from .race import by_singular, row
from .server import Server

CAP = 10
PLOT = Path(__file__).parents[1] / "docs" / "growth.svg"
# For each axis, its points: the value there, the degrees of the factors, and the number of parameters.
AXES = {
    "multiplicity (3 variables)": [(d**3, (d, d, d), 0) for d in (2, 3, 4, 5, 6, 7, 8)],
    "variables (quadrics)": [(n, (2,) * n, 0) for n in (2, 3, 4, 5, 6)],
    "parameters (3 cubics)": [(k, (3, 3, 3), k) for k in range(6)],
}


def _check(server, call, reply, expected):
    """Against Singular; where that does not finish, against another route or at numeric parameters."""
    at = "{" + ", ".join(f"{name} -> {k + 11}" for k, name in enumerate("abcdefgh")) + "}"
    how = "Singular"
    if expected is None:
        numeric = server.ask(f"Hold[{call}] /. {at}")["result"].removeprefix("Hold[").removesuffix("]")
        expected, how = by_singular(numeric, ["duality"], CAP)[0], "Singular, at one point"
    if expected is None:
        expected = server.afresh(numeric, "TransformationFormula")["result"]
        how = "the transformation formula"
    if why := fault({"expect": expected, "at": at if how != "Singular" else "{}"}, reply):
        raise AssertionError(f"{call}: {why}")
    return how


def measure():
    curves = {}
    with Server() as server:
        server.ask(families.singular_point(random.Random(0), (2, 2), 0))  # The first use loads the route.
        for axis, points in AXES.items():
            for x, degrees, parameters in points:
                call = families.singular_point(random.Random(3), degrees, parameters)
                reply = server.afresh(call)
                expected, theirs = by_singular(call, ["duality"], CAP)
                how = _check(server, call, reply, expected)
                curves.setdefault(axis, []).append((x, reply["seconds"], theirs))
                yield f"{row(f'{axis} {x}', reply['seconds'], theirs)}   checked by {how}"
    _plot(curves)
    yield f"plotted in {PLOT}"


def _plot(curves):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3), layout="constrained")
    panels = figure.subplots(1, len(curves), sharey=True)
    for panel, (axis, points) in zip(panels, curves.items(), strict=True):
        x, ours, theirs = zip(*points, strict=True)
        panel.axhline(CAP, color="0.7", linestyle=":")
        panel.semilogy(x, theirs, "s--", color="0.45", label=f"Singular (stopped at {CAP} s)")
        panel.semilogy(x, ours, "o-", label="mvres-bridge")
        panel.set_xlabel(axis)
        panel.xaxis.get_major_locator().set_params(integer=True)
    panels[0].set_ylabel("seconds")
    panels[0].legend(loc="lower right", fontsize="small")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "mvres"}):
        figure.savefig(PLOT, metadata={"Date": None, "Creator": None})
