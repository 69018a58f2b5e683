"""The Wolfram tree: its nodes, canonical order, automatic arithmetic and printed forms."""

from .arithmetic import plus, power, times
from .nodes import Complex, Expr, Node, Number, Real, S, Symbol, has_head, is_number
from .order import sort_key
from .printer import full_form, input_form, output_form
from .tex import tex_form
from .trees import free_of, head_of, rebuild, subexpressions, substitute

__all__ = [
    "Complex",
    "Expr",
    "Node",
    "Number",
    "Real",
    "S",
    "Symbol",
    "free_of",
    "full_form",
    "has_head",
    "head_of",
    "input_form",
    "is_number",
    "output_form",
    "plus",
    "power",
    "rebuild",
    "sort_key",
    "subexpressions",
    "substitute",
    "tex_form",
    "times",
]
