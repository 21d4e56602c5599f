"""What a dual is worth on each row, and what it loads on each column.

With r = max(0, b_i - sum of a_ij over A), a term (i, A, y) adds r y to the worth w_i, and
min(a_ij, r) y to the load of each column j outside A. The time taken is near-linear in the
terms and the rows that they touch.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, repeat
from operator import mul

from gmpy2 import lcm, mpq

from covercheck.certificate import Dual
from covercheck.errors import Rejected
from covercheck.exact import Number, show, tidy
from covercheck.model import Instance

Entries = Collection[tuple[int, Number]]
Loads = defaultdict[int, Number]


@dataclass(frozen=True)
class Weights:
    """Worths, loads and z, each multiplied by `scale`. What is left out is 0."""

    scale: Number
    worth: dict[int, Number]
    load: dict[int, Number]
    z: Number


def check_indices(kind: str, indices: Collection[int], size: int) -> None:
    seen = set()
    for index in indices:
        if not 0 <= index < size:
            raise Rejected("indices", f"{kind} {index} is out of range: there are {size}")
        if index in seen:
            raise Rejected("indices", f"{kind} {index} is repeated")
        seen.add(index)


def common_scale(values: Collection[Number]) -> Number:
    """A positive factor that clears the denominators, unless that would lengthen the numbers.

    Sums of integers need no gcd. Any positive factor is sound, so this affects speed alone.
    """
    denominators = [value.denominator for value in values]
    room = 64 + 8 * sum(d.bit_length() for d in denominators) // (len(denominators) + 1)
    scale = lcm()
    for denominator in set(denominators):
        scale = lcm(scale, denominator)
        if scale.bit_length() > room:
            return 1
    return tidy(mpq(scale))


def stages(
    entries: Entries, demand: Number, position: dict[int, int]
) -> tuple[list[int], list[Number]]:
    """How a row's residual demand falls along the order.

    Returns `starts` and `residuals`: a prefix of k columns leaves residuals[s] > 0 when
    starts[s] <= k < starts[s + 1], and meets the row when k >= starts[-1].
    """
    starts, residuals = [0], list[Number]()
    for place, a in sorted([(position[j], a) for j, a in entries if j in position]):
        if demand <= 0:
            break
        starts.append(place + 1)
        residuals.append(demand)
        demand -= a
    if demand > 0:
        starts.append(len(position) + 1)
        residuals.append(demand)
    return starts, residuals


def weigh(instance: Instance, dual: Dual) -> Weights:
    _check_form(instance, dual)
    scale = common_scale([dual.z, *(term.y for term in dual.terms)])
    position = {j: place for place, j in enumerate(dual.order)}
    raised: list[Number] = [0] * (len(position) + 1)
    prefixed = defaultdict[int, list[tuple[int, Number]]](list)
    written = defaultdict[int, list[tuple[tuple[int, ...], Number]]](list)
    for row, taken, y in dual.terms:
        y = y if scale == 1 else tidy(y * scale)
        if row is None:
            if isinstance(taken, tuple):
                raise Rejected("dual", "a term on all rows needs a prefix of the order as its set")
            raised[taken] += y
        elif isinstance(taken, tuple):
            written[row].append((taken, y))
        else:
            prefixed[row].append((taken, y))
    clock = list(accumulate(raised, initial=0))  # the sum of y(A) over prefixes shorter than k
    worth, load = Loads(int), Loads(int)
    for i in range(len(instance.rows)) if clock[-1] else prefixed:
        worth[i] = _weigh_prefixes(instance, i, prefixed.get(i, ()), clock, position, load)
    for i, terms in written.items():
        worth[i] += _weigh_sets(instance, i, terms, load)
    return Weights(scale, dict(worth), dict(load), tidy(dual.z * scale))


def _check_form(instance: Instance, dual: Dual) -> None:
    n, m = len(instance.costs), len(instance.rows)
    check_indices("column", dual.order, n)
    if dual.z < 0:
        raise Rejected("dual", f"z = {show(dual.z)} < 0")
    for row, taken, y in dual.terms:
        if row is not None and not 0 <= row < m:
            raise Rejected("indices", f"row {row} is out of range: there are {m}")
        if y < 0:
            where = "all rows" if row is None else f"row {instance.row_name(row)}"
            raise Rejected("dual", f"{where}: multiplier {show(y)} < 0")
        if isinstance(taken, tuple):
            check_indices("column", taken, n)
        elif not 0 <= taken <= len(dual.order):
            raise Rejected("indices", f"no prefix of {taken} in an order of {len(dual.order)}")
        if instance.continuous and (taken != 0 or row is None):
            raise Rejected("domain", "a continuous instance allows only single rows with A empty")


def _weigh_prefixes(
    instance: Instance,
    i: int,
    terms: Iterable[tuple[int, Number]],
    clock: Sequence[Number],
    position: dict[int, int],
    load: Loads,
) -> Number:
    """Add the terms of row i whose sets are prefixes, and its share of those on all rows."""
    rows, demand = instance.rows, instance.rows.demands[i]
    span = slice(rows.offsets[i], rows.offsets[i + 1])
    if not instance.continuous and 0 < demand <= min(rows.coefficients[span], default=0):
        # Any one column meets the row, as in set cover, so each is loaded with the whole worth.
        columns = rows.columns[span]
        last = min(map(position.get, columns, repeat(len(position)))) if position else 0
        worth = clock[last + 1] + demand * sum([y for taken, y in terms if taken <= last])
        for j in columns:
            load[j] += worth
        return worth
    entries = list(rows.entries(i))
    starts, residuals = stages(entries, demand, position)
    # Within a stage every prefix gives the same inequality, so the multipliers add up.
    ys: list[Number] = []
    for s, r in enumerate(residuals):
        time = clock[starts[s + 1]] - clock[starts[s]]
        ys.append(time if r == 1 or not time else mpq(time, r))
    for taken, y in terms:
        if taken < starts[-1]:
            ys[bisect_right(starts, taken) - 1] += y
    if not any(ys):
        return 0
    if instance.continuous:
        for j, a in entries:
            load[j] += a * ys[0]
    elif len(ys) == 1:
        _spread(entries, residuals, ys, load)
    else:
        # A column is outside A in the stages that start no later than its place in the order.
        places = (position.get(j, len(position)) for j, _ in entries)
        reach = [bisect_right(starts, place, 0, len(ys)) for place in places]
        _spread(entries, residuals, ys, load, reach)
    return _worth(residuals, ys)


def _weigh_sets(
    instance: Instance, i: int, terms: Iterable[tuple[tuple[int, ...], Number]], load: Loads
) -> Number:
    """Add the terms of row i whose sets are written out: load every column, then relieve A."""
    row = dict(instance.rows.entries(i))
    live = []
    for taken, y in terms:
        members = [j for j in taken if j in row]
        r = instance.rows.demands[i] - sum(row[j] for j in members)
        if r > 0:
            live.append((r, y))
            for j in members:
                load[j] -= min(row[j], r) * y
    live.sort(reverse=True)
    residuals, ys = [r for r, _ in live], [y for _, y in live]
    _spread(row.items(), residuals, ys, load)
    return _worth(residuals, ys)


def _worth(residuals: list[Number], ys: list[Number]) -> Number:
    worth: Number = sum(map(mul, residuals, ys))
    return worth


def _spread(
    entries: Entries,
    residuals: list[Number],
    ys: list[Number],
    load: Loads,
    reach: list[int] | None = None,
) -> None:
    """Load each column with min(a, r) y over all terms, or its first `reach`. Residuals descend."""
    if len(ys) == 1:
        r, y = residuals[0], ys[0]
        for j, a in entries:
            load[j] += (a if a < r else r) * y
        return
    ascending = [-r for r in residuals]
    total_y = list(accumulate(ys, initial=0))
    total_ry = list(accumulate(map(mul, residuals, ys), initial=0))
    for (j, a), stop in zip(entries, reach or [len(ys)] * len(entries), strict=True):
        uncapped = bisect_right(ascending, -a, 0, stop)
        load[j] += a * total_y[uncapped] + (total_ry[stop] - total_ry[uncapped])
