"""`--tighten` and `--gap`: improve the cover and the bound of a thesis run, and keep the run."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum
from functools import partial
from typing import TYPE_CHECKING

from gmpy2 import mpq

from covercert.arithmetic.rounding import cost_grain, round_up
from covercert.arithmetic.solutions import cost_of
from covercert.certifying.draft import Bound, Draft
from covercert.certifying.lemmas import Pool
from covercert.running.deadline import Deadline
from covercert.search.goal import Goal
from covercert.search.incumbent import Incumbent, standing
from covercheck.exact import Number
from covercheck.model import Instance

if TYPE_CHECKING:
    from covercert.search.lemmas.components import Part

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
    state = _Search(incumbent, bound, target, deadline)
    incumbent.offer(incumbent.solution)  # which drops its redundant picks
    if not state.is_over("solving the LP") and (tree is Tree.WHOLE or not _is_too_large(incumbent)):
        state.run(tree)
    if state.bound is bound:
        return bound
    return Bound(state.bound.value, state.pool.completed(state.bound.proof))


def _is_too_large(incumbent: Incumbent) -> bool:
    instance = incumbent.instance
    needs_simplex = instance.continuous or instance.violations > 0
    too_many_rows = needs_simplex and len(instance.rows) > _LP_ROWS
    return too_many_rows or len(instance.rows.columns) > _LP_ENTRIES


class _Search:
    """numpy and HiGHS are imported only when needed, since that takes longer than a small run.

    Once `bound` has been raised, its proof takes the lemmas of the `pool` for granted.
    """

    def __init__(
        self, incumbent: Incumbent, bound: Bound, target: Callable[[], Number], deadline: Deadline
    ) -> None:
        self.incumbent, self.bound, self.target, self.deadline = incumbent, bound, target, deadline
        self.grain, self.pool = cost_grain(incumbent.instance), Pool(len(incumbent.instance.rows))

    def is_over(self, doing: str) -> bool:
        proved, cost = round_up(self.bound.value, self.grain), self.incumbent.cost
        self.deadline.doing = f"{doing}: {standing(cost, proved)}"
        return proved >= self.target() or cost < self.target() or self.deadline.passed()

    def offer(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound

    def run(self, tree: Tree) -> None:
        from covercert.lp.relaxation import relax
        from covercert.search.covers.methods import cover_methods
        from covercert.search.lemmas.components import split
        from covercert.search.root import find_root
        from covercert.search.tree import branch_and_bound

        incumbent, deadline = self.incumbent, self.deadline
        plain = relax(incumbent.instance, incumbent.solution)
        root = find_root(plain, incumbent, self.pool, tree is Tree.WHOLE, deadline)
        self.offer(root.bound())
        for method in cover_methods(plain, root):
            if not self.is_over("improving the cover"):
                method(incumbent, deadline)
        if tree is Tree.NONE or root.lp is None or self.is_over("branching"):
            return
        if tree is Tree.WHOLE and (parts := split(plain, root.proposal, incumbent)):
            self._search_apart(parts)
            return
        relaxation, estimate = root.relaxation, root.proposal.estimate
        self.offer(
            branch_and_bound(relaxation, estimate, incumbent, self.target, deadline, tree.value)
        )

    def _search_apart(self, parts: "Sequence[Part]") -> None:
        """Each part must prove the same share of its cost. A cheaper cover may raise that share."""
        from covercert.search.lemmas.components import joined_bound, joined_cover

        tree = Tree.NONE  # first, so that no part is left without a bound when time runs out
        while not self.is_over("searching the components"):
            share = mpq(self.target(), self.incumbent.cost)
            for part in parts:
                target = partial(_share_of_cost, share, part.incumbent)
                part.bound = search(part.incumbent, part.bound, target, self.deadline, tree)
            self.incumbent.offer(joined_cover(parts))
            self.offer(joined_bound(parts, self.pool))
            tree = Tree.WHOLE


def _share_of_cost(share: Number, incumbent: Incumbent) -> Number:
    return share * incumbent.cost
