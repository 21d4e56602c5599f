"""`verify`: from an instance and a certificate to a verdict."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from covercheck.certificate import Point
from covercheck.conditions.theorems import check_run
from covercheck.errors import InputError, Rejected
from covercheck.exact import Number, nonnegative, show, tidy
from covercheck.kernel import claims
from covercheck.kernel.solutions import cost_of
from covercheck.memory import rare_collection
from covercheck.model import Instance
from covercheck.plaindata import at
from covercheck.readers import read
from covercheck.readers.certificate import parse_certificate, parse_document
from covercheck.readers.source import read_bytes
from covercheck.workspace import require_room

CertificateSource = Mapping[str, Any] | bytes | str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What the checker established. As a condition, it is true only if the status is "verified".

    Numbers are `int` or `gmpy2.mpq`, and what does not apply is None.

    Attributes:
        status: "verified", "rejected", or "infeasible" if it is proved that no solution exists.
        claim: What the certificate is about: "ratio", "infeasible", or the "refutation" of
            someone else's claim.
        reason: Why it was rejected, or what a refutation shows.
        algorithm: The algorithm of the thesis whose run was checked.
        cost: The cost of `solution`.
        lower_bound: No feasible solution costs less.
        ratio: `cost` over `lower_bound`, so 1 for a solution that is proved optimal.
        guarantee: The factor of the algorithm's theorem.
        dual_value: The dual objective of the run.
        run_cost: The cost of the run's own cover, which `solution` may improve on.
        solution: The nonzero values, by column name.
        checks: The names of the conditions that hold.

    Example:
        >>> verdict = verify(Instance([1]), {"version": 1})
        >>> verdict.status, bool(verdict), verdict.reason
        ('rejected', False, 'format: the key "instance" is missing')
    """

    status: str
    claim: str | None = None
    reason: str | None = None
    algorithm: str | None = None
    cost: Number | None = None
    lower_bound: Number | None = None
    ratio: Number | None = None
    guarantee: Number | None = None
    dual_value: Number | None = None
    run_cost: Number | None = None
    solution: dict[str, Number] | None = field(default=None, repr=False)
    checks: tuple[str, ...] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return self.status == "verified"


@rare_collection()
def verify(
    instance: Instance | str | os.PathLike[str],
    certificate: CertificateSource,
    *,
    max_ratio: object = None,
) -> Verdict:
    """Check a certificate against an instance, in exact arithmetic.

    One dual takes time near-linear in the instance and the certificate. A tree takes at worst its
    nodes times the instance. If the certificate names an algorithm, the conditions of its theorem
    are checked too.

    Args:
        instance: An `Instance`, or the path of a file that `read` understands.
        certificate: Its path, the bytes of its file, or its parsed JSON.
        max_ratio: If given, a certificate that does not prove this ratio is rejected.

    Returns:
        The verdict. A false or malformed certificate has the status "rejected".

    Raises:
        InputError: If a file is missing, or the instance cannot be read.

    Example:
        >>> edge = Instance([2, 3], edges=[(0, 1)])
        >>> certificate = {
        ...     "version": 1, "instance": edge.digest, "claim": "ratio",
        ...     "solution": [1], "cost": 3, "bound": 2, "ratio": "3/2",
        ...     "proof": [{"rule": "dual", "dual": {"terms": [[0, [], 2]]}}],
        ... }
        >>> verify(edge, certificate).status
        'verified'
        >>> verify(edge, certificate, max_ratio=1.25).reason
        'max ratio: 3/2 is proved, not 5/4'
    """
    if not isinstance(instance, Instance):
        instance = read(instance)
    limit = None if max_ratio is None else at("max_ratio", nonnegative, max_ratio)
    name = "certificate"
    if isinstance(certificate, str | os.PathLike):
        name, certificate = os.fspath(certificate), read_bytes(certificate)
    try:
        if isinstance(certificate, bytes):
            parsed = parse_certificate(certificate, name)
        else:
            parsed = parse_document(certificate)
        require_room(instance, parsed.claim)
        verdict = _describe(instance, claims.check(instance, parsed))
    except InputError as error:
        return Verdict(status="rejected", reason=f"format: {error}")
    except Rejected as rejection:
        return Verdict(status="rejected", reason=str(rejection))
    if limit is None or not verdict:
        return verdict
    return _require_ratio(verdict, limit)


def _require_ratio(verdict: Verdict, limit: Number) -> Verdict:
    if verdict.ratio is not None and verdict.ratio <= limit:
        return replace(verdict, checks=(*verdict.checks, "max ratio"))
    proved = "none" if verdict.ratio is None else show(verdict.ratio)
    reason = f"max ratio: {proved} is proved, not {show(limit)}"
    return replace(verdict, status="rejected", reason=reason)


def _describe(
    instance: Instance, proved: claims.Bounded | claims.Infeasible | claims.Refuted
) -> Verdict:
    if isinstance(proved, claims.Infeasible):
        return Verdict(
            status="infeasible", claim="infeasible", checks=("instance", "infeasibility")
        )
    if isinstance(proved, claims.Refuted):
        rival = proved.rival
        return Verdict(
            status="verified",
            claim="refutation",
            reason=proved.reason,
            cost=None if rival is None else tidy(cost_of(instance, rival)),
            solution=None if rival is None else _by_name(instance, rival),
            checks=("instance", "refutation"),
        )
    verdict = Verdict(
        status="verified",
        claim="ratio",
        cost=tidy(proved.cost),
        lower_bound=proved.bound,
        ratio=proved.ratio,
        solution=_by_name(instance, proved.claim.solution),
        checks=("instance", "feasibility", "cost", "lower bound", "ratio"),
    )
    if proved.claim.algorithm is None:
        return verdict
    findings, guarantee = check_run(instance, proved)
    return replace(
        verdict,
        algorithm=proved.claim.algorithm,
        guarantee=guarantee,
        dual_value=tidy(findings.dual_value),
        run_cost=tidy(findings.cost),
        checks=verdict.checks + findings.checks,
    )


def _by_name(instance: Instance, x: Point) -> dict[str, Number]:
    return {instance.column_name(j): x[j] for j in sorted(x) if x[j]}
