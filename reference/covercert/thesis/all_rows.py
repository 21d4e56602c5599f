"""Chapters 3 and 4: raise the duals of all unmet rows together.

Think of the dual as growing in time. Column j is charged at the rate U_j, which changes only when
a pick lands in one of its rows, so it goes tight at the time K_j / U_j, where K_j is its cost plus
each change of rate times the moment of that change.

Exact times can have thousands of digits. So each column carries a short fixed-point K_j and U_j,
rounded so that their quotient is never later than its true time. A heap of these estimates feeds
a heap of exact times, and only a column whose estimate could win is ever worked out exactly.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from heapq import heapify, heappop, heappush, heapreplace

from gmpy2 import divexact, lcm, mpq

from covercert.budget import Budget
from covercert.runs import Run, Step
from covercert.thesis.one_row import raise_row
from covercheck.exact import Number
from covercheck.model import Instance

_CLOSED = -1


@dataclass(frozen=True)
class Table:
    """The rows with a positive demand, scaled to integers, and the start of every run on them.

    A rate of 1 is `one` in fixed point, and a time of 1 is `tick`.
    """

    costs: Sequence[Number]
    violations: int
    demands: list[int]
    members: list[Sequence[int]]
    sizes: list[Sequence[int]]
    smallest: list[int]
    rows_of: list[list[int]]
    one: int
    tick: mpq
    rates: list[int]
    stocks: list[int]


def tabulate(instance: Instance) -> Table:
    rows, costs = instance.rows, instance.costs
    demands, members, sizes = list[int](), list[Sequence[int]](), list[Sequence[int]]()
    whole = set(map(type, rows.coefficients)) | set(map(type, rows.demands)) <= {int}
    for demand, start, stop in zip(rows.demands, rows.offsets, rows.offsets[1:], strict=False):
        if demand:
            values: Sequence[int] = rows.coefficients[start:stop]  # type: ignore[assignment]
            if not whole:
                scale = lcm(demand.denominator, *{a.denominator for a in values})
                demand, values = demand * scale, [int(a * scale) for a in values]
            demands.append(int(demand))
            members.append(rows.columns[start:stop])
            sizes.append(values)
    rows_of: list[list[int]] = [[] for _ in costs]
    for i, columns in enumerate(members):
        for found in map(rows_of.__getitem__, columns):
            found.append(i)
    smallest = [min(values, default=0) for values in sizes]
    general = [i for i, demand in enumerate(demands) if smallest[i] < demand]
    one = 2**60 if general else 1
    rates = [one * count for count in map(len, rows_of)]
    for i in general:
        for j, a in zip(members[i], sizes[i], strict=True):
            rates[j] += _rate(a, demands[i], one) - one
    tick = mpq(2**60 if general else 2**26, min(filter(None, costs), default=1))
    stock = {cost: int(cost * tick * one // 1) for cost in set(costs)}
    stocks = list(map(stock.__getitem__, costs))
    p = instance.violations
    return Table(costs, p, demands, members, sizes, smallest, rows_of, one, tick, rates, stocks)


def raise_all_rows(
    table: Table,
    guess: tuple[int, ...] = (),
    free: Collection[int] | None = None,
    budget: Budget | None = None,
) -> Run | None:
    """The subalgorithm of section 4.3, with z; None if the free columns do not suffice.

    A run that the budget cuts has a feasible dual of positive value, but is no cover yet.
    """
    free = range(len(table.costs)) if free is None else free
    if len(table.demands) == 1 and not table.violations:
        return _knapsack(table, guess, free)
    race = _Race(table, guess, free)
    steps: list[Step] = []
    value: Number = 0
    while race.unmet > table.violations and not (budget and value and budget.spent()):
        if (winner := race.next_tight()) is None:
            return None
        time, pick = winner
        steps.append(Step(pick, None, delta := time - race.times[-1]))
        value += (race.unmet - table.violations) * delta
        race.choose(pick, time)
    return Run(tuple(steps), value, guess, race.times[-1])


def without_z(run: Run) -> Run:
    """The same run as chapter 3 states it."""
    return replace(run, z=0)


def _knapsack(table: Table, guess: tuple[int, ...], free: Collection[int]) -> Run | None:
    """One row alone changes every rate at each pick. Chapter 2 has a way round that."""
    row = dict(zip(table.members[0], table.sizes[0], strict=True))
    residual = table.demands[0] - sum(row.get(j, 0) for j in guess)
    columns = sorted(row.keys() & free)
    sizes = [row[j] for j in columns]
    if residual <= 0 or sum(sizes) < residual:
        return None if residual > 0 else Run((), 0, guess)
    raised, worth = raise_row(sizes, [table.costs[j] for j in columns], residual)
    steps = []
    for place, y in raised:
        steps.append(Step(columns[place], None, residual * y))
        residual -= sizes[place]
    return Run(tuple(steps), worth, guess, worth)


def _rate(a: int, residual: int, one: int) -> int:
    """min(a, r) / r in fixed point, rounded up."""
    return 0 if residual <= 0 else one if a >= residual else -(-a * one // residual)


def _share(a: int, residual: int) -> Number:
    return 0 if residual <= 0 else 1 if a >= residual else mpq(a, residual)


class _Race:
    """The state of one run. `rates` never understate U_j, and `stocks` never overstate K_j.

    A heap entry of `rough` is estimate * n + j. `queued[j]` is the one entry of j that counts, or
    _CLOSED, or -2 - step if j went to `exact` at that step. An exact time is outdated once the
    rate differs, or `changed[j]` marks a change that rounding might hide.
    """

    def __init__(self, table: Table, guess: Sequence[int], free: Collection[int]) -> None:
        self.table, self.n = table, len(table.costs)
        self.rates, self.stocks = table.rates.copy(), table.stocks.copy()
        self.residuals, self.unmet = table.demands.copy(), len(table.demands)
        self.history: dict[int, list[tuple[int, int]]] = {}
        self.times: list[mpq] = [mpq(0)]
        self.changed, self.queued = [0] * self.n, [_CLOSED] * self.n
        self.rough: list[int] = []
        self.exact: list[tuple[int, mpq, int, int, int]] = []
        for j in guess:
            self.choose(j, mpq(0))
        rates, stocks, queued, n = self.rates, self.stocks, self.queued, self.n
        self.rough = [stocks[j] // rates[j] * n + j for j in free if rates[j]]
        for entry in self.rough:
            queued[entry % n] = entry
        heapify(self.rough)

    def next_tight(self) -> tuple[mpq, int] | None:
        rough, exact, queued, n = self.rough, self.exact, self.queued, self.n
        rates, stocks, step = self.rates, self.stocks, len(self.times)
        while True:
            while exact:
                _, _, j, since, rate = exact[0]
                if queued[j] == -2 - since and rates[j] == rate and self.changed[j] < since:
                    break
                heappop(exact)
                if queued[j] == -2 - since:
                    self._enqueue(j)
            limit = (exact[0][0] + 1) * n if exact else None
            while rough and (limit is None or rough[0] < limit):
                entry = rough[0]
                j = entry % n
                if queued[j] != entry or not rates[j]:
                    heappop(rough)
                elif (now := stocks[j] // rates[j] * n + j) > entry:
                    queued[j] = now
                    heapreplace(rough, now)
                else:
                    heappop(rough)
                    time, queued[j] = self._exact_time(j), -2 - step
                    heappush(exact, (int(time * self.table.tick // 1), time, j, step, rates[j]))
                    break
            else:
                return exact[0][1:3] if exact else None

    def choose(self, pick: int, time: mpq) -> None:
        table, rates, stocks, changed = self.table, self.rates, self.stocks, self.changed
        step, one, early = len(self.times), table.one, int(time * table.tick // 1)
        late = early + bool(time)
        self.times.append(time)
        self.queued[pick] = _CLOSED
        hurried = set[int]()
        for i in table.rows_of[pick]:
            if (before := self.residuals[i]) <= 0:
                continue
            after = self.residuals[i] = before - self._size(i, pick)
            self.history.setdefault(i, []).append((step, after))
            self.unmet -= after <= 0
            if table.smallest[i] >= before:  # every column was capped, as in set cover
                charge = one * late
                for j in table.members[i]:
                    rates[j] -= one
                    stocks[j] -= charge
                continue
            for j, a in zip(table.members[i], table.sizes[i], strict=True):
                change = _rate(a, after, one) - _rate(a, before, one)
                rates[j] += change
                stocks[j] += change * (early if change > 0 else late)
                changed[j] = step
            if after > 0:
                hurried.update(table.members[i])
        # A met row only delays its columns, so their old estimates hold. A shrunk one hurries them.
        for j in hurried:
            if self.queued[j] != _CLOSED:
                self._enqueue(j)

    def _enqueue(self, j: int) -> None:
        if self.rates[j]:
            entry = max(self.stocks[j], 0) // self.rates[j] * self.n + j
            if not 0 <= self.queued[j] <= entry:
                self.queued[j] = entry
                heappush(self.rough, entry)

    def _size(self, i: int, j: int) -> int:
        return self.table.sizes[i][bisect_left(self.table.members[i], j)]

    def _exact_time(self, j: int) -> mpq:
        table, times = self.table, self.times
        if table.one == 1:  # set cover: each row charges at rate 1 until its one pick
            met = [times[self.history[i][0][0]] for i in table.rows_of[j] if i in self.history]
            return mpq(table.costs[j] - sum(met), self.rates[j])
        changes = defaultdict[int, Number](int)
        rate: Number = 0
        for i in table.rows_of[j]:
            a = self._size(i, j)
            share = _share(a, table.demands[i])
            for step, residual in self.history.get(i, ()):
                share, before = _share(a, residual), share
                changes[step] += share - before
            rate += share
        # Over a common denominator the sum needs one gcd of long numbers, not one a term.
        total: Number = 0
        common = 1
        for step in sorted(filter(changes.__getitem__, changes)):
            time, wider = times[step], lcm(common, times[step].denominator)
            term = time.numerator * divexact(wider, time.denominator)
            total, common = total * divexact(wider, common) + changes[step] * term, wider
        return mpq(table.costs[j] * common + total, rate) / common
