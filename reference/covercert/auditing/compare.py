"""Replay someone's picks and duals against the thesis, allowing every valid tie-break."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from covercert import plain
from covercert.setting import CONTINUOUS, require_setting
from covercert.thesis.guesses import guesses_of
from covercheck.errors import InputError, quote
from covercheck.exact import Number, number, show
from covercheck.model import Instance
from covercheck.plaindata import at, each, fields

_STATES = 200_000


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
    reduced: list[Number]
    row: int | None = None


def read_trace(instance: Instance, document: object) -> Trace:
    parts = fields(document, ["picks"], ["duals", "rows", "guess"])
    columns = {instance.column_name(j): j for j in range(len(instance.costs))}
    labels = [*instance.row_names, *[""] * (len(instance.rows) - len(instance.row_names))]
    rows = {label or str(i): i for i, label in enumerate(labels)}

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
    free = set(guesses_of(instance, 2, algorithm == "partial-enumerate").free(trace.guess))
    stack, furthest = [_State(0, list(instance.costs))], (-1, "")
    for _ in range(_STATES):
        if not stack:
            return Comparison("rejected", f"step {furthest[0] + 1}: {furthest[1]}", furthest[0] + 1)
        state = stack.pop()
        chosen = {*trace.guess, *trace.picks[: state.done]}
        unmet = plain.unmet(instance, chosen)
        finished, left = len(unmet) <= instance.violations, len(trace.picks) - state.done
        outcomes: list[_State | str]
        if finished and not left:
            return Comparison("verified", f"all {state.done} steps follow {algorithm}")
        if finished:
            outcomes = ["the algorithm has stopped, since the picks so far are a cover"]
        elif not left:
            outcomes = [f"the picks end while row {instance.row_name(unmet[0])} is unmet"]
        else:
            rows = _rows_due(instance, algorithm, state, unmet)
            outcomes = list(_steps(instance, trace, state, rows, chosen, free, tolerance))
        stack += reversed([outcome for outcome in outcomes if isinstance(outcome, _State)])
        faults = [outcome for outcome in outcomes if isinstance(outcome, str)]
        if faults and state.done > furthest[0]:
            furthest = state.done, faults[0]
    return Comparison(
        "undecided", 'too many orders of the rows fit so far: add "rows" to the trace'
    )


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
            yield _State(state.done + 1, reduced, i)
