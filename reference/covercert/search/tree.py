"""Branch and bound: the order in which subproblems are taken up, and the proof that results."""

import time
from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from covercert.arithmetic.rounding import round_up
from covercert.certifying.draft import Bound
from covercert.lp.relaxation import Estimate, Relaxation
from covercert.running.deadline import Deadline, OutOfTime
from covercert.search.incumbent import Incumbent, standing
from covercert.search.subproblems import Prover, Subproblem
from covercheck.certificate import Node
from covercheck.exact import Number

_PLUNGE = 50
"""Nodes searched depth first, on a warm basis, before the search returns to the weakest bound."""

_WORK_PER_NODE = 300_000
"""Beside its simplex iterations, each of which counts as the size of the LP."""

_CHECK, _ENTRIES_A_TERM, _NODE_TERMS = 5, 12, 50
"""A leaf's way to a verdict, measured against the time to make one multiplier exact."""


def branch_and_bound(
    relaxation: Relaxation,
    root: Estimate,
    incumbent: Incumbent,
    target: Callable[[], Number],
    deadline: Deadline,
    work: float,
) -> Bound:
    """Search until the target is proved, the incumbent falls below it, or time or work runs out."""
    prover = Prover(relaxation, root, incumbent, target, deadline)
    frontier, reserve = _Frontier(prover.top), _Reserve(prover, root)
    earlier = deadline.reserve  # for the trees of other components
    for visited in count():
        if visited % _PLUNGE == 0 or not frontier.plunge:
            weakest = frontier.start_plunge()
            if weakest is None:
                break
            proved = round_up(weakest.bound, prover.grain)
            deadline.doing = f"node {visited:,}: {standing(incumbent.cost, proved)}"
            could_matter = deadline.left() - earlier < reserve.per_node * visited
            if could_matter:
                deadline.reserve = earlier + reserve.seconds(proved)
        spent = visited * _WORK_PER_NODE + prover.lp.iterations * prover.lp.size()
        if incumbent.cost < target() or spent > work or deadline.passed():
            break
        subproblem = frontier.plunge[-1]
        try:
            prover.visit(subproblem)
        except OutOfTime:
            break
        if not subproblem.is_settled:
            break
        frontier.plunge.pop()
        frontier.plunge += reversed(subproblem.children)
    value = min([target(), *(subproblem.bound for subproblem in frontier.all())])
    bound = round_up(value, prover.grain)
    deadline.reserve, proof = earlier + reserve.seconds(bound), list[Node]()
    for subproblem, is_cut_off in _needed(prover, bound):
        proof += prover.cut_off(subproblem, bound) if is_cut_off else subproblem.rules
    return Bound(value, tuple(proof))


def _needed(prover: Prover, bound: Number) -> Iterator[tuple[Subproblem, bool]]:
    """The nodes that prove the bound, in preorder, each with whether the tree is cut off there.

    A search that is stopped has aimed higher than it got, and most of its tree is not needed.
    """
    stack = [prover.top]
    while stack:
        subproblem = stack.pop()
        reached = (subproblem.children[0] if subproblem.children else subproblem).bound
        is_leaf = subproblem.is_settled and not subproblem.children
        is_cut_off = not is_leaf and round_up(reached, prover.grain) >= bound
        yield subproblem, is_cut_off
        if not is_cut_off:
            stack += reversed(subproblem.children)


class _Reserve:
    """The time to leave for writing and checking the proof, so that the limit covers those too."""

    def __init__(self, prover: Prover, root: Estimate) -> None:
        self.prover, started = prover, time.monotonic()
        prover.relaxation.exact(root, 1e-6)
        used = np.flatnonzero(root.worths > 0)
        entries = np.diff(prover.relaxation.matrix.indptr)[used].sum() / prover.share_of_columns
        per_term = (time.monotonic() - started) / (len(used) + 1)
        self.per_node = per_term * (_NODE_TERMS + _CHECK * len(used) + entries / _ENTRIES_A_TERM)

    def seconds(self, proved: Number) -> float:
        """A branch and its leaf count as one."""
        return float(self.per_node * sum(1 for _ in _needed(self.prover, proved)) / 2)


class _Frontier:
    """The open subproblems: a stack for the present plunge, and the others in a heap by bound."""

    def __init__(self, top: Subproblem) -> None:
        self.plunge = [top]
        self._waiting: list[tuple[Number, int, Subproblem]] = []
        self._arrivals = count()

    def start_plunge(self) -> Subproblem | None:
        """Go on from the weakest bound, and of equals the oldest. None if nothing is open."""
        for subproblem in self.plunge:
            heappush(self._waiting, (subproblem.bound, next(self._arrivals), subproblem))
        self.plunge = []
        if not self._waiting:
            return None
        _, _, weakest = heappop(self._waiting)
        self.plunge.append(weakest)
        return weakest

    def all(self) -> list[Subproblem]:
        return [*(subproblem for _, _, subproblem in self._waiting), *self.plunge]
