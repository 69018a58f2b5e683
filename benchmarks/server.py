"""`mvres serve` as a subprocess, and the case files that are put to it."""

import json
import subprocess
import sys
import time
from pathlib import Path

MVRES = [sys.executable, "-m", "mvres_bridge"]


def load(path):
    return [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]


class Server:
    def __init__(self, *options, cwd=None):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([*MVRES, "serve", *options], stdin=pipe, stdout=pipe, cwd=cwd)

    def __enter__(self):
        self.ask("MultivariateResidue[1, {x^2, y - x}, {x -> 0, y -> 0}]")
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def ask(self, code):
        """The reply, with the seconds that the whole request took."""
        start = time.perf_counter()
        self.process.stdin.write(json.dumps({"code": code}).encode() + b"\n")
        self.process.stdin.flush()
        line = self.process.stdout.readline()
        seconds = time.perf_counter() - start
        if not line:
            raise ChildProcessError("mvres serve has ended")
        return json.loads(line) | {"seconds": seconds}

    def afresh(self, code, method=None):
        setting = f'"{method}"' if method else "Automatic"
        self.ask(f'ClearAll["Global`*"]; SetOptions[MultivariateResidue, Method -> {setting}];')
        return self.ask(code)
