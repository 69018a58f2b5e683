"""mvres eval CODE"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from .console import console_kernel, consume, source_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help="Wolfram Language text; - reads standard input")


def run(arguments: Namespace) -> int:
    kernel = console_kernel()
    return consume(kernel, kernel.run(source_text(arguments.code)), show_each=False, show_last=True)
