"""Chapter 2: raise the dual of one row at a time. Algorithm 1 takes O(E + n log n)."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import count

from gmpy2 import mpq

from covercert.runs import Run, Step
from covercheck.exact import Number
from covercheck.model import Instance


def forcing_knapsack(instance: Instance) -> Run:
    """Algorithm 1, for a feasible instance."""
    rows, knapsack = instance.rows, instance.other_rows
    columns, slack, chosen = rows.columns, list(instance.costs), bytearray(len(instance.costs))
    steps = []
    for i, demand, start, stop in zip(count(), rows.demands, rows.offsets, rows.offsets[1:]):
        if not demand or chosen[u := columns[start]] or chosen[v := columns[stop - 1]]:
            continue
        if i not in knapsack:
            pick, other = (u, v) if slack[u] <= slack[v] else (v, u)
            steps.append(Step(pick, i, z := slack[pick]))
            slack[other] -= z
            chosen[pick] = True
    return _finish(instance, knapsack, slack, chosen, steps, sum(step.y for step in steps))


def row_by_row(instance: Instance) -> Run:
    """Algorithm 2, for a feasible instance."""
    density = list(instance.rows.lengths())
    order = sorted(range(len(density)), key=density.__getitem__)
    return _finish(instance, order, list(instance.costs), bytearray(len(instance.costs)), [], 0)


def _finish(
    instance: Instance,
    order: Iterable[int],
    slack: list[Number],
    chosen: bytearray,
    steps: list[Step],
    value: Number,
) -> Run:
    rows = instance.rows
    for i in order:
        residual = rows.demands[i] - sum([a for j, a in rows.entries(i) if chosen[j]])
        if residual > 0:
            columns = [j for j, _ in rows.entries(i) if not chosen[j]]
            sizes = [a for j, a in rows.entries(i) if not chosen[j]]
            reduced = [slack[j] for j in columns]
            raised, worth = raise_row(sizes, reduced, residual)
            value += worth
            for j, left in zip(columns, reduced, strict=True):
                slack[j] = left
            for place, y in raised:
                chosen[columns[place]] = True
                steps.append(Step(columns[place], i, y))
    return Run(tuple(steps), value)


def raise_row(
    sizes: Sequence[Number], slack: list[Number], residual: Number
) -> tuple[list[tuple[int, Number]], Number]:
    """Meet one row that can be met, and charge `slack`. Returns each (place, y) and sum of r y.

    A column smaller than the residual r is charged a_j y, so these go tight in the order of
    slack / a_j. Once r falls to a_j the column is capped, and charged r y like every capped one.
    Picking a capped column meets the row, so only the first of them to go tight matters.
    """
    places = range(len(sizes))
    if min(sizes) >= residual:
        pick = min(places, key=slack.__getitem__)
        least = slack[pick]
        slack[:] = [left - least for left in slack]
        return [(pick, least if residual == 1 else mpq(least, residual))], least
    ratios = list(map(mpq, slack, sizes))
    queue, largest = iter(_ranking(ratios)), _ranking(sizes)
    capped = bytearray(len(sizes))
    raised: list[tuple[int, Number]] = []
    first: tuple[Number, int] | None = None  # the total of r y at which a capped column is tight
    level: Number = 0  # the total of y
    worth: Number = 0  # the total of r y
    while residual > 0:
        while largest and sizes[largest[-1]] >= residual:
            j = largest.pop()
            if ratios[j] is not _PICKED:
                capped[j] = True
                slack[j] += worth - sizes[j] * level
                first = min(first, (slack[j], j)) if first else (slack[j], j)
        pick = next((j for j in queue if not capped[j]), -1)
        y = ratios[pick] - level
        if first and (pick < 0 or first < (worth + residual * y, pick)):
            pick, y = first[1], mpq(first[0] - worth, residual)
        ratios[pick] = _PICKED
        raised.append((pick, y))
        level += y
        worth += residual * y
        residual -= sizes[pick]
    for j in places:
        slack[j] -= worth if capped[j] else sizes[j] * level
    return raised, worth


_PICKED = mpq(-1)


def _ranking(keys: Sequence[Number]) -> list[int]:
    """The places in ascending order of their keys; equal keys stay in order."""
    order = list(range(len(keys)))
    if len(keys) > 1000:
        import numpy as np

        # Rounding never reverses two numbers, so this leaves the exact sort one pass to make.
        with suppress(OverflowError):
            order = np.argsort(list(map(float, keys)), kind="stable").tolist()
    return sorted(order, key=keys.__getitem__)
