"""The record of a primal-dual algorithm: what it picked, and the duals that it raised."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from gmpy2 import mpq

from covercheck.certificate import Dual, Term
from covercheck.exact import Number
from covercheck.model import Instance


class Step(NamedTuple):
    """With S the columns chosen so far, a multiplier rose to `y` and made `pick` tight.

    The multiplier is y_i(S) of `row` in chapter 2, which on an edge is its forcing dual. With
    `row` None it is y(S) of chapter 3, called delta_s in chapter 4.
    """

    pick: int
    row: int | None
    y: Number


@dataclass(frozen=True)
class Run:
    """`value` is the dual objective, without the cost of the guess. Only chapter 4 has a `z`."""

    steps: tuple[Step, ...]
    value: Number
    guess: tuple[int, ...] = ()
    z: Number = 0

    @property
    def picks(self) -> tuple[int, ...]:
        """The cover, in the order chosen."""
        return (*self.guess, *(step.pick for step in self.steps))

    def row_duals(self, instance: Instance) -> Iterator[tuple[int, tuple[int, ...], Number]]:
        """Every positive y_i(A) as `(i, A, y)`. A step on all rows gives y(A) / b_i(A) to each."""
        picks, rows = self.picks, instance.rows
        for size, step in enumerate(self.steps, len(self.guess)):
            if step.y and step.row is not None:
                yield step.row, picks[:size], step.y
            elif step.y:
                chosen = set(picks[:size])
                for i, demand in enumerate(rows.demands):
                    residual = demand - sum(a for j, a in rows.entries(i) if j in chosen)
                    if residual > 0:
                        yield i, picks[:size], mpq(step.y, residual)


def as_dual(run: Run) -> Dual:
    picks, rows, ys = zip(*run.steps, strict=True) if run.steps else ((), (), ())
    terms = map(Term._make, zip(rows, count(len(run.guess)), ys, strict=False))
    return Dual(tuple(terms), run.guess + picks, run.z)
