"""The thesis's conditions on a run: dual feasibility, complementary slackness and the guarantee.

They come on top of the kernel's verdict. They can turn it into a rejection, never the reverse.
"""

from dataclasses import dataclass
from itertools import compress

from gmpy2 import mpq

from covercheck.certificate import CheapestRowsRun, PrimalDualRun, RoundingRun, Run
from covercheck.conditions import binary, continuous
from covercheck.conditions.findings import Findings
from covercheck.errors import Rejected
from covercheck.exact import Number, show, tidy
from covercheck.kernel.claims import Bounded
from covercheck.model import Instance


@dataclass(frozen=True)
class Theorem:
    """cost <= factor * OPT, or with `plus_c_max`, cost <= factor * OPT + c_max."""

    source: str
    factor: Number
    plus_c_max: bool = False


def check(instance: Instance, proved: Bounded) -> tuple[Findings, Number | None]:
    """Check the run of the algorithm that the claim names. Returns the guarantee as well."""
    algorithm, run, weights = proved.claim.algorithm, proved.claim.run, proved.run_weights
    lengths = sorted(compress(instance.rows.lengths(), instance.rows.demands), reverse=True)
    m, p = len(lengths), instance.violations
    f, f2 = (max([1, *lengths[k : k + 1]]) for k in (0, 1))
    alpha = f - mpq(f - 1, max(m, 1))
    _require_setting(instance, algorithm, run)
    match algorithm, run:
        case "forcing-knapsack", PrimalDualRun(guess=0, k=None) if weights:
            findings = binary.forcing_knapsack(instance, run, weights)
            theorems = [Theorem("Theorem 2.2.1", 2)]
        case "row-by-row", PrimalDualRun(guess=0, k=None) if weights:
            findings = binary.row_by_row(instance, run, weights, max(2, f2))
            theorems = [Theorem("Theorem 2.3.1", max(2, f2))]
        case "primal-dual", PrimalDualRun(guess=0, k=None) if weights:
            findings = binary.primal_dual(instance, run, weights, f, alpha)
            theorems = [Theorem("Lemma 3.3.2", f), Theorem("Lemma 3.2.1", alpha, True)]
        case "enumerate", PrimalDualRun(k=int(k)) if weights and k >= max(1, run.guess):
            findings = binary.primal_dual(instance, run, weights, f, alpha)
            theorems = [Theorem("Theorems 3.2.1 and 3.2.2", max(alpha, 1 + mpq(1, k)))]
        case "partial-primal-dual", PrimalDualRun(guess=0, k=None) if weights:
            findings = binary.partial(instance, run, weights)
            theorems = [Theorem("Lemma 4.2.1", max(f, p + 1), True)]
        case "partial-enumerate", PrimalDualRun(k=None) if weights and run.guess == (p < m):
            findings = binary.partial(instance, run, weights)
            theorems = [Theorem("Theorem 4.2.1", max(f, p + 1))]
        case "lp-rounding", RoundingRun() if weights:
            findings = continuous.lp_rounding(instance, run, weights)
            theorems = [Theorem("Theorem 5.2.1", p + 1), Theorem("Theorem 5.2.1, delta", run.delta)]
        case "cheapest-rows", CheapestRowsRun():
            findings = continuous.cheapest_rows(instance, run, max(0, m - p))
            theorems = [Theorem("Theorem 5.3.1", max(1, m - p))]
        case _:
            raise Rejected("run", f"it is not a run of {algorithm}: check its kind, guess and k")
    if proved.cost > findings.cost:
        raise Rejected("run", f"cost {show(proved.cost)} > the run's cost {show(findings.cost)}")
    names = [_require_theorem(instance, findings.cost, proved.bound, t) for t in theorems]
    guarantee = None if theorems[0].plus_c_max else tidy(theorems[0].factor)
    return Findings(findings.cost, findings.dual_value, (*findings.checks, *names)), guarantee


def _require_setting(instance: Instance, algorithm: str | None, run: Run | None) -> None:
    if instance.continuous == isinstance(run, PrimalDualRun):
        raise Rejected(
            "run", f"this run of {algorithm} is not one for a {instance.domain} instance"
        )
    full = algorithm in ("forcing-knapsack", "row-by-row", "primal-dual", "enumerate")
    if full and instance.violations:
        raise Rejected("run", f"{algorithm} needs p = 0, and p = {instance.violations}")


def _require_theorem(instance: Instance, cost: Number, bound: Number, theorem: Theorem) -> str:
    """The bound is the kernel's, so the theorem holds against the optimum of the whole instance."""
    name = f"guarantee{' with c_max' * theorem.plus_c_max} ({theorem.source})"
    extra = max(instance.costs, default=0) if theorem.plus_c_max else 0
    if cost > theorem.factor * bound + extra:
        allowed = f"{show(theorem.factor)} * bound {show(bound)}" + f" + {show(extra)}" * bool(
            extra
        )
        raise Rejected(name, f"the run's cost {show(cost)} > {allowed}")
    return name
