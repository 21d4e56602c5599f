"""The root LP: column generation when there are many columns, then knapsack-cover cuts."""

from dataclasses import replace

import numpy as np

from covercert.budget import Budget
from covercert.duals import Inequality
from covercert.lp.highs import Indices
from covercert.lp.relaxation import Relaxation, relax
from covercert.lp.warm import Proposal, WarmLp
from covercheck.certificate import Point
from covercheck.model import Instance

_WORK = 3 * 10**9
"""Simplex iterations times the size of the LP: about ten seconds."""

_ROUNDS = 30


def solve_root(instance: Instance, known: Point, budget: Budget) -> tuple[WarmLp, Proposal]:
    """The LP and its best proposal. The `known` cover keeps every core feasible."""
    relaxation = relax(instance, known)
    lp = WarmLp(relaxation, _first_core(relaxation, known))
    best = proposal = _optimise(lp, budget)
    for _ in range(0 if instance.continuous else _ROUNDS):
        room = lp.relaxation.matrix.nnz < 4 * relaxation.matrix.nnz + 20_000
        if not (proposal.optimal and room and (cuts := _separate(lp.relaxation, proposal))):
            break
        lp.extend(lp.relaxation.with_cuts(cuts))
        proposal = _optimise(lp, budget)
        if not proposal.optimal:
            break
        best = proposal
    if best is not proposal:  # the last cuts have no multipliers
        worths = np.zeros(lp.relaxation.matrix.shape[0])
        worths[: len(best.estimate.worths)] = best.estimate.worths
        best = replace(best, estimate=replace(best.estimate, worths=worths))
    return lp, best


def _first_core(relaxation: Relaxation, known: Point) -> Indices | None:
    matrix = relaxation.matrix
    if relaxation.instance.continuous or matrix.shape[1] < 4 * matrix.shape[0] + 2000:
        return None
    price = relaxation.costs / np.maximum(matrix.sum(axis=0), 1e-100)
    members = np.split(matrix.indices, matrix.indptr[1:-1])
    best = [row[np.argsort(price[row], kind="stable")[:5]] for row in members]
    return np.unique(np.concatenate([np.array(list(known), np.intp), *best]))


def _optimise(lp: WarmLp, budget: Budget) -> Proposal:
    """Solve on the core, and add the columns that price best until none would help."""
    box, rows = lp.relaxation.whole(), lp.relaxation.matrix.shape[0]
    while True:
        allowed = _WORK // lp.size() - lp.iterations
        proposal = lp.solve(box, allowed, budget)
        reduced = proposal.estimate.reduced.copy()
        reduced[lp.core] = 0
        wanted = np.flatnonzero(reduced < -1e-9)
        if not (proposal.optimal and len(wanted)):
            return proposal
        best = np.argsort(reduced[wanted], kind="stable")[: max(rows, 200, len(lp.core) // 8)]
        lp.add_columns(wanted[best])


def _separate(relaxation: Relaxation, proposal: Proposal) -> list[Inequality]:
    """For each row, the most violated inequality whose A is the columns with x_j above a level."""
    instance, matrix, cuts = relaxation.instance, relaxation.matrix, []
    base = matrix.indptr[: len(relaxation.rows) + 1]
    uncapped = np.flatnonzero(matrix.data[: base[-1]] < 1)
    for k in np.unique(np.searchsorted(base, uncapped, "right") - 1).tolist():
        span = slice(base[k], base[k + 1])
        i, columns, sizes = int(relaxation.rows[k]), matrix.indices[span], matrix.data[span]
        x, worst, taken = proposal.x[columns], 1 - 1e-3 - proposal.relief[i], None
        for level in np.unique(np.minimum(x[x > 1e-6], 1 - 1e-6))[-10:]:
            inside = x >= level
            if (r := 1 - sizes[inside].sum()) > -1e-12:
                r = max(r, 1e-15)  # floats cannot tell whether such a row is met; see below
                got = (np.minimum(sizes[~inside] / r, 1) * x[~inside]).sum()
                if got < worst:
                    worst, taken = got, set(columns[inside].tolist())
        if taken:
            given = sum(a for j, a in instance.rows.entries(i) if j in taken)
            cut = Inequality(i, tuple(sorted(taken)), instance.rows.demands[i] - given)
            if cut.residual > 0 and cut not in relaxation.cuts:
                cuts.append(cut)
    return cuts
