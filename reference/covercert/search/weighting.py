"""Row-weighting local search for set cover, on a core of columns.

The search keeps a partial cover that is cheaper than the best one. It covers one open row at a
time, makes room by dropping the least useful columns, and raises the weight of rows that stay open.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence

from covercert.budget import Budget


def improve_cover(
    costs: Sequence[float],
    rows_of: Sequence[Sequence[int]],
    weights: list[float],
    start: Iterable[int],
    ceiling: float,
    floor: float,
    step: float,
    work: int,
    budget: Budget,
) -> list[int] | None:
    """The cheapest cover found that costs under `ceiling`. Costs are positive, and differ by at
    least `step`. The search ends at a cost under `floor`, or after about `work` operations."""
    rng = random.Random(0)
    members: list[list[int]] = [[] for _ in weights]
    for j, rows in enumerate(rows_of):
        for i in rows:
            members[i].append(j)
    count = [0] * len(weights)
    owner = [0] * len(weights)  # the sum of the columns that cover the row: with one, that column
    loss: dict[int, float] = {}  # for each chosen column, the weight that only it covers, per cost
    moved = [0] * len(costs)
    uncovered = dict.fromkeys(range(len(weights)))
    increment = sum(weights) / len(weights) / 10
    total, best, clock = 0.0, None, 0

    def add(j: int) -> None:
        nonlocal work
        alone, work = 0.0, work - 3 * len(rows_of[j])  # this pays for dropping it, too
        for i in rows_of[j]:
            if count[i] == 0:
                alone += weights[i]
                del uncovered[i]
            elif count[i] == 1:
                loss[owner[i]] -= weights[i] / costs[owner[i]]
            count[i] += 1
            owner[i] += j
        loss[j] = alone / costs[j]

    def drop(j: int) -> None:
        del loss[j]
        for i in rows_of[j]:
            count[i] -= 1
            owner[i] -= j
            if count[i] == 0:
                uncovered[i] = None
            elif count[i] == 1:
                loss[owner[i]] += weights[i] / costs[owner[i]]

    for j in start:
        add(j)
        total += costs[j]
    while work > 0 and ceiling > floor and (clock % 256 or not budget.spent()):
        clock += 1
        added = None
        if uncovered:
            gain = defaultdict[int, float](float)
            for i in uncovered:
                weights[i] += increment
                work -= len(members[i])
                weight = weights[i]
                for j in members[i]:
                    gain[j] += weight
            row = members[list(uncovered)[int(rng.random() * len(uncovered))]]
            rested = [j for j in row if moved[j] + 2 < clock or not moved[j]] or row
            added = max((gain[j] / costs[j], -moved[j], j) for j in rested)[2]
            add(added)
            total, moved[added] = total + costs[added], clock
        elif total < ceiling:
            best, ceiling = list(loss), total - step / 2
        while total >= ceiling and loss:
            fresh = loss.pop(added) if added in loss and len(loss) > 1 else None
            j = min(loss, key=loss.__getitem__)  # of equals, the one chosen longest ago
            if added is not None and fresh is not None:
                loss[added] = fresh
            drop(j)
            total, moved[j], work = total - costs[j], clock, work - len(loss) // 2
        work -= 60
    return best
