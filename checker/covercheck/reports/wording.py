"""Names, numbers and tables as a person reads them."""

from collections.abc import Sequence

from gmpy2 import mpq, mpz

from covercheck.exact import Number, show

_DIGITS = 7
_LONGEST_INTEGER, _LONGEST_FRACTION = 18, 5
"""In characters. Up to these, a number is shown exactly."""


def printable(text: str) -> str:
    """Names come from files: escape whatever a terminal would act on."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of text as aligned columns."""
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def decimal(value: Number, up: bool) -> str:
    """A short number exactly; a long one to seven digits, rounded the given way, after a `~`."""
    if value < 0:
        return ("-" + decimal(-value, not up)).replace("-~", "~-")
    exact = show(value)
    if len(exact) <= (_LONGEST_INTEGER if value.denominator == 1 else _LONGEST_FRACTION):
        return exact
    exponent = _magnitude(value)
    scaled = value * mpq(10) ** (_DIGITS - 1 - exponent)
    digits = str(-(-scaled // 1) if up else scaled // 1)
    exponent += len(digits) - _DIGITS  # rounding up may carry into a new digit
    if -5 < exponent < _DIGITS:
        text = _with_point(digits, exponent + 1)
    else:
        text = f"{_with_point(digits, 1)}e{exponent}"
    return text if scaled.denominator == 1 else f"~{text}"


def _magnitude(value: Number) -> int:
    """The largest e with 10^e <= value."""
    exponent = mpz(value.numerator).num_digits() - mpz(value.denominator).num_digits() + 1
    while value < mpq(10) ** exponent:
        exponent -= 1
    return exponent


def _with_point(digits: str, place: int) -> str:
    """The digits with a point after `place` of them, and no zero at the end of the decimals."""
    if place < 1:
        digits, place = "0" * (1 - place) + digits, 1
    return f"{digits[:place]}.{digits[place:]}".rstrip("0").rstrip(".")
