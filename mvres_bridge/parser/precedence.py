"""Turn a chain of operands and operators into a tree, by the table of precedences. Nothing recurses."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from ..expr import Expr, Node, S, Symbol, has_head, is_number
from ..expr.numbers import multiply
from ..expr.operators import INFIX, Operator
from .faults import Fault


class Suffix(NamedTuple):
    """A postfix operator, a call or a part: `apply` makes the tree from what stands before it."""

    precedence: int
    apply: Callable[[Expr], Expr]


OMITTED = Symbol("")  # the operand left out in `a;` or `;; b`
_COLON = INFIX[":"].precedence
_COMPARISONS = {S.Equal, S.Unequal, S.Less, S.LessEqual, S.Greater, S.GreaterEqual}
_TAGGED: dict[Expr, Symbol] = {S.Set: S.TagSet, S.SetDelayed: S.TagSetDelayed, S.Unset: S.TagUnset}

# A product without parentheses is held as the list of its factors, so that a/b*c and -a*b come out flat.
Value = Any


def resolve(chain: list[Any]) -> Expr:
    if len(chain) == 1:
        return chain[0]
    waiting: list[list[Any]] = []  # each is [precedence, operand, operator, operand, operator, ...]
    top = 0
    value: Value = None
    for item in chain:
        kind = type(item)
        if kind is Operator:
            _, _, form, level = item
            if form != "prefix" and not (level == _COLON and _takes_colon(value, waiting)):
                if value is OMITTED and level != top and item.text != ";;":  # a; // Timing times all of a;
                    value = _finish(waiting.pop(), value)
                    top = waiting[-1][0] if waiting else 0
                while top > level or (top == level and form == "left"):
                    value = _finish(waiting.pop(), value)
                    top = waiting[-1][0] if waiting else 0
                if top == level and form == "flat":
                    waiting[-1] += value, item
                    continue
            waiting.append([level, value, item])
            top = level
        elif kind is Suffix:
            while top > item.precedence or value is OMITTED:
                value = _finish(waiting.pop(), value)
                top = waiting[-1][0] if waiting else 0
            value = item.apply(_closed(value))
        else:
            value = item
    while waiting:
        value = _finish(waiting.pop(), value)
    return _closed(value)


def _takes_colon(value: Value, waiting: list[list[Any]]) -> bool:
    """Whether a colon belongs to the name or blank just before it, as in a + x:_ and x_^n_:1."""
    if waiting and (waiting[-1][2].text == "?" or any(frame[0] == _COLON for frame in waiting)):
        return False
    return (
        type(value) is Symbol
        and value is not OMITTED
        or has_head(value, S.Pattern)
        or has_head(value, S.Blank)
    )


def _closed(value: Value) -> Expr:
    return Node(S.Times, tuple(value)) if type(value) is list else value


def _finish(frame: list[Any], last: Value) -> Value:
    operator = frame[2]
    if operator.kind == "prefix":
        if operator.text == "-":
            return _negative(last)
        return operator.head(_closed(last))
    frame.append(last)
    arithmetic = _ARITHMETIC.get(operator.text)
    if arithmetic:
        return arithmetic(frame)
    operands = [_closed(operand) for operand in frame[1::2]]
    special = _SPECIAL.get(operator.text)
    return special(operands) if special else _mixed(operands, [op.head for op in frame[2::2]])


def _negative(value: Value) -> Value:
    if type(value) is list:
        if value[0] == -1:
            return [-1, _closed(value)]
        return [multiply(-1, value[0]), *value[1:]] if is_number(value[0]) else [-1, *value]
    return multiply(-1, value) if is_number(value) else [-1, value]


def _sum(frame: list[Any]) -> Expr:
    terms = [_closed(frame[1])]
    for index in range(3, len(frame), 2):
        text, term = frame[index - 1].text, frame[index]
        if text == "+" or text == "-":
            terms.append(_closed(term if text == "+" else _negative(term)))
        else:
            terms = [frame[index - 1].head(S.Plus(*terms) if terms[1:] else terms[0], _closed(term))]
    return Node(S.Plus, tuple(terms)) if len(terms) > 1 else terms[0]


def _product(frame: list[Any]) -> list[Expr]:
    factors: list[Expr] = []
    for factor in frame[1::2]:
        if type(factor) is list:
            factors += factor
        else:
            factors.append(factor)
    return factors


def _quotient(frame: list[Any]) -> list[Expr]:
    factors = frame[1] if type(frame[1]) is list else [frame[1]]
    factors.append(Node(S.Power, (_closed(frame[3]), -1)))
    return factors


def _power(frame: list[Any]) -> Expr:
    base, exponent = frame[1], frame[3]
    if type(base) is Symbol and type(exponent) is int:
        return _shared_power(base, exponent)
    return Node(S.Power, (_closed(base), _closed(exponent)))


_shared_power = lru_cache(maxsize=4096)(S.Power)  # a long polynomial repeats the same few


def _mixed(operands: list[Expr], heads: list[Symbol]) -> Expr:
    """Operators of one precedence: a < b <= c is an Inequality, and other mixtures group to the left."""
    if len(set(heads)) == 1:
        return heads[0](*operands)
    if _COMPARISONS.issuperset(heads):
        args = operands[:1]
        for head, operand in zip(heads, operands[1:], strict=True):
            args += head, operand
        return S.Inequality(*args)
    run = operands[:2]
    for previous, head, operand in zip(heads, heads[1:], operands[2:], strict=False):
        if head is not previous:
            run = [previous(*run)]
        run.append(operand)
    return heads[-1](*run)


def _span(operands: list[Expr]) -> Expr:
    defaults: list[Expr] = [1, S.All, 1]
    if len(operands) > 3:
        raise Fault("A span has at most three parts, as in first ;; last ;; step.")
    return S.Span(*[default if x is OMITTED else x for x, default in zip(operands, defaults, strict=False)])


def _colon(operands: list[Expr]) -> Expr:
    """name:pattern, pattern:default, or name:pattern:default."""
    result = operands[0]
    for operand in operands[1:]:
        result = (S.Pattern if type(result) is Symbol else S.Optional)(result, operand)
    return result


def _tilde(operands: list[Expr]) -> Expr:
    if len(operands) % 2 == 0:
        raise Fault('"~" comes in pairs, as in a ~Join~ b.')
    result = operands[0]
    for function, operand in zip(operands[1::2], operands[2::2], strict=True):
        result = Node(function, (result, operand))
    return result


def _tagged(operands: list[Expr]) -> Expr:
    tag, assignment = operands
    if type(assignment) is not Node or assignment.head not in _TAGGED:
        raise Fault('"/:" must be followed by an assignment.')
    return _TAGGED[assignment.head](tag, *assignment.args)


def derivative(order: int) -> Callable[[Expr], Expr]:
    return lambda function: Node(S.Derivative(order), (function,))


def message_name(tag: str) -> Callable[[Expr], Expr]:
    return lambda name: S.MessageName(*(name.args if has_head(name, S.MessageName) else (name,)), tag)


_ARITHMETIC: dict[str, Callable[[list[Any]], Value]] = {
    **dict.fromkeys("+-±∓", _sum),
    "*": _product,
    "/": _quotient,
    "^": _power,
}
_SPECIAL: dict[str, Callable[[list[Expr]], Expr]] = {
    ";": lambda operands: S.CompoundExpression(*[S.Null if x is OMITTED else x for x in operands]),
    ";;": _span,
    ":": _colon,
    "~": _tilde,
    "/:": _tagged,
    "@": lambda operands: Node(operands[0], (operands[1],)),
    "//": lambda operands: Node(operands[1], (operands[0],)),
}
