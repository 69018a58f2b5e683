"""mvres eval CODE"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from .console import attend, console_kernel, consume, source_text
from .resources import add_resources


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help="Wolfram Language text; - reads standard input")
    add_resources(parser, "the whole job")


def run(arguments: Namespace) -> int:
    kernel = console_kernel()
    outcomes = kernel.run(source_text(arguments.code))
    return attend(kernel, arguments, lambda: consume(kernel, outcomes, show_each=False, show_last=True))
