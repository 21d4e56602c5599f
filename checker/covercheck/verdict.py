"""`verify`: from an instance and a certificate to a verdict."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from covercheck import conditions
from covercheck.certificate import Point
from covercheck.errors import InputError, Rejected
from covercheck.exact import Number, nonnegative, show, tidy
from covercheck.kernel import claims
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
    """What was established. It is true, as a condition, only if the status is "verified".

    `claim` says what about: "ratio", "infeasible", or "refutation" of someone else's claim.
    `reason` explains a rejection or a refutation. `run_cost` is the cost of the named
    algorithm's own cover, which `solution` may improve on.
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
    """Check a certificate, given as a path, as the bytes of a file, or as parsed JSON.

    A false or malformed certificate gives the status "rejected". A missing file or an unreadable
    instance raises `InputError`.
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
    if verdict.ratio is None or verdict.ratio > limit:
        proved = "none is proved," if verdict.ratio is None else f"{show(verdict.ratio)} is proved,"
        return replace(verdict, status="rejected", reason=f"max ratio: {proved} not {show(limit)}")
    return replace(verdict, checks=(*verdict.checks, "max ratio"))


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
            cost=None if rival is None else tidy(claims.cost_of(instance, rival)),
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
    findings, guarantee = conditions.check(instance, proved)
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
