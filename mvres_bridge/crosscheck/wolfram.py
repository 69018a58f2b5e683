"""The original package, in a Wolfram kernel, as the reference. Only ASCII text passes each way."""

from __future__ import annotations

import glob
import logging
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import MvresError
from ..expr import (
    ABORTED,
    TRUE,
    Expr,
    Real,
    S,
    Symbol,
    free_of,
    has_head,
    input_form,
    subexpressions,
    substitute,
)
from ..parser import parse_expression, read_source
from .intended import intention
from .report import NoReference, Row, Skip
from .values import normal
from .watching import PARTITIONS, Call, shortened

# Only our own package has symbols in this context.
OWN_CONTEXT = "MultivariateResidues`Bridge`"
_START_SECONDS = 60
_PROGRAMS = ("WolframKernel", "MathKernel", "wolfram", "math")
_INSTALLATIONS = (
    "/usr/local/Wolfram/*/*/Executables/WolframKernel",
    "/opt/Wolfram/*/*/Executables/WolframKernel",
    "/Applications/Wolfram*.app/Contents/MacOS/WolframKernel",
    "/Applications/Mathematica*.app/Contents/MacOS/WolframKernel",
    "/Applications/Wolfram Engine.app/Contents/Resources/Wolfram Player.app/Contents/MacOS/WolframKernel",
    "C:/Program Files/Wolfram Research/*/*/WolframKernel.exe",
)
_GET_KERNEL = (
    "Install Mathematica or the free Wolfram Engine (https://www.wolfram.com/engine/) and activate it; "
    "if it is installed, name its WolframKernel program with --kernel."
)
_GET_PACKAGE = (
    "Get MultivariateResidues.m, by Larsen and Rietkerk (arXiv:1701.01040), and name it with --package."
)
_NOT_ORIGINAL = (
    "is the package of mvres-bridge, not the original, so it would only check us against ourselves."
)


def find_kernel() -> str | None:
    """A kernel on PATH, or else the newest one in the usual places."""
    home = os.environ.get("WOLFRAM_INSTALLATION_DIRECTORY")
    folders = [os.path.join(home, name) for name in ("Executables", "MacOS", "")] if home else []
    search = os.pathsep.join([*folders, os.environ.get("PATH", os.defpath)])
    for program in _PROGRAMS:
        if found := shutil.which(program, path=search):
            return found
    installed = [path for pattern in _INSTALLATIONS for path in glob.glob(pattern)]
    return max(installed, key=lambda path: [int(n) for n in re.findall(r"\d+", path)], default=None)


class Wolfram:
    """Use it in a `with`, which ends the kernel. One that hangs or dies is replaced for the next call."""

    def __init__(self, seconds: float, kernel: str | None, package: str | None) -> None:
        self._package = _package_name(package)
        self._program = shutil.which(os.path.expanduser(kernel)) if kernel else find_kernel()
        if self._program is None:
            problem = (
                f"{kernel} is not a program that can be run." if kernel else "No Wolfram kernel was found."
            )
            raise NoReference(f"{problem} {_GET_KERNEL}")
        self._seconds = seconds
        self._session: Any = None
        self._reaper: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Wolfram:
        self._start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def check(self, call: Call) -> Iterator[Row]:
        if call.failure and not intention(call, None, ()) and call.value is not S.Null:
            yield call.row("failed", call.failure)
            return
        _require_original_form(call)
        if self._session is None or not self._session.kernel_controller.is_kernel_alive():
            self._stop()
            try:
                self._start()
            except NoReference as error:
                raise Skip(str(error)) from None
        settings = S.List(*[S.Set(*pair) for pair in call.settings.items()])
        tree = S.Block(settings, call.tree) if call.settings else call.tree
        reply, tags = self._evaluate(f"AbsoluteTiming[{input_form(tree)}]", self._seconds)
        if not has_head(reply, S.List, 2) or reply.args[1] is ABORTED:
            raise Skip(f"The Wolfram kernel gave no result: {shortened(input_form(reply))}")
        seconds, theirs = reply.args[0], _without_contexts(reply.args[1])
        row = call.against(theirs, float(seconds.value) if type(seconds) is Real else None)
        if call.failure and row.verdict != "differ":
            row = replace(row, verdict="failed", reason=call.failure)
        elif row.verdict == "differ":
            reason = intention(call, theirs, tags)
            row = replace(row, intended=bool(reason), reason=reason or call.failure or row.reason)
        said = f"Messages from the reference: {', '.join(tags)}." if tags else ""
        yield replace(row, reason=f"{row.reason} {said}".strip())

    def _start(self) -> None:
        try:
            from wolframclient.evaluation import WolframLanguageSession
        except ImportError:
            raise NoReference(
                'wolframclient is not installed. Install the extra "wolfram", or: pip install wolframclient'
            ) from None
        log = logging.getLogger("wolframclient")
        if not log.handlers:  # Without one, Python prints each of the kernel's messages.
            log.addHandler(logging.NullHandler())
        # A file, since nobody reads the client's pipes and the kernel would block on them.
        with tempfile.TemporaryFile() as output:
            self._session = WolframLanguageSession(
                self._program, stdout=output, stderr=subprocess.STDOUT, STARTUP_TIMEOUT=_START_SECONDS
            )
            try:
                self._launch(output)
                self._load()
            except BaseException:
                self._stop()
                raise

    def _launch(self, output: Any) -> None:
        try:
            started, controller = self._session.start_future(), self._session.kernel_controller
            while (pid := controller.pid) is None and not started.done():
                time.sleep(0.005)
            if pid is not None:
                command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("reaper.py")), str(pid)]
                self._reaper = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)
            started.result()
        except Exception as error:
            output.seek(0)
            said = " ".join(output.read(2000).decode(errors="replace").split())
            raise NoReference(
                f"The Wolfram kernel {self._program} did not start: {said or error} {_GET_KERNEL}"
            ) from None

    def _load(self) -> None:
        name, seconds = self._package, max(self._seconds, _START_SECONDS / 4)
        try:
            _, tags = self._evaluate(f"Get[{input_form(name)}];", seconds)
            probe = f'{{Names["{OWN_CONTEXT}*"] =!= {{}}, DownValues[MultivariateResidue] =!= {{}}}}'
            own, loaded = getattr(self._evaluate(probe, seconds)[0], "args", (None, None))
        except (Skip, ValueError) as reason:
            raise NoReference(f"{name} could not be loaded. {reason}") from None
        if own is TRUE:
            raise NoReference(f"{name}, as the kernel finds it, {_NOT_ORIGINAL} {_GET_PACKAGE}")
        if loaded is not TRUE:
            said = f" ({', '.join(tags)})" if tags else ""
            raise NoReference(f"Loading {name} did not define MultivariateResidue{said}. {_GET_PACKAGE}")

    def _evaluate(self, code: str, seconds: float) -> tuple[Expr, list[str]]:
        """The value and the tags of the messages."""
        from wolframclient.exception import WolframLanguageException

        try:
            if not self._session.kernel_controller.is_kernel_alive():
                raise CancelledError  # The client would start another, without the package.
            future = self._session.evaluate_wrap_future(f"ToString[FullForm[{code}]]")
            reply = future.result(timeout=min(seconds, threading.TIMEOUT_MAX))
            text = reply.result
        except TimeoutError:
            self._stop()
            raise Skip(f"The Wolfram kernel took longer than the time limit of {seconds:g} s.") from None
        except (WolframLanguageException, CancelledError, RuntimeError):
            self._stop()
            raise Skip("The Wolfram kernel died.") from None
        except Exception as error:  # The client decodes the arguments of messages too, and ends if it cannot.
            self._stop()
            raise Skip(f"The Wolfram kernel's reply cannot be read: {error!r}") from None
        try:
            value = normal(parse_expression(str(text)))
        except MvresError:
            raise Skip(f"The Wolfram kernel's reply cannot be read: {shortened(str(text))}") from None
        return value, list(dict.fromkeys(map(_tag, reply.iter_messages_name())))

    def _stop(self) -> None:
        session, reaper, self._session, self._reaper = self._session, self._reaper, None, None
        if session is None:
            return
        process = session.kernel_controller.kernel_proc
        if reaper is not None:
            if not session.kernel_controller.is_kernel_alive():
                reaper.kill()  # The kernel's number may belong to another process by now.
            reaper.communicate(b".")
        session.terminate()
        if process is not None:
            process.kill()
            process.wait()


def _package_name(package: str | None) -> str:
    if package is None:
        return "MultivariateResidues`"
    path = Path(package).expanduser().absolute()
    if path.is_dir():
        path /= "MultivariateResidues.m"
    if not path.is_file():
        raise NoReference(f"There is no file {path}. {_GET_PACKAGE}")
    if OWN_CONTEXT in read_source(path):
        raise NoReference(f"{path} {_NOT_ORIGINAL} {_GET_PACKAGE}")
    return str(path)


def _require_original_form(call: Call) -> None:
    if call.name == PARTITIONS or call.args[3:] == (S.All,):
        raise Skip("The original package does not have this call.")
    if not all(_is_polynomial(f, call.variables) for f in call.factors):
        raise Skip("The original package takes only polynomials as denominator factors.")
    if call.is_global and not _is_polynomial(call.args[0], call.variables):
        raise Skip("For a global residue the original package takes only a polynomial numerator.")


def _is_polynomial(expr: Expr, variables: tuple[Expr, ...]) -> bool:
    if expr in variables or free_of(expr, variables):
        return True
    if has_head(expr, S.Power, 2):
        return type(expr.args[1]) is int and expr.args[1] > 0 and _is_polynomial(expr.args[0], variables)
    parts = expr.args if has_head(expr, S.Plus) or has_head(expr, S.Times) else ()
    return bool(parts) and all(_is_polynomial(part, variables) for part in parts)


def _without_contexts(expr: Expr) -> Expr:
    """The package's own symbols, such as its w, by their short names."""
    own = (
        x for x in subexpressions(expr) if type(x) is Symbol and x.name.startswith("MultivariateResidues`")
    )
    return normal(substitute(expr, {x: Symbol(x.name.rpartition("`")[2]) for x in own}))


def _tag(name: object) -> str:
    """CheckInput::num, from a text or from the client's HoldForm[MessageName[...]]."""
    found = re.search(r"([\w$]+)(?:::|, ['\"])(\w+)", str(name))
    return f"{found[1]}::{found[2]}" if found else str(name)
