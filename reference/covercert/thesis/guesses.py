"""The guesses of the two enumerations, and which of them can be skipped."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import comb

from gmpy2 import mpq

from covercert import duals, facts
from covercert.thesis.all_rows import Table
from covercheck.certificate import Dual
from covercheck.exact import Number
from covercheck.model import Instance

Guess = tuple[int, ...]


@dataclass(frozen=True)
class Guesses:
    """Sets of at most k columns, in ascending order. Chapter 4 (`partial`) has k = 1.

    `order` ranks the columns by cost, then index. A guess whose lowest column is j leaves free the
    other columns among the first `reach[j]` of the order.
    """

    k: int
    partial: bool
    order: list[int]
    rank: dict[int, int]
    reach: dict[int, int]

    def free(self, guess: Guess) -> list[int]:
        stop = min((self.reach[j] for j in guess), default=len(self.order))
        return [j for j in self.order[:stop] if j not in guess]

    def precedence(self, guess: Guess) -> tuple[int, Guess]:
        """Of two guesses that cost the same, the one that the thesis's loop meets first wins."""
        return len(guess), tuple(map(self.rank.__getitem__, guess)) if self.partial else guess

    def count(self) -> int:
        n = len(self.order)
        return sum(comb(n, size) for size in range(self.partial, min(self.k, n) + 1))


def guesses_of(instance: Instance, k: int, partial: bool) -> Guesses:
    costs = instance.costs
    order = sorted(range(len(costs)), key=costs.__getitem__)
    rank, ascending = {j: place for place, j in enumerate(order)}, sorted(costs)
    reach = {j: rank[j] + 1 if partial else bisect_right(ascending, costs[j]) for j in order}
    return Guesses(1 if partial else k, partial, order, rank, reach)


def contenders(
    instance: Instance,
    table: Table,
    guesses: Guesses,
    dual: Dual,
    leader: Callable[[], tuple[Number, Guess]],
) -> Iterator[Guess | None]:
    """Each nonempty guess that might beat the `leader`, with a None now and then for skipped ones.

    A guess is skipped if its subproblem is infeasible, or if rule 1 with the given dual and the
    guess's fixings shows that every solution of it loses to the leader.
    """
    value, reduced = duals.root_value(instance, dual)
    grain = facts.grain(instance) or 1
    scale = 2**20 / mpq(grain)  # in integers, rounded down, every bound stays valid
    lifts = [int(d * scale // 1) for d in reduced]
    by_lift = sorted(guesses.order, key=lifts.__getitem__)
    # Fixing the columns from some rank on to 0 gives back their min(0, c_j - load_j).
    negative = [int(-reduced[j] * scale // 1) if reduced[j] < 0 else 0 for j in guesses.order]
    returned = list(accumulate(reversed(negative), initial=int(value * scale // 1)))[::-1]
    sizes: list[dict[int, int]] = [{} for _ in instance.costs]
    for i, (members, values) in enumerate(zip(table.members, table.sizes, strict=True)):
        for j, a in zip(members, values, strict=True):
            sizes[j][i] = a
    for size in range(1, min(guesses.k, len(lifts)) + 1):
        short, added = dict(enumerate(table.demands)), 0
        for pivot in guesses.order:
            reach = guesses.reach[pivot]
            for j in guesses.order[added:reach]:
                for i in sizes[j].keys() & short.keys():
                    short[i] -= sizes[j][i]
                    if short[i] <= 0:
                        del short[i]
            added = reach
            cost, best = leader()
            base = returned[reach] + max(0, lifts[pivot])
            # Above `ties` a guess can at best draw, and above `losses` not even that.
            ties, losses = int((cost - grain) * scale // 1) - base, int(cost * scale // 1) - base
            above = (
                [j for j in by_lift if guesses.rank[j] > guesses.rank[pivot]] if size > 1 else []
            )
            room = ties if len(best) < size and guesses.k > 1 else losses
            for others in _within(above, lifts, size - 1, room):
                guess = tuple(sorted((pivot, *others)))
                late = guesses.precedence(guess) > guesses.precedence(leader()[1])
                outside = [sizes[j] for j in others if guesses.rank[j] >= reach]
                loses = late and sum(lifts[j] for j in others) > ties
                yield None if loses or _falls_short(short, outside, table.violations) else guess
            yield None


def _within(columns: Sequence[int], lifts: Sequence[int], size: int, room: int) -> Iterator[Guess]:
    """The sets of this size whose lifts sum to at most `room`. The columns ascend by lift."""
    sums = list(accumulate((lifts[j] for j in columns), initial=0))
    stack: list[tuple[int, Guess, int]] = [(0, (), room)]
    while stack:
        start, chosen, left = stack.pop()
        stop = start + size - len(chosen)
        if stop <= len(columns) and sums[stop] - sums[start] <= left:
            if stop == start:
                yield chosen
            else:
                j = columns[start]
                stack += (start + 1, chosen, left), (start + 1, (*chosen, j), left - lifts[j])


def _falls_short(short: dict[int, int], extra: Sequence[dict[int, int]], violations: int) -> bool:
    """Whether more than p rows stay short, with these columns on top of the free ones."""
    if len(short) - sum(map(len, extra)) > violations:
        return True
    return sum(sum(c.get(i, 0) for c in extra) < need for i, need in short.items()) > violations
