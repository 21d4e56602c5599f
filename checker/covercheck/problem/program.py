"""A linear program as MPS, LP and OPB files state it."""

from dataclasses import dataclass, field

from covercheck.errors import InputError, quote
from covercheck.exact import Number

CONSTANTS = ("Constant", "ONE_VAR_CONSTANT")
INFINITE = 10**20
"""Solvers write a missing bound on a column as a number this large or larger."""


@dataclass(slots=True)
class Column:
    """A bound of None is infinite. `bounded` has the line of each side that the file has set."""

    name: str
    line: int
    integer: bool = False
    lower: Number | None = 0
    upper: Number | None = None
    bounded: dict[str, int] = field(default_factory=dict)

    def bound(self, side: str, value: Number | None, line: int) -> None:
        if side in self.bounded:
            raise InputError(f"the {side} bound of column {quote(self.name)} is repeated")
        self.bounded[side] = self.line = line
        if side == "lower":
            self.lower = None if value is None or value <= -INFINITE else value
        else:
            self.upper = None if value is None or value >= INFINITE else value

    @property
    def binary(self) -> bool:
        return self.integer and (self.lower, self.upper) == (0, 1)


@dataclass(slots=True)
class Row:
    """`sense` is ">=", "<=", "=" or "range"."""

    name: str
    line: int
    sense: str = ">="
    rhs: Number = 0
    entries: dict[int, Number] = field(default_factory=dict)


@dataclass
class Program:
    name: str = ""
    maximise: bool = False
    constant: Number = 0
    costs: dict[int, Number] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    index: dict[str, int] = field(default_factory=dict)

    def column(self, name: str, line: int) -> int:
        """The index of a column, which exists from its first mention."""
        if name not in self.index:
            self.index[name] = len(self.columns)
            self.columns.append(Column(name, line))
        return self.index[name]
