"""Which algorithm applies to which problem, and which has the best guarantee."""

from covercert import facts
from covercheck.errors import InputError, quote
from covercheck.model import Instance
from covercheck.readers.certificate import ALGORITHMS

CONTINUOUS = ("lp-rounding", "cheapest-rows")
PARTIAL = ("partial-primal-dual", "partial-enumerate")


def misfit(instance: Instance, algorithm: str) -> str | None:
    """Why the algorithm does not apply to the instance, or None if it does."""
    if algorithm not in ALGORITHMS:
        return f"{quote(algorithm)} is not one of auto, {', '.join(ALGORITHMS)}"
    if algorithm in CONTINUOUS:
        return None if instance.continuous else f"{algorithm} needs a continuous instance"
    if instance.continuous:
        return f"{algorithm} needs a binary instance: use {' or '.join(CONTINUOUS)}"
    if instance.violations and algorithm not in PARTIAL:
        return f"{algorithm} allows no violated rows: use {' or '.join(PARTIAL)}"
    if algorithm == "forcing-knapsack" and len(instance.other_rows) > 1:
        rows = " and ".join(map(instance.row_name, instance.other_rows[:2]))
        return f"{algorithm} takes edges and one other row, but rows {rows} are not edges"
    return None


def require_setting(instance: Instance, algorithm: str) -> None:
    if reason := misfit(instance, algorithm):
        raise InputError(reason)


def best_algorithm(instance: Instance, k: int) -> str:
    """The smallest guarantee. Of equals, the one that is listed first needs the least work."""
    factors = facts.guarantees(instance, k)
    return min((name for name in factors if not misfit(instance, name)), key=factors.__getitem__)
