"""Match someone's solution to the instance's columns, by name."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass

from covercert.auditing.layouts import LAYOUTS, Listing, from_data, marked_layout
from covercert.writers.spelling import safe_names
from covercheck.certificate import Point
from covercheck.errors import InputError, quote
from covercheck.exact import Number, number, parse, show
from covercheck.model import Instance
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
    objective: str | None = None
    drift: Number = 0
    notes: tuple[str, ...] = ()


def submission(instance: Instance, source: object, layout: str | None = None) -> Submission:
    """From a path, or from Python data: names, a mapping by name, or a full vector."""
    if isinstance(source, Submission):
        return source
    if isinstance(source, str | os.PathLike):
        return from_text(instance, read_text(source), os.fspath(source), layout)
    return _match(instance, from_data(source, "python"))


def from_text(instance: Instance, text: str, name: str, layout: str | None = None) -> Submission:
    scanner = Scanner(text)
    try:
        layout = layout or marked_layout(text) or _bare_layout(instance, text)
        return _match(instance, LAYOUTS[layout](scanner))
    except InputError as error:
        raise InputError(error.cause, name, error.line or scanner.line or 1, error.keys) from None


def column_index(instance: Instance, wanted: list[str]) -> dict[str, int]:
    """Columns by name; or by the names that `convert` writes, if more of those are wanted."""
    names = list(map(instance.column_name, range(len(instance.costs))))
    best = {name: j for j, name in enumerate(names)}
    for format in ("lp", "mps") if not all(map(best.__contains__, wanted)) else ():
        written = {name: j for j, name in enumerate(safe_names(names, format, "x"))}
        best = max(best, written, key=lambda index: sum(map(index.__contains__, wanted)))
    return best


def _bare_layout(instance: Instance, text: str) -> str:
    """Tell `name value` lines, a PACE count with its vertices, and a plain list apart."""
    lines = [s for s in map(str.strip, text.split("\n")) if s and not s.startswith("#")]
    rows = [words for line in lines if (words := re.findall(r'[^\s,;="]+', line))]
    index = column_index(instance, [word for words in rows for word in words[:1]])
    if rows and all(len(words) >= 2 and _number(words[-1]) is not None for words in rows):
        paired = all(" ".join(words[:-1]) in index for words in rows)
        listed = _is_vector(instance, [w for words in rows for w in words]) or (
            all(word in index for words in rows for word in words)
            and not (len(rows) > 1 and all(words[1:] in (["0"], ["1"]) for words in rows))
        )
        if not listed and (paired or len(rows[0]) == 2):
            return "name-value"
    bare = [words for words in rows if words and words[0] not in ("c", "C")]
    counted = bool(bare) and bare[0] == [str(len(bare) - 1)] and all(len(w) == 1 for w in bare)
    numbered = "0" not in index and all(words[0] in index for words in bare[1:])
    if counted and (numbered or bare[0][0] not in index):
        return "list" if _is_vector(instance, [w[0] for w in bare]) and len(bare) > 2 else "pace"
    return "list"


def _number(item: object) -> Number | None:
    with suppress(InputError):
        return number(int(item) if isinstance(item, bool) else item)
    return None


def _is_vector(instance: Instance, items: list[object] | list[str]) -> bool:
    values = list(map(_number, items)) if len(items) == len(instance.costs) else [None]
    top = None if instance.continuous else 1 + _TOLERANCE
    return all(value is not None and (top is None or value <= top) for value in values)


def _match(instance: Instance, listing: Listing) -> Submission:
    if listing.infeasible:
        return Submission(None)
    notes = [] if listing.layout == "python" else [f"the solution was read as {listing.layout}"]
    values = (
        _by_name(instance, listing, notes) if listing.items is None else _listed(instance, listing)
    )
    drift: Number = 0
    rounded = 0
    for j, value in () if instance.continuous else values.items():
        if value not in (0, 1) and abs(value - (near := int(2 * value > 1))) <= _TOLERANCE:
            drift, rounded = drift + instance.costs[j] * abs(value - near), rounded + 1
            values[j] = near
    if rounded:
        notes.append(f"{rounded} values within 1e-6 of 0 or 1 were rounded")
    if instance.objective.complemented:
        values = {j: 1 - values.get(j, 0) for j in range(len(instance.costs))}
    stated = None if listing.objective is None else _digits(listing.objective)
    return Submission({j: x for j, x in values.items() if x}, stated, drift, tuple(notes))


def _digits(value: object) -> str:
    return str(value).strip() if isinstance(value, str | float) else show(number(value))


def _by_name(instance: Instance, listing: Listing, notes: list[str]) -> Point:
    index, values, extra = column_index(instance, list(listing.values)), Point(), 0
    for name, (value, line) in listing.values.items():
        if name in index:
            values[index[name]] = value
        elif instance.violations and extra < len(instance.rows) and abs(2 * value - 1) < 2:
            extra += 1
        else:
            raise InputError(f"the instance has no column {quote(name)}", line=line)
    if extra:
        notes.append(f"{extra} names are not columns, and were taken for the z_i of (4.1)")
    return values


def _listed(instance: Instance, listing: Listing) -> Point:
    items = listing.items or []
    words = [show(item) if type(item) is int else str(item) for item, _ in items]
    index = column_index(instance, words)
    if listing.layout == "pace" and (not instance.columns or not all(w in index for w in words)):
        index = {str(j + 1): j for j in range(len(instance.costs))}
    as_names = len(set(words)) == len(words) and all(word in index for word in words)
    if listing.layout != "pace" and _is_vector(instance, [item for item, _ in items]):
        vector = {j: _number(item) or 0 for j, (item, _) in enumerate(items)}
        if not as_names or instance.continuous or all(value == 1 for value in vector.values()):
            return vector
        if listing.layout != "python":  # in Python, `[0, 1]` is read as names and `[0.0, 1.0]` not
            cause = "this may be a list of columns or a vector: give each as 'name value'"
            raise InputError(cause, line=items[0][1])
    chosen = Point()
    for word, (_, line) in zip(words, items, strict=True):
        if word not in index or index[word] in chosen:
            fault = "is given twice" if word in index else "is not the name of a column"
            raise InputError(f"{quote(word)} {fault}", line=line)
        chosen[index[word]] = 1
    return chosen
