"""Wolfram Language text, scripts and notebooks, read into unevaluated trees."""

from .faults import IncompleteInput
from .files import parse_file, read_notebook, read_source
from .source import Comment
from .statements import Statement, Statements, parse, parse_expression

__all__ = [
    "Comment",
    "IncompleteInput",
    "Statement",
    "Statements",
    "parse",
    "parse_expression",
    "parse_file",
    "read_notebook",
    "read_source",
]
