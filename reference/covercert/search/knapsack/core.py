"""The best cover by dynamic programming on a core that grows from the LP's fractional item.

This is the method of Pisinger (Operations Research 45, 1997), in floats.
"""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from covercert.running.deadline import Deadline
from covercert.search.knapsack.items import Knapsack

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_MOST_STATES, _WORK, _WORK_PER_ITEM = 100_000, 10**7, 300


class _Step(NamedTuple):
    """Of `before` states, each state now is number `origins`; or that plus `before` if flipped."""

    place: int
    before: int
    origins: Indices


def best_cover(knapsack: Knapsack, order: list[int], enough: int, deadline: Deadline) -> list[int]:
    """`order` has the items by price. A cover that costs at most `enough` ends the search."""
    costs, sizes = np.array(knapsack.costs, float)[order], np.array(knapsack.sizes, float)[order]
    split = min(int(np.searchsorted(sizes.cumsum(), knapsack.demand)) + 1, len(order))
    prices = np.concatenate([[0], costs / sizes, [1e100]])  # shifted, to have both ends
    cost = np.array([float(sum(knapsack.costs[k] for k in order[:split]))])
    lack = np.array([float(knapsack.demand - sum(knapsack.sizes[k] for k in order[:split]))])
    best, best_step, best_state = cost[0], 0, 0
    steps, work, low, high = list[_Step](), 0, split, split
    outward = zip_longest(range(split - 1, -1, -1), range(split, len(order)))
    for place in (place for pair in outward for place in pair if place is not None):
        if not len(cost) or best <= enough or work > _WORK or deadline.passed():
            break
        sign, before = -1 if place < split else 1, len(cost)
        cost = np.append(cost, cost + sign * costs[place])
        lack = np.append(lack, lack - sign * sizes[place])
        low, high = min(low, place), max(high, place + 1)
        # Outside the core, size is bought at the next price and sold at the one before.
        bound = cost + lack * np.where(lack > 0, prices[high + 1], prices[low])
        kept = _undominated(cost, lack, np.flatnonzero(bound < best - 0.5))
        if len(kept) > _MOST_STATES:
            kept = kept[np.sort(np.argsort(bound[kept], kind="stable")[:_MOST_STATES])]
        cost, lack, work = cost[kept], lack[kept], work + len(kept) + _WORK_PER_ITEM
        steps.append(_Step(place, before, kept))
        cheapest = int(np.searchsorted(lack, 0, "right")) - 1
        if cheapest >= 0 and cost[cheapest] < best:
            best, best_step, best_state = cost[cheapest], len(steps), cheapest
    chosen = set(range(split)) ^ _flips(steps[:best_step], best_state)
    return [order[place] for place in sorted(chosen)]


def _undominated(cost: Floats, lack: Floats, states: Indices) -> Indices:
    """By rising lack, those that are cheaper than all that lack less."""
    states = states[np.argsort(lack[states], kind="stable")]
    cheapest_before = np.minimum.accumulate(np.append(np.inf, cost[states]))[:-1]
    return states[cost[states] < cheapest_before]


def _flips(steps: list[_Step], state: int) -> set[int]:
    flips = set()
    for place, before, origins in reversed(steps):
        is_flipped, state = divmod(int(origins[state]), before)
        if is_flipped:
            flips.add(place)
    return flips
