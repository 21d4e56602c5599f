"""The exact optimum of the LP relaxation: (5.2), or its like at a node of a proof."""

from dataclasses import dataclass

import highspy
import numpy as np
from gmpy2 import mpq
from scipy import sparse

from covercert import facts
from covercert.budget import Budget
from covercert.duals import Inequality, Restriction
from covercert.lp import highs, simplex
from covercert.lp.linear import Vector
from covercheck.certificate import Dual, Point, Term
from covercheck.exact import Number
from covercheck.model import Instance


@dataclass(frozen=True)
class Optimum:
    """`relief` has the positive z_i: how far each undecided row is let off."""

    value: Number
    x: Point
    relief: dict[int, Number]
    dual: Dual


def optimum(instance: Instance, node: Restriction, budget: Budget) -> Optimum | None:
    """The LP at the node must be feasible. None means that the budget ended first."""
    n, ones = len(instance.costs), node.ones()
    spare = instance.violations - len(node.dropped)
    live = []
    for i, demand in enumerate(instance.rows.demands):
        taken = {j: a for j, a in instance.rows.entries(i) if j in ones} if ones else {}
        if i not in node.dropped and demand > sum(taken.values()):
            live.append(Inequality(i, tuple(taken), demand - sum(taken.values())))
    undecided = [q.row for q in live if spare and q.row not in node.held]
    slot = {i: n + k for k, i in enumerate(undecided)}
    # The LP's dual has the origin as a feasible start. Its rows are the variables x_j and z_i.
    gains, columns = [q.residual for q in live], list[Vector]()
    for q in live:
        column = {j: a for j, a in q.entries(instance) if j not in node.fixed}
        columns.append(column | ({slot[q.row]: q.residual} if q.row in slot else {}))
    gains.append(-spare)
    columns.append(dict.fromkeys(slot.values(), -1))
    for j in () if instance.continuous else (j for j in range(n) if j not in node.fixed):
        gains.append(-1)
        columns.append({j: -1})
    program = simplex.Program.of(gains, [*instance.costs, *[0] * len(slot)], columns)
    if (pair := simplex.optimise(program, propose(program, budget), budget)) is None:
        return None
    y, values = pair
    terms = tuple(Term(q.row, q.taken, y[k]) for k, q in enumerate(live) if k in y)
    # With nothing left to spare z is free of charge, and must not hold any row's worth back.
    worths = [q.residual * y[k] for k, q in enumerate(live) if k in y and not spare]
    x = ones | {j: value for j, value in values.items() if j < n}
    relief = {i: values[k] for i, k in slot.items() if k in values}
    dual = Dual(terms, (), max([y.get(len(live), mpq(0)), *worths]))
    return Optimum(facts.cost(instance, x), x, relief, dual)


def propose(program: simplex.Program, budget: Budget) -> simplex.Basis:
    """The basis that HiGHS ends on, or the origin's if it has none. Either may be wrong."""
    m, n = len(program.gains), len(program.limits)
    # Scale the costs and the demands with the matrix, as one more row and one more column.
    lines = [
        column | {n: gain} for column, gain in zip(program.columns, program.gains, strict=True)
    ]
    lines.append(dict(enumerate(program.limits)))
    try:
        values = np.array([float(a) for line in lines for a in line.values()])
    except OverflowError:
        return simplex.Basis()
    rows = np.repeat(np.arange(m + 1), list(map(len, lines)))
    columns = np.array([j for line in lines for j in line], dtype=np.intp)
    rows, columns, values = rows[values != 0], columns[values != 0], values[values != 0]
    logs = np.log2(abs(values))
    for _ in range(4):
        for side in rows, columns:
            logs -= (np.bincount(side, logs) / np.maximum(np.bincount(side), 1))[side]
    scaled = np.sign(values) * np.exp2(np.minimum(logs, np.log2(highs.LARGEST)))
    matrix = sparse.csr_array((scaled, (rows, columns)), shape=(m + 1, n + 1))
    costs, demands = matrix[[m], :n].toarray()[0], matrix[:m, [n]].toarray()[:, 0]
    solver = highs.load(costs, matrix[:m, :n], demands, np.full(n, np.inf))
    highs.run(solver, budget)
    basis, basic = solver.getBasis(), highspy.HighsBasisStatus.kBasic
    if not basis.valid:
        return simplex.Basis()
    return simplex.Basis(
        frozenset(j for j, status in enumerate(basis.col_status) if status == basic),
        frozenset(i for i, status in enumerate(basis.row_status) if status != basic),
    )
