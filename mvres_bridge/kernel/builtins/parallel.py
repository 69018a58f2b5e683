"""Parallel work"""

from __future__ import annotations

import os

from ... import limits
from ...expr.nodes import Expr, Node, S, Symbol
from ..arguments import integer, listed
from ..core import Kernel
from ..patterns import is_rule
from ..registry import builtin, inert, variable

KERNEL_COUNT = Symbol("$KernelCount")
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

variable("$ProcessorCount", _CORES, usage="The number of usable cores.")
variable("$KernelCount", _CORES, usage="How many worker processes share parallel work.")
variable("$KernelID", 0, usage="Always 0: a result does not depend on the worker that computed it.")
variable("$DistributedContexts", S.All, usage="It can be set, but all definitions reach the workers.")
inert("KernelObject", usage="Stands for a worker in the result of Kernels.")
inert("DistributedContexts ProgressReporting", usage="Options of the parallel functions, with no effect.")


def _declare(name: str, attributes: str, example: tuple[str, str]) -> None:
    @builtin(
        f"Parallel{name}",
        usage=f"Parallel{name} is {name} on several cores.",
        attributes=attributes,
        arity=(2, None),
        examples=[example],
    )
    def serial(kernel: Kernel, *args: Expr) -> Expr:
        return Node(Symbol(name), args[:2] + tuple(arg for arg in args[2:] if not is_rule(arg)))


_declare("Map", "", ("ParallelMap[f, {a, b}]", "{f[a], f[b]}"))
_declare("Array", "", ("ParallelArray[f, 2]", "{f[1], f[2]}"))
_declare("Table", "HoldAll", ("ParallelTable[i^2, {i, 3}]", "{1, 4, 9}"))
_declare("Sum", "HoldAll", ("ParallelSum[i^2, {i, 3}]", "14"))
_declare("Product", "HoldAll", ("ParallelProduct[i^2, {i, 3}]", "36"))
_declare("Do", "HoldAll", ("s = 0; ParallelDo[s += i, {i, 3}]; s", "6"))


@builtin("Parallelize", usage="Parallelize[expr] evaluates expr.", attributes="HoldFirst")
def parallelize(kernel: Kernel, expr: Expr, *options: Expr) -> Expr:
    return expr


@builtin("Kernels", usage="Kernels[] lists the workers.")
@builtin("CloseKernels", usage="CloseKernels[] has nothing to do: workers end with their work.")
def kernels(kernel: Kernel, which: Expr = S.All) -> Expr:
    return listed(S.KernelObject(i + 1, "local") for i in range(integer(kernel.evaluate(KERNEL_COUNT))))


@builtin("LaunchKernels", usage="LaunchKernels[n] asks for n workers.")
def launch_kernels(kernel: Kernel, count: Expr | None = None) -> Expr:
    if count is not None:
        limits.LENGTH.check(integer(count, 1), "This number of kernels")
        kernel.definitions.edit(KERNEL_COUNT).value = count
    return kernels(kernel)


@builtin("DistributeDefinitions", usage="Not needed: all definitions reach the workers.", attributes="HoldAll")
@builtin("SetSharedVariable", usage="Not needed: every variable is shared.", attributes="HoldAll")
@builtin("SetSharedFunction", usage="Not needed: every function is shared.", attributes="HoldAll")
def share(kernel: Kernel, *names: Expr) -> Expr:
    return S.Null
