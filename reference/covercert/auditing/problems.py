"""The classes of problems that a solver can be tested on, and the ratio claimed for it."""

from covercert import facts
from covercheck.errors import InputError, quote
from covercheck.exact import Number, nonnegative
from covercheck.model import Instance
from covercheck.plaindata import at

THEOREMS = {
    "mkpfc": "forcing-knapsack",
    "cip": "primal-dual",
    "pcip": "partial-enumerate",
    "pclp": "lp-rounding",
    "vertex-cover": "forcing-knapsack",
    "knapsack": "forcing-knapsack",
    "set-cover": "primal-dual",
}
"""Each class, and the algorithm whose guarantee the word "theorem" stands for."""


def require_problem(problem: str) -> None:
    if problem not in THEOREMS:
        raise InputError(f"the problem {quote(problem)} is not one of {', '.join(THEOREMS)}")


def claimed_ratio(instance: Instance, ratio: object) -> Number:
    factors = facts.guarantees(instance)
    if isinstance(ratio, str) and ratio in factors:
        return factors[ratio]
    return at("ratio", nonnegative, ratio)


def belongs(instance: Instance, problem: str) -> bool:
    """Whether the instance is a feasible one of the class, with at least one column."""
    rows, others = instance.rows, len(instance.other_rows)
    if not instance.costs or len(facts.hopeless_rows(instance)) > instance.violations:
        return False
    if instance.continuous != (problem == "pclp"):
        return False
    if problem in ("pcip", "pclp"):
        return True
    supports = {tuple(j for j, _ in rows.entries(i)) for i in range(len(rows))}
    simple = len(supports) == len(rows) and all(len(ends) == 2 for ends in supports)
    sets = {*rows.coefficients, *rows.demands} <= {1}
    return (
        not instance.violations
        and {
            "cip": True,
            "mkpfc": others <= 1,
            "knapsack": len(rows) == 1,
            "set-cover": sets,
            "vertex-cover": sets and simple,
        }[problem]
    )
