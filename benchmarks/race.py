"""`mvres serve` beside Singular on the same residues. Every answer is checked.

Our time is the whole request: parse, compute, print. Singular's is its own clock around the job, by
the fastest route. Neither includes start-up. Where Singular is stopped, the cap counts as its time.
"""

import random
import statistics
from pathlib import Path

import psutil

from mvres_bridge.crosscheck.report import Skip
from mvres_bridge.crosscheck.singular import Problem, Singular
from mvres_bridge.crosscheck.values import normal
from mvres_bridge.expr import input_form
from mvres_bridge.parser import parse_expression

from . import families
from .inputform import fault
from .server import Server, load

CAP = 30
ROUTES = ("duality", "local", "global")
SWEEP = 6395


def by_singular(call, routes, cap):
    """Singular's value and best time; no value if every route is stopped."""
    h, factors, third, *rest = normal(parse_expression(call)).args
    variables, point = (third.args, None) if rest else zip(*(rule.args for rule in third.args), strict=True)
    value, best = None, cap
    for route in routes:
        try:
            (answer,), seconds = Singular(best + 0.3).solve(
                [Problem(h, factors.args, variables, point)], route
            )
        except Skip:
            continue
        # The global route declines ideals with a curve of zeros elsewhere.
        if answer != "notisolated":
            value, best = input_form(answer), min(best, max(seconds, 0.001))
    return value, best


def checked(server, case):
    """The seconds of a case, which must hold."""
    reply = server.afresh(case["input"])
    if why := fault(case, reply):
        raise AssertionError(f"{case['input']}: {why}")
    return reply["seconds"]


def sweep():
    """All calls here; every 32nd also on Singular, for its value and its time."""
    calls = families.slashed_box(random.Random(1), SWEEP)
    with Server() as server:
        replies = [server.ask(call) for call in calls]
        parent = psutil.Process(server.process.pid)
        megabytes = sum(p.memory_info().rss for p in (parent, *parent.children(recursive=True))) / 2**20
    yield f"{SWEEP} calls: {sum(reply['seconds'] for reply in replies):.1f} s, {megabytes:.0f} MB"
    ours, theirs, compared = [], [], 0
    for call, reply in zip(calls[::32], replies[::32], strict=True):
        value, seconds = by_singular(call, ROUTES, 2)
        if value is not None and (why := fault({"expect": value}, reply)):
            raise AssertionError(f"{call}: {why}")
        compared += value is not None
        ours.append(reply["seconds"])
        theirs.append(seconds)
    yield row(f"{len(ours)} of them", sum(ours), sum(theirs)) + f"  ({compared} values compared)"
    yield row("median call", statistics.median(ours), statistics.median(theirs))


def listed(workload):
    ratios = []
    with Server() as server:
        for case in load(Path(__file__).with_name("cases.jsonl")):
            if case["workload"] == workload:
                ours, theirs = checked(server, case), by_singular(case["input"], [case["route"]], CAP)[1]
                ratios.append(theirs / ours)
                yield row(case["id"], ours, theirs)
    yield f"geometric mean {statistics.geometric_mean(ratios):.1f}x"


def row(name, ours, theirs):
    return f"{name:30} mvres {ours:8.4f} s   Singular {theirs:8.4f} s   {theirs / ours:8.1f}x"
