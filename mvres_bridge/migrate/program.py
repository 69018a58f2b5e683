"""One pass over the steps: each is written in Python if that is faithful, and else left to the session."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..expr import Expr, Node, S, Symbol
from .effects import CLEARING, Effects, effects, loads_original
from .functions import Function
from .kinds import EMPTY, TERM, Kind, join
from .places import Places, by_name
from .scope import Facts, Scope, Unit, Untranslatable, Variable, with_calls
from .statements import block, show
from .steps import Step

_DEEPEST = 60


@dataclass
class Piece:
    """What a step becomes: lines of Python and then, if there is a `reason`, a run in the session."""

    step: Step
    lines: list[str] = field(default_factory=list)
    reason: str = ""
    partly: list[str] = field(default_factory=list)  # why parts of the lines call the session


class Pass:
    def __init__(self, steps: Sequence[Step], facts: Facts) -> None:
        self.facts, self.places = facts, Places(facts)
        self.used: set[Symbol] = set()
        self._left: dict[Expr, list[Expr]] = {}  # by function: the parts that it leaves to the session
        self._filled: set[Symbol] = set()  # the tables that have entries
        self._copied: set[Symbol] = set()  # the tables that other values were computed from
        self._barrier = ""  # why nothing more can be translated
        self._globals = set(facts.names.values())
        self._changing = {s for step in steps for part in (step.now, step.later) if part for s in part.writes}
        self.pieces = [self._piece(index, step) for index, step in enumerate(steps)]
        facts.carried = self.places.carried

    def _piece(self, index: int, step: Step) -> Piece:
        self._barrier = self._barrier or step.barrier
        if not self._barrier and (piece := self._definition(step) or self._idle(step)):
            return piece
        total, contents = self.places.read(step)
        self.used |= total.mentions
        try:
            self._check_tables(step, total)
            self._check(step, total, contents)
            piece = self._clearing(step) if step.clears else self._in_python(index, step, total)
        except Untranslatable as refusal:
            for name in list(self.facts.functions) if self._barrier else total.mentions:
                self.facts.disown(name, self._barrier or f"the session uses it on line {step.statement.line}")
            for name in self.places.holders(total.writes | total.defines):
                self.facts.disown(name, f"a symbol in its entries changes on line {step.statement.line}")
            piece = Piece(step, self.places.hand_over(step, total, bool(self._barrier)), str(refusal))
        self.places.record(step, total, contents)
        return piece

    def _idle(self, step: Step) -> Piece | None:
        """Loading the original package, and clearing what has no definition, come to nothing."""
        expr, places = step.expr, self.places
        if type(expr) is Node and expr.head in (*CLEARING, S.Remove):
            known = {*places.kinds, *places.carried, *places.in_session, *self._filled}
            named = expr.head is not S.Remove and all(type(a) is Symbol and a not in known for a in expr.args)
            return Piece(step) if named or (expr.args == ("Global`*",) and not known) else None
        return Piece(step) if loads_original(expr) else None

    def _check_tables(self, step: Step, total: Effects) -> None:
        """A value that holds an entry which is not set would change with it, and Python's would not."""
        functions = self.facts.functions
        changed = total.writes | total.defines
        changed |= {name for name in total.mentions if name in functions and functions[name].remembers}
        for name in by_name(filter(self.facts.is_table, total.mentions)):
            if name in total.reads and changed - {name}:
                self._copied.add(name)
            if name in total.defines:
                self._filled.add(name)
                if total.holds or total.splices:
                    self.facts.disown(name, f"an entry on line {step.statement.line} may hold code")
                elif name in self._copied:
                    self.facts.disown(name, f"it changes on line {step.statement.line}, after it was used")

    def _check(self, step: Step, total: Effects, contents: set[Symbol]) -> None:
        places, owned = self.places, self.facts.owned
        if total.wild and not self._barrier:
            self._barrier = f"{total.wild} on line {step.statement.line} can reach any symbol"
        if self._barrier:
            raise Untranslatable(self._barrier)
        if step.clears and not total.writes.isdisjoint({*places.in_session, *places.carried}):
            raise Untranslatable("it clears definitions in the session")
        defined = {name for name in total.defines if not self.facts.is_table(name)}
        if names := by_name(defined | {name for name in total.writes if name in owned}):
            raise Untranslatable(f"{names[0].name} stays in the session: {owned.get(names[0], 'it changes')}")
        if not step.clears and (names := by_name(total.writes & places.symbols)):
            raise Untranslatable(f"{names[0].name} gets a value after it was used as a symbol")
        if names := by_name(total.binds & (contents | places.called(step.now).mentions)):
            raise Untranslatable(
                f"stored expressions or functions may see the local value of {names[0].name}"
            )
        _check_shape(step.expr, total)

    def _clearing(self, step: Step) -> Piece:
        cleared = by_name(step.now.writes & self.places.kinds.keys())
        lines = [f"{self.facts.names[name]} = {self.facts.blanks[name]}" for name in cleared]
        tables = by_name(step.now.writes & self._filled)
        return Piece(step, lines + [f"{self.facts.names[name]}.clear()" for name in tables])

    def _variables(self, found: Effects) -> list[Symbol]:
        others = {*self.facts.functions, *self.facts.owned, S.Subscript}
        return [name for name in found.mentions if name not in others]

    def _in_python(self, index: int, step: Step, total: Effects) -> Piece:
        facts, places = self.facts, self.places
        variables: dict[Expr, Variable] = {}
        for name in self._variables(total):
            old = places.kinds.get(name, TERM) if name in total.reads else EMPTY
            key = (index, name) if name in places.kinds or name in total.writes else None
            new = self._assigned(index, name) if name in total.writes else EMPTY
            variables[name] = Variable(facts.names[name], join(old, new), key, name)
        unit = Unit(index, facts, variables, self._globals, places.carried)
        lines = block(Scope(unit), step.expr, show if step.shown else None)
        remote = self._remote(step, total, unit)
        _check_compiles(lines)
        called, text = places.called(step.now).mentions, "\n".join(lines)
        for name in called & variables.keys():
            facts.widen(("read", name), variables[name].kind)
        needed = [name for name in total.reads if name in called or facts.names[name] in text]
        moves = places.send(remote.mentions) + places.fetch([*needed, *total.writes - total.sure])
        for name in total.writes & variables.keys():
            old = EMPTY if name in total.sure else places.kinds.get(name, TERM)
            places.assigned_in_python(name, join(old, self._assigned(index, name)))
        return Piece(step, moves + lines, partly=[reason for _, reason in unit.left])

    def _assigned(self, index: int, name: Symbol) -> Kind:
        """What a step, or any function, assigns to a variable."""
        return join(self.facts.kinds[index, name], self.facts.kinds["written", name])

    def _remote(self, step: Step, total: Effects, unit: Unit) -> Effects:
        """What the session may evaluate while Python runs a step."""
        if len(unit.left) == 1 and unit.left[0][0].args[1] == step.expr:
            raise Untranslatable(unit.left[0][1])
        carried, remote = self.places.carried, Effects()
        parts = [part for name in total.mentions for part in self._left.get(name, ())]
        for part in (*parts, *[part for part, _ in unit.left]):
            remote.add(effects(part))
        for name in total.mentions & carried.keys():
            remote.add(Effects() if name in self.facts.functions else carried[name])
        remote = with_calls(remote, carried)
        if names := by_name(remote.writes | (remote.mentions & (total.writes | total.binds))):
            raise Untranslatable(f"both Python and the session would need {names[0].name} as it changes")
        for name in remote.mentions:
            self.facts.disown(name, f"the session uses it on line {step.statement.line}")
        return remote

    def _definition(self, step: Step) -> Piece | None:
        """A `def`, at the last of a function's definitions. None for any other step."""
        functions = [self.facts.functions.get(name) for name in step.now.defines | step.now.writes]
        function = next((f for f in functions if f and any(step is own for own in f.steps)), None)
        if function is None:
            return None
        try:
            if function.symbol in self.used:
                raise Untranslatable("it is used before its definition is complete")
            piece = self._def(function, step) if step is function.steps[-1] else Piece(step)
        except Untranslatable as refusal:
            self.facts.disown(function.symbol, str(refusal))
            return None
        self.places.carried[function.symbol] = function.effects
        return piece

    def _def(self, function: Function, step: Step) -> Piece:
        facts, found = self.facts, function.effects
        if found.wild:
            raise Untranslatable(f"it uses {found.wild}")
        _check_shape(function.body, found)
        variables: dict[Expr, Variable] = {
            name: Variable(facts.names[name], facts.kinds["read", name], ("written", name), name)
            if name in self._changing
            else Variable(facts.names[name], TERM)
            for name in self._variables(found)
        }
        keys = [key for name in (*found.mentions, function.symbol) for key in (name, ("head", name))]
        unit = Unit(function.symbol, facts, variables, {facts.names[key] for key in keys}, facts.carried)
        lines = function.lines(unit)
        _check_compiles(lines)
        self._left[function.symbol] = [part for part, _ in unit.left]
        return Piece(step, lines, partly=[reason for _, reason in unit.left])


def _check_shape(expr: Expr, found: Effects) -> None:
    if found.splices:
        raise Untranslatable("Sequence and Nothing have no Python form")
    level = [expr]
    for _ in range(_DEEPEST):
        level = [part for node in level if type(node) is Node for part in (node.head, *node.args)]
    if level:
        raise Untranslatable("it is nested too deeply for Python")


def _check_compiles(lines: list[str]) -> None:
    """Python has limits of its own on nested blocks and brackets. Nothing is run here."""
    try:
        compile("\n".join(lines), "", "exec")
    except (SyntaxError, RecursionError, MemoryError):
        raise Untranslatable("Python cannot compile its translation") from None
