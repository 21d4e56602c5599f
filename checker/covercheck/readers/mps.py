"""MPS, free and fixed."""

import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field

from covercheck.errors import InputError, quote
from covercheck.exact import Number, parse
from covercheck.model import Instance
from covercheck.problem.program import INFINITE, Program, Row
from covercheck.problem.translation import covering
from covercheck.readers.scanner import Memo, Scanner

_SENSES = {"G": ">=", "L": "<=", "E": "=", "N": "free"}
_SECTIONS = {"NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
_NOT_LINEAR = {"SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "INDICATORS"}
_KEYWORDS = _SECTIONS | _NOT_LINEAR
_FIELDS = (1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)


def _number(word: str) -> Number:
    return parse(word.replace("D", "e").replace("d", "e") if word[0] in "+-.0123456789" else word)


@dataclass
class _State:
    """`marked` is true between integer markers. `passed_over` is the first line of a later set."""

    scanner: Scanner
    program: Program = field(default_factory=Program)
    rows: dict[str, Row] = field(default_factory=dict)
    objective: str | None = None
    marked: bool = False
    passed_over: int = 0
    first_set: dict[str, str] = field(default_factory=dict)
    has_rhs: set[str] = field(default_factory=set)
    numbers: Memo[Number] = field(default_factory=lambda: Memo(_number))

    def row(self, name: str) -> Row:
        if name not in self.rows:
            raise InputError(f"row {quote(name)} is not in the ROWS section")
        return self.rows[name]


def read_mps(scanner: Scanner) -> Instance:
    try:
        program = _parse(scanner, str.split)
    except InputError as free_error:
        free_line = scanner.line
        try:
            program = _parse(scanner.rewind(), _fixed_fields)
        except InputError:
            if scanner.line > free_line:
                raise
            scanner.line = free_line
            raise free_error from None
    return covering(program)


def _fixed_fields(line: str) -> list[str]:
    """Fields by position, since in fixed format a name may hold spaces."""
    if not line.startswith(" ") or line.lstrip().startswith("* ") or "'MARKER'" in line.upper():
        return line.split()
    fields = [line[start:stop].strip() for start, stop in _FIELDS]
    if "".join(line.split()) != "".join("".join(fields).split()):
        raise InputError("text lies outside the fields of fixed-format MPS")
    return list(filter(None, fields))


def _parse(scanner: Scanner, split: Callable[[str], list[str]]) -> Program:
    state, section = _State(scanner), ""
    # PuLP states the sense only in this comment.
    state.program.maximise = bool(re.match(r"(?i)\s*\*SENSE:\s*max", scanner.text))
    for line in scanner.raw_lines():
        words = split(line)
        if not words or (words[0][0] == "*" and _is_comment(state, line, words)):
            continue
        if section == "COLUMNS" and len(words) > 2:  # nearly every line, so it is tested first
            _column(state, words)
            continue
        if _opens_section(state, words):
            section, words = words[0].upper(), words[1:]
            if section in _NOT_LINEAR:
                raise InputError(f"not a covering program: it has a {section} section")
            if section == "ENDATA":
                return _finish(state)
            if section == "NAME":
                state.program.name = " ".join(words)
            if section == "NAME" or not words:
                continue
        if section not in _READERS:
            raise InputError(f"expected an MPS section, found {quote(words[0])}")
        _READERS[section](state, words)
    raise InputError("the file ends without ENDATA")


def _is_comment(state: _State, line: str, words: list[str]) -> bool:
    """Past the first column a * may begin a name, so there a comment needs a blank after it."""
    return line[0] == "*" or not state.rows or not words[0].strip("*")


def _opens_section(state: _State, words: list[str]) -> bool:
    """After ROWS, few keywords have more on their line. A set may well be named RHS."""
    head = words[0].upper()
    if len(words) == 1 or not state.rows:
        return head in _KEYWORDS
    return len(words) == 2 and head in ("OBJSENSE", "QSECTION", "QCMATRIX")


def _sense(state: _State, words: list[str]) -> None:
    sense = " ".join(words).upper()
    if sense not in ("MIN", "MINIMIZE", "MINIMISE", "MAX", "MAXIMIZE", "MAXIMISE"):
        raise InputError(f"expected MIN or MAX, found {quote(' '.join(words))}")
    state.program.maximise = sense.startswith("MAX")


def _objective_name(state: _State, words: list[str]) -> None:
    state.objective = " ".join(words)


def _row(state: _State, words: list[str]) -> None:
    if len(words) != 2 or words[0].upper() not in _SENSES:
        raise InputError(f"expected N, G, L or E and a row name, found {quote(' '.join(words))}")
    if words[1] in state.rows:
        raise InputError(f"row {quote(words[1])} is repeated")
    state.rows[words[1]] = Row(words[1], state.scanner.line, _SENSES[words[0].upper()])


def _column(state: _State, words: list[str]) -> None:
    if len(words) not in (3, 5):
        raise InputError("expected a column, then one or two pairs of a row and a value")
    if words[1] not in state.rows and words[1].upper().strip("'\"") == "MARKER":
        if (kind := words[2].upper().strip("'\"")) not in ("INTORG", "INTEND"):
            raise InputError(f"the marker {quote(words[2])} is neither INTORG nor INTEND")
        state.marked = kind == "INTORG"
        return
    program = state.program
    if (j := program.index.get(words[0])) is None:
        j = program.column(words[0], state.scanner.line)
        program.columns[j].integer = state.marked
    elif j + 1 != len(program.columns):
        raise InputError(f"column {quote(words[0])} is repeated after other columns")
    for k in range(1, len(words), 2):
        entries = state.row(words[k]).entries
        if j in entries:
            raise InputError(f"the entry of {quote(words[0])} in row {quote(words[k])} is repeated")
        entries[j] = state.numbers[words[k + 1]]


def _pairs(state: _State, section: str, words: list[str]) -> list[tuple[Row, Number]]:
    """The rows and values on a line of RHS or RANGES, if it belongs to the first set."""
    if not 2 <= len(words) <= 5:
        raise InputError("expected a set name, then one or two pairs of a row and a value")
    name, rest = (words[0], words[1:]) if len(words) % 2 else ("", words)
    pairs = [(state.row(rest[k]), state.numbers[rest[k + 1]]) for k in range(0, len(rest), 2)]
    if state.first_set.setdefault(section, name) == name:
        return pairs
    state.passed_over = state.passed_over or state.scanner.line
    return []


def _rhs(state: _State, words: list[str]) -> None:
    for row, value in _pairs(state, "RHS", words):
        if row.name in state.has_rhs:
            raise InputError(f"the right-hand side of row {quote(row.name)} is repeated")
        state.has_rhs.add(row.name)
        row.rhs = value


def _range(state: _State, words: list[str]) -> None:
    for row, _ in _pairs(state, "RANGES", words):
        if row.sense != "free":
            row.sense, row.line = "range", state.scanner.line


def _bound(state: _State, words: list[str]) -> None:
    kind, fields, program = words[0].upper(), words[1:], state.program
    needs_value = kind in ("UP", "LO", "FX", "LI", "UI")
    if not needs_value and kind not in ("BV", "FR", "MI", "PL"):
        raise InputError(f"the bound type {quote(words[0])} has no place in a covering program")
    # The set's name may be missing, and a type that needs no value may have one.
    set_and_column = len(fields) == 2 and not needs_value and fields[1] in program.index
    set_name = fields.pop(0) if len(fields) == 3 or set_and_column else ""
    if len(fields) not in ((2,) if needs_value else (1, 2)):
        raise InputError("expected a bound type, a set name, a column and a value")
    if state.first_set.setdefault("BOUNDS", set_name) != set_name:
        cause = "is a second set of bounds, which solvers read differently"
        raise InputError(f"{quote(set_name)} {cause}")
    if fields[0] not in program.index:
        raise InputError(f"column {quote(fields[0])} is not in the COLUMNS section")
    column, line = program.columns[program.index[fields[0]]], state.scanner.line
    value = _bound_value(state, fields[1]) if needs_value else None
    if kind in ("LO", "LI", "FX", "BV", "FR", "MI"):
        column.bound("lower", 0 if kind == "BV" else value, line)
    if kind in ("UP", "UI", "FX", "BV", "FR", "PL"):
        column.bound("upper", 1 if kind == "BV" else value, line)
    if kind in ("BV", "LI", "UI"):
        column.integer = True


def _bound_value(state: _State, word: str) -> Number:
    if word.lstrip("+-").lower() in ("inf", "infinity"):
        return -INFINITE if word[0] == "-" else INFINITE
    return state.numbers[word]


def _finish(state: _State) -> Program:
    program, rows = state.program, list(state.rows.values())
    if not rows:
        raise InputError("the file has no ROWS section")
    if state.passed_over:
        cause = "only the first set of RHS or RANGES counts here, though some solvers merge them"
        warnings.warn(f"line {state.passed_over}: {cause}", stacklevel=2)
    free = [row for row in rows if row.sense == "free" and state.objective in (None, row.name)]
    if free:
        program.costs, program.constant = free[0].entries, -free[0].rhs
    elif state.objective:
        raise InputError(f"OBJNAME {quote(state.objective)} is not an N row")
    program.rows = [row for row in rows if row.sense != "free"]
    for column in program.columns:
        if column.integer and not column.bounded:
            column.upper = 1
    return program


_READERS = {
    "OBJSENSE": _sense,
    "OBJNAME": _objective_name,
    "ROWS": _row,
    "COLUMNS": _column,
    "RHS": _rhs,
    "RANGES": _range,
    "BOUNDS": _bound,
}
