"""Turn someone's row duals, floats included, into an exact bound."""

import os
import re
from dataclasses import replace

from gmpy2 import mpq

from covercert.arithmetic.duals import root_value, weigh
from covercert.auditing.solutions.layouts import LAYOUTS, Listing, from_data, marked_layout
from covercert.certifying.draft import Bound
from covercert.writers.spelling import safe_names
from covercheck.certificate import Dual, DualLeaf, Term
from covercheck.errors import InputError, quote
from covercheck.exact import Number, number
from covercheck.model import Instance
from covercheck.readers.scanner import Scanner, count
from covercheck.readers.source import read_text


def read_multipliers(instance: Instance, source: object) -> dict[int, Number]:
    """From a path or Python data: one value a row in order, or values by row name."""
    if not isinstance(source, str | os.PathLike):
        return _by_row(instance, from_data(source))
    scanner = Scanner(read_text(source))
    try:
        layout = marked_layout(scanner.text)
        if layout == "highs":
            return _by_row(instance, _highs_duals(scanner))
        if layout != "json":
            scanner.comments = ("#",)
            widths = [len(re.findall(r"[^\s,;=]+", " ".join(words))) for words in scanner.lines()]
            paired = set(widths) == {2} and widths != [len(instance.rows)]
            layout = "name-value" if paired else "vector"
        return _by_row(instance, LAYOUTS[layout](scanner.rewind()))
    except InputError as error:
        raise InputError(error.cause, os.fspath(source), error.line or scanner.line or 1) from None


def _highs_duals(scanner: Scanner) -> Listing:
    listing, in_duals = Listing("highs"), False
    for line in map(" ".join, scanner.lines()):
        in_duals |= line.startswith("# Dual solution")
        if in_duals and (rows := re.fullmatch(r"# Rows (\d+)", line)):
            for _ in range(count(rows[1])):
                *name, value = scanner.record("a row and its dual")
                listing.add(" ".join(name), value, scanner.line)
            return listing
    raise InputError("the file holds no dual solution")


def _by_row(instance: Instance, listing: Listing) -> dict[int, Number]:
    m = len(instance.rows)
    if listing.items is not None:
        if len(listing.items) != m:
            raise InputError(f"{len(listing.items)} duals for {m} rows")
        return {i: number(item) for i, (item, _) in enumerate(listing.items)}
    names = list(map(instance.given_row_name, range(m)))
    written = safe_names([name or f"r{i}" for i, name in enumerate(names)], "lp", "r")
    index = {name: i for i, name in enumerate(written)}
    index |= {name or str(i): i for i, name in enumerate(names)}
    for name, (_, line) in listing.values.items():
        if name not in index and name != "violations":  # the best z is worked out here
            raise InputError(f"the instance has no row {quote(name)}", line=line)
    return {index[name]: y for name, (y, _) in listing.values.items() if name in index}


def bound_of(instance: Instance, multipliers: dict[int, Number]) -> Bound:
    """Any nonnegative multipliers prove something. Solvers differ on the sign: try both."""
    return max((_bound(instance, multipliers, sign) for sign in (1, -1)), key=lambda b: b.value)


def _bound(instance: Instance, multipliers: dict[int, Number], sign: int) -> Bound:
    terms = [Term(i, (), sign * y) for i, y in multipliers.items() if sign * y > 0]
    if instance.continuous:
        # No load may exceed its cost, so the multipliers shrink until none does.
        costs, rows = instance.costs, instance.rows
        terms = [t for t in terms if all(costs[j] for j, _ in rows.entries(t.row or 0))]
        load = weigh(instance, Dual(tuple(terms)))[1]
        excess = max([mpq(1), *(mpq(w, c) for w, c in zip(load, costs, strict=True) if c)])
        terms = [term._replace(y=term.y / excess) for term in terms]
    dual, p = Dual(tuple(terms)), instance.violations
    worths = sorted(weigh(instance, dual)[0].values(), reverse=True)
    dual = replace(dual, z=worths[p] if 0 < p < len(worths) else 0)
    return Bound(root_value(instance, dual)[0], (DualLeaf(dual),))
