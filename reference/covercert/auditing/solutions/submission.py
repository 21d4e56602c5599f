"""Someone's solution, read and matched to the problem's columns.

A file without a header may have several readings. They are told apart by what the layouts and the
columns' domains allow, never by which of them meets the rows.
"""

import os
import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from covercert.arithmetic.solutions import is_feasible
from covercert.auditing.solutions.columns import OwnColumns, own_columns
from covercert.auditing.solutions.layouts import LAYOUTS, marked_layout
from covercert.auditing.solutions.listing import Listing, from_data
from covercert.auditing.solutions.matching import Match, matchers
from covercert.auditing.solutions.stated_objective import StatedObjective, printing_error
from covercheck.certificate import Point
from covercheck.errors import InputError
from covercheck.exact import Number, parse
from covercheck.model import Instance
from covercheck.readers.scanner import Scanner
from covercheck.readers.source import read_text

_TOLERANCE = parse("1e-6")


@dataclass(frozen=True)
class Submission:
    """One reading of a solution, or with `values` None, the claim that there is none.

    `values` has one for each of the user's columns, and `point` is the same solution in the
    covering problem. `in_domain` says whether each integer column has a value that it can take.
    """

    values: list[Number] | None
    point: Point
    layout: str = ""
    in_domain: bool = True
    objective: StatedObjective | None = None
    claims_optimal: bool = False
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


NO_SOLUTION = Submission(None, {})


def submission(instance: Instance, source: object, layout: str | None = None) -> Submission:
    """From a path, or from Python data: names, a mapping by name, or a full vector."""
    if isinstance(source, Submission):
        return source
    if not isinstance(source, str | os.PathLike):
        first, *others = from_python(instance, source)
        rule = ["integers are read as names; floats would be read as a vector"] if others else []
        return replace(first, notes=(*first.notes, *first.doubts, *rule))
    name = os.fspath(source)
    reading = _the_one(instance, from_text(instance, read_text(source), name, layout), name)
    for doubt in reading.doubts:
        warnings.warn(f"{name}: {doubt}", stacklevel=3)
    return replace(reading, notes=(f"the solution was read as {reading.layout}", *reading.notes))


def from_python(instance: Instance, data: object) -> list[Submission]:
    """Every reading, names before a vector."""
    return _readings(own_columns(instance), [from_data(data)])


def from_text(
    instance: Instance, text: str, name: str, layout: str | None = None
) -> list[Submission]:
    """Every reading that fits the instance, the likeliest first."""
    scanner, own = Scanner(text), own_columns(instance)
    try:
        if layout := layout or marked_layout(text):
            return _readings(own, [LAYOUTS[layout](scanner)])
        return _bare_readings(own, scanner)
    except InputError as error:
        raise InputError(error.cause, name, error.line or scanner.line or 1, error.keys) from None


def is_solution(instance: Instance, reading: Submission) -> bool:
    if instance.origin is not None:
        return instance.origin.flaw(reading.values or []) is None
    nonnegative = min(reading.point.values(), default=0) >= 0
    return reading.in_domain and nonnegative and is_feasible(instance, reading.point)


def _the_one(instance: Instance, readings: list[Submission], name: str) -> Submission:
    first, *others = readings
    if not others:
        return first
    # A refutation that the other reading would overturn is not made.
    overturned = not is_solution(instance, first) and any(is_solution(instance, r) for r in others)
    if first.doubts[-1:] != (_COUNT_OR_COLUMN,) or overturned:
        layouts = " and as ".join(reading.layout for reading in readings)
        cause = f"it reads as {layouts}: choose with --layout, or write 'name value' lines"
        raise InputError(cause, name, 1)
    return first


_COUNT_OR_COLUMN = (
    "the first number may count the others, or be one of them; the note says how it was read, and "
    "--layout pace, counted or names settles it"
)
_NOTHING = "it lists nothing, so every column is taken to be 0; did the solver finish?"


def _bare_readings(own: OwnColumns, scanner: Scanner) -> list[Submission]:
    """If none fits, the error is that of the first layout here, so the likeliest goes first."""
    words, listings = replace(LAYOUTS["names"](scanner), layout="list"), list[Listing]()
    for layout in "pace", "counted":
        with suppress(InputError):
            listings.append(LAYOUTS[layout](scanner.rewind()))
    if _looks_paired(words):
        listings += LAYOUTS["name-value"](scanner.rewind()), words
    else:
        listings.append(words)
        with suppress(InputError):
            listings.append(LAYOUTS["name-value"](scanner.rewind()))
    found = _readings(own, listings)
    if not words.items:
        return [replace(found[0], doubts=(*found[0].doubts, _NOTHING))]
    layouts = [reading.layout for reading in found]
    lines = [line for _, line in words.items or ()]
    one_a_line = len(set(lines)) == len(lines)
    if len(found) == 1 or not one_a_line or not set(layouts) <= {"pace", "counted", "names"}:
        return found
    # PACE's own layout has a count that is nearly always a vertex too. But it counts vertices from
    # 1, so beside a valid list of indices from 0 it is far-fetched.
    if "names" in layouts and ("pace" not in layouts or not own.instance.columns):
        found.sort(key=lambda reading: reading.layout != "names")
    return [replace(found[0], doubts=(*found[0].doubts, _COUNT_OR_COLUMN)), *found[1:]]


def _looks_paired(words: Listing) -> bool:
    """Whether there are several lines, each of a name and then something like a number."""
    items = words.items or []
    if len(items) <= 2 or len(items) != 2 * len({line for _, line in items}):
        return False
    pairs = zip(items[::2], items[1::2], strict=True)
    return all(
        line == same and str(value)[0] in "+-.0123456789" for (_, line), (value, same) in pairs
    )


def _readings(own: OwnColumns, listings: Iterable[Listing]) -> list[Submission]:
    """The distinct ones. One with a value outside its domain counts only if there is no other."""
    found, errors = list[Submission](), []
    for listing in listings:
        if listing.infeasible:
            return [replace(NO_SOLUTION, layout=listing.layout)]
        for layout, matcher in matchers(listing).items():
            try:
                reading = _submission(own, listing, layout, matcher(own, listing))
            except InputError as error:
                errors.append(error)
                continue
            if all(reading.values != other.values for other in found):
                found.append(reading)
    if not found:
        raise errors[0]
    return [reading for reading in found if reading.in_domain] or found[:1]


def _submission(own: OwnColumns, listing: Listing, layout: str, match: Match) -> Submission:
    values: list[Number] = [0] * len(own.columns)
    notes, doubts, rounded, in_domain = [], list(match.doubts), 0, True
    drift: Number = 0  # how far the rounding can have moved the objective
    for j, value in match.values.items():
        column, nearest = own.columns[j], int((2 * value + 1) // 2)
        if column.integer and 0 < abs(value - nearest) <= _TOLERANCE:
            drift += abs(own.costs.get(j, 0) * (value - nearest))
            value, rounded = nearest, rounded + 1
        if listing.by_solver and (not column.integer or abs(value) >= 10**listing.digits):
            drift += abs(own.costs.get(j, 0)) * printing_error(value, listing.digits)
        if column.integer and (value != nearest or (column.binary and value not in (0, 1))):
            in_domain = False
        values[j] = value
    if rounded:
        notes.append(f"values within 1e-6 of an integer were rounded: {rounded}")
    if listing.layout == "cbc" and max(map(abs, values), default=0) >= 10**listing.digits:
        doubts.append(f"CBC prints {listing.digits} digits, and a value here has more")
    origin = own.instance.origin
    if origin is None:
        point = {j: values[j] for j in match.values if values[j]}
    else:
        for j in own.implied - origin.derived - match.values.keys():
            values[j] = origin.anchors[j]
        # A solver leaves out zeros. A person who names no indicator at all has not set them.
        if not listing.by_solver and origin.derived.isdisjoint(match.values):
            completed = origin.completed(values)
            if completed != values:
                doubts.append("it gives no indicator or slack, so they are set as the rows need")
            values = completed
        point = origin.covering_point(values)
    objective = listing.objective and replace(listing.objective, drift=drift)
    return Submission(
        values, point, layout, in_domain, objective, listing.optimal, tuple(notes), tuple(doubts)
    )
