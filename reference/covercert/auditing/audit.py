"""`audit`: prove or refute what someone claims of their solution."""

import os
import re
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from covercert.arithmetic.solutions import cost_of, is_feasible
from covercert.auditing.solutions.multipliers import bound_of, read_multipliers
from covercert.auditing.solutions.submission import Submission, submission
from covercert.certifying.draft import NO_BOUND, Bound, Draft, as_claim
from covercert.result import Result, checked, extended
from covercert.running.deadline import Deadline, limited
from covercert.search.incumbent import Incumbent
from covercert.search.tighten import search
from covercert.solver import prove_infeasible, solve
from covercert.thesis.choice import best_algorithm
from covercert.thesis.dispatch import run_algorithm
from covercert.thesis.effort import Effort
from covercheck import InputError, Instance, read
from covercheck.certificate import Beaten, Miscounted, Point, Refutation, Violated
from covercheck.exact import Number, nonnegative, parse, show, tidy
from covercheck.memory import rare_collection
from covercheck.plaindata import at
from covercheck.reports.json_object import number_or_null
from covercheck.reports.wording import decimal


@dataclass(frozen=True, kw_only=True)
class Audit(Result):
    """A `Result` about someone else's solution, so `cost` and `solution` are theirs.

    The status is "verified" if their claim is proved, "rejected" if it is refuted, and "undecided"
    if a limit came first. The certificate is the proof, or the refutation.

    Attributes:
        best_cost: The cost of the cheapest cover known. The optimum lies between `lower_bound`
            and this.
        dual_bound: The bound that their duals prove, if they gave any.

    Example:
        >>> result = audit(Instance([1, 5], edges=[(0, 1)]), [1], ratio=2)
        >>> result.status, result.cost, result.best_cost, result.certificate["claim"]
        ('rejected', 5, 1, 'beaten')
    """

    best_cost: Number | None = None
    dual_bound: Number | None = None

    def to_json(self) -> dict[str, Any]:
        """The object that `audit --json` prints: that of a `Result`, and the audit's own figures.

        Example:
            >>> audit(Instance([1, 5], edges=[(0, 1)]), [1]).to_json()["best_cost"]
            '1'
        """
        return super().to_json() | {
            "best_cost": number_or_null(self.best_cost),
            "dual_bound": number_or_null(self.dual_bound),
        }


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
    """Decide whether a solution is feasible, costs what it says, and is within a ratio.

    With a ratio, it searches until a bound proves the claim or a cheaper cover refutes it, which
    can take exponential time. Without one, it reports the best ratio that default effort proves.

    Args:
        instance: An `Instance`, or the path of a file that `read` understands.
        solution: The path of a solver's output; or the names of the chosen columns, a mapping from
            name to value, or one value for each column. Integers are names too.
        ratio: The claim that cost <= ratio * optimum.
        duals: Their multipliers of the rows, to be turned into an exact bound: a path, one value
            a row, or a mapping by row name.
        layout: The layout of the solution's file, such as "highs" or "names". Without it the
            content decides.
        time_limit: Seconds after which the search stops and keeps what it has, as on Ctrl-C.
        progress: Show a line of progress on standard error.

    Returns:
        An `Audit` with the status "verified", "rejected" or "undecided"; or "infeasible", if the
        file rightly says that there is no solution.

    Raises:
        InputError: If a file cannot be read, has two readings, or names an unknown column.

    Example:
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
    with limited(time_limit, progress) as deadline:
        if (refutation := _plain_fault(instance, theirs, theirs.solution, notes)) is not None:
            result = _refuted(instance, refutation)
        else:
            given = None if multipliers is None else bound_of(instance, multipliers)
            result = _search(instance, theirs.solution, wanted, given, deadline)
    return replace(result, notes=(*notes, *result.notes))


def _claimed_infeasible(instance: Instance) -> Audit:
    if (proof := prove_infeasible(instance)) is not None:
        return extended(proof, Audit)
    cover = solve(instance, tighten=False)
    reason = "the file says that the instance is infeasible, but this solution is feasible"
    return extended(cover, Audit, status="rejected", reason=reason, best_cost=cover.cost)


def _plain_fault(
    instance: Instance, theirs: Submission, x: Point, notes: list[str]
) -> Refutation | None:
    in_domain = all(value == 1 or (instance.continuous and value > 0) for value in x.values())
    if not (in_domain and is_feasible(instance, x)):
        return Violated(x)
    if theirs.objective is None:
        return None
    objective, stated = instance.objective, parse(theirs.objective)
    actual = objective.value(cost_of(instance, x))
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
    return extended(
        evidence,
        Audit,
        status="rejected",
        cost=tidy(cost_of(instance, x)),
        solution={instance.column_name(j): x[j] for j in sorted(x)},
        best_cost=evidence.cost,
    )


def _search(
    instance: Instance, x: Point, wanted: Number | None, given: Bound | None, deadline: Deadline
) -> Audit:
    cost = cost_of(instance, x)
    ours = run_algorithm(instance, best_algorithm(instance), Effort(deadline, exhaustive=False))
    incumbent = Incumbent(instance, x, cost)
    incumbent.offer(ours.solution)
    start = max(ours.bound, given or NO_BOUND, key=lambda bound: bound.value)

    def target() -> Number:
        return incumbent.cost if wanted is None else mpq(cost, wanted)

    bound = search(incumbent, start, target, deadline, branch=wanted is not None)
    if wanted is not None and cost > wanted * incumbent.cost:
        result = _refuted(instance, Beaten(x, wanted, incumbent.solution))
    elif cost > 0 and incumbent.cost == 0:  # next to a free cover, no ratio at all holds
        result = _refuted(instance, Beaten(x, 1, incumbent.solution))
    else:
        result = _bounded(incumbent, Draft(x, bound), wanted, deadline)
    return result if given is None else _with_their_bound(result, Draft(x, given))


def _bounded(
    incumbent: Incumbent, theirs: Draft, wanted: Number | None, deadline: Deadline
) -> Audit:
    instance = incumbent.instance
    proof = checked(instance, as_claim(instance, theirs))
    result = extended(proof, Audit, best_cost=tidy(incumbent.cost))
    if result.ratio is None or result.lower_bound is None:
        return result
    fell_short = deadline.cut is not None if wanted is None else result.ratio > wanted
    if fell_short:
        result = replace(result, status="undecided", reason=f"{deadline.cut}; this much is proved")
    if proof.ratio != 1:
        low, high = decimal(proof.lower_bound or 0, up=False), decimal(incumbent.cost, up=True)
        result = replace(result, notes=(f"the optimum lies between {low} and {high}",))
    return result


def _with_their_bound(result: Audit, theirs: Draft) -> Audit:
    proved: Number | None = 0
    if theirs.bound.value > 0:
        proved = checked(result.instance, as_claim(result.instance, theirs)).lower_bound
    note = f"their duals prove a bound of {decimal(proved or 0, up=False)}"
    return replace(result, dual_bound=proved, notes=(*result.notes, note))
