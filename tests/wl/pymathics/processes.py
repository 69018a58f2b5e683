"""The process functions that Mathics3 lacks, as Wolfram documents them."""

import os
import signal
import subprocess

from mathics.core.atoms import Integer, String
from mathics.core.builtin import Builtin
from mathics.core.expression import Expression
from mathics.core.interrupt import AbortInterrupt
from mathics.core.symbols import Symbol, SymbolNull

pymathics_version_data = {"name": "processes", "author": "mvres-bridge", "version": "1", "requires": []}

FAILED = Symbol("System`$Failed")
started = []  # the Popen of each ProcessObject[n]
environments = []
# What happens to the next reads: "abort" is the user's interruption, and "crash" the engine's end.
mishaps = []


class ProcessObject(Builtin):
    """ProcessObject[n]"""

    context = "System`"


class ProcessEnvironment(Builtin):
    """An option of StartProcess."""

    context = "System`"


class StartProcess(Builtin):
    """StartProcess[{program, arguments...}, ProcessEnvironment -> <|name -> value, ...|>]"""

    context = "System`"

    def eval(self, words, variables, evaluation):
        "System`StartProcess[words_System`List, System`ProcessEnvironment -> variables_System`Association]"
        environment = {rule.elements[0].value: rule.elements[1].value for rule in variables.elements}
        command, pipe = [word.value for word in words.elements], subprocess.PIPE
        try:
            started.append(subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, bufsize=0))
        except OSError:
            return FAILED
        environments.append(environment)
        return Expression(Symbol("System`ProcessObject"), Integer(len(started) - 1))


class ProcessStatus(Builtin):
    """ProcessStatus[process]"""

    context = "System`"

    def eval(self, n, evaluation):
        "System`ProcessStatus[System`ProcessObject[n_]]"
        return String("Running" if started[n.value].poll() is None else "Finished")


class KillProcess(Builtin):
    """KillProcess[process]"""

    context = "System`"

    def eval(self, n, evaluation):
        "System`KillProcess[System`ProcessObject[n_]]"
        with started[n.value] as process:
            process.kill()
        return SymbolNull


class WriteLine(Builtin):
    """WriteLine[process, text]"""

    context = "System`"

    def eval(self, n, text, evaluation):
        "System`WriteLine[System`ProcessObject[n_], text_System`String]"
        try:
            started[n.value].stdin.write(text.value.encode("ascii") + b"\n")
        except OSError:
            return FAILED
        return SymbolNull


class ReadLine(Builtin):
    """ReadLine[process]"""

    context = "System`"

    def eval(self, n, evaluation):
        "System`ReadLine[System`ProcessObject[n_]]"
        process, mishap = started[n.value], mishaps.pop() if mishaps else None
        if mishap == "abort":
            raise AbortInterrupt
        if mishap == "crash":
            os.kill(process.pid, signal.SIGKILL)
            return Symbol("System`EndOfFile")
        line = process.stdout.readline().decode("ascii")
        return String(line.rstrip("\n")) if line else Symbol("System`EndOfFile")
