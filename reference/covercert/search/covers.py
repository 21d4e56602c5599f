"""Better covers from the root LP. Each method's effort is counted in work, never in seconds."""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from covercert import facts
from covercert.budget import Budget
from covercert.duals import Restriction
from covercert.lp.highs import Floats, Indices, Mask
from covercert.lp.relaxation import Relaxation
from covercert.lp.warm import Proposal, WarmLp
from covercert.search.incumbent import Incumbent
from covercert.search.weighting import improve_cover

_DIVE_WORK = 2 * 10**8
_SEARCH_WORK = 5 * 10**6
_CORE_COLUMNS, _CORE_ENTRIES, _CORE_NODES = 300, 6000, 500


def dive(lp: WarmLp, root: Proposal, incumbent: Incumbent, budget: Budget) -> None:
    """Commit to what the LP likes best, solve again, and go on until nothing is fractional."""
    relaxation, proposal = lp.relaxation, root
    box, continuous = relaxation.whole(), relaxation.instance.continuous
    stop = lp.iterations + _DIVE_WORK // lp.size()
    for _ in range(300):
        if not proposal.optimal or budget.spent():
            break
        if continuous:
            undecided = np.where(box.dropped, 0, proposal.relief)
            spare = relaxation.instance.violations - int(box.dropped.sum())
            if not spare or not undecided.any():
                break
            box.dropped[np.argsort(-undecided, kind="stable")[: 1 + spare // 10]] = True
        else:
            fractional = np.flatnonzero((proposal.x > 1e-6) & (proposal.x < 1 - 1e-6))
            if not len(fractional):
                break
            # Many at a time while there are many, so that a dive takes few solves at any size.
            order = np.argsort(-proposal.x[fractional], kind="stable")
            box.lower[fractional[order[: 1 + len(fractional) // 200]]] = 1
            box.lower[proposal.x > 0.9] = 1
        if (deeper := lp.solve(box, stop - lp.iterations, budget)).optimal:
            proposal = deeper
        else:
            break
    if continuous:
        offer_kept_rows(incumbent, proposal.relief, budget)
    else:
        _offer(incumbent, relaxation, proposal.x > 1e-6)


def offer_kept_rows(incumbent: Incumbent, relief: Floats, budget: Budget) -> None:
    """Continuous: give up the p rows that are let off most, and solve the rest exactly."""
    from covercert.lp.exact import optimum

    instance = incumbent.instance
    ranked = [*facts.hopeless_rows(instance), *np.argsort(-relief, kind="stable").tolist()]
    dropped = frozenset(list(dict.fromkeys(ranked))[: instance.violations])
    if best := optimum(instance, Restriction(dropped=dropped), budget):
        incumbent.offer(best.x)


def reweight(lp: WarmLp, root: Proposal, incumbent: Incumbent, budget: Budget) -> None:
    """Set cover only: local search among the columns of least reduced cost."""
    relaxation, reduced = lp.relaxation, root.estimate.reduced
    matrix, instance = relaxation.matrix, relaxation.instance
    if not _is_set_cover(relaxation):
        return
    start = np.array(list(incumbent.solution), np.intp)
    rows = np.split(matrix.indices, matrix.indptr[1:-1])
    parts = [row[_least(reduced[row], 5)] for row in rows]
    core = np.unique(np.concatenate([start, _least(reduced, 3 * len(rows)), *parts]))
    block, worths = relaxation.by_column[core], root.estimate.worths
    step = max(relaxation.scaled(facts.grain(instance)), 1e-9)
    found = improve_cover(
        costs=np.maximum(relaxation.costs[core], 1e-12).tolist(),
        rows_of=[column.tolist() for column in np.split(block.indices, block.indptr[1:-1])],
        weights=(worths + (worths.mean() or 1) / 10).tolist(),
        start=np.searchsorted(core, start).tolist(),
        ceiling=relaxation.scaled(incumbent.cost) - step / 2,
        floor=root.estimate.value,
        step=step,
        work=min(_SEARCH_WORK, 500 * matrix.nnz),
        budget=budget,
    )
    if found is not None:
        incumbent.offer(facts.cover(core[found].tolist()))


def solve_core(lp: WarmLp, root: Proposal, incumbent: Incumbent, budget: Budget) -> None:
    """HiGHS's own branch and bound on the most doubtful columns; the rest stay as in the LP."""
    relaxation, doubt = lp.relaxation, abs(root.estimate.reduced)
    known = np.zeros(len(doubt), bool)
    known[list(incumbent.solution)] = True
    cutoff = relaxation.scaled(incumbent.cost - facts.grain(relaxation.instance) / mpq(2))
    ranked = _least(np.where(abs(root.x - known) > 1e-6, -1, doubt), _CORE_COLUMNS)
    entries = np.diff(relaxation.by_column.indptr)
    if entries[abs(root.x - known) > 1e-6].sum() > _CORE_ENTRIES:
        return
    ranked = ranked[doubt[ranked] < cutoff - root.estimate.value]
    # On set cover the local search does better in the same time, unless the core is tiny.
    if _is_set_cover(relaxation) and entries[ranked].sum() > _CORE_ENTRIES // 6:
        return
    free = ranked[np.cumsum(entries[ranked]) <= _CORE_ENTRIES]
    box = replace(relaxation.whole(), lower=known.astype(float), upper=known.astype(float))
    box.lower[free], box.upper[free] = 0, 1
    core = WarmLp(relaxation, np.flatnonzero(box.upper))
    _offer(incumbent, relaxation, core.integer_point(box, cutoff, _CORE_NODES, budget) > 0.5)


def _is_set_cover(relaxation: Relaxation) -> bool:
    sizes = relaxation.matrix.data
    return not relaxation.instance.violations and len(sizes) > 0 and bool(sizes.min() == 1)


def _least(values: Floats, count: int) -> Indices:
    return np.argsort(values, kind="stable")[:count]


def _offer(incumbent: Incumbent, relaxation: Relaxation, chosen: Mask) -> None:
    incumbent.offer(facts.cover(relaxation.columns[chosen].tolist()))
