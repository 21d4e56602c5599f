"""A spreadsheet's table: a column an option, a row a demand, a cost row and a demand column."""

import csv
import re
from collections.abc import Iterator

from covercheck.errors import InputError, quote
from covercheck.exact import Number, nonnegative
from covercheck.model import Instance, Rows
from covercheck.readers.scanner import Scanner

_DEMAND = re.compile(r"(?i)(demands?|required|requirements?|rhs)\s*(\(.*\)|:)?")
_COST = re.compile(r"(?i)(costs?|prices?)\s*(\(.*\)|:)?")
_GROUPED = r"[1-9][0-9]{{0,2}}(?:[{0} \xa0\u202f'][0-9]{{3}})+(?:[{1}][0-9]*)?"

Line = tuple[int, list[str]]


def read_table(scanner: Scanner) -> Instance:
    delimiter, (top, header), body = _find_table(scanner)
    demand_at = [k for k, cell in enumerate(header) if k and _DEMAND.fullmatch(cell)]
    cost_rows = [line for line in body if _COST.fullmatch(line[1][0])]
    if len(demand_at) > 1:
        raise InputError("more than one column is headed 'demand'", line=top)
    if len(cost_rows) != 1:
        line = cost_rows[1][0] if cost_rows else top
        raise InputError("exactly one row must have 'cost' in its first cell", line=line)
    options = [k for k, cell in enumerate(header) if k and cell and k not in demand_at]
    mark = _decimal_mark(body, delimiter)

    def value(cells: list[str], k: int, required: bool) -> Number:
        cell = cells[k] if k < len(cells) else ""
        try:
            if not cell and required:
                raise InputError("the cell is empty; write 0 if that is meant")
            return nonnegative(_plain(cell, mark)) if cell else 0
        except InputError as error:
            where = f"row {quote(cells[0])}, column {quote(header[k])}"
            raise InputError(f"{where}: {error.cause}") from None

    costs, rows, demands, names = [], [], [], []
    for scanner.line, cells in body:
        if stray := [c for k, c in enumerate(cells) if k and c and not any(header[k : k + 1])]:
            raise InputError(f"{quote(stray[0])} is in a column that has no heading")
        if scanner.line == cost_rows[0][0]:
            costs = [value(cells, k, required=True) for k in options]
        else:
            rows.append({j: value(cells, k, required=False) for j, k in enumerate(options)})
            demands.append(value(cells, demand_at[0], required=True))
            names.append(cells[0])
    scanner.line = top
    columns = [header[k] for k in options]
    return Instance(costs, Rows.of(rows, demands), columns=columns, row_names=names)


def _find_table(scanner: Scanner) -> tuple[str, Line, list[Line]]:
    """The delimiter, the header and the lines below it. What stands above the header is a title."""
    for delimiter in ",;\t|":
        lines = _lines(scanner, delimiter)
        for number, cells in lines:
            filled = sum(map(bool, cells[1:]))
            if filled > 1 and any(map(_DEMAND.fullmatch, cells[1:])):
                table = [(number, cells), *lines]
                margin = min(next(k for k, c in enumerate(row) if c) for _, row in table)
                header, *body = [(line, row[margin:]) for line, row in table]
                return delimiter, header, body
    raise InputError("no line names the options and has a column headed 'demand'", line=1)


def _lines(scanner: Scanner, delimiter: str) -> Iterator[Line]:
    text = (line + "\n" for line in scanner.rewind().raw_lines())
    try:
        for cells in csv.reader(text, delimiter=delimiter, skipinitialspace=True):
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
        for cell in cells[1:]:
            readings = {}
            for mark in ".," if "." in cell or "," in cell else "":
                try:
                    readings[mark] = nonnegative(_plain(cell, mark))
                except InputError:
                    continue
            if len(readings) == 1:
                return next(iter(readings))
            if readings and not doubtful and ("," in cell or delimiter == ";"):
                cause = (
                    "may hold a decimal mark or a thousands separator: add a decimal, or drop it"
                )
                doubtful = InputError(f"{quote(cell)} {cause}", line=line)
    if doubtful:
        raise doubtful
    return "."
