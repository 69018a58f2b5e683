"""The files that a script reads with Get. Plain ones beside it are migrated as part of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import MvresError
from ..expr import Expr, S, free_of, has_head, substitute
from ..parser import Statement, Statements, parse_file
from ..parser.source import Comment
from .effects import heads, loads_original

_LARGEST = 100_000  # bytes; a longer file is data, and stays where it is
_HERE = S.NotebookDirectory()
# With these, a script could find another file or write this one, or would count its statements.
_UNSETTLING = heads("SetDirectory $Path Put PutAppend Save Export Out In $Line")
# With these, a file means something else when it is not read by Get.
_OWN = _UNSETTLING | heads("Begin BeginPackage $InputFileName Throw Abort")


def with_includes(statements: Statements, folder: Path) -> Statements:
    if not free_of(_code(statements), _UNSETTLING):
        return statements
    found = Statements(_expanded(statements, folder, ()))
    found.trailing_comments = statements.trailing_comments
    return found


def _code(statements: Sequence[Statement]) -> Expr:
    return substitute(S.List(*[statement.expr for statement in statements]), {S.SetDirectory(_HERE): S.Null})


def _expanded(
    statements: Sequence[Statement], folder: Path, open_files: tuple[Path, ...]
) -> Iterator[Statement]:
    for statement in statements:
        path = _path(_unsilenced(statement.expr), folder)
        inner = _read(path) if path is not None and path not in open_files else []
        if path is None or not inner:
            yield statement
            continue
        inner = list(_expanded(inner, folder, (*open_files, path)))
        notes = [*statement.comments, Comment(statement.line, f"Copied from {path.name}:")]
        for place, part in enumerate(inner, 1):
            if place < len(inner) or _is_silent(statement.expr):
                part = _silenced(part)
            comments = [note._replace(line=statement.line) for note in (*notes, *part.comments)]
            yield part._replace(line=statement.line, comments=tuple(comments))
            notes = []


def _is_silent(expr: Expr) -> bool:
    return has_head(expr, S.CompoundExpression) and expr.args[-1:] == (S.Null,)


def _unsilenced(expr: Expr) -> Expr:
    return expr.args[0] if has_head(expr, S.CompoundExpression, 2) and _is_silent(expr) else expr


def _silenced(statement: Statement) -> Statement:
    expr = statement.expr
    if _is_silent(expr):
        return statement
    parts = expr.args if has_head(expr, S.CompoundExpression) else (expr,)
    return statement._replace(expr=S.CompoundExpression(*parts, S.Null), text=statement.text + ";")


def _path(expr: Expr, folder: Path) -> Path | None:
    """The file that this Get reads, if it stands beside the script."""
    if not has_head(expr, S.Get, 1) or loads_original(expr):
        return None
    name = expr.args[0]
    if has_head(name, S.FileNameJoin, 1) and has_head(name.args[0], S.List, 2):
        name = S.StringJoin(*name.args[0].args)
    if has_head(name, S.StringJoin, 2) and name.args[0] == _HERE:
        name = name.args[1]
    return folder / name if type(name) is str and Path(name).name == name else None


def _read(path: Path) -> list[Statement]:
    """Nothing, if the file has to be left to Get."""
    with suppress(MvresError, OSError, ValueError):
        if path.is_file() and path.stat().st_size <= _LARGEST:
            statements = parse_file(path)
            running = [s.expr for s in statements if not has_head(_unsilenced(s.expr), S.SetDelayed)]
            if free_of(_code(statements), _OWN) and free_of(S.List(*running), [S.Return]):
                return statements
    return []
