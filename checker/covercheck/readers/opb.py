"""OPB, the format of the pseudo-Boolean competitions."""

import re
import warnings
from collections.abc import Iterator

from covercheck.errors import InputError, quote
from covercheck.exact import Number, parse, tidy
from covercheck.model import Instance
from covercheck.readers.program import Program, Row, covering
from covercheck.readers.scanner import Memo, Scanner, count

_TOKEN = re.compile(r"[<>]?=|[+-]?[0-9.]++|~?[^\W\d][^\s;<>=:+*~-]*+:?|\S")
_HEADER = re.compile(r"(?i)\s*+\*\s*+#variable=\s*+(\d+)\s++#constraint=\s*+(\d+)")


def read_opb(scanner: Scanner) -> Instance:
    program, numbers, words, stated = Program(), Memo(parse), list[str](), False
    header = _HEADER.match(scanner.text)
    _number_columns(program, scanner, scanner.room_for(count(header[1])) if header else 0)
    if re.search(r"(?m)^\* Obj\. (scale\s*: (?!1\s)|offset\s*: (?!0\s))", scanner.text):
        warnings.warn(
            "the objective's scale and offset are comments, and not applied", stacklevel=2
        )
    for line in _lines(scanner):
        for word in line:
            if word != ";":
                words.append(word)
                continue
            if words and words[0].lower() in ("min:", "max:") and not (stated or program.rows):
                program.maximise, stated = words[0].lower() == "max:", True
                program.costs, program.constant = _sum(words[1:], program, numbers, scanner.line)
            elif len(words) >= 2 and words[-2] in (">=", "<=", "="):
                entries, constant = _sum(words[:-2], program, numbers, scanner.line)
                name, rhs = f"R{len(program.rows) + 1}", tidy(numbers[words[-1]] - constant)
                program.rows.append(Row(name, scanner.line, words[-2], rhs, entries))
            else:
                raise InputError("expected 'min: terms ;' first, then rows 'terms >= number ;'")
            words = []
    if words or not (stated or program.rows):
        raise InputError("the file ends before a ';'")
    if header and (
        len(program.rows) != count(header[2]) or len(program.columns) > count(header[1])
    ):
        held = f"the file holds {len(program.columns)} and {len(program.rows)}"
        raise InputError(f"the header announces {header[1]} variables and {header[2]} rows; {held}")
    for column in program.columns:
        column.integer, column.upper = True, 1
    return covering(program)


def _sum(
    words: list[str], program: Program, numbers: Memo[Number], line: int
) -> tuple[dict[int, Number], Number]:
    """The terms, and the constant that negated literals leave: ~x is 1 - x."""
    entries: dict[int, Number] = {}
    constant: Number = 0
    stream = iter(words)
    for word in stream:
        if word[0] == "~" or word[0].isalpha():
            cause = "lacks a coefficient, or is part of a product, which no covering program has"
            raise InputError(f"{quote(word)} {cause}")
        value = numbers[word + next(stream, "") if word in "+-" else word]
        literal = next(stream, "")
        if not re.fullmatch(r"~?[^\W\d][^:]*", literal):
            raise InputError(f"expected a variable after {quote(word)}, found {quote(literal)}")
        if literal[0] == "~":
            constant, value = constant + value, -value
        j = program.column(literal.lstrip("~"), line)
        entries[j] = tidy(entries[j] + value) if j in entries else value
    return entries, constant


def _lines(scanner: Scanner) -> Iterator[list[str]]:
    scanner.rewind().comments = ("*",)
    return ([word for word in line if word != "*"] for line in scanner.lines(_TOKEN.findall))


def _number_columns(program: Program, scanner: Scanner, declared: int) -> None:
    """Variables named x1, x2, ... go in that order, with those that only the header mentions."""
    words = {word.lstrip("~") for line in _lines(scanner) for word in line}
    names = [word for word in words if word[:1].isalpha() and not word.endswith(":")]
    if all(re.fullmatch(r"x[1-9][0-9]{0,8}", name) for name in names):
        for k in sorted({*range(1, declared + 1), *(int(name[1:]) for name in names)}):
            program.column(f"x{k}", 1)
