"""The global residue: the sum over all finite poles, found without finding them."""

from __future__ import annotations

from collections.abc import Sequence

from .factored import Factored
from .ring import Product, Ring


def global_residue(ring: Ring, h: Product, f: Sequence[Product]) -> Factored:
    """Raises NotIsolatedError for infinitely many zeros, SingularIntegrandError if h has a pole at one."""
    raise NotImplementedError
