"""Refuse a claim whose numbers, copied to every place that they touch, would fill memory."""

from collections.abc import Iterable

from covercheck import certificate as c
from covercheck import limits
from covercheck.errors import Rejected
from covercheck.exact import Number
from covercheck.model import Instance


def require_room(instance: Instance, claim: c.Claim) -> None:
    """GMP ends the process when memory runs out, so this is settled beforehand."""
    for point in _points(claim):
        _require(point.values(), len(instance.rows.columns))
    for dual in _duals(claim):
        _require([dual.z, *(term.y for term in dual.terms)], _places(instance, dual))


def _points(claim: c.Claim) -> list[c.Point]:
    if isinstance(claim, c.InfeasibleClaim):
        return []
    if isinstance(claim, c.Beaten):
        return [claim.solution, claim.rival]
    if isinstance(claim, c.RatioClaim) and isinstance(claim.run, c.RoundingRun):
        return [claim.solution, claim.run.x]
    return [claim.solution]


def _duals(claim: c.Claim) -> list[c.Dual]:
    if not isinstance(claim, c.RatioClaim | c.InfeasibleClaim):
        return []
    duals = [node.dual for node in claim.proof if isinstance(node, c.DualLeaf | c.Fix)]
    if isinstance(claim, c.RatioClaim) and claim.run_dual is not None:
        return [claim.run_dual, *(dual for dual in duals if dual is not claim.run_dual)]
    return duals


def _places(instance: Instance, dual: c.Dual) -> int:
    """At most how many worths and loads the dual's multipliers reach."""
    offsets, m = instance.rows.offsets, len(instance.rows)
    everywhere, entries = len(instance.costs) + m, 0
    for i in {term.row for term in dual.terms}:
        if i is None or not 0 <= i < m:
            return everywhere
        entries += offsets[i + 1] - offsets[i]
    return min(entries, everywhere)


def _require(numbers: Iterable[Number], places: int) -> None:
    longest = max(
        (x.numerator.bit_length() + x.denominator.bit_length() for x in set(numbers)), default=0
    )
    if longest // 8 * places > limits.WORKSPACE_BYTES:
        need = f"a number of {longest:,} bits in {places:,} places"
        raise Rejected("limit", f"{need} is past the limit of {limits.WORKSPACE_BYTES:,} bytes")
