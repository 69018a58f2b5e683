"""Imports point one way, also those inside functions."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "mvres_bridge"
# A module may import from its own part and from the layers below, not from a neighbour in its layer.
LAYERS = [
    {"errors"},
    {"limits", "progress"},
    {"expr", "engine", "processes"},
    {"parser", "convert"},
    {"kernel"},
    {"api"},
    {"crosscheck", "migrate", "runtime", "batch", "ipython"},
    {"cli"},
    {"__init__", "__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
FILES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def imports(file):
    for node in ast.walk(ast.parse((PACKAGE / file).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = [PACKAGE.name, *file.parts][: -node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


@pytest.mark.parametrize("file", FILES, ids=str)
def test_imports_point_down(file):
    own = file.parts[0].removesuffix(".py")
    used = {name[1] for name in imports(file) if name[0] == PACKAGE.name and len(name) > 1} - {own}
    assert {part for part in used if LEVEL.get(part, len(LAYERS)) >= LEVEL[own]} == set()


def test_the_engine_knows_no_sympy():
    engine = [file for file in FILES if file.parts[0] == "engine"]
    assert engine
    assert not {name[0] for file in engine for name in imports(file)} & {"sympy", "mpmath", "lark"}
