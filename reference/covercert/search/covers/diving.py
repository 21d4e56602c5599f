"""Diving: commit to what the LP likes best, solve again, and go on until nothing is fractional."""

from contextlib import suppress

import numpy as np

from covercert.arithmetic.duals import Restriction
from covercert.arithmetic.solutions import as_point, hopeless_rows
from covercert.lp.highs import Floats
from covercert.lp.relaxation import Box
from covercert.lp.warm import Proposal, WarmLp
from covercert.running.deadline import Deadline, OutOfTime
from covercert.search.incumbent import Incumbent

_WORK, _SOLVES = 2 * 10**8, 300


def dive(lp: WarmLp, root: Proposal, incumbent: Incumbent, deadline: Deadline) -> None:
    relaxation, instance = lp.relaxation, incumbent.instance
    box, proposal = relaxation.whole(), root
    last_iteration = lp.iterations + max(_WORK // lp.size(), lp.iterations // 4)
    for _ in range(_SOLVES):
        if not proposal.optimal or deadline.passed():
            break
        if instance.continuous:
            committed = _drop_rows(box, proposal.relief, instance.violations)
        else:
            committed = _take_columns(box, proposal.x)
        if not committed:
            break
        deeper = lp.solve(box, last_iteration - lp.iterations, deadline)
        if not deeper.optimal:
            break
        proposal = deeper
    if instance.continuous:
        _offer_kept_rows(incumbent, proposal.relief, deadline)
    else:
        incumbent.offer(as_point(relaxation.columns[proposal.x > 1e-6].tolist()))


def _drop_rows(box: Box, relief: Floats, violations: int) -> bool:
    """Drop the rows that are let off most. False if there is none to drop."""
    undecided = np.where(box.dropped, 0, relief)
    spare = violations - int(box.dropped.sum())
    if not spare or not undecided.any():
        return False
    box.dropped[np.argsort(-undecided, kind="stable")[: 1 + spare // 10]] = True
    return True


def _take_columns(box: Box, x: Floats) -> bool:
    """Fix the largest fractional columns to 1. False if there is none."""
    fractional = np.flatnonzero((x > 1e-6) & (x < 1 - 1e-6))
    if not len(fractional):
        return False
    # Many at a time while there are many, so that a dive takes few solves at any size.
    order = np.argsort(-x[fractional], kind="stable")
    box.lower[fractional[order[: 1 + len(fractional) // 200]]] = 1
    box.lower[x > 0.9] = 1
    return True


def _offer_kept_rows(incumbent: Incumbent, relief: Floats, deadline: Deadline) -> None:
    """Give up the p rows that are let off most, and solve the rest exactly."""
    from covercert.lp.exact import optimum

    instance = incumbent.instance
    ranked = [*hopeless_rows(instance), *np.argsort(-relief, kind="stable").tolist()]
    dropped = frozenset(list(dict.fromkeys(ranked))[: instance.violations])
    with suppress(OutOfTime):
        incumbent.offer(optimum(instance, Restriction(dropped=dropped), deadline).x)
