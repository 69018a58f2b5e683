"""Determinants of matrices of polynomials."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .ring import Poly, multiply


def determinant(matrix: Sequence[Sequence[Poly]]) -> Poly:
    """By Bareiss's elimination, with the shortest pivot. The matrix is square and not empty."""
    rows, sign, previous = [list(row) for row in matrix], 1, None
    while len(rows) > 1:
        sizes = [(len(p), i, j) for i, row in enumerate(rows) for j, p in enumerate(row) if not p.is_zero()]
        if not sizes:
            return rows[0][0]
        _, i, j = min(sizes)
        sign *= (-1) ** (i + j)
        top = rows.pop(i)
        pivot = top.pop(j)
        for row in rows:
            lead = row.pop(j)
            row[:] = [multiply(p, pivot) - multiply(q, lead) for p, q in zip(row, top, strict=True)]
            if previous is not None:
                row[:] = [p / previous for p in row]
        previous = pivot
    return rows[0][0] * sign


def reduced_determinant(matrix: Sequence[Sequence[Poly]], reduce: Callable[[Poly, int], Poly]) -> Poly:
    """By expansion in minors, which divides by nothing and so works modulo an ideal.

    `reduce(minor, k)` is applied to each minor of the first k rows.
    """
    zero = matrix[0][0] * 0
    minors = {0: zero + 1}  # by the set of columns used, as bits
    for k, row in enumerate(matrix, 1):
        larger: dict[int, Poly] = {}
        for used, minor in minors.items():
            for j, entry in enumerate(row):
                if not used >> j & 1 and not entry.is_zero():
                    term = minor * (-entry if (used >> j).bit_count() % 2 else entry)
                    larger[used | 1 << j] = larger.get(used | 1 << j, zero) + term
        minors = {used: p for used, minor in larger.items() if not (p := reduce(minor, k)).is_zero()}
    return next(iter(minors.values()), zero)
