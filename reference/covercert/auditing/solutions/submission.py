"""Match someone's solution to the instance's columns, by name."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from covercert.arithmetic.solutions import is_feasible
from covercert.auditing.solutions.layouts import LAYOUTS, Listing, from_data, marked_layout, unboxed
from covercert.writers.spelling import safe_names
from covercheck.certificate import Point
from covercheck.errors import InputError, quote
from covercheck.exact import Number, number, parse, show
from covercheck.model import Instance
from covercheck.problem.program import CONSTANTS
from covercheck.readers.scanner import Scanner
from covercheck.readers.source import read_text

_TOLERANCE = parse("1e-6")


@dataclass(frozen=True)
class Submission:
    """A solution in the covering problem's terms, or None for a claim that there is none.

    `objective` is the stated one in the file's terms, and `drift` how far rounding the binaries
    can have moved it.
    """

    solution: Point | None
    layout: str = ""
    objective: str | None = None
    drift: Number = 0
    notes: tuple[str, ...] = ()


def submission(instance: Instance, source: object, layout: str | None = None) -> Submission:
    """From a path, or from Python data: names, a mapping by name, or a full vector."""
    if isinstance(source, Submission):
        return source
    if not isinstance(source, str | os.PathLike):
        return from_python(instance, source)[0]
    first, *others = from_text(instance, read_text(source), os.fspath(source), layout)
    # A PACE count is nearly always a vertex too. It is a count, unless the cover needs the vertex.
    if first.layout == "pace" and [other.layout for other in others] == ["names"]:
        feasible = [is_feasible(instance, s.solution or {}) for s in (first, *others)]
        others = others if feasible == [False, True] else []
    if others:
        readings = " and as ".join(s.layout for s in (first, *others))
        cause = f"it reads as {readings}: choose with --layout, or write 'name value' lines"
        raise InputError(cause, os.fspath(source), 1)
    return replace(first, notes=(f"the solution was read as {first.layout}", *first.notes))


def from_python(instance: Instance, data: object) -> list[Submission]:
    """Every reading, names before a vector."""
    return _readings(instance, [from_data(data)])


def from_text(
    instance: Instance, text: str, name: str, layout: str | None = None
) -> list[Submission]:
    """Every reading that fits the instance. Without a header there may be several."""
    scanner = Scanner(text)
    try:
        if layout := layout or marked_layout(text):
            return _readings(instance, [LAYOUTS[layout](scanner)])
        return _bare_readings(instance, scanner)
    except InputError as error:
        raise InputError(error.cause, name, error.line or scanner.line or 1, error.keys) from None


def _bare_readings(instance: Instance, scanner: Scanner) -> list[Submission]:
    words, listings = replace(LAYOUTS["names"](scanner), layout="list"), []
    for layout in "pace", "name-value":
        try:
            listings.append(LAYOUTS[layout](scanner.rewind()))
        except InputError:
            if layout == "name-value" and _looks_paired(words):
                raise
    # The error that is reported is the first one, so the likeliest layout goes first.
    listings.append(words)
    if not _looks_paired(words):
        listings.sort(key=lambda listing: listing.layout == "name-value")
    found = _readings(instance, listings)
    # PACE counts vertices from 1, so beside a valid list of indices from 0 it is far-fetched.
    return found[1:] if found[1:] and found[0].layout == "pace" and not instance.columns else found


def _looks_paired(words: Listing) -> bool:
    """Whether there are several lines, each of a name and then something like a number."""
    items = words.items or []
    pairs = list(zip(items[::2], items[1::2], strict=False))
    shaped = all(a[1] == b[1] and str(b[0])[0] in "+-.0123456789" for a, b in pairs)
    return shaped and len(items) == 2 * len({line for _, line in items}) > 2


def column_index(instance: Instance, wanted: list[str]) -> dict[str, int]:
    """Columns by name; or by the names that `convert` writes, if more of those are wanted."""
    names = list(map(instance.column_name, range(len(instance.costs))))
    best = {name: j for j, name in enumerate(names)}
    if all(name in best for name in wanted):
        return best
    for format in "lp", "mps":
        written = {name: j for j, name in enumerate(safe_names(names, format, "x"))}
        best = max(best, written, key=lambda index: sum(map(index.__contains__, wanted)))
    return best


def _readings(instance: Instance, listings: Iterable[Listing]) -> list[Submission]:
    found, errors = list[Submission](), []
    for listing in listings:
        if listing.infeasible:
            return [Submission(None, listing.layout)]
        for layout, match in _matchers(listing).items():
            try:
                reading = _finish(instance, listing, layout, match(instance, listing))
            except InputError as error:
                errors.append(error)
            else:
                if all(reading.solution != other.solution for other in found):
                    found.append(reading)
    if not found:
        raise errors[0]
    # A reading with a value outside the domain counts only if there is no other.
    values = [set((reading.solution or {}).values()) for reading in found]
    return [
        s for s, v in zip(found, values, strict=True) if instance.continuous or v <= {1}
    ] or found[:1]


def _matchers(listing: Listing) -> dict[str, Callable[[Instance, Listing], Point]]:
    if listing.items is None:
        return {listing.layout: _by_name}
    if listing.layout == "pace":
        return {"pace": _by_vertex}
    both = {"names": _by_names, "vector": _by_position}
    return {listing.layout: both[listing.layout]} if listing.layout in both else dict(both)


def _finish(instance: Instance, listing: Listing, layout: str, values: Point) -> Submission:
    """Round the binaries, and complement them if the instance was complemented."""
    drift: Number = 0
    rounded, notes = 0, []
    if (extra := len(listing.values.keys() - CONSTANTS) - len(values)) > 0:
        notes.append(f"names that are not columns were taken for the z_i of (4.1): {extra}")
    for j, value in values.items():
        near = 1 if 2 * value > 1 else 0
        if not instance.continuous and 0 < abs(value - near) <= _TOLERANCE:
            drift, rounded = drift + instance.costs[j] * abs(value - near), rounded + 1
            values[j] = near
    if rounded:
        notes.append(f"values within 1e-6 of 0 or 1 were rounded: {rounded}")
    if instance.objective.complemented:
        values = {j: 1 - values.get(j, 0) for j in range(len(instance.costs))}
    stated = None if listing.objective is None else _digits(listing.objective)
    return Submission({j: x for j, x in values.items() if x}, layout, stated, drift, tuple(notes))


def _digits(value: object) -> str:
    return str(value).strip() if isinstance(value, str | float) else show(number(value))


def _by_name(instance: Instance, listing: Listing) -> Point:
    index, values = column_index(instance, list(listing.values)), Point()
    indicators = len(instance.rows) if instance.violations else 0
    for name, (value, line) in listing.values.items():
        if name in index:
            values[index[name]] = value
        elif name in CONSTANTS and value == 1:
            continue
        elif indicators and abs(2 * value - 1) < 2:
            indicators -= 1
        else:
            raise InputError(f"the instance has no column {quote(name)}", line=line)
    return values


def _by_position(instance: Instance, listing: Listing) -> Point:
    items = listing.items or []
    if len(items) != len(instance.costs):
        raise InputError(f"{len(items)} values for {len(instance.costs)} columns")
    return {j: number(unboxed(item)) for j, (item, _) in enumerate(items)}


def _by_names(instance: Instance, listing: Listing) -> Point:
    return _chosen(listing, column_index(instance, _words(listing)))


def _by_vertex(instance: Instance, listing: Listing) -> Point:
    """PACE numbers the vertices from 1. Columns that are named by numbers above 0 keep those."""
    names = instance.columns
    if names and all(name.isdigit() and name[0] != "0" for name in names):
        return _chosen(listing, {name: j for j, name in enumerate(names)})
    return _chosen(listing, {str(j + 1): j for j in range(len(instance.costs))})


def _words(listing: Listing) -> list[str]:
    return [show(item) if type(item) is int else str(item) for item, _ in listing.items or ()]


def _chosen(listing: Listing, index: dict[str, int]) -> Point:
    chosen = Point()
    for word, (_, line) in zip(_words(listing), listing.items or (), strict=True):
        if word not in index or index[word] in chosen:
            fault = "is given twice" if word in index else "is not the name of a column"
            raise InputError(f"{quote(word)} {fault}", line=line)
        chosen[index[word]] = 1
    return chosen
