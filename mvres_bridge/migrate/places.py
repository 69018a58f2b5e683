"""Where each value lives between two steps, in Python or in the session, and what it may hold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from ..expr import Node, S, Symbol, has_head, subexpressions
from .code import quoted
from .effects import CLEARING, Effects, heads
from .kinds import ANY, Kind
from .scope import Facts, with_calls
from .steps import Step

# These give no Sequence or Nothing, whatever is inside.
_SOLID = heads("List Table Map Select Cases Join Flatten Total Sum Plus Times MultivariateResidue")


class Places:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.kinds: dict[Symbol, Kind] = {}  # of the variables that may have a value
        self.symbols: set[Symbol] = set()  # that were used without a value, so that a value may hold them
        self.carried: dict[Symbol, Effects] = {}  # what using a symbol may set off
        self.in_session: set[Symbol] = set()
        self._assigned: set[Symbol] = set()  # surely
        self._only_python: set[Symbol] = set()
        self._only_session: set[Symbol] = set()
        self._contains: dict[Symbol, set[Symbol]] = defaultdict(set)

    def read(self, step: Step) -> tuple[Effects, set[Symbol]]:
        """Note what a step reads. Gives its effects, and the symbols that its values may hold."""
        total = step.now if step.later else with_calls(step.now, self.carried)
        exposed = total.reads - self._assigned
        if (step.later or total.holds) and not self.symbols.isdisjoint(total.defines | total.writes):
            # Code is attached to a symbol that stored values hold, so they now depend on all that it reads.
            total = with_calls(
                Effects().add(step.now, surely=True).add(step.later or Effects()), self.carried
            )
            exposed = total.reads
        exposed = {name for name in exposed if name not in self.facts.functions}
        self.symbols |= exposed
        return total, exposed.union(*[self._contains[name] for name in total.reads if name in self._contains])

    def called(self, found: Effects) -> Effects:
        """The effects of what some code calls, without its own."""
        called = Effects()
        for name in found.mentions & self.carried.keys():
            called.add(self.carried[name])
        return with_calls(called, self.carried)

    def send(self, names: Iterable[Symbol]) -> list[str]:
        sent = by_name(self._only_python.intersection(names))
        self._only_python.difference_update(sent)
        self.in_session.update(sent)
        self.symbols.update(name for name in sent if name not in self._assigned)
        return [f"session[{quoted(name.name)}] = {self.facts.names[name]}" for name in sent]

    def fetch(self, names: Iterable[Symbol]) -> list[str]:
        fetched = by_name(self._only_session.intersection(names))
        self._only_session.difference_update(fetched)
        return [f"{self.facts.names[name]} = session[{quoted(name.name)}]" for name in fetched]

    def assigned_in_python(self, name: Symbol, kind: Kind) -> None:
        self.kinds[name] = kind
        self._only_python.add(name)
        self._only_session.discard(name)

    def holders(self, symbols: set[Symbol]) -> set[Symbol]:
        """The variables and tables whose values may hold one of these symbols."""
        stores = (name for name in self._contains if name in self.kinds or self.facts.is_table(name))
        return {name for name in stores if not symbols.isdisjoint(self._contains[name])}

    def hand_over(self, step: Step, total: Effects, everything: bool) -> list[str]:
        """The lines that go before a step in the session.

        A stored value changes when one of its symbols does, so such values move to the session too.
        """
        changed = total.writes | total.defines
        stale = set(self.kinds) if everything else self.holders(changed) & self.kinds.keys()
        lines = self.send(stale | total.reads | (set() if step.clears else total.writes - total.sure))
        for name in stale | total.writes:
            if name not in self.facts.owned:
                self.kinds[name] = ANY
                self._only_python.discard(name)
                self._only_session.add(name)
        self.in_session |= changed
        return lines

    def record(self, step: Step, total: Effects, contents: set[Symbol]) -> None:
        self._assigned |= total.sure
        if any(
            type(part) is Node and part.head in (*CLEARING, S.Unset) for part in subexpressions(step.expr)
        ):
            self._assigned -= total.writes
        for name in total.writes | total.defines:
            if step.clears:
                self._forget(name)
                continue
            self._contains[name] = contents | (set() if name in total.sure else self._contains[name])
            for other in self._contains.values() if name in self.symbols else ():
                other |= contents if name in other else set()
            self._carry(name, step, total)

    def _forget(self, name: Symbol) -> None:
        self.carried.pop(name, None)
        self._only_python.discard(name)
        if name not in self._only_session:
            self.kinds.pop(name, None)

    def _carry(self, name: Symbol, step: Step, total: Effects) -> None:
        source = step.expr.args[1] if has_head(step.expr, S.Set, 2) else step.expr
        splices = total.splices and not (type(source) is Node and source.head in _SOLID)
        before = self.carried.pop(name, None)
        kept = Effects() if before is None or name in total.sure else Effects().add(before)
        if step.later:
            kept.add(step.later)
        elif total.holds or splices:
            writes, defines = total.writes - total.sure, total.defines - {name}
            kept.add(replace(total, writes=writes, defines=defines, splices=splices))
        if step.later or kept != Effects():
            self.carried[name] = kept


def by_name(names: Iterable[Symbol]) -> list[Symbol]:
    return sorted(names, key=lambda name: name.name)
