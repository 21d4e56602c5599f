"""`audit`: prove or refute what someone claims of their solution."""

import os
from dataclasses import replace

from gmpy2 import mpq

from covercert.arithmetic.solutions import cost_of, within_reach
from covercert.auditing.earlier import earlier_draft
from covercert.auditing.evidence import Audit, bounded, refuted
from covercert.auditing.solutions.multipliers import bound_of, read_multipliers
from covercert.auditing.solutions.submission import Submission, is_solution, submission
from covercert.certifying.draft import NO_BOUND, Bound, Draft, as_claim
from covercert.result import checked, extended
from covercert.running.deadline import Deadline, limited
from covercert.search.goal import Goal
from covercert.search.incumbent import Incumbent
from covercert.search.tighten import Tree, search
from covercert.solver import prove_infeasible, solve
from covercert.thesis.choice import best_algorithm
from covercert.thesis.dispatch import run_algorithm
from covercert.thesis.effort import Effort
from covercheck import InputError, Instance, read
from covercheck.certificate import Beaten, Miscounted, Violated
from covercheck.decimals import decimal
from covercheck.exact import Number, nonnegative, show
from covercheck.memory import rare_collection
from covercheck.plaindata import at
from covercheck.verdict import CertificateSource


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
    own_objective: bool = False,
    bound: CertificateSource | None = None,
) -> Audit:
    """Decide whether a solution is feasible, costs what it says, and is within a ratio.

    Feasibility is judged on the rows, the bounds and the indicators of the problem as it was given.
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
        own_objective: Judge the ratio on the objective as the file has it, and not on the cost of
            the covering problem.
        bound: An earlier certificate of this instance, as `verify` takes it. Its proof and its
            cover are reused, so that one search can serve many audits.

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
    goal = None if ratio is None else Goal(at("ratio", nonnegative, ratio), own_objective)
    if goal is not None and goal.ratio < 1:
        raise InputError("a ratio is cost over optimum, so it is at least 1")
    theirs = submission(instance, solution, layout)
    multipliers = None if duals is None else read_multipliers(instance, duals)
    earlier = None if bound is None else earlier_draft(instance, bound)
    if theirs.values is None:
        return _claimed_infeasible(instance)
    with limited(time_limit, progress) as deadline:
        if not is_solution(instance, theirs):
            result = _infeasible(instance, theirs)
        elif (result_if_miscounted := _miscounted(instance, theirs)) is not None:
            result = result_if_miscounted
        else:
            given = None if multipliers is None else bound_of(instance, multipliers)
            result = _search(instance, theirs, goal, given, earlier, deadline)
            result = _with_rounding(theirs, result)
    if theirs.claims_optimal:
        result = _with_optimality(result)
    return replace(result, notes=(*theirs.notes, *result.notes))


def _claimed_infeasible(instance: Instance) -> Audit:
    if (proof := prove_infeasible(instance)) is not None:
        return extended(proof, Audit)
    cover = solve(instance, tighten=False)
    reason = "the file says that the instance is infeasible, but this solution is feasible"
    return extended(cover, Audit, status="rejected", reason=reason, best_cost=cover.cost)


def _infeasible(instance: Instance, theirs: Submission) -> Audit:
    reason = None
    if instance.origin is not None:
        reason = f"the solution is not feasible: {instance.origin.flaw(theirs.values or [])}"
    result = refuted(instance, theirs, Violated(theirs.point), reason)
    return replace(result, stated_optimal="refuted" if theirs.claims_optimal else None)


def _terms(instance: Instance, theirs: Submission) -> list[Number]:
    """What their solver added up to get its objective."""
    if instance.origin is None:
        sign = -1 if instance.objective.maximise else 1
        costs = [sign * instance.costs[j] * value for j, value in theirs.point.items()]
        return [instance.objective.constant, *costs]
    program, values = instance.origin.program, theirs.values or []
    return [program.constant, *(cost * values[j] for j, cost in program.costs.items())]


def _miscounted(instance: Instance, theirs: Submission) -> Audit | None:
    if theirs.objective is None or theirs.objective.agrees_with(_terms(instance, theirs)):
        return None
    stated = instance.objective.cost(theirs.objective.value)
    return refuted(instance, theirs, Miscounted(theirs.point, stated))


def _search(
    instance: Instance,
    theirs: Submission,
    goal: Goal | None,
    given: Bound | None,
    earlier: Draft | None,
    deadline: Deadline,
) -> Audit:
    cost, cover = cost_of(instance, theirs.point), within_reach(instance, theirs.point)
    effort = Effort(deadline, exhaustive=False)
    ours = earlier or run_algorithm(instance, best_algorithm(instance), effort)
    incumbent = Incumbent(instance, cover, cost_of(instance, cover))
    incumbent.offer(ours.solution)
    bound = max(ours.bound, given or NO_BOUND, key=lambda bound: bound.value)
    if goal is None:
        tree = Tree.SMALL if theirs.claims_optimal else Tree.NONE
        bound = search(incumbent, bound, lambda: incumbent.cost, deadline, tree)
    else:
        needed = goal.bound_needed(instance, cost)
        bound = search(incumbent, bound, lambda: needed, deadline, Tree.WHOLE)
        if theirs.claims_optimal and incumbent.cost == cost and not deadline.cut:
            bound = search(incumbent, bound, lambda: cost, deadline, Tree.SMALL)
    result = _beaten(theirs, incumbent, goal)
    if result is None:
        # Over a bound of 0 a certificate can state no cost but 0.
        draft = Draft(cover if incumbent.cost > 0 or cost == 0 else incumbent.solution, bound)
        result = _with_interval(bounded(instance, theirs, draft, incumbent.cost))
        if deadline.cut and (goal is None or not goal.is_proved(result)):
            reason = f"{deadline.cut}; this much is proved"
            result = replace(result, status="undecided", reason=reason)
        elif goal is not None and not goal.is_proved(result):
            raise RuntimeError("the search ended without settling the claim")
    return result if given is None else _with_their_bound(result, Draft(incumbent.solution, given))


def _beaten(theirs: Submission, rival: Incumbent, goal: Goal | None) -> Audit | None:
    instance, objective = rival.instance, rival.instance.objective
    cost = cost_of(instance, theirs.point)
    if goal is None:
        # Next to a free cover no ratio at all holds, unless the user's objective has its own.
        if cost > 0 and rival.cost == 0 and objective.is_cost:
            return refuted(instance, theirs, Beaten(theirs.point, 1, rival.solution))
        return None
    needed = goal.bound_needed(instance, cost)
    if rival.cost >= needed:
        return None
    refutation = Beaten(theirs.point, goal.ratio, rival.solution)
    if not goal.own_objective or objective.is_cost:
        return refuted(instance, theirs, refutation)
    value, better = objective.value(cost), objective.value(rival.cost)
    ratio = objective.ratio(value, better)
    if ratio is None:
        miss = "so it is not optimal, and has no ratio: the denominator is not positive"
    else:
        miss = f"a ratio of {show(ratio)} > {show(goal.ratio)}"
    sides = f"its objective is {show(value)} and a rival's {show(better)}"
    # The certificate speaks of the covering problem, so it gets the ratio that says the same there.
    same = replace(refutation, ratio=mpq(cost, needed))
    return refuted(instance, theirs, same, f"the solution misses its ratio: {sides}, {miss}")


def _noted(result: Audit, note: str) -> Audit:
    return replace(result, notes=(*result.notes, note))


def _with_interval(result: Audit) -> Audit:
    if result.lower_bound is None or result.best_cost is None or result.ratio == 1:
        return result
    low, high = sorted(map(result.instance.objective.value, (result.lower_bound, result.best_cost)))
    ends = decimal(low, up=False), decimal(high, up=True)
    return _noted(result, f"the optimum lies between {ends[0]} and {ends[1]}")


def _with_their_bound(result: Audit, draft: Draft) -> Audit:
    instance, objective = result.instance, result.instance.objective
    proved: Number = 0
    if draft.bound.value > 0:
        proved = checked(instance, as_claim(instance, draft)).lower_bound or 0
    bound = decimal(objective.value(proved), up=objective.maximise)
    return _noted(replace(result, dual_bound=proved), f"their duals prove a bound of {bound}")


def _with_rounding(theirs: Submission, result: Audit) -> Audit:
    value = sum(_terms(result.instance, theirs))
    if theirs.objective is None or theirs.objective.value == value:
        return result
    note = f"the stated objective {theirs.objective.text} is a rounding of {show(value)}"
    return replace(result, notes=(note, *result.notes))


def _with_optimality(result: Audit) -> Audit:
    claim, objective = "the file says that its solution is optimal", result.instance.objective
    if result.stated_optimal is not None:
        return result
    if result.best_cost is not None and result.cost is not None and result.best_cost < result.cost:
        better = decimal(objective.value(result.best_cost), up=not objective.maximise)
        outcome, note = "refuted", f"{claim}, but one has the objective {better}"
    elif result.lower_bound == result.cost:
        outcome, note = "proved", f"{claim}, and that is proved"
    elif result.status == "rejected":
        outcome, note = "open", f"{claim}, and that was not looked into"
    else:
        outcome, note = "open", f"{claim}, and that is open: --ratio 1 settles it"
    return _noted(replace(result, stated_optimal=outcome), note)
