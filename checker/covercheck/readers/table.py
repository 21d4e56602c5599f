"""A spreadsheet's table: a column an option, a row a demand, a cost row and a demand column."""

import csv
import re
import warnings
from collections.abc import Iterator

from covercheck import limits
from covercheck.errors import InputError, quote
from covercheck.exact import Number, nonnegative
from covercheck.model import Instance, Rows
from covercheck.readers.scanner import Scanner

_DEMAND = re.compile(r"(?i)(demands?|required|requirements?|rhs)\s*(\(.*\)|:)?")
_COST = re.compile(r"(?i)(costs?|prices?)\s*(\(.*\)|:)?")
_NOTES = re.compile(r"(?i)notes?|remarks?|comments?")
_TOTAL = re.compile(r"(?i)(grand |sub)?total:?|sum:?")
_GROUPED = r"[1-9][0-9]{{0,2}}(?:[{0} \xa0\u202f'][0-9]{{3}})+(?:[{1}][0-9]*)?"

Line = tuple[int, list[str]]


def read_table(scanner: Scanner) -> Instance:
    delimiter, (top, header), body = _find_table(scanner)
    width = max(len(cells) for _, cells in [(top, header), *body])
    if width * len(body) > limits.COUNT:
        raise InputError(f"the table is past the limit of {limits.COUNT:,} cells", line=top)
    for cells in header, *(cells for _, cells in body):
        cells += [""] * (width - len(cells))
    noted = {k for k, cell in enumerate(header) if _NOTES.fullmatch(cell)}
    found = [
        (line, k)
        for line, cells in body
        for k in range(width)
        if k not in noted and _COST.fullmatch(cells[k])
    ]
    if len(found) != 1:
        raise InputError("exactly one row must be named 'cost'", line=found[1][0] if found else top)
    cost_line, label = found[0]
    numeric = [k for k in range(width) if k != label and k not in noted]
    demand_at = [k for k in numeric if _DEMAND.fullmatch(header[k])]
    if len(demand_at) != 1:
        raise InputError("exactly one column must be headed 'demand'", line=top)
    options = [k for k in numeric if header[k] and k not in demand_at]
    for line, cells in (
        (top, [header[k] for k in options]),
        *((n, [cells[label]]) for n, cells in body),
    ):
        if total := next(filter(_TOTAL.fullmatch, cells), None):
            raise InputError(f"{quote(total)} looks like a sum: delete it, or rename it", line=line)
    mark = _decimal_mark([(line, [cells[k] for k in numeric]) for line, cells in body], delimiter)

    def value(cells: list[str], k: int, required: bool) -> Number:
        try:
            if not cells[k] and required:
                raise InputError("the cell is empty; write 0 if that is meant")
            return nonnegative(_plain(cells[k], mark)) if cells[k] else 0
        except InputError as error:
            where = f"row {quote(cells[label])}, column {quote(header[k])}"
            raise InputError(f"{where}: {error.cause}") from None

    costs, rows, demands, names = [], [], [], []
    for scanner.line, cells in body:
        if stray := [cells[k] for k in numeric if cells[k] and not header[k]]:
            raise InputError(f"{quote(stray[0])} is in a column that has no heading")
        if scanner.line == cost_line:
            if re.search("[1-9]", cells[demand_at[0]]):
                raise InputError("the cost row has a demand: is a comma splitting a number?")
            costs = [value(cells, k, required=True) for k in options]
        else:
            rows.append({j: value(cells, k, required=False) for j, k in enumerate(options)})
            demands.append(value(cells, demand_at[0], required=True))
            names.append(cells[label])
    scanner.line = top
    columns = [header[k] for k in options]
    return Instance(costs, Rows.of(rows, demands), columns=columns, row_names=names)


def _find_table(scanner: Scanner) -> tuple[str, Line, list[Line]]:
    """The delimiter, the header and the lines below it. What stands above the header is a title."""
    for delimiter in ",;\t|":
        lines = list(_lines(scanner, delimiter))
        widths = [sum(map(bool, c)) * any(map(_DEMAND.fullmatch, c)) for _, c in lines]
        if max(widths, default=0) > 1:
            top = widths.index(max(widths))
            lines = list(_lines(scanner, delimiter, strict=True))  # an open quote swallows rows
            return delimiter, lines[top], lines[top + 1 :]
    raise InputError("no line names the options and has a column headed 'demand'", line=1)


def _lines(scanner: Scanner, delimiter: str, strict: bool = False) -> Iterator[Line]:
    text = (line.rstrip(" ") + "\n" for line in scanner.rewind().raw_lines())
    try:
        for cells in csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict):
            if any(stripped := [cell.strip() for cell in cells]):
                yield scanner.line, stripped
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}") from None


def _plain(cell: str, mark: str) -> str:
    """The number without its grouping of thousands, and with a decimal point."""
    other = "," if mark == "." else "."
    if re.fullmatch(_GROUPED.format(other, mark), cell):
        cell = re.sub(f"[^0-9{mark}]", "", cell)
    elif other in cell:
        raise InputError(f"{quote(cell)} is not a number with {mark!r} as its decimal mark")
    return cell.replace(",", ".")


def _decimal_mark(body: list[Line], delimiter: str) -> str:
    """The first number that reads only one way settles it. 1,234 alone is refused, not guessed."""
    doubtful = None
    for line, cells in body:
        for cell in cells:
            readings = {}
            for mark in ".," if "." in cell or "," in cell else "":
                try:
                    readings[mark] = nonnegative(_plain(cell, mark))
                except InputError:
                    continue
            if len(readings) == 1:
                return next(iter(readings))
            if readings and not doubtful and ("," in cell or delimiter != ","):
                cause = (
                    "may hold a decimal mark or a thousands separator: add a decimal, or drop it"
                )
                doubtful = InputError(f"{quote(cell)} {cause}", line=line)
    if doubtful and (delimiter == ";" or any("," in cell for _, cells in body for cell in cells)):
        raise doubtful
    if doubtful:
        warnings.warn(f"line {doubtful.line}: points are read as decimal marks", stacklevel=2)
    return "."
