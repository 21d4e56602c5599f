"""`audit`: prove or refute what someone claims of their solution."""

import os
import re
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from covercert import facts
from covercert.answer import NO_BOUND, Answer, Bound, as_claim
from covercert.auditing.multipliers import bound_of, read_multipliers
from covercert.auditing.submission import Submission, submission
from covercert.budget import Budget, limited
from covercert.result import Result, checked
from covercert.search.incumbent import Incumbent
from covercert.search.tighten import search
from covercert.setting import best_algorithm
from covercert.solver import prove_infeasible, solve
from covercert.thesis.named import run_algorithm
from covercheck import InputError, Instance, read
from covercheck.certificate import Beaten, Miscounted, Point, Refutation, Violated
from covercheck.exact import Number, nonnegative, parse, show, tidy
from covercheck.memory import rare_collection
from covercheck.plaindata import at
from covercheck.report import decimal


@dataclass(frozen=True, kw_only=True)
class Audit(Result):
    """The status is "verified" if the claim is proved, "rejected" if refuted, else "undecided".

    `cost` and `solution` are theirs, and the certificate is the proof or the refutation. The
    optimum lies between `lower_bound` and `best_cost`. `dual_bound` is what their duals prove.
    """

    best_cost: Number | None = None
    dual_bound: Number | None = None

    def to_json(self) -> dict[str, Any]:
        figures = {"best_cost": self.best_cost, "dual_bound": self.dual_bound}
        return super().to_json() | {k: v if v is None else show(v) for k, v in figures.items()}


@rare_collection()
def audit(
    instance: Instance | str | os.PathLike[str],
    solution: object,
    ratio: object = None,
    *,
    duals: object = None,
    layout: str | None = None,
    time_limit: float | None = None,
    progress: bool = False,
) -> Audit:
    """Decide whether the solution is feasible, costs what it says, and is within the ratio.

    The solution is a file's path, the names of the chosen columns, a mapping from name to value,
    or a full vector. Without a ratio, the best one that default effort proves is reported.

    >>> path = Instance([1, 1, 1], edges=[(0, 1), (1, 2)])
    >>> audit(path, [0, 2], ratio=2).status, audit(path, [0, 2], ratio="3/2").status
    ('verified', 'rejected')
    """
    if not isinstance(instance, Instance):
        instance = read(instance)
    wanted = None if ratio is None else at("ratio", nonnegative, ratio)
    if wanted is not None and wanted < 1:
        raise InputError("a ratio is cost over optimum, so it is at least 1")
    theirs = submission(instance, solution, layout)
    multipliers = None if duals is None else read_multipliers(instance, duals)
    if theirs.solution is None:
        return _claimed_infeasible(instance)
    notes = list(theirs.notes)
    with limited(time_limit, progress) as budget:
        if (refutation := _plain_fault(instance, theirs, theirs.solution, notes)) is not None:
            result = _refuted(instance, refutation)
        else:
            given = None if multipliers is None else bound_of(instance, multipliers)
            result = _search(instance, theirs.solution, wanted, given, budget)
    return replace(result, notes=(*notes, *result.notes))


def _claimed_infeasible(instance: Instance) -> Audit:
    if (proof := prove_infeasible(instance)) is not None:
        return Audit(**vars(proof))
    cover = solve(instance, tighten=False)
    reason = "the file says that the instance is infeasible, but this solution is feasible"
    return replace(Audit(**vars(cover)), status="rejected", reason=reason, best_cost=cover.cost)


def _plain_fault(
    instance: Instance, theirs: Submission, x: Point, notes: list[str]
) -> Refutation | None:
    in_domain = all(value == 1 or (instance.continuous and value > 0) for value in x.values())
    if not (in_domain and facts.is_feasible(instance, x)):
        return Violated(x)
    if theirs.objective is None:
        return None
    objective, stated = instance.objective, parse(theirs.objective)
    actual = objective.value(facts.cost(instance, x))
    if abs(stated - actual) > _leeway(theirs.objective, theirs.drift):
        return Miscounted(x, (stated - objective.constant) * (-1 if objective.maximise else 1))
    if stated != actual:
        notes.append(f"the stated objective {theirs.objective} is a rounding of {show(actual)}")
    return None


def _leeway(stated: str, drift: Number) -> Number:
    """How far a printed float may be from the true objective. Integers and fractions are exact."""
    if not (parts := re.fullmatch(r"[+-]?(\d*)\.(\d*)(?:[eE]([+-]?\d+))?", stated)):
        return 0
    whole, decimals, exponent = parts.groups("0")
    rounded = len(whole.lstrip("0") + decimals) >= 6
    last_digit = mpq(10) ** (int(exponent) - len(decimals)) if rounded else mpq(0)
    return drift + max(last_digit / 2, mpq(abs(parse(stated)), 10**14))


def _refuted(instance: Instance, refutation: Refutation) -> Audit:
    evidence = checked(instance, refutation)
    if not evidence:
        raise RuntimeError(f"the checker does not confirm the refutation: {evidence.reason}")
    x = refutation.solution
    return replace(
        Audit(**vars(evidence)),
        status="rejected",
        cost=tidy(facts.cost(instance, x)),
        solution={instance.column_name(j): x[j] for j in sorted(x)},
        best_cost=evidence.cost,
    )


def _search(
    instance: Instance, x: Point, wanted: Number | None, given: Bound | None, budget: Budget
) -> Audit:
    cost = facts.cost(instance, x)
    ours = run_algorithm(instance, best_algorithm(instance, 2), budget, exhaustive=False)
    incumbent = Incumbent(instance, x, cost)
    incumbent.offer(ours.solution)
    start = max(ours.bound, given or NO_BOUND, key=lambda bound: bound.value)
    bound = search(
        incumbent,
        start,
        lambda: mpq(cost, wanted) if wanted else incumbent.cost,
        bool(wanted),
        budget,
    )
    # Next to a cover of cost 0, no ratio at all holds for a dearer one.
    if cost > (wanted or 0) * incumbent.cost and (wanted or not incumbent.cost):
        result = _refuted(instance, Beaten(x, wanted or 1, incumbent.solution))
    else:
        result = Audit(**vars(checked(instance, as_claim(instance, Answer(x, bound)))))
        if result and result.ratio and (result.ratio > wanted if wanted else budget.cut):
            result = replace(
                result, status="undecided", reason=f"{budget.cut}; this much is proved"
            )
        if result.lower_bound is not None and result.ratio != 1:
            low, high = decimal(result.lower_bound, up=False), decimal(incumbent.cost, up=True)
            result = replace(result, notes=(f"the optimum lies between {low} and {high}",))
        result = replace(result, best_cost=tidy(incumbent.cost))
    if given is None:
        return result
    proved = (
        checked(instance, as_claim(instance, Answer(x, given))).lower_bound
        if given.value > 0
        else 0
    )
    note = f"their duals prove a bound of {decimal(proved or 0, up=False)}"
    return replace(result, dual_bound=proved, notes=(*result.notes, note))
