"""Chapter 5: the covering LP with violations. Both algorithms take a feasible instance."""

from collections import defaultdict

from gmpy2 import mpq

from covercert import facts
from covercert.answer import NO_BOUND, Answer, Bound
from covercert.budget import Budget
from covercert.duals import Restriction
from covercheck.certificate import (
    CheapestRowsRun,
    Dual,
    DualLeaf,
    InfeasibleLeaf,
    Node,
    Pair,
    RoundingRun,
    RowBranch,
    Term,
)
from covercheck.exact import Number
from covercheck.model import Instance


def lp_rounding(instance: Instance, budget: Budget) -> Answer:
    """Section 5.2: scale an optimum of (5.2) until all but p rows are met. Within p + 1."""
    p = instance.violations
    if p >= facts.shape(instance).m:
        return Answer({}, NO_BOUND, "lp-rounding", RoundingRun({}, Dual(), 1))
    from covercert.lp.exact import optimum

    # Step 1
    if (lp := optimum(instance, Restriction(), budget)) is None:
        quick = cheapest_rows(instance)
        return Answer(quick.solution, quick.bound)
    # Step 2. Where the budget is slack z^L is not unique; the least one that x^L allows is taken.
    supplied = zip(facts.supplies(instance, lp.x), instance.rows.demands, strict=True)
    z = sorted((1 - mpq(got, b) if got < b else mpq(0) for got, b in supplied), reverse=True)
    delta = 1 / (1 - z[p])
    # Step 3
    solution: dict[int, Number] = {j: delta * value for j, value in lp.x.items()}
    bound = Bound(lp.value, (DualLeaf(lp.dual),))
    return Answer(solution, bound, "lp-rounding", RoundingRun(lp.x, lp.dual, delta))


def cheapest_rows(instance: Instance) -> Answer:
    """Section 5.3: meet each of the m - p cheapest rows on its own. Within m - p."""
    rows, p, pairs = instance.rows, instance.violations, []
    # Step 1
    for i, demand in enumerate(rows.demands):
        if demand and (offers := [(mpq(instance.costs[j], a), j, a) for j, a in rows.entries(i)]):
            y, j, a = min(offers)
            pairs.append(Pair(i, j, mpq(demand, a), y))
    # Step 2
    pairs.sort(key=lambda pair: rows.demands[pair.row] * pair.y)
    run, needed = CheapestRowsRun(tuple(pairs)), facts.shape(instance).m - p
    if needed <= 0:
        return Answer({}, NO_BOUND, "cheapest-rows", run)
    # Step 3
    solution = defaultdict[int, Number](int)
    for pair in pairs[:needed]:
        solution[pair.column] += pair.x
    # Theorem 5.3.1: one of the p + 1 dearest rows is met, and it alone costs at least d_(m-p).
    leaves: list[tuple[int, Node]] = [
        (i, InfeasibleLeaf((i,))) for i in facts.hopeless_rows(instance)
    ]
    leaves += [(i, DualLeaf(Dual((Term(i, (), y),)))) for i, _, _, y in pairs[needed - 1 :]]
    chain = [node for i, leaf in leaves for node in (RowBranch(i), leaf)]
    proof = (*chain, InfeasibleLeaf(())) if p else (leaves[0][1],)
    last = pairs[needed - 1]
    return Answer(
        dict(solution), Bound(rows.demands[last.row] * last.y, proof), "cheapest-rows", run
    )
