"""Running statements with results on standard output and messages on standard error."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

from ..errors import MvresError
from ..expr.nodes import Expr, S
from ..kernel.core import Kernel, Outcome
from ..kernel.messages import Message
from ..kernel.signals import Quit
from ..parser.files import decode


def console_kernel() -> Kernel:
    return Kernel(on_message=_show_message, on_print=lambda text: print(text, flush=True))


def _show_message(message: Message) -> None:
    print(message, file=sys.stderr, flush=True)


def source_text(word: str) -> str:
    """The text of a command-line word, or of standard input for "-", whatever the locale."""
    return decode(sys.stdin.buffer.read() if word == "-" else os.fsencode(word))


def show(kernel: Kernel, value: Expr) -> bool:
    """Print the value, unless it is Null. False if it cannot be printed."""
    try:
        if value is not S.Null:
            kernel.print(kernel.format(value))
    except MvresError as error:
        kernel.fail(error)
        return False
    return True


def consume(kernel: Kernel, outcomes: Iterable[Outcome], *, show_each: bool, show_last: bool) -> int:
    """Run to the end and give the exit code."""
    failed = False
    value: Expr = S.Null
    try:
        for outcome in outcomes:
            value = outcome.value
            failed |= (show_each and not show(kernel, value)) or outcome.error is not None
    except Quit as signal:
        return signal.code or int(failed or any(message.error for message in kernel.messages.issued))
    return int((show_last and not show(kernel, value)) or failed)
