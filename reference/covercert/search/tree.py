"""Branch and bound on warm-started LPs, recorded as the kernel's tree.

Floats settle nearly every node, with a margin for their error. Where they cannot, because HiGHS
fails or its point only looks like a cover, the node's LP is solved exactly.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from itertools import count

import numpy as np
from gmpy2 import mpq

from covercert import facts
from covercert.answer import Bound
from covercert.budget import Budget
from covercert.lp.highs import Indices, Mask
from covercert.lp.relaxation import Box, Estimate, Relaxation
from covercert.lp.warm import WarmLp
from covercert.search.branching import Pseudocosts, decide
from covercert.search.incumbent import Incumbent, standing
from covercheck.certificate import (
    ColumnBranch,
    Dual,
    DualLeaf,
    Fix,
    InfeasibleLeaf,
    Node,
    RowBranch,
)
from covercheck.exact import Number

_PLUNGE = 50
"""Nodes searched depth first, on a warm basis, before the search returns to the weakest bound."""


@dataclass(eq=False)
class _Vertex:
    """A node of the search. While it is open, its parent's multipliers (`inherited`) prove `bound`.

    `branch` is the variable, the value that it is given here, and its value in the parent's LP.
    """

    parent: "_Vertex | None"
    bound: Number
    inherited: Estimate | Dual
    branch: tuple[int, int, float] | None = None
    fixings: list[tuple[Indices, int]] = field(default_factory=list)
    rules: list[Node] = field(default_factory=list)
    children: tuple["_Vertex", ...] = ()


def branch_and_bound(
    relaxation: Relaxation,
    root: Estimate,
    incumbent: Incumbent,
    target: Callable[[], Number],
    budget: Budget,
) -> Bound:
    """Search until the target is proved, the incumbent falls below it, or the budget ends."""
    search = _Search(relaxation, incumbent, target, budget)
    top = _Vertex(None, search.value(root), root)
    search.start(top, root)
    ticket = count()
    waiting, stack = [(top.bound, next(ticket), top)], list[_Vertex]()
    for visited in count():
        if visited % _PLUNGE == 0 or not stack:
            for vertex in stack:
                heappush(waiting, (vertex.bound, next(ticket), vertex))
            if not waiting:
                break
            stack = [heappop(waiting)[2]]
            proved = facts.round_up(stack[0].bound, search.grain)
            budget.doing = f"node {visited:,}: {standing(incumbent.cost, proved)}"
        if incumbent.cost < target() or budget.spent() or not search.visit(stack[-1]):
            waiting += [(vertex.bound, next(ticket), vertex) for vertex in stack]
            break
        stack += reversed(stack.pop().children)
    for bound, _, vertex in waiting:
        search.close(vertex, vertex.inherited, bound, loose=False)
    proof, stack = list[Node](), [top]
    while stack:
        proof += stack[-1].rules
        stack += reversed(stack.pop().children)
    return Bound(min([target(), *(bound for bound, _, _ in waiting)]), tuple(proof))


class _Search:
    def __init__(
        self,
        relaxation: Relaxation,
        incumbent: Incumbent,
        target: Callable[[], Number],
        budget: Budget,
    ) -> None:
        self.relaxation, self.instance = relaxation, relaxation.instance
        self.incumbent, self.target, self.budget = incumbent, target, budget
        self.grain = facts.grain(self.instance)

    def start(self, top: _Vertex, root: Estimate) -> None:
        """Fix what the root's multipliers can, and build the LP without the columns at 0."""
        box = self.relaxation.whole()
        self.fix(top, root, box)
        keep = box.upper > 0
        self.relaxation = self.relaxation.only(keep)
        top.fixings = [(np.flatnonzero(box.lower[keep]), 1)]
        self.lp = WarmLp(self.relaxation)
        self.pseudocosts = Pseudocosts(len(box.held) + len(self.relaxation.columns))

    def value(self, estimate: Estimate) -> Number:
        return mpq(estimate.value) * self.relaxation.unit

    def threshold(self) -> Number:
        """An L above this rounds up to the target."""
        return facts.round_up(self.target(), self.grain) - self.grain

    def closes(self, value: Number) -> bool:
        return facts.round_up(value, self.grain) >= self.target()

    def close(
        self, vertex: _Vertex, dual: Estimate | Dual, value: Number, loose: bool = True
    ) -> bool:
        """A dual leaf. The more that L has to spare, the shorter its multipliers can be."""
        if isinstance(dual, Estimate):
            spare = self.relaxation.scaled(value - self.threshold()) / 2 if loose else 0
            dual = self.relaxation.exact(dual, spare)
        vertex.rules.append(DualLeaf(dual))
        return True

    def visit(self, vertex: _Vertex) -> bool:
        """Close the vertex or give it children. False if the budget ended first."""
        if self.closes(vertex.bound):
            return self.close(vertex, vertex.inherited, vertex.bound)
        box, relaxation = self.box(vertex), self.relaxation
        most = (relaxation.matrix @ np.minimum(box.upper, 1))[: len(relaxation.rows)]
        if self.infeasible(vertex, box, relaxation.rows[most < 1 - 1e-9].tolist()):
            return True
        long = vertex.parent is None or self.lp.size() > 100_000
        proposal = self.lp.solve(box, 10**6, self.budget if long else None)
        estimate, value = proposal.estimate, self.value(proposal.estimate)
        point = np.append(proposal.relief, [] if self.instance.continuous else proposal.x)
        fractional = np.flatnonzero((point > 1e-6) & (point < 1 - 1e-6))
        if vertex.branch and proposal.optimal:
            rise = relaxation.scaled(min(value, self.target()) - vertex.bound)
            self.pseudocosts.record(*vertex.branch, rise)
        if proposal.optimal and not (
            len(fractional) or self.closes(value) or self.instance.continuous
        ):
            self.incumbent.offer(facts.cover(relaxation.columns[proposal.x > 0.5].tolist()))
        if self.closes(value):
            return self.close(vertex, estimate, value)
        fractional = fractional[self.undecided(box)[fractional]]
        if not (proposal.optimal and len(fractional)):
            return self.visit_exactly(vertex, box)
        self.fix(vertex, estimate, box)
        if not len(fractional := fractional[self.undecided(box)[fractional]]):
            return self.visit(vertex)
        aim = relaxation.scaled(self.target())
        variable = self.pseudocosts.choose(self.lp, box, fractional, point, estimate.value, aim)
        light = replace(estimate, reduced=np.zeros(0))
        return self.split(vertex, variable, point[variable], value, light)

    def visit_exactly(self, vertex: _Vertex, box: Box) -> bool:
        from covercert.lp.exact import optimum

        if self.infeasible(vertex, box, range(len(box.held))):
            return True
        if (best := optimum(self.instance, self.relaxation.restriction(box), self.budget)) is None:
            return False
        columns = [] if self.instance.continuous else [j for j, x in best.x.items() if x != 1]
        self.incumbent.offer(best.x if self.instance.continuous else facts.cover(best.x))
        if self.closes(best.value):
            return self.close(vertex, best.dual, best.value)
        if columns:
            variable = len(box.held) + int(np.searchsorted(self.relaxation.columns, min(columns)))
        elif best.relief:
            variable = max(best.relief, key=best.relief.__getitem__)
        else:  # a cover that costs less than the target, which ends the search
            return False
        return self.split(vertex, variable, 0.5, best.value, best.dual)

    def box(self, vertex: _Vertex) -> Box:
        box, above = self.relaxation.whole(), [vertex]
        for step in above:
            if step.branch:
                decide(box, *step.branch[:2])
            for columns, value in step.fixings:
                box.lower[columns] = box.upper[columns] = value
            above += [step.parent] if step.parent else []
        return box

    def undecided(self, box: Box) -> Mask:
        return np.append(~(box.held | box.dropped), box.lower < box.upper)

    def infeasible(self, vertex: _Vertex, box: Box, suspects: Iterable[int]) -> bool:
        """Rule 2, decided exactly on the rows that are suspected of being out of reach."""
        instance, usable, lost = self.instance, None, list[int]()
        spare = instance.violations - int(box.dropped.sum())
        for i in suspects:
            usable = usable or set(self.relaxation.columns[box.upper > 0].tolist())
            sizes = [a for j, a in instance.rows.entries(i) if j in usable]
            reachable = sum(sizes) >= instance.rows.demands[i] or (sizes and instance.continuous)
            if not reachable and not box.dropped[i]:
                lost = [i] if box.held[i] else [*lost, i]
                if box.held[i] or len(lost) > spare:
                    break
        else:
            if spare >= 0:
                return False
        vertex.rules.append(InfeasibleLeaf(tuple(lost)))
        return True

    def fix(self, vertex: _Vertex, estimate: Estimate, box: Box) -> None:
        """Rule 5. It costs a dual in the certificate, so it is used only if it fixes enough."""
        if self.instance.continuous:
            return
        free, relaxation = box.lower < box.upper, self.relaxation
        gap = relaxation.scaled(self.threshold() - self.value(estimate))
        spare = gap / 64 + estimate.margin
        fixable = free & (abs(estimate.reduced) * (1 - 1e-9) > gap + 2 * spare)
        if (fixable.sum() * 2 <= free.sum() and vertex.parent) or not fixable.any():
            return
        zeros, ones = (np.flatnonzero(fixable & (estimate.reduced * s > 0)) for s in (1, -1))
        vertex.fixings += (zeros, 0), (ones, 1)
        box.upper[zeros], box.lower[ones] = 0, 1
        named = (tuple(relaxation.columns[part].tolist()) for part in (zeros, ones))
        vertex.rules.append(Fix(relaxation.exact(estimate, spare), *named))

    def split(
        self, vertex: _Vertex, variable: int, was: float, value: Number, dual: Estimate | Dual
    ) -> bool:
        if value < vertex.bound:
            value, dual = vertex.bound, vertex.inherited
        column = variable - len(self.instance.rows)
        rule = (
            ColumnBranch(int(self.relaxation.columns[column]))
            if column >= 0
            else RowBranch(variable)
        )
        vertex.rules.append(rule)
        order = (1, 0) if column >= 0 else (0, 1)
        vertex.children = tuple(_Vertex(vertex, value, dual, (variable, to, was)) for to in order)
        return True
