"""From an algorithm's name to its answer."""

from concurrent.futures import Executor

from covercert import facts
from covercert.answer import Answer, Bound
from covercert.budget import Budget
from covercert.runs import Run, as_dual
from covercert.setting import PARTIAL
from covercert.thesis import all_rows, continuous, one_row
from covercert.thesis.enumeration import enumerate_guesses
from covercheck.certificate import DualLeaf, PrimalDualRun
from covercheck.model import Instance


def run_algorithm(
    instance: Instance,
    algorithm: str,
    budget: Budget,
    k: int = 2,
    exhaustive: bool = True,
    executor: Executor | None = None,
) -> Answer:
    """For a feasible instance that the algorithm applies to. A cut run names no algorithm."""
    budget.doing = f"running {algorithm}"
    if algorithm == "lp-rounding":
        return continuous.lp_rounding(instance, budget)
    if algorithm == "cheapest-rows":
        return continuous.cheapest_rows(instance)
    if algorithm == "forcing-knapsack":
        return _one_run(algorithm, one_row.forcing_knapsack(instance))
    if algorithm == "row-by-row":
        return _one_run(algorithm, one_row.row_by_row(instance))
    table = all_rows.tabulate(instance)
    root = all_rows.raise_all_rows(table, budget=budget)
    if root is None:
        raise ValueError("the instance is infeasible")
    if budget.cut:
        return _completed(instance, root)
    if algorithm in ("enumerate", "partial-enumerate"):
        return enumerate_guesses(instance, table, root, algorithm, k, exhaustive, budget, executor)
    return _one_run(algorithm, root if algorithm in PARTIAL else all_rows.without_z(root))


def _one_run(algorithm: str, run: Run) -> Answer:
    dual = as_dual(run)
    bound = Bound(run.value, (DualLeaf(dual),))
    return Answer(facts.cover(dual.order), bound, algorithm, PrimalDualRun(dual), run)


def _completed(instance: Instance, run: Run) -> Answer:
    """A cut run's dual is still a bound. Its picks become a cover in one quick pass."""
    solution, rows = facts.cover(run.picks), instance.rows
    hopeless = set(facts.hopeless_rows(instance))
    unmet = [i for i in facts.unmet_rows(instance, solution) if i not in hopeless]
    for i in unmet[instance.violations - len(hopeless) :]:
        need = rows.demands[i] - sum(a for j, a in rows.entries(i) if j in solution)
        for j, a in sorted(rows.entries(i), key=lambda entry: instance.costs[entry[0]]):
            if need > 0 and j not in solution:
                solution[j], need = 1, need - a
    return Answer(solution, Bound(run.value, (DualLeaf(as_dual(run)),)))
