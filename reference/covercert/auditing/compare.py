"""Replay someone's picks and duals against the thesis, allowing every valid tie-break."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from covercert import facts, plain
from covercert.setting import CONTINUOUS, require_setting
from covercert.thesis.guesses import guesses_of
from covercheck.errors import InputError, quote
from covercheck.exact import Number, number, show
from covercheck.model import Instance
from covercheck.plaindata import at, each, fields

_WORK = 3_000_000
"""States times the instance's size: a few seconds."""


@dataclass(frozen=True)
class Trace:
    """Their run. `duals` and `rows` have one entry a pick, if they are given."""

    picks: list[int]
    duals: list[Number] | None
    rows: list[int] | None
    guess: tuple[int, ...]


@dataclass(frozen=True)
class Comparison:
    """The status is "verified", "rejected" or "undecided". `step` counts from 1."""

    status: str
    reason: str
    step: int | None = None


@dataclass(frozen=True)
class _State:
    done: int
    reduced: tuple[Number, ...]
    row: int | None = None


def read_trace(instance: Instance, document: object) -> Trace:
    parts = fields(document, ["picks"], ["duals", "rows", "guess"])
    columns = {instance.column_name(j): j for j in range(len(instance.costs))}
    rows = {instance.given_row_name(i) or str(i): i for i in range(len(instance.rows))}

    def named(key: str, kind: str, index: dict[str, int]) -> list[int]:
        def find(name: object) -> int:
            if str(name) not in index:
                raise InputError(f"the instance has no {kind} {quote(str(name))}")
            return index[str(name)]

        return at(key, lambda names: each(find, names), parts.get(key, []))

    trace = Trace(
        named("picks", "column", columns),
        at("duals", lambda values: each(number, values), parts["duals"])
        if "duals" in parts
        else None,
        named("rows", "row", rows) if "rows" in parts else None,
        tuple(sorted(set(named("guess", "column", columns)))),
    )
    for key, values in ("duals", trace.duals), ("rows", trace.rows):
        if values is not None and len(values) != len(trace.picks):
            raise InputError(f"{len(values)} entries for {len(trace.picks)} picks", keys=(key,))
    return trace


def compare(instance: Instance, algorithm: str, trace: Trace, tolerance: Number) -> Comparison:
    """Picks are judged exactly, and duals to the relative tolerance.

    In chapter 2 the next edge, or the next of equally sparse rows, is a choice too. If the trace
    does not name the rows, every choice that fits it is followed.
    """
    require_setting(instance, algorithm)
    if algorithm in CONTINUOUS or (trace.guess and "enumerate" not in algorithm):
        raise InputError("only the 0-1 algorithms pick columns, and only the enumerations guess")
    partial = algorithm == "partial-enumerate"
    size = int(facts.shape(instance).m > instance.violations)
    if partial and len(trace.guess) != size:
        return Comparison("rejected", f"the guess must have {size} columns, not {len(trace.guess)}")
    free = set(guesses_of(instance, 2, partial).free(trace.guess))
    stack, furthest = [_State(0, tuple(instance.costs))], Comparison("rejected", "", 0)
    seen, effort = set(stack), len(instance.rows.columns) + len(instance.costs) + 20
    for _ in range(2 * len(trace.picks) + 2 + _WORK // effort):
        if not stack:
            return furthest
        state = stack.pop()
        chosen, step = {*trace.guess, *trace.picks[: state.done]}, state.done + 1
        unmet = plain.unmet(instance, chosen)
        finished, left = len(unmet) <= instance.violations, len(trace.picks) - state.done
        if finished and not left:
            return Comparison("verified", f"all {state.done} steps follow {algorithm}")
        # These two faults depend on the picks alone, so no other order of the rows mends them.
        if finished:
            return _departure(step, "the algorithm has stopped, since the picks so far are a cover")
        if not left:
            return _departure(
                step, f"the picks end while row {instance.row_name(unmet[0])} is unmet"
            )
        rows = _rows_due(instance, algorithm, state, unmet)
        for outcome in reversed(
            list(_steps(instance, trace, state, rows, chosen, free, tolerance))
        ):
            if isinstance(outcome, str):
                furthest = _departure(step, outcome) if step > (furthest.step or 0) else furthest
            elif outcome not in seen:
                seen.add(outcome)
                stack.append(outcome)
    doubt = 'not every order of the rows was tried; add "rows" to the trace to be sure'
    return Comparison("undecided", f"{furthest.reason} ({doubt})".lstrip(), furthest.step or None)


def _departure(step: int, fault: str) -> Comparison:
    return Comparison("rejected", f"step {step}: {fault}", step)


def _rows_due(
    instance: Instance, algorithm: str, state: _State, unmet: Sequence[int]
) -> Sequence[int | None]:
    """The rows whose dual may rise next. None stands for all unmet rows together."""
    if algorithm == "forcing-knapsack":
        return [i for i in unmet if instance.is_edge(i)] or unmet
    if algorithm != "row-by-row":
        return [None]
    density = list(instance.rows.lengths())
    least = min(density[i] for i in unmet)
    return [state.row] if state.row in unmet else [i for i in unmet if density[i] == least]


def _steps(
    instance: Instance,
    trace: Trace,
    state: _State,
    rows: Sequence[int | None],
    chosen: set[int],
    free: set[int],
    tolerance: Number,
) -> Iterator[_State | str]:
    """For each row that could explain the next pick, the state after it, or what is wrong."""
    pick, name = trace.picks[state.done], instance.column_name
    if trace.rows and rows != [None]:
        if (row := trace.rows[state.done]) not in rows:
            due = instance.row_name(rows[0] or 0)
            yield f"row {instance.row_name(row)} is not due; row {due} is"
            return
        rows = [row]
    options = {
        i: plain.joint_rates(instance, chosen) if i is None else plain.capped(instance, i, chosen)
        for i in rows
    }
    useful = {i: rates for i, rates in options.items() if pick in rates and pick in free}
    if not useful:
        yield f"column {name(pick)} is not free, or adds nothing to a row whose dual may rise now"
    for i, rates in useful.items():
        times = {j: state.reduced[j] / rate for j, rate in rates.items() if j in free}
        y, first = min((time, j) for j, time in times.items())
        given = trace.duals[state.done] if trace.duals else y
        if times[pick] > y:
            theirs = f"column {name(pick)} is tight at {show(times[pick])}"
            yield f"{theirs}, but column {name(first)} already at {show(y)}"
        elif abs(given - y) > tolerance * max(y, mpq(instance.costs[pick]) / rates[pick]):
            yield f"the dual that makes column {name(pick)} tight is {show(y)}, not {show(given)}"
        else:
            reduced = [c - rates[j] * y if j in rates else c for j, c in enumerate(state.reduced)]
            yield _State(
                state.done + 1, tuple(reduced), None if i is None or instance.is_edge(i) else i
            )
