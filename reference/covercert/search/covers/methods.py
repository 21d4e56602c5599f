"""Which ways to a better cover suit an instance, cheapest first."""

from collections.abc import Callable
from functools import partial

from covercert.lp.relaxation import Relaxation
from covercert.running.deadline import Deadline
from covercert.search.covers import annealing, core, diving, greedy, weighting
from covercert.search.graph import is_vertex_cover
from covercert.search.incumbent import Incumbent
from covercert.search.root import Root

Method = Callable[[Incumbent, Deadline], None]


def cover_methods(plain: Relaxation, root: Root) -> list[Method]:
    """`plain` has the instance's rows, and no cuts."""
    instance, methods = plain.instance, list[Method]()
    if root.lp is not None:
        methods.append(partial(diving.dive, root.lp, root.proposal))
    if instance.continuous:
        return methods
    if is_vertex_cover(instance):
        return [*methods, annealing.anneal]
    methods += partial(greedy.offer, plain, root), partial(weighting.reweight, plain, root)
    if root.lp is not None:
        methods.append(partial(core.solve_core, root.lp, root.proposal))
    return methods
