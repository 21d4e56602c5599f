"""`--tighten` and `--gap`: improve the cover and the bound of a thesis run, and keep the run."""

import math
from collections.abc import Callable
from dataclasses import replace
from enum import Enum

from covercert.arithmetic.rounding import cost_grain, round_up
from covercert.arithmetic.solutions import cost_of
from covercert.certifying.draft import Bound, Draft
from covercert.certifying.lemmas import Pool
from covercert.running.deadline import Deadline
from covercert.search.goal import Goal
from covercert.search.incumbent import Incumbent, standing
from covercheck.exact import Number
from covercheck.model import Instance

_LP_ROWS, _LP_ENTRIES = 200_000, 20_000_000
"""Past these, default effort only drops redundant picks, unless it can do without the simplex."""


class Tree(Enum):
    """How far to branch after default effort, as the work that the tree may take."""

    NONE = 0
    SMALL = 3 * 10**8  # about a second
    WHOLE = math.inf


def improve(instance: Instance, draft: Draft, goal: Goal | None, deadline: Deadline) -> Draft:
    """Default effort; then, if there is a goal, branch until it is proved."""
    incumbent = Incumbent(instance, draft.solution, cost_of(instance, draft.solution))

    def target() -> Number:
        return incumbent.cost if goal is None else goal.bound_needed(instance, incumbent.cost)

    bound = search(
        incumbent, draft.bound, target, deadline, Tree.NONE if goal is None else Tree.WHOLE
    )
    return replace(draft, solution=incumbent.solution, bound=bound)


def search(
    incumbent: Incumbent, bound: Bound, target: Callable[[], Number], deadline: Deadline, tree: Tree
) -> Bound:
    """Raise the bound and lower the incumbent's cost, until either passes the target."""
    instance = incumbent.instance
    grain = cost_grain(instance)

    def settled(doing: str) -> bool:
        proved = round_up(bound.value, grain)
        deadline.doing = f"{doing}: {standing(incumbent.cost, proved)}"
        return proved >= target() or incumbent.cost < target() or deadline.passed()

    incumbent.offer(incumbent.solution)  # which drops its redundant picks
    if settled("solving the LP"):
        return bound
    from covercert.lp.relaxation import relax
    from covercert.search.covers.methods import cover_methods
    from covercert.search.root import can_ascend, find_root
    from covercert.search.tree import branch_and_bound

    too_many_rows = len(instance.rows) > _LP_ROWS and not can_ascend(incumbent)
    if (too_many_rows or len(instance.rows.columns) > _LP_ENTRIES) and tree is not Tree.WHOLE:
        return bound
    plain, pool = relax(instance, incumbent.solution), Pool(len(instance.rows))
    root = find_root(plain, incumbent, pool, tree is Tree.WHOLE, deadline)
    given, bound = bound, max(bound, root.bound(), key=_value)
    for method in cover_methods(plain, root):
        if not settled("improving the cover"):
            method(incumbent, deadline)
    if tree is not Tree.NONE and root.lp is not None and not settled("branching"):
        estimate = root.proposal.estimate
        found = branch_and_bound(root.relaxation, estimate, incumbent, target, deadline, tree.value)
        bound = max(bound, found, key=_value)
    return bound if bound is given else Bound(bound.value, pool.completed(bound.proof))


def _value(bound: Bound) -> Number:
    return bound.value
