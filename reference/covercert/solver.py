"""`solve`: run an algorithm, tighten its answer if asked, and have the result checked."""

import os
from concurrent.futures import Executor
from dataclasses import replace

from gmpy2 import mpq

from covercert import facts
from covercert.answer import Answer, as_claim
from covercert.budget import limited
from covercert.compact import compact as compacted
from covercert.result import Result, checked
from covercert.setting import best_algorithm, require_setting
from covercert.thesis.named import run_algorithm
from covercheck import InputError, Instance, read
from covercheck.certificate import InfeasibleClaim, InfeasibleLeaf
from covercheck.exact import Number, nonnegative, show
from covercheck.memory import rare_collection
from covercheck.plaindata import at, integer


@rare_collection()
def solve(
    instance: Instance | str | os.PathLike[str],
    algorithm: str = "auto",
    *,
    k: int | None = None,
    epsilon: object = None,
    compact: bool = False,
    tighten: bool | None = None,
    gap: object = None,
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Result:
    """Find a cover and a certificate, and check them. docs/commands.md explains each option.

    >>> result = solve(Instance([2, 3, 4], edges=[(0, 1), (0, 2), (1, 2)]), "forcing-knapsack")
    >>> result.status, result.cost, result.lower_bound, result.guarantee
    ('verified', 5, 3, 2)
    """
    if not isinstance(instance, Instance):
        instance = read(instance)
    size = _guess_size(algorithm, k, epsilon)
    name = best_algorithm(instance, size) if algorithm == "auto" else algorithm
    require_setting(instance, name)
    wanted = None if gap is None else 1 + at("gap", nonnegative, gap)
    with limited(time_limit, progress) as budget:
        if (infeasible := prove_infeasible(instance)) is not None:
            return infeasible
        answer = run_algorithm(instance, name, budget, size, algorithm != "auto", executor)
        if not budget.cut and (wanted or (algorithm == "auto" if tighten is None else tighten)):
            from covercert.search.tighten import improve

            answer = improve(instance, answer, wanted, budget)
        budget.doing = "checking the certificate"
        result = checked(instance, as_claim(instance, answer))
        if compact and result:
            result = _shorter(result, answer, wanted)
    result = replace(result, run=answer.record, guesses=answer.guesses)
    if answer.guesses:
        ran, total = answer.guesses
        why = "skipped as unable to win" if algorithm != "auto" else "not needed for the guarantee"
        rest = "" if budget.cut or ran == total else f"; the others were {why}"
        result = replace(result, notes=(*result.notes, f"ran {ran} of {show(total)} guesses{rest}"))
    reached = answer.algorithm and result.ratio and result.ratio <= (wanted or 1)
    if result and budget.cut and not reached:
        return replace(result, status="undecided", reason=f"{budget.cut}; this much is proved")
    return result


def prove_infeasible(instance: Instance) -> Result | None:
    rows = facts.hopeless_rows(instance)[: instance.violations + 1]
    if len(rows) <= instance.violations:
        return None
    result = checked(instance, InfeasibleClaim((InfeasibleLeaf(tuple(rows)),)))
    names = ", ".join(map(instance.row_name, rows[:8])) + ", ..." * (len(rows) > 8)
    return replace(result, notes=(f"no choice of columns meets row {names}",))


def _guess_size(algorithm: str, k: int | None, epsilon: object) -> int:
    if k is None and epsilon is None:
        return 2
    if algorithm not in ("auto", "enumerate") or (k is not None and epsilon is not None):
        raise InputError("give one of k and epsilon, and only to the algorithms enumerate and auto")
    if k is not None:
        size = at("k", integer, k)
    else:
        size = -(-1 // mpq(value)) if (value := at("epsilon", nonnegative, epsilon)) else 0
    if not 1 <= size <= 10**9:
        raise InputError("k, which is 1/epsilon rounded up, must be from 1 to 1,000,000,000")
    return int(size)


def _shorter(exact: Result, answer: Answer, wanted: Number | None) -> Result:
    """The compact certificate, if it still proves the guarantee and the gap that the exact did."""
    instance = exact.instance
    short = checked(instance, as_claim(instance, compacted(answer, instance.violations)))
    promised = [r for r in (exact.guarantee, wanted) if r and exact.ratio and exact.ratio <= r]
    if not (short and short.ratio and all(short.ratio <= ratio for ratio in promised)):
        return replace(exact, notes=("rounded duals would prove too little, so they stay exact",))
    note = "the run was checked, then left out: the compact certificate proves the bound alone"
    return replace(
        short,
        algorithm=exact.algorithm,
        guarantee=exact.guarantee,
        dual_value=exact.dual_value,
        run_cost=exact.run_cost,
        notes=(note,) if exact.algorithm else (),
    )
