"""What the conditions establish, and the two comparisons that most of them come down to."""

from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import mpq

from covercheck.errors import Rejected
from covercheck.exact import Number, show
from covercheck.kernel.weights import Weights
from covercheck.model import Instance

Checks = tuple[str, ...]
"""The names of conditions that hold. Each test returns its name, or raises `Rejected`."""


@dataclass(frozen=True)
class Findings:
    """The cost of the run's own cover, its dual objective, and the conditions that hold."""

    cost: Number
    dual_value: Number
    checks: Checks


def within_cost(instance: Instance, weights: Weights, columns: Iterable[int], name: str) -> str:
    """Dual feasibility as printed: no column carries more than its cost."""
    for j in columns:
        if weights.load.get(j, 0) > instance.costs[j] * weights.scale:
            raise Rejected(name, _sides(instance, weights, j, ">"))
    return name


def tight(instance: Instance, weights: Weights, columns: Iterable[int], name: str) -> str:
    """Primal slackness: each chosen column carries exactly its cost."""
    for j in columns:
        if weights.load.get(j, 0) != instance.costs[j] * weights.scale:
            raise Rejected(name, _sides(instance, weights, j, "!="))
    return name


def worth_against_z(instance: Instance, weights: Weights, i: int, relation: str) -> str:
    worth, z = mpq(weights.worth.get(i, 0), weights.scale), mpq(weights.z, weights.scale)
    return f"row {instance.row_name(i)}: w = {show(worth)} {relation} z = {show(z)}"


def _sides(instance: Instance, weights: Weights, j: int, relation: str) -> str:
    load, cost = mpq(weights.load.get(j, 0), weights.scale), instance.costs[j]
    return f"column {instance.column_name(j)}: load {show(load)} {relation} cost {show(cost)}"
