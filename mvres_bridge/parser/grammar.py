"""The LALR parser of wolfram.lark, and what each of its rules builds."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark
from lark.lexer import Lexer

from ..expr import Expr, Node, S
from ..expr.operators import INFIX, POSTFIX
from .lexer import Token
from .precedence import Suffix, resolve

_TIMES = INFIX["*"]
_CALL = POSTFIX["["].precedence

# A chain is a list of operands and operators. So is an operand: its prefix operators, last first, follow it.
Chain = list[Any]


class _Tokens(Lexer):
    """Hands lark the tokens that lexer.py has made."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, tokens: Iterator[Token]) -> Iterator[Token]:  # type: ignore[override]
        return tokens


class _Rules:
    def first_atom(self, found: list[Any]) -> Chain:
        return [found[0].value]

    def first_operand(self, found: list[Any]) -> Chain:
        return found[0][::-1]

    def infix_atom(self, found: list[Any]) -> Chain:
        chain, operator, atom = found
        chain += operator.value, atom.value
        return chain

    def infix_operand(self, found: list[Any]) -> Chain:
        chain, operator, operand = found
        chain += operator.value, *operand[::-1]
        return chain

    def times_atom(self, found: list[Any]) -> Chain:
        found[0] += _TIMES, found[1].value
        return found[0]

    def times_operand(self, found: list[Any]) -> Chain:
        found[0] += _TIMES, *found[1][::-1]
        return found[0]

    def postfix(self, found: list[Any]) -> Chain:
        found[0].append(found[1].value)
        return found[0]

    def empty_call(self, found: list[Any]) -> Chain:
        found[0].append(Suffix(_CALL, lambda head: Node(head, ())))
        return found[0]

    def call(self, found: list[Any]) -> Chain:
        args = tuple(found[2])
        found[0].append(Suffix(_CALL, lambda head: Node(head, args)))
        return found[0]

    def part(self, found: list[Any]) -> Chain:
        indices = found[3]
        found[0].append(Suffix(_CALL, lambda whole: S.Part(whole, *indices)))
        return found[0]

    def parentheses(self, found: list[Any]) -> Chain:
        return [resolve(found[1])]

    def empty_braces(self, found: list[Any]) -> Chain:
        return [Node(found[0].value, ())]

    def braces(self, found: list[Any]) -> Chain:
        return [Node(found[0].value, tuple(found[1]))]

    def prefix_atom(self, found: list[Any]) -> Chain:
        return [found[1].value, found[0].value]

    def prefix_operand(self, found: list[Any]) -> Chain:
        found[1].append(found[0].value)
        return found[1]

    def first_item(self, found: list[Any]) -> list[Expr]:
        return [resolve(found[0])]

    def next_item(self, found: list[Any]) -> list[Expr]:
        found[0].append(resolve(found[2]))
        return found[0]


@cache
def build(strict: bool = False) -> Lark:
    """With `strict`, a conflict in the grammar is an error."""
    grammar = Path(__file__).with_name("wolfram.lark").read_text(encoding="utf-8")
    options: dict[str, Any] = {"lexer": _Tokens, "transformer": _Rules()}
    return Lark(grammar, parser="lalr", start="chain", strict=strict, maybe_placeholders=False, **options)


def read_statement(tokens: Any) -> Expr:
    chain: Any = build().parse(tokens)
    return resolve(chain)
