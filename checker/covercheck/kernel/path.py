"""The decisions on the way from the root of a proof down to one of its nodes."""

from dataclasses import dataclass, field

from covercheck.errors import Rejected
from covercheck.exact import Number
from covercheck.kernel.indices import check_index
from covercheck.model import Instance


@dataclass(frozen=True)
class Mark:
    """A place on a path, as the numbers of columns fixed and of rows decided up to there."""

    columns: int
    rows: int


@dataclass
class Path:
    """The solutions that a node speaks of: those that agree with every decision above it.

    `fixed` maps a column to its value, and `paid` is the cost of those at 1. `decided` maps a row
    to True if it is dropped, which means unmet, and to False if it is held; `dropped` counts the
    former. Both maps keep the order of the decisions, for undoing them.
    """

    instance: Instance
    fixed: dict[int, int] = field(default_factory=dict)
    decided: dict[int, bool] = field(default_factory=dict)
    paid: Number = 0
    dropped: int = 0

    def held(self, i: int) -> bool:
        return self.instance.violations == 0 or self.decided.get(i) is False

    def undecided(self, i: int) -> bool:
        return self.instance.violations > 0 and i not in self.decided

    def fix(self, j: int, value: int) -> None:
        if self.instance.continuous:
            raise Rejected("domain", "a column of a continuous instance cannot be fixed to 0 or 1")
        check_index("column", j, len(self.instance.costs))
        if j in self.fixed:
            raise Rejected("tree", f"column {self.instance.column_name(j)} is fixed already")
        self.fixed[j] = value
        self.paid += self.instance.costs[j] * value

    def decide(self, i: int, drop: bool) -> None:
        check_index("row", i, len(self.instance.rows))
        if not self.undecided(i):
            raise Rejected("tree", f"row {self.instance.row_name(i)} is held or dropped already")
        self.decided[i] = drop
        if drop:
            self.dropped += 1

    def mark(self) -> Mark:
        return Mark(len(self.fixed), len(self.decided))

    def return_to(self, mark: Mark) -> None:
        """Undo every decision that was made since."""
        while len(self.fixed) > mark.columns:
            j, value = self.fixed.popitem()
            self.paid -= self.instance.costs[j] * value
        while len(self.decided) > mark.rows:
            _, was_dropped = self.decided.popitem()
            if was_dropped:
                self.dropped -= 1
