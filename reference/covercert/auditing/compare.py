"""Replay someone's picks and duals against the thesis, allowing every valid tie-break."""

from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from covercert.auditing.traces import Trace
from covercert.thesis.choice import require_setting
from covercert.thesis.engines.guesses import free_after
from covercert.thesis.notation import capped, joint_rates, unmet
from covercheck.certificate import CONTINUOUS_ALGORITHMS
from covercheck.errors import InputError
from covercheck.exact import Number, show
from covercheck.model import Instance

_WORK = 3_000_000
"""States times the instance's size: a few seconds."""


@dataclass(frozen=True)
class Comparison:
    """The status is "verified", "rejected" or "undecided". `step` counts from 1."""

    status: str
    reason: str
    step: int | None = None


@dataclass(frozen=True)
class _State:
    """The reduced costs after `done` picks, and the row that chapter 2 must finish first."""

    done: int
    reduced: tuple[Number, ...]
    row: int | None = None


class _Departure(Exception):
    """Why the next pick does not follow from one choice of row."""


def compare(instance: Instance, algorithm: str, trace: Trace, tolerance: Number) -> Comparison:
    """Picks are judged exactly, and duals to the relative tolerance.

    In chapter 2 the next edge, or the next of equally sparse rows, is a choice too. If the trace
    does not name the rows, every choice that fits it is followed.
    """
    require_setting(instance, algorithm)
    if algorithm in CONTINUOUS_ALGORITHMS or (trace.guess and "enumerate" not in algorithm):
        raise InputError("only the 0-1 algorithms pick columns, and only the enumerations guess")
    size = 1 if instance.rows.count_demanding() > instance.violations else 0
    if algorithm == "partial-enumerate" and len(trace.guess) != size:
        return Comparison("rejected", f"the guess must have {size} columns, not {len(trace.guess)}")
    free = free_after(instance, algorithm, trace.guess)
    return _Replay(instance, algorithm, trace, tolerance, free).search()


def _rejected(step: int, fault: str) -> Comparison:
    return Comparison("rejected", f"step {step}: {fault}", step)


@dataclass(frozen=True)
class _Replay:
    instance: Instance
    algorithm: str
    trace: Trace
    tolerance: Number
    free: set[int]

    def search(self) -> Comparison:
        """Depth first over the choices of rows. If all fail, the one that came furthest counts."""
        instance, trace = self.instance, self.trace
        stack, furthest = [_State(0, tuple(instance.costs))], Comparison("rejected", "", 0)
        seen, size = set(stack), len(instance.rows.columns) + len(instance.costs) + 20
        for _ in range(2 * len(trace.picks) + 2 + _WORK // size):
            if not stack:
                return furthest
            state = stack.pop()
            chosen, step = {*trace.guess, *trace.picks[: state.done]}, state.done + 1
            open_rows = unmet(instance, chosen)
            if ending := self._ending(state, open_rows):
                return ending
            successors, fault = self._successors(state, chosen, open_rows)
            if fault and step > (furthest.step or 0):
                furthest = _rejected(step, fault)
            for successor in reversed(successors):
                if successor not in seen:
                    seen.add(successor)
                    stack.append(successor)
        doubt = 'not every order of the rows was tried; add "rows" to the trace to be sure'
        reason = f"{furthest.reason} ({doubt})".lstrip()
        return Comparison("undecided", reason, furthest.step or None)

    def _ending(self, state: _State, open_rows: Sequence[int]) -> Comparison | None:
        """These depend on the picks alone, so no other order of the rows changes them."""
        is_cover = len(open_rows) <= self.instance.violations
        picks_remain, step = state.done < len(self.trace.picks), state.done + 1
        if is_cover and picks_remain:
            return _rejected(step, "the algorithm has stopped, since the picks so far are a cover")
        if is_cover:
            return Comparison("verified", f"all {state.done} steps follow {self.algorithm}")
        if not picks_remain:
            row = self.instance.row_name(open_rows[0])
            return _rejected(step, f"the picks end while row {row} is unmet")
        return None

    def _rows_due(self, state: _State, open_rows: Sequence[int]) -> Sequence[int]:
        """In chapter 2, the rows whose dual may rise next."""
        if self.algorithm == "forcing-knapsack":
            return [i for i in open_rows if self.instance.is_edge(i)] or open_rows
        if state.row is not None and state.row in open_rows:
            return [state.row]
        density = list(self.instance.rows.lengths())
        least = min(density[i] for i in open_rows)
        return [i for i in open_rows if density[i] == least]

    def _successors(
        self, state: _State, chosen: set[int], open_rows: Sequence[int]
    ) -> tuple[list[_State], str | None]:
        """The state after the next pick for each row that explains it, and the fault of another."""
        instance, trace = self.instance, self.trace
        options: dict[int | None, dict[int, mpq]]
        if self.algorithm in ("forcing-knapsack", "row-by-row"):
            due = self._rows_due(state, open_rows)
            if trace.rows:
                named, name = trace.rows[state.done], instance.row_name
                if named not in due:
                    return [], f"row {name(named)} is not due; row {name(due[0])} is"
                due = [named]
            options = {i: capped(instance, i, chosen) for i in due}
        else:
            options = {None: joint_rates(instance, chosen)}
        pick = trace.picks[state.done]
        useful = {i: rates for i, rates in options.items() if pick in rates}
        if pick not in self.free or not useful:
            cause = "is not free, or adds nothing to a row whose dual may rise now"
            return [], f"column {instance.column_name(pick)} {cause}"
        successors, fault = [], None
        for i, rates in useful.items():
            try:
                successors.append(self._after_pick(state, i, rates))
            except _Departure as departure:
                fault = str(departure)
        return successors, fault

    def _after_pick(self, state: _State, row: int | None, rates: dict[int, mpq]) -> _State:
        instance, trace, name = self.instance, self.trace, self.instance.column_name
        pick = trace.picks[state.done]
        times = {j: state.reduced[j] / rate for j, rate in rates.items() if j in self.free}
        y, first = min((time, j) for j, time in times.items())
        if times[pick] > y:
            theirs = f"column {name(pick)} is tight at {show(times[pick])}"
            raise _Departure(f"{theirs}, but column {name(first)} already at {show(y)}")
        given = trace.duals[state.done] if trace.duals else y
        if abs(given - y) > self.tolerance * max(y, instance.costs[pick] / rates[pick]):
            tight = f"the dual that makes column {name(pick)} tight"
            raise _Departure(f"{tight} is {show(y)}, not {show(given)}")
        reduced = [c - rates[j] * y if j in rates else c for j, c in enumerate(state.reduced)]
        # An edge is met by its one pick, so states that differ only in the last edge are the same.
        unfinished = None if row is None or instance.is_edge(row) else row
        return _State(state.done + 1, tuple(reduced), unfinished)
