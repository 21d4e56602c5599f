"""Chapters 2 to 4: the conditions on a primal-dual run, whose sets A are prefixes of its picks."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from itertools import accumulate

from gmpy2 import mpq

from covercheck.certificate import Point, PrimalDualRun
from covercheck.conditions.findings import Findings, tight, within_cost, worth_against_z
from covercheck.errors import Rejected
from covercheck.exact import Number, show
from covercheck.kernel.claims import Bounded, activities, require_feasible
from covercheck.kernel.weights import Weights, stages
from covercheck.model import Instance

Checks = tuple[str, ...]
Steps = dict[int | None, list[int]]
"""For each row, and for None as all rows, the prefixes that have a positive multiplier."""


def forcing_knapsack(instance: Instance, run: PrimalDualRun, weights: Weights) -> Checks:
    if len(knapsack := instance.other_rows) > 1:
        first, second = map(instance.row_name, knapsack[:2])
        raise Rejected("run", f"forcing-knapsack: rows {first} and {second} are both not edges")
    steps, picks = _steps(run, together=False), run.dual.order
    edges = [i for i in steps if i is not None and i not in knapsack]
    return (
        within_cost(instance, weights, weights.load, "dual feasibility (2.6)"),
        tight(instance, weights, picks, "slackness (2.7) a"),
        _row_slackness(instance, picks, steps, edges, 2, "slackness (2.7) b-1"),
        _row_slackness(instance, picks, steps, knapsack, 2, "slackness (2.7) b-2"),
    )


def row_by_row(instance: Instance, run: PrimalDualRun, weights: Weights, f2: int) -> Checks:
    steps, picks = _steps(run, together=False), run.dual.order
    rows = [i for i in steps if i is not None]
    return (
        within_cost(instance, weights, weights.load, "dual feasibility (2.13)"),
        tight(instance, weights, picks, "slackness (2.14) a"),
        _row_slackness(instance, picks, steps, rows, f2, "slackness (2.14) b"),
    )


def primal_dual(
    instance: Instance, run: PrimalDualRun, weights: Weights, f: int, alpha: Number
) -> Checks:
    steps = _steps(run, together=True)
    free = _free(instance, run, ties_by_index=False)
    picks, raised = run.dual.order, steps.get(None, [])
    return (
        within_cost(instance, weights, free, "dual feasibility (3.13)"),
        tight(instance, weights, picks[run.guess :], "slackness (Lemma 3.3.2 a)"),
        _joint_slackness(instance, picks, raised, f, "slackness (Lemma 3.3.2 b)"),
        _joint_slackness(instance, picks[:-1], raised, alpha, "slackness (Lemma 3.3.3)"),
    )


def partial(instance: Instance, run: PrimalDualRun, weights: Weights) -> Checks:
    steps = _steps(run, together=None)
    free = _free(instance, run, ties_by_index=True)
    feasible = within_cost(instance, weights, free, "dual feasibility (4.11)")
    for i, worth in weights.worth.items():
        if worth > weights.z:
            raise Rejected(feasible, worth_against_z(instance, weights, i, ">"))
    picks, before = run.dual.order[run.guess :], run.dual.order[:-1]
    unmet = _unmet_before_last(instance, before) if picks else []
    level = "slackness (Lemma 4.3.2 a-2)"
    for i in unmet:
        if weights.worth.get(i, 0) != weights.z:
            raise Rejected(level, worth_against_z(instance, weights, i, "!="))
    return (
        feasible,
        tight(instance, weights, picks[:-1], "slackness (Lemma 4.3.2 a-1)"),
        level,
        _row_slackness(instance, before, steps, unmet, 1, "slackness (Lemma 4.3.2 b)"),
        tight(instance, weights, picks[-1:], "last pick tight (section 4.3, Step 2)"),
    )


def findings(
    instance: Instance, proved: Bounded, run: PrimalDualRun, weights: Weights, checks: Checks
) -> Findings:
    """The picks must be a cover. The kernel has seen to that if they are the solution itself."""
    cover: Point = dict.fromkeys(run.dual.order, 1)
    same = cover == proved.claim.solution
    cost = proved.cost if same else require_feasible(instance, cover, "feasibility of the run")
    value = sum(weights.worth.values()) - instance.violations * weights.z
    return Findings(cost, mpq(value, weights.scale), checks)


def _steps(run: PrimalDualRun, together: bool | None) -> Steps:
    """The steps at which the dual rose.

    `together` says whether terms are on all rows (chapter 3) or on one (chapter 2). Chapter 4
    takes both, and it alone has a z.
    """
    picks, steps = run.dual.order, defaultdict[int | None, list[int]](list)
    if not 0 <= run.guess <= len(picks):
        raise Rejected("run", f"a guess of {run.guess} columns among {len(picks)} picks")
    if together is not None and run.dual.z:
        raise Rejected("run", f"z = {show(run.dual.z)} where the dual has no z")
    for place, (row, taken, y) in enumerate(run.dual.terms):
        if isinstance(taken, tuple) or not run.guess <= taken < len(picks):
            raise Rejected("run", f"term {place}: A is not the set chosen before one of the picks")
        if together is not None and together != (row is None):
            raise Rejected(
                "run", f"term {place} must be on {'all rows' if together else 'one row'}"
            )
        if y:
            steps[row].append(taken)
    for prefixes in steps.values():
        prefixes.sort()
    return dict(steps)


def _free(instance: Instance, run: PrimalDualRun, ties_by_index: bool) -> list[int]:
    """The columns that the guess leaves free, by (3.4) or (4.6). Later picks must be among them."""
    costs, guess = instance.costs, set(run.dual.order[: run.guess])
    ranks = [(c, j if ties_by_index else 0) for j, c in enumerate(costs)]
    limit = min((ranks[j] for j in guess), default=None)
    free = [j for j in range(len(costs)) if j not in guess and (limit is None or ranks[j] <= limit)]
    _require_among(instance, run.dual.order[run.guess :], set(free))
    return free


def _require_among(instance: Instance, picks: Iterable[int], free: Container[int]) -> None:
    for j in picks:
        if j not in free:
            raise Rejected("run", f"column {instance.column_name(j)} is ruled out by the guess")


def _unmet_before_last(instance: Instance, before: Sequence[int]) -> list[int]:
    activity, _ = activities(instance, dict.fromkeys(before, 1))
    unmet = [i for i, demand in enumerate(instance.rows.demands) if activity[i] < demand]
    if len(unmet) <= instance.violations:
        sides = f"unmet rows {len(unmet)} <= p = {instance.violations}"
        raise Rejected("slackness (Lemma 4.3.2)", f"the last pick was not needed: {sides}")
    return unmet


def _coverage(
    instance: Instance, i: int, position: dict[int, int]
) -> list[tuple[int, int, Number, Number]]:
    """For each stage of row i: its prefixes start <= k < stop, b_i(A), and the sum of a_ij(A)
    over the picks outside A."""
    picked = [(j, a) for j, a in instance.rows.entries(i) if j in position]
    demand = instance.rows.demands[i]
    if picked and 0 < demand <= min([a for _, a in picked]):
        return [(0, min([position[j] for j, _ in picked]) + 1, demand, demand * len(picked))]
    starts, residuals = stages(picked, demand, position)
    # The picks before the last stage leave the row unmet, so they are never capped.
    late = sorted(a for j, a in picked if residuals and position[j] >= starts[-2])
    sums, result = list(accumulate(late, initial=0)), []
    for s, r in enumerate(residuals):
        uncapped = bisect_right(late, r)
        covered = r - residuals[-1] + sums[uncapped] + r * (len(late) - uncapped)
        result.append((starts[s], starts[s + 1], r, covered))
    return result


def _row_slackness(
    instance: Instance,
    picks: Sequence[int],
    steps: Steps,
    rows: Iterable[int],
    factor: int,
    name: str,
) -> str:
    """Where y_i(A) > 0, the picks cover the inequality of (i, A) at most `factor` times."""
    position = {j: place for place, j in enumerate(picks)}
    offsets = instance.rows.offsets
    # No a_ij(A) exceeds b_i(A), so only a row with more entries than the factor can fail.
    for i in (i for i in rows if offsets[i + 1] - offsets[i] > factor):
        for start, stop, r, covered in _coverage(instance, i, position):
            if covered > factor * r:
                for prefixes in steps.get(i, []), steps.get(None, []):
                    if hit := prefixes[bisect_left(prefixes, start) : bisect_left(prefixes, stop)]:
                        where = f"row {instance.row_name(i)}, A = the first {hit[0]} picks"
                        raise Rejected(name, f"{where}: {show(covered)} > {factor} * {show(r)}")
    return name


def _joint_slackness(
    instance: Instance, picks: Sequence[int], raised: Iterable[int], factor: Number, name: str
) -> str:
    """Where y(A) > 0, the sum of U_j(A) over the picks outside A is at most factor * |M(A)|."""
    position = {j: place for place, j in enumerate(picks)}
    # Both sides as changes from one prefix to the next, so that each stage is visited once.
    total: list[Number] = [0] * (len(picks) + 2)
    unmet = [0] * (len(picks) + 2)
    for i in range(len(instance.rows)):
        for start, stop, r, covered in _coverage(instance, i, position):
            share = covered if r == 1 else mpq(covered, r)
            total[start] += share
            total[stop] -= share
            unmet[start] += 1
            unmet[stop] -= 1
    total, unmet = list(accumulate(total)), list(accumulate(unmet))
    for k in raised:
        if total[k] > factor * unmet[k]:
            sides = f"{show(total[k])} > {show(factor)} * {unmet[k]}"
            raise Rejected(name, f"A = the first {k} picks: {sides}")
    return name
