"""mvres serve"""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace

from ..errors import EvaluationError, MvresError
from ..expr.nodes import Expr, S
from ..kernel.core import ABORTED, Kernel, as_refusal
from ..kernel.messages import Message
from ..kernel.registry import UnsupportedError
from ..kernel.signals import Quit
from ..parser.files import decode


def configure(parser: ArgumentParser) -> None:
    parser.epilog = (
        'Each line {"code": "..."} is answered by one line '
        '{"result": "...", "messages": [{"tag": "...", "text": "..."}], "printed": ["..."]}.'
    )


def run(arguments: Namespace) -> int:
    messages: list[Message] = []
    printed: list[str] = []
    kernel = Kernel(messages.append, printed.append)
    for line in sys.stdin.buffer:
        if line.isspace():
            continue
        code = None
        try:
            result = _answer(kernel, line)
        except Quit as signal:
            result, code = "Null", signal.code
        reply = {"result": result, "messages": list(map(_entry, messages)), "printed": printed}
        print(json.dumps(reply), flush=True)
        if code is not None:
            return code
        messages.clear()
        printed.clear()
    return 0


def _answer(kernel: Kernel, line: bytes) -> str:
    kernel.messages.begin("")
    value: Expr = S.Null
    try:
        for outcome in kernel.run(_code(line)):
            value = outcome.value
        return kernel.format(value)
    except KeyboardInterrupt:
        kernel.fail(EvaluationError("The evaluation was interrupted.", "Abort::abort"))
        return ABORTED.name
    except Exception as error:
        return kernel.format(kernel.fail(as_refusal(error)))


def _code(line: bytes) -> str:
    try:
        request = json.loads(decode(line))
    except (ValueError, RecursionError) as error:
        raise MvresError(f"The request is not JSON: {error}.", "Serve::request") from None
    if not isinstance(request, dict) or not isinstance(request.get("code"), str):
        raise MvresError('A request is an object such as {"code": "1 + 1"}.', "Serve::request")
    return request["code"]


def _entry(message: Message) -> dict[str, str]:
    place = f"{message.place}: " if isinstance(message.error, UnsupportedError) else ""
    return {"tag": message.tag, "text": place + message.text}
