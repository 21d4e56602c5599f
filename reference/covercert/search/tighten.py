"""`--tighten` and `--gap`: improve the cover and the bound of a thesis run, and keep the run."""

from collections.abc import Callable
from dataclasses import replace

from gmpy2 import mpq

from covercert import duals, facts
from covercert.answer import Answer, Bound
from covercert.budget import Budget
from covercert.search.incumbent import Incumbent, standing
from covercheck.certificate import DualLeaf
from covercheck.exact import Number
from covercheck.model import Instance

_LP_ROWS, _LP_ENTRIES = 200_000, 20_000_000
"""Past these, default effort stops at dropping redundant picks."""


def improve(instance: Instance, answer: Answer, ratio: Number | None, budget: Budget) -> Answer:
    """Default effort; then, if a ratio is asked for, branch until it is proved."""
    incumbent = Incumbent(instance, answer.solution, facts.cost(instance, answer.solution))
    bound = search(
        incumbent, answer.bound, lambda: mpq(incumbent.cost, ratio or 1), bool(ratio), budget
    )
    return replace(answer, solution=incumbent.solution, bound=bound)


def search(
    incumbent: Incumbent, bound: Bound, target: Callable[[], Number], branch: bool, budget: Budget
) -> Bound:
    """Raise the bound and lower the incumbent's cost, until either passes the target."""
    instance = incumbent.instance
    grain = facts.grain(instance)

    def settled(doing: str) -> bool:
        proved = facts.round_up(bound.value, grain)
        budget.doing = f"{doing}: {standing(incumbent.cost, proved)}"
        return proved >= target() or incumbent.cost < target() or budget.spent()

    incumbent.offer(incumbent.solution)
    large = len(instance.rows) > _LP_ROWS or len(instance.rows.columns) > _LP_ENTRIES
    if settled("solving the LP") or (large and not branch):
        return bound
    from covercert.lp.root import solve_root
    from covercert.search import covers, tree

    lp, root = solve_root(instance, incumbent.solution, budget)
    dual = lp.relaxation.exact(root.estimate, 1e-10 * abs(root.estimate.value))
    if (value := duals.root_value(instance, dual)[0]) > bound.value:
        bound = Bound(value, (DualLeaf(dual),))
    methods = (
        [covers.dive] if instance.continuous else [covers.dive, covers.reweight, covers.solve_core]
    )
    for method in methods:
        if not settled("improving the cover"):
            method(lp, root, incumbent, budget)
    if branch and not settled("branching"):
        found = tree.branch_and_bound(lp.relaxation, root.estimate, incumbent, target, budget)
        bound = max(bound, found, key=lambda bound: bound.value)
    return bound
