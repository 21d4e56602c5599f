"""Small random models in every shape that people write, their files, and the truth by brute force.

Nothing of the product is used here.
"""

import random
from dataclasses import dataclass, field
from itertools import product

REACH = 7
"""No row of a model can use more of an unbounded column than this."""


@dataclass
class Model:
    """Columns are (name, lower, upper), rows (name, entries, lower, upper). None is infinite."""

    maximise: bool = False
    constant: int = 0
    costs: dict = field(default_factory=dict)
    columns: list = field(default_factory=list)
    rows: list = field(default_factory=list)

    def add_row(self, entries, lower, upper):
        self.rows.append((f"row{len(self.rows)}", entries, lower, upper))

    def value(self, x):
        return self.constant + sum(cost * x[name] for name, cost in self.costs.items())

    def is_feasible(self, x):
        def within(value, lower, upper):
            return (lower is None or lower <= value) and (upper is None or value <= upper)

        return all(within(x[name], *ends) for name, *ends in self.columns) and all(
            within(sum(a * x[name] for name, a in entries.items()), *ends)
            for _, entries, *ends in self.rows
        )

    def points(self):
        names = [name for name, _, _ in self.columns]
        ranges = [
            range(lower, 1 + (lower + REACH if upper is None else upper))
            for _, lower, upper in self.columns
        ]
        return [dict(zip(names, values, strict=True)) for values in product(*ranges)]

    def optimum(self):
        values = [self.value(x) for x in self.points() if self.is_feasible(x)]
        return (max if self.maximise else min)(values, default=None)


def random_model(seed, binary=False, wild=False):
    """A covering or a packing problem in disguise. A `wild` one has a row of any signs as well."""
    rng = random.Random(f"model {seed}")
    packing, budget = rng.random() < 0.3, rng.choice([None, None, "z", "y"])
    model = Model(maximise=rng.random() < (0.8 if packing else 0.2))
    for j in range(rng.randint(1, 3)):
        lower, upper = 0, 1
        if not binary and rng.random() < 0.5:
            lower = rng.choice([0, 0, 0, 1, -1])
            upper = rng.choice([lower, lower + 2, lower + 4, None])
        if packing and upper is None and budget:
            upper = lower + 3
        model.columns.append((f"x{j + 1}", lower, upper))
        sign = -1 if packing != model.maximise else 1
        model.costs[f"x{j + 1}"] = sign * rng.randint(0, 9)
    _add_rows(model, rng, packing, budget)
    model.constant = 0 if binary else rng.choice([0, 0, 5, -20])
    if wild:
        entries = {name: rng.randint(-2, 2) for name, _, _ in model.columns if rng.random() < 0.6}
        side = rng.randint(-2, 3)
        if all(upper is not None for _, _, upper in model.columns):
            model.add_row(entries, *rng.choice([(side, None), (None, side), (side, side)]))
    rng.shuffle(model.rows)
    return model


def _add_rows(model, rng, packing, budget):
    columns, indicators = list(model.columns), []
    for _ in range(rng.randint(1, 3)):
        entries = {name: rng.randint(1, 3) for name, _, _ in columns if rng.random() < 0.7}
        base = sum(entries.get(name, 0) * lower for name, lower, _ in columns)
        side = base + rng.randint(0, 5)
        if budget and rng.random() < 0.85:
            name, weight = f"x{len(model.columns) + 1}", -40 if packing else 5
            indicators.append(name)
            model.columns.append((name, 0, 1))
            entries[name] = weight if budget == "z" else -weight
            side -= 0 if budget == "z" else weight
        far = rng.choice([None, None, 1000])
        if budget and any(upper is None for _, _, upper in columns):
            far = None  # it could bind, and then an indicator would serve two sides
        ends = (far and -far, side) if packing else (side, far)
        if rng.random() < 0.3:
            entries = {name: -a for name, a in entries.items()}
            ends = [None if end is None else -end for end in reversed(ends)]
        model.add_row(entries, *ends)
    for name, lower, upper in columns:
        if packing and upper is None:
            model.add_row({name: 1}, None, lower + rng.randint(0, REACH))
        if rng.random() < 0.25:  # forced in or out by a row of its own
            value = lower + rng.randint(0, 1)
            model.add_row({name: 1}, *rng.choice([(value, value), (None, value), (value, None)]))
    if indicators:
        count, weight = rng.randint(0, len(indicators)), rng.choice([1, 1, 2])
        other = weight * count if rng.random() < 0.2 else None
        ends = (other, weight * count) if budget == "z" else (weight * count, other)
        model.add_row(dict.fromkeys(indicators, weight), *ends)
        if rng.random() < 0.2:  # a row that may not be let off
            ends = (None, 0) if budget == "z" else (1, None)
            model.add_row({rng.choice(indicators): 1}, *ends)
    if rng.random() < 0.2:
        model.add_row({}, rng.choice([0, 0, -1, 1]), None)
    if rng.random() < 0.1:
        model.add_row({columns[0][0]: 1}, None, None)


def _sum(entries):
    return " ".join(f"{a:+} {name}" for name, a in entries.items())


def as_lp(model):
    costs = {name: model.costs.get(name, 0) for name, _, _ in model.columns}
    lines = [
        "Maximize" if model.maximise else "Minimize",
        f"{_sum(costs)} {model.constant:+}",
        "st",
    ]
    for name, entries, lower, upper in model.rows:
        terms = _sum(entries or {"x1": 0})
        if lower is not None and lower == upper:
            lines.append(f"{name}: {terms} = {lower}")
        elif lower is not None and upper is not None:
            lines.append(f"{name}: {lower} <= {terms} <= {upper}")
        elif upper is not None:
            lines.append(f"{name}: {terms} <= {upper}")
        else:
            lines.append(f"{name}: {terms} >= {'-inf' if lower is None else lower}")
    lines.append("Bounds")
    lines += [
        f"{low} <= {name} <= {'inf' if up is None else up}" for name, low, up in model.columns
    ]
    return "\n".join([*lines, "Generals", *costs, "End", ""])


def as_mps(model):
    def kind(lower, upper):
        if lower is None:
            return "N" if upper is None else "L"
        return "E" if lower == upper else "G"

    lines = ["NAME", "OBJSENSE", " MAX" if model.maximise else " MIN", "ROWS", " N cost"]
    lines += [f" {kind(lower, upper)} {name} $ a remark" for name, _, lower, upper in model.rows]
    lines += "COLUMNS", " M 'MARKER' 'INTORG'"
    for column, _, _ in model.columns:
        lines.append(f" {column} cost {model.costs.get(column, 0)}")
        lines += [f" {column} {name} {e[column]}" for name, e, _, _ in model.rows if column in e]
    lines += " M 'MARKER' 'INTEND'", "RHS", f" R cost {-model.constant}"
    lines += [f" R {name} {(up if low is None else low) or 0}" for name, _, low, up in model.rows]
    lines.append("RANGES")
    for name, _, lower, upper in model.rows:
        if kind(lower, upper) == "G" and upper is not None:
            lines.append(f" R {name} {upper - lower}")
    lines.append("BOUNDS")
    for name, lower, upper in model.columns:
        lines += (
            f" LO B {name} {lower}",
            f" PL B {name}" if upper is None else f" UP B {name} {upper}",
        )
    return "\n".join([*lines, "ENDATA", ""])


def as_opb(model):
    """For a binary model. OPB has only >= and =."""
    costs = {name: model.costs.get(name, 0) for name, _, _ in model.columns}
    lines = [f"{'max' if model.maximise else 'min'}: {_sum(costs)} ;"]
    for _, entries, lower, upper in model.rows:
        entries = entries or {"x1": 0}
        if lower is not None:
            lines.append(f"{_sum(entries)} {'=' if lower == upper else '>='} {lower} ;")
        if upper is not None and upper != lower:
            lines.append(f"{_sum({name: -a for name, a in entries.items()})} >= {-upper} ;")
    return "\n".join([*lines, ""])


WRITERS = {"lp": as_lp, "mps": as_mps, "opb": as_opb}
