"""The tokens of the CPLEX LP format."""

import re
from collections.abc import Iterator

from covercheck.errors import InputError, quote
from covercheck.exact import Number, parse
from covercheck.problem.program import INFINITE
from covercheck.readers.scanner import Memo

_SECTION = re.compile(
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
_SECTION_MARK = "\n"
"""No other token holds a newline. One that starts with it is a section; alone, it ends the file."""


class Tokens:
    """Tokens with one of lookahead. `keywords` has the line of each section's word."""

    def __init__(self, text: str) -> None:
        self.numbers, self.keywords = Memo(parse), dict[str, int]()
        self.line = self.next_line = 1
        self._stream = self._scan(text)
        self.next = ""
        self.take()

    def _scan(self, text: str) -> Iterator[tuple[str, int]]:
        text = re.sub(r"\\\*[^\\]*\*\\", lambda block: "\n" * block[0].count("\n"), text)
        for number, line in enumerate(text.split("\n"), 1):
            line = line.partition("\\")[0]
            if keyword := _SECTION.match(line):
                self.keywords[keyword[0].strip()] = number
                yield f"{_SECTION_MARK}{keyword.lastgroup}", number
            for token in _TOKEN.findall(line, keyword.end() if keyword else 0):
                yield token, number

    def take(self) -> str:
        token, self.line = self.next, self.next_line
        self.next, self.next_line = next(self._stream, (_SECTION_MARK, self.line))
        return token

    def unexpected(self, what: str) -> InputError:
        found = quote(self.next) if self.in_section() else "the end of the section"
        return InputError(f"expected {what}, found {found}", line=self.next_line)

    def in_section(self) -> bool:
        return self.next[0] != _SECTION_MARK

    def at_section(self, *kinds: str) -> bool:
        return not self.in_section() and self.next[1:] in kinds

    def at_end_of_file(self) -> bool:
        return self.next == _SECTION_MARK

    def at_name(self) -> bool:
        return self.next[0] not in "\n0123456789.+-*^<>=:[]/"

    def at_number(self) -> bool:
        return self.next.startswith(_DIGITS)

    def at_infinity(self) -> bool:
        return self.next.lower() in ("inf", "infinity")

    def at_sign(self) -> bool:
        return self.next in ("+", "-")

    def at_sense(self) -> bool:
        return self.next in _SENSES

    def section(self) -> str:
        """The kind of the section that starts here, or "" at the end of the file."""
        return self.take().removeprefix(_SECTION_MARK)

    def name(self) -> str:
        if not self.at_name():
            raise self.unexpected("the name of a column")
        return self.take()

    def sign(self) -> int:
        sign = 1
        while self.at_sign():
            if self.take() == "-":
                sign = -sign
        return sign

    def value(self, infinite: bool = False) -> Number:
        sign = self.sign()
        if infinite and self.at_infinity():
            self.take()
            return sign * INFINITE
        if not self.at_number():
            raise self.unexpected("a number")
        return sign * self.numbers[self.take()]

    def sense(self) -> str:
        if not self.at_sense():
            raise self.unexpected("+, -, >=, <= or =")
        return _SENSES[self.take()]
