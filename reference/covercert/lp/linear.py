"""Solve a square system exactly: cheap pivots first, then FLINT on the dense rest."""

from collections import defaultdict
from typing import NamedTuple

from gmpy2 import lcm, mpq
from sympy import QQ
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

from covercheck.exact import Number

Vector = dict[int, Number]


class Singular(Exception):
    """The system has no single solution."""


class _Pivot(NamedTuple):
    """A row that was taken out: coefficient * x[column] + rest.x = rhs."""

    column: int
    coefficient: Number
    rest: Vector
    rhs: Number


def solve(rows: dict[int, Vector], rhs: Vector) -> tuple[Vector, int]:
    """The solution times a positive scale, and that scale. The arguments are used up.

    A basis of (5.2) has a row or a column of two entries for each partly violated row. Taking
    those out adds no entry, and leaves about n unknowns instead of m.
    """
    uses = defaultdict[int, set[int]](set)
    for i, row in rows.items():
        for j in row:
            uses[j].add(i)
    if len(uses) != len(rows):
        raise Singular
    pivots: list[_Pivot] = []
    size = None
    while size != len(rows):
        size = len(rows)
        for i in list(rows):
            if not rows[i]:
                raise Singular
            j = min(rows[i], key=lambda j: len(uses[j]))
            shortest = len(uses[j]) <= 2 and all(len(rows[i]) <= len(rows[k]) for k in uses[j])
            if len(rows[i]) <= 2 or shortest:
                pivots.append(_eliminate(rows, rhs, uses, i, j))
    values = _dense(rows, rhs, sorted(uses))
    scale = lcm(*{value.denominator for value in values.values()})
    values = {j: value * scale for j, value in values.items()}
    for pivot in reversed(pivots):
        known = sum(a * values[k] for k, a in pivot.rest.items())
        values[pivot.column] = mpq(pivot.rhs * scale - known, pivot.coefficient)
    return values, scale


def _eliminate(
    rows: dict[int, Vector], rhs: Vector, uses: dict[int, set[int]], i: int, j: int
) -> _Pivot:
    row, value = rows.pop(i), rhs.pop(i)
    for k in row:
        uses[k].discard(i)
    pivot = row.pop(j)
    for other in uses.pop(j):
        target = rows[other]
        factor = mpq(target.pop(j), pivot)
        rhs[other] -= factor * value
        for k, a in row.items():
            target[k] = target.get(k, 0) - factor * a
            uses[k].add(other)
            if not target[k]:
                del target[k]
                uses[k].discard(other)
    return _Pivot(j, pivot, row, value)


def _dense(rows: dict[int, Vector], rhs: Vector, columns: list[int]) -> Vector:
    if not rows:
        return {}

    def element(value: Number) -> object:
        return QQ(int(value.numerator), int(value.denominator))

    size, zero = len(columns), QQ(0)
    entries = [[element(row[j]) if j in row else zero for j in columns] for row in rows.values()]
    right = DomainMatrix([[element(rhs[i])] for i in rows], (size, 1), QQ)
    try:
        solution = DomainMatrix(entries, (size, size), QQ).lu_solve(right).to_list_flat()
    except DMNonInvertibleMatrixError:
        raise Singular from None
    pairs = zip(columns, solution, strict=True)
    return {j: mpq(int(value.numerator), int(value.denominator)) for j, value in pairs}
