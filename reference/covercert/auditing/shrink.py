"""The instances that are one step simpler than a given one, boldest first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from covercheck.exact import Number
from covercheck.model import Instance, Rows


def simpler(instance: Instance) -> Iterator[Instance]:
    costs, demands, p = list(instance.costs), list(instance.rows.demands), instance.violations
    rows = [dict(instance.rows.entries(i)) for i in range(len(demands))]

    def keeping(columns: Sequence[int], kept: Sequence[int], budget: int = p) -> Instance:
        cut = [{k: rows[i][j] for k, j in enumerate(columns) if j in rows[i]} for i in kept]
        new = Rows.of(cut, [demands[i] for i in kept])
        return Instance([costs[j] for j in columns], new, violations=budget, domain=instance.domain)

    every_column, every_row = range(len(costs)), range(len(rows))
    for j in every_column:
        others = [k for k in every_column if k != j]
        yield keeping(others, [i for i in every_row if j not in rows[i]])
        yield keeping(others, every_row)
    for i in every_row:
        for budget in {p, max(p - 1, 0)}:
            yield keeping(every_column, [k for k in every_row if k != i], budget)
    if p:
        yield replace(instance, violations=p - 1)
    for j, cost in enumerate(costs):
        for less in _smaller(cost):
            yield replace(instance, costs=(*costs[:j], less, *costs[j + 1 :]))
    for i, row in enumerate(rows):
        for less in _smaller(demands[i]):
            yield replace(instance, rows=Rows.of(rows, [*demands[:i], less, *demands[i + 1 :]]))
        for j, a in row.items():
            for less in [0, *_smaller(a)]:
                changed = [*rows[:i], row | {j: less}, *rows[i + 1 :]]
                yield replace(instance, rows=Rows.of(changed, demands))


def _smaller(value: Number) -> list[int]:
    """Positive integers below the value: a counterexample without zeros is the clearer one."""
    return sorted(
        less for less in {1, int(value // 2), int(-(-value // 1)) - 1} if 0 < less < value
    )
