"""Refuse a claim whose numbers, copied to every place that they touch, would fill memory."""

from collections.abc import Iterable

from covercheck import limits
from covercheck.certificate import Claim
from covercheck.errors import Rejected
from covercheck.exact import Number
from covercheck.model import Instance


def require_room(instance: Instance, claim: Claim) -> None:
    """GMP ends the process when memory runs out, so this is settled beforehand."""
    offsets, run = instance.rows.offsets, getattr(claim, "run", None)
    n, m = len(instance.costs), len(instance.rows)
    for point in getattr(claim, "solution", {}), getattr(claim, "rival", {}), getattr(run, "x", {}):
        _require(point.values(), offsets[-1])
    for holder in run, *getattr(claim, "proof", ()):
        if (dual := getattr(holder, "dual", None)) and (
            holder is run or dual is not getattr(run, "dual", None)
        ):
            rows = {term.row for term in dual.terms}
            touched = sum(
                offsets[i + 1] - offsets[i] if i is not None and 0 <= i < m else n + m for i in rows
            )
            _require([dual.z, *(term.y for term in dual.terms)], min(touched, n + m))


def _require(numbers: Iterable[Number], places: int) -> None:
    longest = max(
        (x.numerator.bit_length() + x.denominator.bit_length() for x in set(numbers)), default=0
    )
    if longest // 8 * places > limits.WORKSPACE_BYTES:
        need = f"a number of {longest:,} bits in {places:,} places"
        raise Rejected("limit", f"{need} is past the limit of {limits.WORKSPACE_BYTES:,} bytes")
