"""Solutions, and the claims made about them."""

from dataclasses import dataclass
from functools import partial
from itertools import accumulate, compress, count, repeat
from operator import lt, mul, sub

from gmpy2 import mpq

from covercheck.certificate import (
    Beaten,
    Certificate,
    Dual,
    InfeasibleClaim,
    Miscounted,
    Point,
    RatioClaim,
    Refutation,
)
from covercheck.errors import Rejected, quote
from covercheck.exact import Number, show, tidy
from covercheck.kernel.rules import check_proof
from covercheck.kernel.weights import Weights, check_indices, common_scale, weigh
from covercheck.model import Instance


@dataclass(frozen=True)
class Bounded:
    """The solution is feasible at `cost`, and no feasible solution costs less than `bound`.

    `run_weights` is the run's dual evaluated: the proof and the conditions both need it.
    """

    claim: RatioClaim
    cost: Number
    bound: Number
    ratio: Number
    run_weights: Weights | None


@dataclass(frozen=True)
class Infeasible:
    """The instance has no feasible solution."""


@dataclass(frozen=True)
class Refuted:
    """Someone's claim is false for this reason. `rival` is feasible, if there is one."""

    reason: str
    rival: Point | None = None


def check(instance: Instance, certificate: Certificate) -> Bounded | Infeasible | Refuted:
    """What the certificate proves. Raises `Rejected` if any part of it fails."""
    if certificate.instance != instance.digest:
        setting = f"{instance.domain}, p = {instance.violations}"
        sides = f"it names {quote(certificate.instance[:16])}, not {instance.digest[:16]!r}"
        raise Rejected("instance", f"the certificate is for another problem ({setting}): {sides}")
    claim = certificate.claim
    if isinstance(claim, RatioClaim):
        return _check_ratio(instance, claim)
    if isinstance(claim, InfeasibleClaim):
        check_proof(instance, claim.proof, None, partial(weigh, instance))
        return Infeasible()
    return _check_refutation(instance, claim)


def cost_of(instance: Instance, x: Point) -> Number:
    check_indices("column", x, len(instance.costs))
    return sum(instance.costs[j] * value for j, value in x.items())


def activities(instance: Instance, x: Point) -> tuple[list[Number], Number]:
    """a_i.x for every row, each multiplied by the scale that comes second."""
    check_indices("column", x, len(instance.costs))
    scale = common_scale(x.values())
    dense: list[Number] = [0] * len(instance.costs)
    for j, value in x.items():
        dense[j] = tidy(value * scale)
    rows = instance.rows
    products = list(map(mul, rows.coefficients, map(dense.__getitem__, rows.columns)))
    if set(map(type, products)) != {int}:  # a running total would gather every denominator
        return list(map(sum, rows.split(products))), scale
    totals = list(map(list(accumulate(products, initial=0)).__getitem__, rows.offsets))
    return list(map(sub, totals[1:], totals)), scale


def flaw(instance: Instance, x: Point) -> str | None:
    """Why x is not a feasible solution, or None if it is one."""
    activity, scale = activities(instance, x)
    for j, value in x.items():
        if value < 0 or not (instance.continuous or value in (0, 1)):
            allowed = "at least 0" if instance.continuous else "0 or 1"
            return f"column {instance.column_name(j)} is {show(value)}, not {allowed}"
    demands = instance.rows.demands
    unmet = list(compress(count(), map(lt, activity, map(mul, demands, repeat(scale)))))
    if len(unmet) <= instance.violations:
        return None
    i = unmet[0]
    got = mpq(activity[i], scale)
    return (
        f"row {instance.row_name(i)} gets {show(got)} < demand {show(demands[i])}, short by "
        f"{show(demands[i] - got)} (unmet rows {len(unmet)} > p = {instance.violations})"
    )


def require_feasible(instance: Instance, x: Point, condition: str) -> Number:
    """The cost of x, which must be feasible."""
    if reason := flaw(instance, x):
        raise Rejected(condition, reason)
    return cost_of(instance, x)


def _check_ratio(instance: Instance, claim: RatioClaim) -> Bounded:
    cost, bound = require_feasible(instance, claim.solution, "feasibility"), claim.bound
    if cost != claim.cost:
        raise Rejected("cost", f"the solution costs {show(cost)}, not {show(claim.cost)}")
    if bound < 0 or claim.ratio < 1:
        sides = f"bound {show(bound)} and ratio {show(claim.ratio)}"
        raise Rejected("ratio", f"{sides} must be at least 0 and 1")
    if cost > claim.ratio * bound:
        sides = f"cost {show(cost)} > ratio {show(claim.ratio)} * bound {show(bound)}"
        raise Rejected("ratio", sides)
    run_dual = getattr(claim.run, "dual", None)
    run_weights = weigh(instance, run_dual) if run_dual else None

    def weights(dual: Dual) -> Weights:
        return run_weights if run_weights and dual is run_dual else weigh(instance, dual)

    check_proof(instance, claim.proof, bound, weights)
    return Bounded(claim, cost, bound, tidy(mpq(cost, bound)) if cost else 1, run_weights)


def _check_refutation(instance: Instance, claim: Refutation) -> Refuted:
    cost = cost_of(instance, claim.solution)
    if isinstance(claim, Miscounted):
        if cost == claim.cost:
            raise Rejected("refutation", f"the solution does cost {show(cost)}")
        return Refuted(f"the solution costs {show(cost)}, not {show(claim.cost)}")
    if isinstance(claim, Beaten):
        rival = require_feasible(instance, claim.rival, "feasibility of the rival")
        allowed = f"ratio {show(claim.ratio)} * rival's cost {show(rival)}"
        if claim.ratio < 0:
            raise Rejected("refutation", f"ratio {show(claim.ratio)} < 0")
        if cost <= claim.ratio * rival:
            raise Rejected("refutation", f"cost {show(cost)} <= {allowed}")
        return Refuted(f"the solution misses its ratio: cost {show(cost)} > {allowed}", claim.rival)
    if reason := flaw(instance, claim.solution):
        return Refuted(f"the solution is not feasible: {reason}")
    raise Rejected("refutation", "the solution is feasible")
