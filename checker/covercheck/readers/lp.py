"""The CPLEX LP format."""

from dataclasses import dataclass, field

from covercheck.errors import InputError, quote
from covercheck.exact import Number
from covercheck.model import Instance
from covercheck.problem.program import Column, Program, Row
from covercheck.problem.translation import covering
from covercheck.readers.lp_tokens import Tokens
from covercheck.readers.scanner import Scanner

_MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}


@dataclass
class _Expression:
    """`constant` is None if none is written."""

    label: str = ""
    entries: dict[int, Number] = field(default_factory=dict)
    constant: Number | None = None


def read_lp(scanner: Scanner) -> Instance:
    tokens = Tokens(scanner.text)
    try:
        program = _parse(tokens)
    finally:
        scanner.line = tokens.line
    for word, line in tokens.keywords.items():
        if word in program.index:
            raise InputError(f"{quote(word)} is both a column and a keyword: rename it", line=line)
    return covering(program)


def _parse(tokens: Tokens) -> Program:
    if not tokens.at_section("min", "max"):
        raise tokens.unexpected("Minimize or Maximize")
    program, binaries = Program(maximise=tokens.section() == "max"), set[int]()
    objective = _expression(tokens, program)
    program.costs, program.constant = objective.entries, objective.constant or 0
    if tokens.in_section():
        raise tokens.unexpected("+, - or Subject To")
    while (section := tokens.section()) != "end":
        if not section:
            raise InputError("the file ends without End")
        if section in ("min", "max"):
            raise InputError("a second objective")
        while tokens.in_section():
            if section == "rows":
                program.rows.append(_row(tokens, program))
            elif section == "bounds":
                _bound(tokens, program)
            elif section in ("general", "binary"):
                j = program.column(tokens.name(), tokens.line)
                program.columns[j].integer = True
                if section == "binary":
                    binaries.add(j)
            else:
                cause = "not a covering program: this section holds other than linear rows"
                raise InputError(cause)
    if not tokens.at_end_of_file():
        raise tokens.unexpected("nothing after End")
    for j in sorted(binaries):
        _make_binary(program.columns[j])
    return program


def _make_binary(column: Column) -> None:
    if "upper" not in column.bounded:
        column.upper = 1
    elif column.upper is None or column.upper > 1:
        cause = "is binary with a bound above 1, which solvers read differently"
        raise InputError(f"column {quote(column.name)} {cause}", line=column.line)


def _expression(tokens: Tokens, program: Program) -> _Expression:
    """Only the first term may go without a sign. A label looks like one until its colon."""
    expression = _Expression()
    first_word = _unsigned_word(tokens)
    if first_word and tokens.next == ":":
        tokens.take()
        expression.label, first_word = first_word, _unsigned_word(tokens)
    if first_word:
        _add_term(tokens, program, expression, 1, first_word)
    while tokens.at_sign():
        sign = tokens.sign()
        _add_term(tokens, program, expression, sign, _word(tokens))
    return expression


def _unsigned_word(tokens: Tokens) -> str | None:
    if tokens.at_sign() or tokens.at_sense() or not tokens.in_section():
        return None
    return _word(tokens)


def _word(tokens: Tokens) -> str:
    """A number or a name."""
    if tokens.next == "[":
        raise InputError("not a covering program: it has quadratic terms", line=tokens.next_line)
    return tokens.take() if tokens.at_number() else tokens.name()


def _add_term(
    tokens: Tokens, program: Program, expression: _Expression, sign: int, word: str
) -> None:
    """The term that starts with this word: a name, a number and a name, or a number alone."""
    value: Number = sign
    if word[0] in "0123456789.":
        value *= tokens.numbers[word]
        if not tokens.at_name():
            expression.constant = value + (expression.constant or 0)
            return
        word = tokens.take()
    if word.lower() in ("inf", "infinity", "nan"):
        raise InputError(f"{quote(word)} is not a finite number")
    j = program.column(word, tokens.line)
    if j in expression.entries:
        raise InputError(f"column {quote(word)} is repeated, which solvers read differently")
    expression.entries[j] = value


def _row(tokens: Tokens, program: Program) -> Row:
    line = tokens.next_line
    continues_the_last_row = bool(program.rows) and line == tokens.line
    left = _expression(tokens, program)
    if continues_the_last_row and not left.label:
        raise InputError("the right-hand side of a row must be one number", line=line)
    if left.constant is not None and (left.entries or left.constant):
        raise InputError("a constant is on the left of a row, which solvers read differently")
    name = left.label or f"R{len(program.rows) + 1}"
    return Row(name, line, tokens.sense(), tokens.value(), left.entries)


def _bound(tokens: Tokens, program: Program) -> None:
    """`x free`, `x >= 1`, `1 <= x` or `1 <= x <= 2`."""
    sides: list[tuple[str, Number | None]] = []
    if not tokens.at_name() or tokens.at_infinity():
        value = tokens.value(infinite=True)
        sides.append((_MIRRORED[tokens.sense()], value))
    column = program.columns[program.column(tokens.name(), tokens.line)]
    if not sides and tokens.next.lower() == "free":
        tokens.take()
        sides.append(("=", None))
    elif not sides or tokens.at_sense():
        sides.append((tokens.sense(), tokens.value(infinite=True)))
    for sense, bound in sides:
        if sense != "<=":
            column.bound("lower", bound, tokens.line)
        if sense != ">=":
            column.bound("upper", bound, tokens.line)
