"""The simplex method in exact rationals, from any proposed basis."""

from contextlib import suppress
from dataclasses import dataclass, replace

from gmpy2 import mpq

from covercert.budget import Budget
from covercert.lp import linear
from covercert.lp.linear import Vector
from covercheck.exact import Number


@dataclass(frozen=True)
class Program:
    """Maximise gains.y subject to rows.y <= limits and y >= 0. `columns` repeats the matrix."""

    gains: list[Number]
    limits: list[Number]
    rows: list[Vector]
    columns: list[Vector]

    @classmethod
    def of(cls, gains: list[Number], limits: list[Number], columns: list[Vector]) -> "Program":
        rows: list[Vector] = [{} for _ in limits]
        for j, column in enumerate(columns):
            for i, a in column.items():
                rows[i][j] = a
        return cls(gains, limits, rows, columns)

    def dual(self) -> "Program":
        """The dual, in this same form."""
        rows, columns = (
            [{k: -a for k, a in v.items()} for v in m] for m in (self.columns, self.rows)
        )
        return Program([-b for b in self.limits], [-c for c in self.gains], rows, columns)


@dataclass(frozen=True)
class Basis:
    """The rows that are tight, and as many columns that may be positive."""

    rows: frozenset[int] = frozenset()
    columns: frozenset[int] = frozenset()

    def dual(self) -> "Basis":
        return Basis(self.columns, self.rows)

    def toggle(self, variable: int) -> "Basis":
        """Variable j is column j, and variable ~i is the slack of row i."""
        if variable >= 0:
            return Basis(self.rows, self.columns ^ {variable})
        return Basis(self.rows ^ {~variable}, self.columns)


def optimise(program: Program, proposal: Basis, budget: Budget) -> tuple[Vector, Vector] | None:
    """The nonzero values of an optimal pair, or None if the budget ends first.

    The program must have an optimum. A basis that is infeasible is made feasible by relaxing the
    limits. An optimal basis of that is feasible for the dual, whatever the limits, and pivots on
    the dual then finish.
    """
    dual, basis = program.dual(), Basis()
    y = _values(program, basis, program.limits)
    with suppress(linear.Singular):
        y, basis = _values(program, proposal, program.limits), proposal
    relaxed = program
    if any(value < 0 for value in y.values()):
        limits = list(program.limits)
        for variable, value in y.items():
            for i, a in _column(program, variable).items() if value < 0 else ():
                limits[i] -= a * value
        relaxed = replace(program, limits=limits)
    found = _pivot(relaxed, dual, basis, budget)
    if found is None:
        return None
    basis, x = found
    if relaxed is not program:
        if (found := _pivot(dual, program, basis.dual(), budget)) is None:
            return None
        y, x = found[1], _values(dual, found[0], dual.limits)
    elif basis != proposal:
        y = _values(program, basis, program.limits)
    return {j: v for j, v in y.items() if j >= 0 and v}, {
        i: v for i, v in x.items() if i >= 0 and v
    }


def _pivot(
    program: Program, dual: Program, basis: Basis, budget: Budget
) -> tuple[Basis, Vector] | None:
    """From a feasible basis to an optimal one, and the dual's values there."""
    stalled = False
    while True:
        prices = _values(dual, basis.dual(), dual.limits)
        improving = [(price, ~variable) for variable, price in prices.items() if price < 0]
        if not improving:
            return basis, prices
        if budget.spent():
            return None
        # Bland's rule cannot cycle. It is slow, so it serves only while the objective stands still.
        entering = min(v for _, v in improving) if stalled else min(improving)[1]
        column = _column(program, entering)
        values = _values(program, basis, program.limits)
        falls = _values(program, basis, [column.get(i, 0) for i in range(len(program.limits))])
        step, leaving = min((mpq(values[v], fall), v) for v, fall in falls.items() if fall > 0)
        basis, stalled = basis.toggle(entering).toggle(leaving), not step


def _column(program: Program, variable: int) -> Vector:
    return program.columns[variable] if variable >= 0 else {~variable: 1}


def _values(program: Program, basis: Basis, limits: list[Number]) -> Vector:
    """The basic variables, slacks included, for these limits."""
    tight = sorted(basis.rows)
    square = {i: {j: a for j, a in program.rows[i].items() if j in basis.columns} for i in tight}
    if len(basis.columns) != len(tight):
        raise linear.Singular
    scaled, scale = linear.solve(square, {i: limits[i] for i in tight})
    slacks = {i: b * scale for i, b in enumerate(limits) if i not in basis.rows}
    for j, value in scaled.items():
        for i, a in program.columns[j].items() if value else ():
            if i in slacks:
                slacks[i] -= a * value
    scaled |= {~i: slack for i, slack in slacks.items()}
    return {variable: mpq(value, scale) for variable, value in scaled.items()}
