"""The root of the search: which families of cuts apply, and the bound that they give."""

from gmpy2 import mpq

from covercert.arithmetic.duals import root_value
from covercert.certifying.draft import Bound, one_dual
from covercert.certifying.lemmas import Pool, Proved
from covercert.lp import knapsack_covers
from covercert.lp.relaxation import Relaxation, relax
from covercert.lp.root import Separator, solve_root
from covercert.lp.warm import Proposal, WarmLp
from covercert.running.deadline import Deadline
from covercert.search.graph import graph_of
from covercert.search.incumbent import Incumbent
from covercert.search.lemmas.cliques import Cliques
from covercert.search.lemmas.counts import Counts


def tightened_root(incumbent: Incumbent, pool: Pool, deadline: Deadline) -> tuple[WarmLp, Proposal]:
    instance, separators = incumbent.instance, list[Separator]()
    relaxation = relax(instance, incumbent.solution)
    if not instance.continuous:
        if (graph := graph_of(instance)).rows:
            cliques = Cliques(graph, pool)
            separators.append(cliques.separate)
            if not instance.violations:
                relaxation = cliques.in_place_of_edges(relaxation)
        separators += Counts(pool, deadline).separate, knapsack_covers.separate
    return solve_root(relaxation, incumbent.solution, separators, deadline)


def bound_at_root(relaxation: Relaxation, root: Proposal) -> Bound:
    """Its proof takes the pool's lemmas for granted."""
    slack = 1e-10 * abs(root.estimate.value)
    dual = relaxation.exact(root.estimate, slack)
    if any(isinstance(cut, Proved) for cut in relaxation.cuts):
        return one_dual(mpq(root.estimate.value - 2 * slack) * relaxation.unit, dual)
    return one_dual(root_value(relaxation.instance, dual)[0], dual)
