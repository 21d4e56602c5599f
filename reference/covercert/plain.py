"""The 0-1 algorithms step by step, to be read beside the thesis and to test other code against.

Each returns a `Run`, or None if the instance is infeasible. They are slow, and nothing here is
checked: `covercert.solve` makes the same picks and duals quickly, with a certificate. Ties go to
the smallest index.

>>> from covercert import Instance
>>> run = primal_dual(Instance([3, 2, 4], edges=[(0, 1), (0, 2)]))
>>> run.picks, str(run.value)
((0,), '3')
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import combinations

from gmpy2 import mpq

from covercert.runs import Run, Step
from covercert.setting import require_setting
from covercheck.exact import Number
from covercheck.model import Instance

__all__ = [
    "enumeration",
    "forcing_knapsack",
    "partial_enumeration",
    "partial_primal_dual",
    "primal_dual",
    "row_by_row",
]


def residual(instance: Instance, i: int, chosen: Collection[int]) -> Number:
    """b_i(S) of (2.12)."""
    rest = instance.rows.demands[i] - sum(a for j, a in instance.rows.entries(i) if j in chosen)
    return rest if rest > 0 else 0


def capped(instance: Instance, i: int, chosen: Collection[int]) -> dict[int, mpq]:
    """The positive a_ij(S) of (2.12), for j outside S."""
    b = residual(instance, i, chosen)
    return {j: mpq(min(a, b)) for j, a in instance.rows.entries(i) if j not in chosen and b}


def unmet(instance: Instance, chosen: Collection[int]) -> list[int]:
    """M(S) of (3.11), which is M_1(S) in chapter 4."""
    return [i for i in range(len(instance.rows)) if residual(instance, i, chosen) > 0]


def joint_rates(instance: Instance, chosen: Collection[int]) -> dict[int, mpq]:
    """The positive U_j(S) of (3.11)."""
    rates: dict[int, mpq] = {}
    for i in unmet(instance, chosen):
        b = residual(instance, i, chosen)
        for j, a in capped(instance, i, chosen).items():
            rates[j] = rates.get(j, 0) + a / b
    return rates


def forcing_knapsack(instance: Instance) -> Run | None:
    """Chapter 2, Algorithm 1: a 2-approximation for minimum knapsack with forcing edges.

    Takes O(E + n^2) operations.
    """
    require_setting(instance, "forcing-knapsack")
    if unmet(instance, range(len(instance.costs))):
        return None
    # Step 0
    chosen, steps, reduced = set[int](), list[Step](), list(instance.costs)
    value: Number = 0
    # Step 1
    for edge in filter(instance.is_edge, range(len(instance.rows))):
        ends = [j for j, _ in instance.rows.entries(edge)]
        if not any(j in chosen for j in ends):
            s = min(ends, key=lambda j: (reduced[j], j))
            z = reduced[s]
            for j in ends:
                reduced[j] -= z
            chosen.add(s)
            steps.append(Step(s, edge, z))
            value += z
    # Step 2
    for knapsack in instance.other_rows:
        while b := residual(instance, knapsack, chosen):
            s, y = _raise(reduced, capped(instance, knapsack, chosen))
            chosen.add(s)
            steps.append(Step(s, knapsack, y))
            value += b * y
    return Run(tuple(steps), value)


def row_by_row(instance: Instance) -> Run | None:
    """Chapter 2, Algorithm 2: a max(2, f2)-approximation for covering 0-1 programs."""
    require_setting(instance, "row-by-row")
    if unmet(instance, range(len(instance.costs))):
        return None
    # Step 0
    chosen, steps, reduced = set[int](), list[Step](), list(instance.costs)
    value: Number = 0
    density = list(instance.rows.lengths())
    # Step 1: the thesis numbers the rows from the densest, and counts down.
    for i in sorted(range(len(instance.rows)), key=lambda i: density[i]):
        # Step 2
        while b := residual(instance, i, chosen):
            s, y = _raise(reduced, capped(instance, i, chosen))
            chosen.add(s)
            steps.append(Step(s, i, y))
            value += b * y
    return Run(tuple(steps), value)


def primal_dual(instance: Instance) -> Run | None:
    """Chapter 3, algorithm PD: an f-approximation, in O(m n^2) operations."""
    require_setting(instance, "primal-dual")
    return _pd(instance, (), range(len(instance.costs)))


def enumeration(instance: Instance, k: int = 2) -> Run | None:
    """Chapter 3, main algorithm: within max(f - (f - 1)/m, 1 + 1/k), from O(n^k) runs of PD."""
    require_setting(instance, "enumerate")
    costs, columns, runs = instance.costs, range(len(instance.costs)), []
    # Step 0
    for guess in (a for size in range(min(k, len(costs)) + 1) for a in combinations(columns, size)):
        # Step 1. N(A) is (3.4); the empty guess leaves every column free. In case 1-A, where the
        # guess is a cover, PD stops at once.
        free = [j for j in columns if j not in guess and all(costs[j] <= costs[g] for g in guess)]
        runs.append(_pd(instance, guess, free))
    # Step 2
    return _cheapest(instance, runs)


def partial_primal_dual(instance: Instance) -> Run | None:
    """Chapter 4, subalgorithm: costs at most max(f, p + 1) OPT + c_max."""
    require_setting(instance, "partial-primal-dual")
    return _subalgorithm(instance, (), range(len(instance.costs)))


def partial_enumeration(instance: Instance, *, as_printed: bool = False) -> Run | None:
    """Chapter 4, main algorithm: a max(f, p + 1)-approximation, from n runs of the subalgorithm.

    `as_printed` leaves out the empty cover and h = 1, as the thesis does. That breaks the
    guarantee: see docs/errata.md.
    """
    require_setting(instance, "partial-enumerate")
    order = sorted(range(len(instance.costs)), key=lambda j: instance.costs[j])
    runs = [] if as_printed else [_subalgorithm(instance, (), ())]
    # Step 1, with h counted from 0
    for h in range(1 if as_printed else 0, len(order)):
        runs.append(_subalgorithm(instance, (order[h],), order[:h]))
    # Step 2
    return _cheapest(instance, runs)


def _pd(instance: Instance, guess: tuple[int, ...], free: Collection[int]) -> Run | None:
    """Algorithm PD is the subalgorithm with p = 0, and its dual has no z."""
    run = _subalgorithm(instance, guess, free)
    return run and replace(run, z=0)


def _subalgorithm(instance: Instance, guess: tuple[int, ...], free: Collection[int]) -> Run | None:
    """Section 4.3 with the guess fixed to 1, and every other column outside `free` to 0."""
    p = instance.violations
    # Step 0
    if len(unmet(instance, {*guess, *free})) > p:
        return None
    chosen, steps, reduced = set(guess), list[Step](), list(instance.costs)
    value: Number = 0
    z: Number = 0
    # Step 1
    while len(rows := unmet(instance, chosen)) > p:
        rates = {j: rate for j, rate in joint_rates(instance, chosen).items() if j in free}
        # Step 2: each unmet row gets y_i(S) = delta / b_i(S), and so gains delta in the objective.
        s, delta = _raise(reduced, rates)
        chosen.add(s)
        steps.append(Step(s, None, delta))
        z += delta
        value += len(rows) * delta
    return Run(tuple(steps), value - p * z, guess, z)


def _raise(reduced: list[Number], rates: dict[int, mpq]) -> tuple[int, Number]:
    """Raise one multiplier until a column is tight, and charge every column at its rate."""
    s = min(rates, key=lambda j: (reduced[j] / rates[j], j))
    y = reduced[s] / rates[s]
    for j, rate in rates.items():
        reduced[j] -= rate * y
    return s, y


def _cheapest(instance: Instance, runs: Iterable[Run | None]) -> Run | None:
    def cost(run: Run) -> Number:
        return sum(instance.costs[j] for j in run.picks)

    return min(filter(None, runs), key=cost, default=None)
