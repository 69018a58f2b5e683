"""The names that the Wolfram Language has taken."""

from __future__ import annotations

from functools import cache
from pathlib import Path


@cache
def system_names() -> frozenset[str]:
    lines = Path(__file__).with_name("system_names.txt").read_text(encoding="ascii").splitlines()
    return frozenset(name for line in lines if not line.startswith("#") for name in line.split())
