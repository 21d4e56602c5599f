"""A spreadsheet's table: a column an option, a row a demand, a cost row and a demand column."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from covercheck import limits
from covercheck.errors import InputError, quote
from covercheck.exact import Number
from covercheck.model import Instance
from covercheck.readers.decimal_marks import decimal_mark, read_cell
from covercheck.readers.scanner import Scanner
from covercheck.rows import Rows

_DEMAND = re.compile(r"(?i)(demands?|required|requirements?|rhs)\s*(\(.*\)|:)?")
_COST = re.compile(r"(?i)(costs?|prices?)\s*(\(.*\)|:)?")
_NOTES = re.compile(r"(?i)notes?|remarks?|comments?")
_TOTAL = re.compile(r"(?i)(grand |sub)?total:?|sum:?")


class _Line(NamedTuple):
    number: int
    cells: list[str]


@dataclass(frozen=True)
class _Layout:
    """The place on a line of the row's name, of its demand, of the options, and of any number."""

    label: int
    demand: int
    options: list[int]
    numeric: list[int]
    cost_line: int


def read_table(scanner: Scanner) -> Instance:
    delimiter, header, body = _find_table(scanner)
    _pad(header, body)
    layout = _find_layout(header, body)
    _refuse_totals(layout, header, body)
    numbers = [(line.number, line.cells[k]) for line in body for k in layout.numeric]
    mark, headings = decimal_mark(numbers, delimiter), header.cells

    def value(cells: list[str], k: int, required: bool) -> Number:
        try:
            if not cells[k] and required:
                raise InputError("the cell is empty; write 0 if that is meant")
            return read_cell(cells[k], mark) if cells[k] else 0
        except InputError as error:
            where = f"row {quote(cells[layout.label])}, column {quote(headings[k])}"
            raise InputError(f"{where}: {error.cause}") from None

    costs, rows, demands, names = [], [], [], []
    for number, cells in body:
        scanner.line = number
        if stray := [cells[k] for k in layout.numeric if cells[k] and not headings[k]]:
            raise InputError(f"{quote(stray[0])} is in a column that has no heading")
        if number == layout.cost_line:
            if re.search("[1-9]", cells[layout.demand]):
                raise InputError("the cost row has a demand: is a comma splitting a number?")
            costs = [value(cells, k, required=True) for k in layout.options]
        else:
            rows.append({j: value(cells, k, required=False) for j, k in enumerate(layout.options)})
            demands.append(value(cells, layout.demand, required=True))
            names.append(cells[layout.label])
    scanner.line = header.number  # a fault that is left, such as a repeated name, is the header's
    columns = [headings[k] for k in layout.options]
    return Instance(costs, Rows.of(rows, demands), columns=columns, row_names=names)


def _find_table(scanner: Scanner) -> tuple[str, _Line, list[_Line]]:
    """The delimiter, the header and the lines below it. What stands above the header is a title."""
    for delimiter in ",;\t|":
        widths = [_width_as_header(line.cells) for line in _lines(scanner, delimiter)]
        if max(widths, default=0) > 1:
            top = widths.index(max(widths))
            lines = list(_lines(scanner, delimiter, strict=True))  # an open quote swallows rows
            return delimiter, lines[top], lines[top + 1 :]
    raise InputError("no line names the options and has a column headed 'demand'", line=1)


def _width_as_header(cells: list[str]) -> int:
    if not any(map(_DEMAND.fullmatch, cells)):
        return 0
    return len(cells) - cells.count("")


def _lines(scanner: Scanner, delimiter: str, strict: bool = False) -> Iterator[_Line]:
    text = (line.rstrip(" ") + "\n" for line in scanner.rewind().raw_lines())
    try:
        for cells in csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict):
            if any(stripped := [cell.strip() for cell in cells]):
                yield _Line(scanner.line, stripped)
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}") from None


def _pad(header: _Line, body: list[_Line]) -> None:
    """Give every line as many cells as the longest has."""
    width = max(len(line.cells) for line in [header, *body])
    if width * len(body) > limits.COUNT:
        cause = f"the table is past the limit of {limits.COUNT:,} cells"
        raise InputError(cause, line=header.number)
    for line in header, *body:
        line.cells.extend([""] * (width - len(line.cells)))


def _find_layout(header: _Line, body: list[_Line]) -> _Layout:
    """The cell that says 'cost' marks both the row of costs and the column of names."""
    places = [k for k, cell in enumerate(header.cells) if not _NOTES.fullmatch(cell)]
    found = [(line.number, k) for line in body for k in places if _COST.fullmatch(line.cells[k])]
    if len(found) != 1:
        second_or_header = found[1][0] if found else header.number
        raise InputError("exactly one row must be named 'cost'", line=second_or_header)
    [(cost_line, label)] = found
    numeric = [k for k in places if k != label]
    demands = [k for k in numeric if _DEMAND.fullmatch(header.cells[k])]
    if len(demands) != 1:
        raise InputError("exactly one column must be headed 'demand'", line=header.number)
    options = [k for k in numeric if header.cells[k] and k not in demands]
    return _Layout(label, demands[0], options, numeric, cost_line)


def _refuse_totals(layout: _Layout, header: _Line, body: list[_Line]) -> None:
    names = [(header.number, header.cells[k]) for k in layout.options]
    names += [(line.number, line.cells[layout.label]) for line in body]
    for number, name in names:
        if _TOTAL.fullmatch(name):
            cause = f"{quote(name)} looks like a sum: delete it, or rename it"
            raise InputError(cause, line=number)
