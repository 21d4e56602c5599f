"""From a program to the covering problem that it is.

    In the program                                  In the covering problem
    a side that the columns help to meet            a row
    a side against them, on one column              a bound
    a side against them that cannot bind            nothing
    a packing, in which less is what helps          columns that count down from their upper bounds
    a column that is fixed                          nothing; its cost joins the constant
    an integer from l to u                          binaries worth 1, 2, 4, ... above l
    indicators, counted by one row                  a violation budget
    under a budget, a side that must be met         p + 1 copies of its row

Anything else is refused.
"""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gmpy2 import mpq

from covercheck import limits, plaindata
from covercheck.errors import InputError, quote
from covercheck.exact import Number, show, tidy
from covercheck.problem import refusals
from covercheck.problem.budget import Budget, find_budget
from covercheck.problem.digits import digit_names, digit_worths
from covercheck.problem.evaluation import activity, objective_value
from covercheck.problem.objective import Objective
from covercheck.problem.origin import Origin
from covercheck.problem.overrides import made_continuous, with_budget_of
from covercheck.problem.program import Program
from covercheck.problem.sides import Inequalities, Side, inequalities_of
from covercheck.rows import Rows

COVERING, PACKING = 1, -1
"""The direction in which columns must move to help the rows."""

_PASSES = 8
"""A bound that follows only from a longer chain of rows is not found."""


@dataclass(frozen=True)
class Covering:
    """The parts of an `Instance`."""

    costs: Sequence[Number]
    rows: Rows
    violations: int
    domain: str
    columns: Sequence[str]
    row_names: Sequence[str]
    objective: Objective
    origin: Origin | None


class _Need(NamedTuple):
    """The most of a column that any row can use, and that row."""

    amount: Number
    row: int


def translate(
    program: Program, violations: int | str | None = None, continuous: bool = False
) -> Covering:
    """`violations` and `continuous` override the program. Raises `InputError` if it is refused."""
    inequalities = inequalities_of(program)
    budget = None if program.violations else find_budget(program, inequalities)
    if continuous:
        program = made_continuous(program, budget)
        inequalities = inequalities_of(program)
        budget = budget and find_budget(program, inequalities)
    # Every reading that succeeds is the same problem. The first is the one with the fewest rows.
    readings = [(None, True)] if budget is None else [(budget, False), (None, True), (budget, True)]
    for candidate, may_copy in readings:
        errors = []
        for direction in _directions(program, inequalities, candidate):
            attempt = _Translation(program, inequalities, candidate, direction, violations)
            try:
                return attempt.covering(continuous, may_copy)
            except InputError as error:
                errors.append(error)
    raise errors[0]


def _directions(
    program: Program, inequalities: Inequalities, budget: Budget | None
) -> tuple[int, int]:
    """First the direction of the first cost, or failing that of the first coefficient."""
    sense = -1 if program.maximise else 1

    def leads() -> Iterator[tuple[int, Number]]:
        for j in range(len(program.columns)):
            yield j, sense * program.costs.get(j, 0)
        for side in inequalities.sides:
            for j, a in side.entries.items():
                if budget is None or j not in budget.indicators:
                    yield j, side.sign * a

    first = next((a for j, a in leads() if a and not inequalities.bounds.is_fixed(j)), 1)
    return (COVERING, PACKING) if first > 0 else (PACKING, COVERING)


class _Translation:
    """One attempt, with a budget or without, and in one direction.

    `kept` are the sides that become rows, and `opposed` those that must turn out not to bind.
    `firm` are the sides that no violation may excuse, since bounds were drawn from them.
    """

    def __init__(
        self,
        program: Program,
        inequalities: Inequalities,
        budget: Budget | None,
        direction: int,
        violations: int | str | None,
    ) -> None:
        self.program, self.budget, self.direction = program, budget, direction
        self.override, self.slacks = violations, inequalities.slacks
        self.bounds = inequalities.bounds.copy()
        self.sides = [s for s in inequalities.sides if budget is None or s.row != budget.side.row]
        self.indicator_of: dict[Side, int] = {}
        if budget is not None:
            self.indicator_of = {side: j for j, side in budget.indicators.items() if side}
            for j in budget.indicators:  # a row's demand is what it asks while it is not let off
                self.bounds.lower[j] = self.bounds.upper[j] = budget.off
        self.free = [j for j in range(len(program.columns)) if j not in self.slacks]
        self.firm = set[Side]()

    def covering(self, continuous: bool, may_copy: bool) -> Covering:
        if continuous and self.direction == PACKING:
            raise InputError("a complemented packing problem cannot be made continuous")
        kept, opposed = self._sort_sides()
        self._find_anchors(kept)
        try:
            continuous = self._is_continuous(kept) or continuous
            self._check_columns(continuous)
            anchors = [self._anchor(j) or 0 for j in range(len(self.program.columns))]
            demands = self._demands(kept, anchors)
            spans = self._spans(demands, continuous, cap_all=bool(opposed))
        except InputError:
            self._refuse_binding(opposed)  # a row at fault says more than a column
            raise
        for j, span in spans.items():
            self.bounds.tighten(j, -self.direction, anchors[j] + self.direction * span, "")
        self._refuse_binding(opposed)
        return self._assemble(anchors, demands, spans, continuous, may_copy)

    # Sides

    def _sort_sides(self) -> tuple[list[Side], list[Side]]:
        """Draw bounds from the opposed sides. A column that they fix opposes nothing any more."""
        opposed = list(filter(self._opposing, self.sides))
        self.firm = {side for side in opposed if side not in self.indicator_of}
        if self.budget is not None:  # a forced column is cheaper as a bound than as p + 1 rows
            for side in self.sides:
                if len(side.entries) == 1 and side not in self.indicator_of:
                    self._propagate(side)
        for _ in range(_PASSES):
            before = self.bounds.copy()
            for side in opposed:
                if side in self.firm:
                    self._propagate(side)
            if (before.lower, before.upper) == (self.bounds.lower, self.bounds.upper):
                break
        opposed = list(filter(self._opposing, opposed))
        left_out = set(opposed)
        return [side for side in self.sides if side not in left_out], opposed

    def _propagate(self, side: Side) -> None:
        if self.bounds.can_bind(side):
            self.bounds.propagate(side)

    def _opposing(self, side: Side) -> list[int]:
        """The free columns that work against the side when they move in the direction."""
        sign, values = side.sign * self.direction, side.entries.values()
        if not values or (min(values) >= 0 if sign > 0 else max(values) <= 0):
            return []
        return [j for j, a in side.entries.items() if sign * a < 0 and not self.bounds.is_fixed(j)]

    def _refuse_binding(self, opposed: list[Side]) -> None:
        if self.bounds.contradiction is not None:
            return  # there is no solution, whatever these sides say
        for side in opposed:
            if self.bounds.can_bind(side):
                raise refusals.of_side(self.program, side, self.direction, self._opposing(side))

    def _must_be_met(self, side: Side) -> bool:
        """Whether the side is exempt from any violations that are allowed."""
        if self.budget is not None:
            return side not in self.indicator_of
        return side in self.firm

    def _demands(self, kept: list[Side], anchors: list[Number]) -> dict[Side, Number]:
        """What each side still asks for at the anchors.

        A row that a file states on its own stays even if that is nothing, so that rows keep their
        numbers. The idle side of a range goes, and so does one that has become a bound.
        """
        demands, shifted = dict[Side, Number](), any(anchors)
        for side in kept:
            given = activity(side.entries, anchors) if shifted else 0
            demand, row = side.sign * (side.rhs - given), self.program.rows[side.row]
            if demand > 0:
                demands[side] = tidy(demand)
            elif side not in self.firm and (row.lower is None or row.upper is None):
                demands[side] = 0
        for side, j in self.indicator_of.items():
            if abs(side.entries[j]) < demands.get(side, 0):
                name, weight = quote(self.program.columns[j].name), show(demands[side])
                why = f"is not let off in full by its indicator {name}: give it the weight {weight}"
                raise refusals.of_row(self.program, side.row, why)
        return demands

    # Columns

    def _anchor(self, j: int) -> Number | None:
        return self.bounds.end(j, -self.direction)

    def _cost(self, j: int) -> Number:
        sense = -1 if self.program.maximise else 1
        return sense * self.direction * self.program.costs.get(j, 0)

    def _find_anchors(self, kept: list[Side]) -> None:
        """The rows of a packing limit its integers. They may bound a free column, too."""
        bounds, p = self.bounds, self._violations(len(self.program.rows))
        loose = {j for j in self.free if self._anchor(j) is None}
        if self.direction == PACKING:
            loose.update(j for j in self.free if not (bounds.is_binary(j) or bounds.is_fixed(j)))
        if loose:
            for side in kept:
                if self._must_be_met(side) or (p == 0 and side not in self.indicator_of):
                    bounds.propagate(side, only=loose)
            for j in loose - _used(kept):
                if self._anchor(j) is None and self._cost(j) == 0:  # any value will do
                    bounds.lower[j] = bounds.upper[j] = bounds.end(j, self.direction) or 0
        self.free = [j for j in self.free if not bounds.is_fixed(j)]

    def _is_continuous(self, kept: list[Side]) -> bool:
        """A column that is in no row takes the domain of the others."""
        columns = [self.program.columns[j] for j in self.free]
        if len({column.integer for column in columns}) > 1:
            used = _used(kept)
            columns = [self.program.columns[j] for j in self.free if j in used]
        reals = [column for column in columns if not column.integer]
        if 0 < len(reals) < len(columns):
            raise refusals.of_mixed_domains(reals[0], next(c for c in columns if c.integer))
        return bool(reals)

    def _check_columns(self, continuous: bool) -> None:
        for j in self.free:
            if continuous and self.direction == PACKING:
                why = "is continuous, so this packing cannot be complemented: make it an integer"
            elif self._cost(j) < 0:
                why = "has a cost whose sign differs from that of the others: fix it at a bound"
            elif self._anchor(j) is None:
                side = "lower" if self.direction == COVERING else "upper"
                why = f"has no {side} bound, and no row limits it: give it one"
            else:
                continue
            raise refusals.of_column(self.program.columns[j], why)

    def _spans(
        self, demands: dict[Side, Number], continuous: bool, cap_all: bool
    ) -> dict[int, Number]:
        """How far each column may move from its anchor, unless it is binary or without limit."""
        bounds, columns, spans = self.bounds, self.program.columns, dict[int, Number]()
        if continuous:
            wanted = [j for j in self.free if cap_all or bounds.upper[j] is not None]
            wanted += [j for j in self.free if columns[j].stated.get("upper") is not None]
        else:
            wanted = [j for j in self.free if not bounds.is_binary(j)]
        needs = _needs(demands, set(wanted))
        for j in dict.fromkeys(wanted):
            need, anchor, end = needs[j], self._anchor(j) or 0, bounds.end(j, self.direction)
            room = None if end is None else abs(end - anchor)
            if continuous and room is not None and room < need.amount:
                raise refusals.of_binding_bound(self.program, j, anchor + room, need.row)
            span = need.amount if continuous else max(1, -(-need.amount // 1))
            spans[j] = tidy(span if room is None else min(span, room))
            huge = columns[j].stated.get("upper")
            if end is None and huge is not None and self.direction == COVERING:
                _warn_if_it_binds(columns[j].name, huge, anchor + spans[j])
        return spans

    # The covering problem

    def _violations(self, m: int) -> int:
        if self.override is not None:
            return plaindata.budget(self.override, m)
        return self.program.violations if self.budget is None else max(0, self.budget.most)

    def _assemble(
        self,
        anchors: list[Number],
        demands: dict[Side, Number],
        spans: dict[int, Number],
        continuous: bool,
        may_copy: bool,
    ) -> Covering:
        program = self.program
        owners, worths = list[int](), list[Number]()
        for j in self.free:
            digits = [1] if continuous else digit_worths(program.columns[j], spans.get(j, 1))
            owners += [j] * len(digits)
            worths += digits
        sides, p = self._rows_and_budget(demands, may_copy)
        excusable = frozenset((s.row, s.sign) for s in demands if not self._must_be_met(s))
        if self.budget is None:
            program = replace(program, violations=p)
        elif self.override is not None:
            program = with_budget_of(program, self.budget, anchors, p)
        origin = Origin(
            program=program,
            anchors=anchors,
            owners=owners,
            steps=worths if self.direction == COVERING else [-worth for worth in worths],
            sides=sides,
            excusable=excusable if self.budget is None else frozenset(),
            budget=self.budget if self.override is None else _without_least(self.budget),
            slacks={j: i for j, i in self.slacks.items() if j in program.rows[i].entries},
            ceilings={k: spans[j] for k, j in enumerate(owners) if continuous and j in spans},
        )
        names = [self._contradiction() if s is None else program.rows[s.row].name for s in sides]
        constant = objective_value(program, anchors)
        return Covering(
            costs=[tidy(self._cost(j) * worth) for j, worth in zip(owners, worths, strict=True)],
            rows=_rows(origin, [1 if side is None else demands[side] for side in sides]),
            violations=p,
            domain="continuous" if continuous else "binary",
            columns=digit_names(program, owners, worths),
            row_names=_without_trailing_blanks(names),
            objective=Objective(constant, program.maximise, self.direction == PACKING),
            origin=origin,
        )

    def _contradiction(self) -> str:
        if self.bounds.contradiction is None and self.budget is not None:
            asks_too_much = self.budget.most < 0 and self.override is None
            return self.program.row_name(self.budget.side.row) if asks_too_much else ""
        return self.bounds.contradiction or ""

    def _rows_and_budget(
        self, demands: dict[Side, Number], may_copy: bool
    ) -> tuple[list[Side | None], int]:
        """The side of each row, and p. To leave p + 1 copies unmet is more than p allows."""
        excusable = [side for side in demands if not self._must_be_met(side)]
        # A row that a fixed column meets is one of the user's rows, and counts toward a share.
        p = self._violations(len([s for s in excusable if demands[s] or s.sign * s.rhs > 0]))
        sides: list[Side | None] = list(demands)
        firm = [side for side, demand in demands.items() if demand and self._must_be_met(side)]
        if firm or self._contradiction():
            p = min(p, len(excusable))
        if firm and (not may_copy or p * sum(len(s.entries) + 1 for s in firm) > limits.COPIES):
            why = "has no indicator that lets it go unmet, as other rows have: give it one"
            raise refusals.of_row(self.program, firm[0].row, why)
        sides += [side for side in firm for _ in range(p)]
        if self._contradiction():
            sides += [None] * (p + 1)
        return sides, p


def _used(sides: list[Side]) -> set[int]:
    return {j for side in sides for j, a in side.entries.items() if a}


def _needs(demands: dict[Side, Number], columns: set[int]) -> dict[int, _Need]:
    needs = dict.fromkeys(columns, _Need(0, 0))
    if not columns:
        return needs
    for side, demand in demands.items():
        for j in columns.intersection(side.entries):
            if side.entries[j] and (amount := mpq(demand, abs(side.entries[j]))) > needs[j].amount:
                needs[j] = _Need(amount, side.row)
    return needs


def _warn_if_it_binds(name: str, upper: Number, usable: Number) -> None:
    if usable > upper:
        cause = "is 1e20 or more, so it is read as infinite, as solvers do; yet a row can use more"
        warnings.warn(f"the upper bound of column {quote(name)} {cause}", stacklevel=2)


def _without_least(budget: Budget | None) -> Budget | None:
    return budget and replace(budget, least=0)


def _without_trailing_blanks(names: list[str]) -> list[str]:
    while names and not names[-1]:
        names.pop()
    return names


def _rows(origin: Origin, demands: list[Number]) -> Rows:
    owners, steps = origin.owners, origin.steps
    one_for_one = list(owners) == list(range(len(origin.program.columns)))
    unit = steps[0] if one_for_one and len(set(steps)) == 1 else None
    owned: list[list[int]] = [] if unit else [[] for _ in origin.program.columns]
    if unit is None:
        for k, j in enumerate(owners):
            owned[j].append(k)

    def coefficients(side: Side | None) -> dict[int, Number]:
        if side is None:
            return {}
        entries, sign = side.entries, side.sign
        if unit is None:
            return {k: tidy(sign * a * steps[k]) for j, a in entries.items() for k in owned[j]}
        return entries if sign * unit == 1 else {j: sign * unit * a for j, a in entries.items()}

    return Rows.of(list(map(coefficients, origin.sides)), demands)
