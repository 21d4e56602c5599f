"""The CPLEX LP format."""

import re
from collections.abc import Iterator

from covercheck.errors import InputError, quote
from covercheck.exact import Number, parse
from covercheck.model import Instance
from covercheck.readers.program import INFINITE, Program, Row, covering
from covercheck.readers.scanner import Memo, Scanner

SECTION = re.compile(
    r"\s*+(?:(?P<min>min(?:imi[sz]e|imum)?)|(?P<max>max(?:imi[sz]e|imum)?)"
    r"|(?P<rows>subject\s+to|such\s+that|s\.t\.|st\.?)|(?P<bounds>bounds?)"
    r"|(?P<binary>bin(?:ary|aries)?)|(?P<general>gen(?:erals?)?|integers?)|(?P<end>end)"
    r"|(?P<semi>semi-continuous|semis?|sos[12]?|lazy\s+constraints|general\s+constraints))"
    r"(?:\s*+:\s*+$|(?!\S)(?!\s*+[:<=>]))",
    re.IGNORECASE,
)
_TOKEN = re.compile(
    r"[<>]=?|=[<>]?|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
    r"|[^\s0-9.+\-*^<>=:\[\]/](?:\[[^\s\[\]]*+\]|[^\s+\-*^<>=:\[\]])*+|\S"
)
_SENSES = {">=": ">=", "=>": ">=", ">": ">=", "<=": "<=", "=<": "<=", "<": "<=", "=": "="}
_DIGITS = tuple("0123456789.")


class _Tokens:
    """Tokens with one of lookahead. A section's keyword arrives as its kind after a newline."""

    def __init__(self, scanner: Scanner) -> None:
        self.numbers, self.keywords = Memo(parse), dict[str, int]()
        self.line = self.next_line = 1
        self._stream = self._scan(scanner)
        self.next = ""
        self.take()

    def _scan(self, scanner: Scanner) -> Iterator[tuple[str, int]]:
        text = re.sub(r"\\\*[^\\]*\*\\", lambda block: "\n" * block[0].count("\n"), scanner.text)
        for number, line in enumerate(text.split("\n"), 1):
            line = line.partition("\\")[0]
            if keyword := SECTION.match(line):
                self.keywords[keyword[0].strip()] = number
                yield f"\n{keyword.lastgroup}", number
            for token in _TOKEN.findall(line, keyword.end() if keyword else 0):
                yield token, number

    def take(self) -> str:
        token, self.line = self.next, self.next_line
        self.next, self.next_line = next(self._stream, ("\n", self.line))
        return token

    def in_section(self) -> bool:
        return self.next[0] != "\n"

    def unexpected(self, what: str) -> InputError:
        found = quote(self.next) if self.in_section() else "the end of the section"
        return InputError(f"expected {what}, found {found}", line=self.next_line)

    def at_name(self) -> bool:
        return self.next[0] not in "\n0123456789.+-*^<>=:[]/"

    def name(self) -> str:
        if not self.at_name():
            raise self.unexpected("the name of a column")
        return self.take()

    def sign(self) -> int:
        sign = 1
        while self.next in ("+", "-"):
            sign = -sign if self.take() == "-" else sign
        return sign

    def value(self, infinite: bool = False) -> Number:
        sign = self.sign()
        if infinite and self.next.lower() in ("inf", "infinity"):
            self.take()
            return sign * INFINITE
        if not self.next.startswith(_DIGITS):
            raise self.unexpected("a number")
        return sign * self.numbers[self.take()]

    def sense(self) -> str:
        if self.next not in _SENSES:
            raise self.unexpected("+, -, >=, <= or =")
        return _SENSES[self.take()]


def read_lp(scanner: Scanner) -> Instance:
    tokens = _Tokens(scanner)
    try:
        program = _parse(tokens)
    finally:
        scanner.line = tokens.line
    for word, line in tokens.keywords.items():
        if word in program.index:
            raise InputError(f"{quote(word)} is both a column and a keyword: rename it", line=line)
    return covering(program)


def _parse(tokens: _Tokens) -> Program:
    if tokens.next not in ("\nmin", "\nmax"):
        raise tokens.unexpected("Minimize or Maximize")
    program, binaries = Program(maximise=tokens.take() == "\nmax"), set()
    _, program.costs, constant = _expression(tokens, program)
    program.constant = constant or 0
    if tokens.in_section():
        raise tokens.unexpected("+, - or Subject To")
    while (section := tokens.take()) != "\nend":
        if section in ("\n", "\nmin", "\nmax"):
            raise InputError(
                "the file ends without End" if section == "\n" else "a second objective"
            )
        while tokens.in_section():
            if section == "\nrows":
                program.rows.append(_row(tokens, program))
            elif section == "\nbounds":
                _bound(tokens, program)
            elif section == "\nsemi":
                raise InputError(
                    "not a covering program: this section holds other than linear rows"
                )
            else:
                j = program.column(tokens.name(), tokens.line)
                program.columns[j].integer = True
                binaries |= {j} if section == "\nbinary" else set()
    if tokens.next != "\n":
        raise tokens.unexpected("nothing after End")
    for column in (program.columns[j] for j in sorted(binaries)):
        if "upper" not in column.bounded:
            column.upper = 1
        elif column.upper is None or column.upper > 1:
            cause = "is binary with a bound above 1, which solvers read differently"
            raise InputError(f"column {quote(column.name)} {cause}", line=column.line)
    return program


def _expression(tokens: _Tokens, program: Program) -> tuple[str, dict[int, Number], Number | None]:
    """The label, the terms and the constant, if there is one."""
    label, entries, constant = "", dict[int, Number](), None
    start = tokens.in_section() and tokens.next not in _SENSES
    while start or tokens.next in ("+", "-"):
        bare = start and tokens.next not in ("+", "-")
        value: Number = tokens.sign()
        if tokens.next == "[":
            raise InputError(
                "not a covering program: it has quadratic terms", line=tokens.next_line
            )
        numeric = tokens.next.startswith(_DIGITS)
        word = tokens.take() if numeric else tokens.name()
        start = False
        if bare and not label and tokens.next == ":":
            label, _ = word, tokens.take()
            start = tokens.in_section() and tokens.next not in _SENSES
            continue
        if numeric:
            value *= tokens.numbers[word]
            if not tokens.at_name():
                constant = value + (constant or 0)
                continue
            word = tokens.take()
        if word.lower() in ("inf", "infinity", "nan"):
            raise InputError(f"{quote(word)} is not a finite number")
        if (j := program.column(word, tokens.line)) in entries:
            raise InputError(f"column {quote(word)} is repeated, which solvers read differently")
        entries[j] = value
    return label, entries, constant


def _row(tokens: _Tokens, program: Program) -> Row:
    previous, line = tokens.line if program.rows else 0, tokens.next_line
    label, entries, constant = _expression(tokens, program)
    if line == previous and not label:
        raise InputError("the right-hand side of a row must be one number", line=line)
    if constant is not None and (entries or constant):
        raise InputError("a constant is on the left of a row, which solvers read differently")
    return Row(label or f"R{len(program.rows) + 1}", line, tokens.sense(), tokens.value(), entries)


def _bound(tokens: _Tokens, program: Program) -> None:
    sides: list[tuple[str, Number | None]] = []
    if not tokens.at_name() or tokens.next.lower() in ("inf", "infinity"):
        value = tokens.value(infinite=True)
        sides.append(({"<=": ">=", ">=": "<=", "=": "="}[tokens.sense()], value))
    column = program.columns[program.column(tokens.name(), tokens.line)]
    if not sides and tokens.next.lower() == "free":
        tokens.take()
        sides.append(("=", None))
    elif not sides or tokens.next in _SENSES:
        sides.append((tokens.sense(), tokens.value(infinite=True)))
    for sense, bound in sides:
        if sense != "<=":
            column.bound("lower", bound, tokens.line)
        if sense != ">=":
            column.bound("upper", bound, tokens.line)
