"""Branch and bound: the order in which subproblems are taken up, and the proof that results."""

from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count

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
    frontier = _Frontier(prover.top)
    for visited in count():
        if visited % _PLUNGE == 0 or not frontier.plunge:
            weakest = frontier.start_plunge()
            if weakest is None:
                break
            proved = round_up(weakest.bound, prover.grain)
            deadline.doing = f"node {visited:,}: {standing(incumbent.cost, proved)}"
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
    unsettled = frontier.all()
    for subproblem in unsettled:
        prover.give_up(subproblem)
    value = min([target(), *(subproblem.bound for subproblem in unsettled)])
    return Bound(value, _preorder(prover.top))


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


def _preorder(top: Subproblem) -> tuple[Node, ...]:
    proof, stack = list[Node](), [top]
    while stack:
        subproblem = stack.pop()
        proof += subproblem.rules
        stack += reversed(subproblem.children)
    return tuple(proof)
