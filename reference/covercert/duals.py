"""The solver's own evaluation of a dual: slower than the kernel's, and independent of it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from gmpy2 import mpq

from covercheck.certificate import Dual, Point
from covercheck.exact import Number
from covercheck.model import Instance


@dataclass(frozen=True)
class Restriction:
    """A node of a proof: columns fixed to 0 or 1, and rows that are held or dropped."""

    fixed: Mapping[int, int] = field(default_factory=dict)
    held: frozenset[int] = frozenset()
    dropped: frozenset[int] = frozenset()

    def ones(self) -> Point:
        return {j: 1 for j, value in self.fixed.items() if value}


@dataclass(frozen=True)
class Inequality:
    """The knapsack-cover inequality of a row and a set of its columns, with residual r > 0."""

    row: int
    taken: tuple[int, ...]
    residual: Number

    def entries(self, instance: Instance) -> list[tuple[int, Number]]:
        entries = instance.rows.entries(self.row)
        if instance.continuous:
            return list(entries)
        taken, r = set(self.taken), self.residual
        return [(j, a if a < r else r) for j, a in entries if j not in taken]


def inequalities(instance: Instance, dual: Dual) -> Iterator[tuple[Inequality, Number]]:
    """The dual as positive multipliers of single inequalities, each set cut down to its row."""
    place = {j: k for k, j in enumerate(dual.order)}
    raised: list[Number] = [0] * (len(place) + 1)
    by_row = defaultdict[int, list[tuple[int | tuple[int, ...], Number]]](list)
    for row, taken, y in dual.terms:
        if row is not None:
            by_row[row].append((taken, y))
        elif isinstance(taken, int):
            raised[taken] += y
    elapsed = list(accumulate(raised, initial=0))
    for i in range(len(instance.rows)) if elapsed[-1] else by_row:
        sizes = dict(instance.rows.entries(i))
        picks = sorted(sizes.keys() & place.keys(), key=place.__getitem__)
        places = [place[j] for j in picks]
        for taken, y in by_row.get(i, ()):
            members = picks[: bisect_left(places, taken)] if isinstance(taken, int) else taken
            members = tuple(j for j in members if j in sizes)
            if y and (r := instance.rows.demands[i] - sum(sizes[j] for j in members)) > 0:
                yield Inequality(i, members, r), y
        # Between two picks in the row, every y(A) falls on one and the same inequality.
        r, start = instance.rows.demands[i], 0
        for count, last in enumerate([*places, len(place)] if elapsed[-1] else ()):
            if r > 0 and (time := elapsed[last + 1] - elapsed[start]):
                yield Inequality(i, tuple(picks[:count]), r), mpq(time, r)
            r, start = r - sum(sizes[j] for j in picks[count : count + 1]), last + 1


def weigh(instance: Instance, dual: Dual) -> tuple[dict[int, Number], list[Number]]:
    """The worth w_i of each row that has one, and the load of every column."""
    worth = defaultdict[int, Number](int)
    load: list[Number] = [0] * len(instance.costs)
    for inequality, y in inequalities(instance, dual):
        worth[inequality.row] += inequality.residual * y
        for j, a in inequality.entries(instance):
            load[j] += a * y
    return worth, load


def root_value(instance: Instance, dual: Dual) -> tuple[Number, list[Number]]:
    """The bound L that a dual proves with nothing fixed, and the reduced costs."""
    worth, load = weigh(instance, dual)
    p, reduced = instance.violations, [c - w for c, w in zip(instance.costs, load, strict=True)]
    rows = sum(min(w, dual.z) if p else w for w in worth.values()) - p * dual.z
    return rows + sum(d for d in reduced if d < 0), reduced
