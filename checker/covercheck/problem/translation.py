"""How a linear program becomes a covering problem."""

from collections import Counter
from itertools import chain

from covercheck.errors import InputError, quote
from covercheck.exact import Number, show, tidy
from covercheck.model import Instance, Objective
from covercheck.problem.program import CONSTANTS, Column, Program, Row
from covercheck.rows import Rows


def covering(program: Program) -> Instance:
    """The covering problem that the program is, if need be after complementing its columns."""
    for column in program.columns:
        if column.upper is not None and column.upper < 0 and "lower" not in column.bounded:
            cause = "has a negative upper bound and no lower bound, which solvers read differently"
            raise InputError(f"column {quote(column.name)} {cause}", line=column.line)
    carriers, budget = _fold_constants(program), _budget_row(program)
    indicators = budget.entries if budget else {}
    rows = [row for row in program.rows if row is not budget]
    kept = [j for j in range(len(program.columns)) if j not in indicators and j not in carriers]
    relief = [_relief(row, indicators) for row in rows] if budget else []
    index = {j: place for place, j in enumerate(kept)}
    if len(kept) < len(program.columns):
        for row in rows:
            row.entries = {index[j]: a for j, a in row.entries.items() if j in index}
    sense = -1 if program.maximise else 1
    costs = [sense * program.costs.get(j, 0) for j in kept]
    leads = chain(costs, (a * _direction(row) for row in rows for a in row.entries.values()))
    packing = next(filter(None, leads), 1) < 0
    columns = [program.columns[j] for j in kept]
    converted = [_covering_row(row, columns, packing) for row in rows]
    for column, cost in zip(columns, costs, strict=True):
        _check_column(column, -cost if packing else cost, columns[0], packing)
    for row, (_, demand), given in zip(rows, converted, relief, strict=False):
        if given < demand:
            raise _refusal("row", row, "has no indicator that lets it go unmet, as other rows have")
    constant = program.constant + (sense * sum(costs) if packing else 0)
    return Instance(
        list(map(abs, costs)),
        Rows.of([entries for entries, _ in converted], [demand for _, demand in converted]),
        violations=show(budget.rhs) if budget else 0,
        domain="binary" if all(column.binary for column in columns) else "continuous",
        columns=[column.name for column in columns],
        row_names=[row.name for row in rows],
        name=program.name,
        objective=Objective(tidy(constant), program.maximise, packing),
    )


def _refusal(kind: str, culprit: Row | Column, why: str) -> InputError:
    cause = f"not a covering program: {kind} {quote(culprit.name)} {why}"
    return InputError(cause, line=culprit.line)


def _direction(row: Row) -> int:
    return -1 if row.sense == "<=" else 1


def _covering_row(
    row: Row, columns: list[Column], packing: bool
) -> tuple[dict[int, Number], Number]:
    if row.sense not in (">=", "<="):
        raise _refusal("row", row, "is an equation" if row.sense == "=" else "has two sides")
    entries, demand = row.entries, _direction(row) * row.rhs
    if (row.sense == "<=") != packing:
        entries = {j: -a for j, a in entries.items()}
    if min(entries.values(), default=0) < 0:
        if max(entries.values()) > 0:
            j = next(j for j, a in entries.items() if a < 0)
            why = f"has coefficients of both signs (see column {quote(columns[j].name)})"
        elif packing:
            why = "is a covering row, where the objective or an earlier row calls for packing"
        else:
            why = "is a packing row, where the objective or an earlier row calls for covering"
        raise _refusal("row", row, why)
    demand += sum(entries.values()) if packing else 0
    return entries, tidy(demand) if demand > 0 else 0


def _check_column(column: Column, cost: Number, first: Column, packing: bool) -> None:
    lower = "-inf" if column.lower is None else show(column.lower)
    upper = "inf" if column.upper is None else show(column.upper)
    if column.integer and not column.binary:
        raise _refusal("column", column, f"is an integer from {lower} to {upper}, not binary")
    if not column.integer and (column.lower, column.upper) != (0, None):
        raise _refusal("column", column, f"is continuous from {lower} to {upper}, not 0 to inf")
    if column.integer != first.integer:
        why = f"and column {quote(first.name)} differ: one is binary, the other continuous"
        raise _refusal("column", column, why)
    if packing and not column.integer:
        raise _refusal("column", column, "is continuous, so this packing cannot be complemented")
    if cost < 0:
        raise _refusal("column", column, "has a cost whose sign differs from that of the others")


def _budget_row(program: Program) -> Row | None:
    """The row `sum z <= p` of the program (4.1): each z is binary, costs 0 and helps one row."""

    def is_budget(row: Row) -> bool:
        shaped = row.sense == "<=" and type(row.rhs) is int and row.rhs >= 0
        return (
            shaped
            and bool(row.entries)
            and all(
                a == 1 and program.columns[j].binary and not program.costs.get(j)
                for j, a in row.entries.items()
            )
        )

    if (budget := next(filter(is_budget, reversed(program.rows)), None)) is None:
        return None
    uses = Counter[int]()
    for row in program.rows:
        found = [
            j for j, a in row.entries.items() if a and j in budget.entries and row is not budget
        ]
        if len(found) > 1 or any(row.entries[j] * _direction(row) < 0 for j in found):
            return None
        uses.update(found)
    return budget if all(uses[j] == 1 for j in budget.entries) else None


def _relief(row: Row, indicators: dict[int, Number]) -> Number:
    return _direction(row) * sum(a for j, a in row.entries.items() if j in indicators)


def _fold_constants(program: Program) -> set[int]:
    """Gurobi and Pyomo write an objective constant as the cost of a column that is fixed at 1."""
    folded = set()
    for j in (program.index[name] for name in CONSTANTS if name in program.index):
        column, uses = program.columns[j], [row for row in program.rows if row.entries.get(j)]
        by_row = [(row.sense, row.rhs, row.entries) for row in uses] == [("=", 1, {j: 1})]
        if (column.lower, column.upper) in ((0, None), (1, 1)) and (
            by_row or (column.lower and not uses)
        ):
            program.constant += program.costs.get(j, 0)
            program.rows = [row for row in program.rows if not row.entries.get(j)]
            folded.add(j)
    return folded
