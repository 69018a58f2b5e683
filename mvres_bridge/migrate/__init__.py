"""Wolfram Language scripts as Python scripts.

`steps` cuts the script into steps, and `effects` says what each reads and writes. `program` goes through
them, keeping track of where each value lives, in Python or in the session; `statements`, `expressions`
and their helpers write the Python, guided by `kinds`. What they cannot translate faithfully they refuse.
"""

from .includes import with_includes
from .script import Migration, migrate

__all__ = ["Migration", "migrate", "with_includes"]
