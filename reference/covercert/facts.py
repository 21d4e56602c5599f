"""Facts about an instance and its solutions.

The checker works these out for itself. They are written again here on purpose, so that one slip
cannot sit on both sides.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from heapq import nlargest
from itertools import compress

from gmpy2 import gcd, lcm, mpq

from covercheck.certificate import Point
from covercheck.exact import Number
from covercheck.model import Instance


@dataclass(frozen=True)
class Shape:
    """Over the rows with a positive demand: their number, and the two largest densities."""

    m: int
    f: int
    f2: int


def shape(instance: Instance) -> Shape:
    densities = list(compress(instance.rows.lengths(), instance.rows.demands))
    return Shape(len(densities), *nlargest(2, [*densities, 1, 1]))


def guarantees(instance: Instance, k: int = 2) -> dict[str, Number]:
    """The factor that the thesis proves for each algorithm. `partial-primal-dual` has none."""
    size, p = shape(instance), instance.violations
    alpha = size.f - mpq(size.f - 1, size.m or 1)
    return {
        "forcing-knapsack": 2,
        "row-by-row": max(2, size.f2),
        "primal-dual": size.f,
        "enumerate": max(alpha, mpq(k + 1, k)),
        "partial-enumerate": max(size.f, p + 1),
        "lp-rounding": p + 1,
        "cheapest-rows": max(size.m - p, 1),
    }


def grain(instance: Instance) -> Number:
    """The largest number that every solution's cost is a multiple of, or 0 if there is none."""
    distinct = set() if instance.continuous else set(instance.costs)
    denominator = lcm(*{cost.denominator for cost in distinct})
    return mpq(gcd(*[cost.numerator for cost in distinct]), denominator)


def round_up(value: Number, step: Number) -> Number:
    return -step * (-value // step) if step else value


def power_below(value: Number) -> mpq:
    """A power of 2 between a quarter of the value and the value."""
    return mpq(2) ** (value.numerator.bit_length() - value.denominator.bit_length() - 1)


def cost(instance: Instance, solution: Point) -> Number:
    return sum(value * instance.costs[j] for j, value in solution.items())


def cover(columns: Iterable[int]) -> Point:
    return dict.fromkeys(columns, 1)


def supplies(instance: Instance, solution: Point) -> list[Number]:
    """a_i.x for every row i."""
    rows = instance.rows
    # One denominator for the whole of x spares a gcd of long numbers in every addition.
    scale = lcm(*{value.denominator for value in solution.values()})
    x = [0] * len(instance.costs)
    for j, value in solution.items():
        x[j] = int(value * scale)
    parts = [a * x[j] for j, a in zip(rows.columns, rows.coefficients, strict=True)]
    totals: list[Number] = list(map(sum, rows.split(parts)))
    return totals if scale == 1 else [mpq(total, scale) for total in totals]


def unmet_rows(instance: Instance, solution: Point) -> list[int]:
    got = supplies(instance, solution)
    return [i for i, demand in enumerate(instance.rows.demands) if got[i] < demand]


def is_feasible(instance: Instance, solution: Point) -> bool:
    return len(unmet_rows(instance, solution)) <= instance.violations


def hopeless_rows(instance: Instance) -> list[int]:
    """The rows that no solution meets. With more than p of them the instance is infeasible."""
    rows = instance.rows
    if all(rows.lengths()) and min(rows.coefficients, default=0) >= max(rows.demands, default=0):
        return []
    lines = enumerate(zip(rows.demands, rows.split(rows.coefficients), strict=True))
    if instance.continuous:
        return [i for i, (demand, sizes) in lines if demand and not sizes]
    return [i for i, (demand, sizes) in lines if sum(sizes) < demand]
