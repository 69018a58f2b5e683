"""mvres batch FILE -o OUT.jsonl"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from ..batch.runner import run_batch
from ..errors import MvresError
from .resources import add_resources, open_cluster
from .status import working


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="Wolfram Language text with one call a line")
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        required=True,
        help="the file of results; if it exists, the batch resumes",
    )
    add_resources(parser, "each call")


def run(arguments: Namespace) -> int:
    if "-" in (arguments.file, arguments.output):
        raise MvresError("A batch resumes from its files, so both need a name in the place of -.")
    with open_cluster(arguments) as cluster, working():
        jobs = arguments.jobs or (max(16, 2 * cluster.size()) if cluster else None)
        summary = run_batch(
            arguments.file, arguments.output, executor=cluster, jobs=jobs, timeout=arguments.timeout
        )
    if summary.failed:
        total = summary.resumed + summary.computed
        print(f"mvres: {summary.failed} of {total} calls failed; see {arguments.output}.", file=sys.stderr)
    return int(summary.failed > 0)
