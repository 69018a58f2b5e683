"""The mathematics, on FLINT polynomials. It knows neither Wolfram nor SymPy."""

from .factored import Factored, factor_ratio
from .local import Method, is_isolated, local_functional, local_residue
from .ratio import Ratio
from .ring import Monomial, Poly, Product, Ring, free_ring, multiply
from .total import global_residue

__all__ = [
    "Factored",
    "Method",
    "Monomial",
    "Poly",
    "Product",
    "Ratio",
    "Ring",
    "factor_ratio",
    "free_ring",
    "global_residue",
    "is_isolated",
    "local_functional",
    "local_residue",
    "multiply",
]
