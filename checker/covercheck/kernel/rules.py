"""The five rules that prove a lower bound, and the walk over a tree of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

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
from covercheck.kernel.weights import Weights, check_indices
from covercheck.model import Instance


@dataclass
class Path:
    """The solutions that a node speaks of: those that agree with every decision above it.

    `fixed` maps a column to its value. `decided` maps a row to 1 if it is dropped, which means
    unmet, and to 0 if it is held. Both keep the order of the decisions, for undoing them.
    """

    instance: Instance
    fixed: dict[int, int] = field(default_factory=dict)
    decided: dict[int, int] = field(default_factory=dict)
    paid: Number = 0
    dropped: int = 0

    def held(self, i: int) -> bool:
        return self.instance.violations == 0 or self.decided.get(i) == 0

    def undecided(self, i: int) -> bool:
        return self.instance.violations > 0 and i not in self.decided

    def fix(self, j: int, value: int) -> None:
        if self.instance.continuous:
            raise Rejected("domain", "a column of a continuous instance cannot be fixed to 0 or 1")
        check_indices("column", [j], len(self.instance.costs))
        if j in self.fixed:
            raise Rejected("tree", f"column {self.instance.column_name(j)} is fixed already")
        self.fixed[j] = value
        self.paid += self.instance.costs[j] * value

    def decide(self, i: int, dropped: int) -> None:
        check_indices("row", [i], len(self.instance.rows))
        if not self.undecided(i):
            raise Rejected("tree", f"row {self.instance.row_name(i)} is held or dropped already")
        self.decided[i] = dropped
        self.dropped += dropped

    def undo(self, columns: int, rows: int) -> None:
        """Keep only the first so many decisions of each kind."""
        while len(self.fixed) > columns:
            j, value = self.fixed.popitem()
            self.paid -= self.instance.costs[j] * value
        while len(self.decided) > rows:
            self.dropped -= self.decided.popitem()[1]


@dataclass(frozen=True)
class Target:
    """The bound T to be proved. Every solution's cost is a multiple of `grain`, unless it is 0."""

    bound: Number
    grain: Number

    def require(self, value: Number, condition: str, what: str) -> None:
        rounded = -(-value // self.grain) * self.grain if self.grain else value
        if rounded < self.bound:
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
    waiting: list[tuple[ColumnBranch | RowBranch, int, int]] = []  # second children still to come
    for place, node in enumerate(proof):
        if isinstance(node, ColumnBranch | RowBranch):
            waiting.append((node, len(path.fixed), len(path.decided)))
            _enter(path, node, first=True)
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
        if not waiting:
            if place + 1 < len(proof):
                raise Rejected("tree", f"it is complete after {place + 1} of {len(proof)} nodes")
            return
        branch, columns, rows = waiting.pop()
        path.undo(columns, rows)
        _enter(path, branch, first=False)
    raise Rejected("tree", f"a child is missing after the last of {len(proof)} nodes")


def _enter(path: Path, branch: ColumnBranch | RowBranch, first: bool) -> None:
    """Rules 3 and 4: a column at 1, then at 0; a row held, then dropped."""
    if isinstance(branch, ColumnBranch):
        path.fix(branch.column, 1 if first else 0)
    else:
        path.decide(branch.row, 0 if first else 1)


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
        most = demand if instance.continuous and usable else sum(usable)
        if most >= demand:
            sides = f"can reach {show(most)} >= demand {show(demand)}"
            raise Rejected(condition, f"row {instance.row_name(i)} {sides}")
    lost = path.dropped + sum(map(path.undecided, leaf.rows))
    if lost <= instance.violations and not any(map(path.held, leaf.rows)):
        raise Rejected(condition, f"rows dropped or unmet {lost} <= p = {instance.violations}")


def _fix(path: Path, node: Fix, weights: Weights, target: Target, condition: str) -> None:
    """Rule 5: fix the columns whose other value would lift L to the bound."""
    instance = path.instance
    value = _dual_value(path, weights)
    fixings: Iterable[tuple[int, Sequence[int]]] = (0, node.zeros), (1, node.ones)
    for to, columns in fixings:
        for j in columns:
            path.fix(j, to)
            reduced = instance.costs[j] - mpq(weights.load.get(j, 0), weights.scale)
            lift = abs(reduced) if (reduced < 0) == bool(to) else 0
            other = f"with column {instance.column_name(j)} at {1 - to}, L"
            target.require(value + lift, condition, other)
