"""The eight algorithms step by step, to be read beside the thesis and to test other code against.

Each returns the record of its run, or None if the instance is infeasible. They are slow, and
nothing here is checked: `covercert.solve` makes the same picks and duals quickly, with a
certificate. Ties go to the smallest index. The code is in `covercert.thesis`, by chapter.

>>> from covercert import Instance
>>> run = primal_dual(Instance([3, 2, 4], edges=[(0, 1), (0, 2)]))
>>> run.picks, str(run.value)
((0,), '3')
"""

from covercert.thesis.chapter2.forcing_knapsack import forcing_knapsack
from covercert.thesis.chapter2.row_by_row import row_by_row
from covercert.thesis.chapter3.enumeration import enumeration
from covercert.thesis.chapter3.primal_dual import primal_dual
from covercert.thesis.chapter4.partial_enumeration import partial_enumeration
from covercert.thesis.chapter4.partial_primal_dual import partial_primal_dual
from covercert.thesis.chapter5.cheapest_rows import cheapest_rows
from covercert.thesis.chapter5.lp_rounding import lp_rounding

__all__ = [
    "cheapest_rows",
    "enumeration",
    "forcing_knapsack",
    "lp_rounding",
    "partial_enumeration",
    "partial_primal_dual",
    "primal_dual",
    "row_by_row",
]
