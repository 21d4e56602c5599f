"""The five rules that prove a lower bound, and the walk over a tree of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gmpy2 import gcd, lcm, mpq

from covercheck.certificate import (
    ColumnBranch,
    Dual,
    DualLeaf,
    Fix,
    InfeasibleLeaf,
    Node,
    RowBranch,
)
from covercheck.errors import Rejected
from covercheck.exact import Number, show
from covercheck.kernel.indices import check_indices
from covercheck.kernel.path import Mark, Path
from covercheck.kernel.weights import Weights
from covercheck.model import Instance


@dataclass(frozen=True)
class Target:
    """The bound T to be proved. Every solution's cost is a multiple of `grain`, unless it is 0."""

    bound: Number
    grain: Number

    def require(self, value: Number, condition: str, what: str) -> None:
        rounded_up = -(-value // self.grain) * self.grain if self.grain else value
        if rounded_up < self.bound:
            raise Rejected(condition, f"{what} = {show(value)} < bound {show(self.bound)}")


def cost_grain(instance: Instance) -> Number:
    if instance.continuous:
        return 0
    costs = set(instance.costs)
    return mpq(gcd(*(c.numerator for c in costs)), lcm(*{c.denominator for c in costs}))


def check_proof(
    instance: Instance,
    proof: Sequence[Node],
    bound: Number | None,
    weigh: Callable[[Dual], Weights],
) -> None:
    """Reject unless every feasible solution costs at least `bound`. None stands for infinity."""
    target = None if bound is None else Target(bound, cost_grain(instance))
    path = Path(instance)
    open_branches: list[tuple[ColumnBranch | RowBranch, Mark]] = []  # their second child is to come
    for place, node in enumerate(proof):
        if isinstance(node, ColumnBranch | RowBranch):
            open_branches.append((node, path.mark()))
            _enter_first_child(path, node)
            continue
        if isinstance(node, InfeasibleLeaf):
            _infeasible_leaf(path, node, f"infeasible leaf (node {place})")
        elif target is None:
            raise Rejected("tree", f"node {place}: a dual cannot prove infeasibility")
        elif isinstance(node, DualLeaf):
            value = _dual_value(path, weigh(node.dual))
            target.require(value, f"dual leaf (node {place})", "L")
        else:
            _fix(path, node, weigh(node.dual), target, f"fix (node {place})")
            continue
        # A leaf has closed its path, so the nearest open branch comes next.
        if not open_branches:
            if place + 1 < len(proof):
                raise Rejected("tree", f"it is complete after {place + 1} of {len(proof)} nodes")
            return
        branch, mark = open_branches.pop()
        path.return_to(mark)
        _enter_second_child(path, branch)
    raise Rejected("tree", f"a child is missing after the last of {len(proof)} nodes")


def _dual_value(path: Path, weights: Weights) -> Number:
    """Rule 1: the value L, which no feasible solution on the path can cost less than."""
    instance, scale, z = path.instance, weights.scale, weights.z
    total = path.paid * scale - (instance.violations - path.dropped) * z
    for i, worth in weights.worth.items():
        if path.held(i):
            total += worth
        elif path.undecided(i):
            total += min(worth, z)
    costs, fixed = instance.costs, path.fixed
    for j, load in weights.load.items():
        if j in fixed:
            total -= load * fixed[j]
        elif load > costs[j] * scale:
            if instance.continuous:
                sides = f"load {show(mpq(load, scale))} > cost {show(costs[j])}"
                raise Rejected("dual feasibility", f"column {instance.column_name(j)}: {sides}")
            total += costs[j] * scale - load
    return mpq(total, scale)


def _infeasible_leaf(path: Path, leaf: InfeasibleLeaf, condition: str) -> None:
    """Rule 2: a held row cannot be met, or more than p rows are lost."""
    instance = path.instance
    check_indices("row", leaf.rows, len(instance.rows))
    for i in leaf.rows:
        demand = instance.rows.demands[i]
        usable = [a for j, a in instance.rows.entries(i) if path.fixed.get(j) != 0]
        # A continuous column has no upper bound, so any one of them meets the row.
        most = demand if instance.continuous and usable else sum(usable)
        if most >= demand:
            sides = f"can reach {show(most)} >= demand {show(demand)}"
            raise Rejected(condition, f"row {instance.row_name(i)} {sides}")
    if any(path.held(i) for i in leaf.rows):
        return
    lost = path.dropped + len([i for i in leaf.rows if path.undecided(i)])
    if lost <= instance.violations:
        raise Rejected(condition, f"rows dropped or unmet {lost} <= p = {instance.violations}")


def _enter_first_child(path: Path, branch: ColumnBranch | RowBranch) -> None:
    """Rules 3 and 4: the column is 1, or the row is held."""
    if isinstance(branch, ColumnBranch):
        path.fix(branch.column, 1)
    else:
        path.decide(branch.row, drop=False)


def _enter_second_child(path: Path, branch: ColumnBranch | RowBranch) -> None:
    """Rules 3 and 4: the column is 0, or the row is dropped."""
    if isinstance(branch, ColumnBranch):
        path.fix(branch.column, 0)
    else:
        path.decide(branch.row, drop=True)


def _fix(path: Path, node: Fix, weights: Weights, target: Target, condition: str) -> None:
    """Rule 5: fix the columns whose other value would lift L to the bound."""
    instance = path.instance
    value = _dual_value(path, weights)

    def reduced_cost(j: int) -> Number:
        return instance.costs[j] - mpq(weights.load.get(j, 0), weights.scale)

    for j in node.zeros:
        path.fix(j, 0)
        lifted = value + max(0, reduced_cost(j))
        target.require(lifted, condition, f"with column {instance.column_name(j)} at 1, L")
    for j in node.ones:
        path.fix(j, 1)
        lifted = value + max(0, -reduced_cost(j))
        target.require(lifted, condition, f"with column {instance.column_name(j)} at 0, L")
