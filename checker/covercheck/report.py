"""A verdict for a person to read, and as JSON."""

import textwrap
from itertools import islice
from typing import Any

from gmpy2 import mpq, mpz

from covercheck.exact import Number, show
from covercheck.model import Instance, Objective
from covercheck.verdict import Verdict

EXIT_CODES = {"verified": 0, "rejected": 1, "error": 2, "undecided": 3, "infeasible": 4}
_FIGURES = ("cost", "lower_bound", "ratio", "guarantee", "dual_value", "run_cost")
_DIGITS = 7


def printable(text: str) -> str:
    """Names come from files: escape whatever a terminal would act on."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def decimal(value: Number, up: bool) -> str:
    """A short number exactly; a long one to seven digits, rounded the given way, after a `~`."""
    if value < 0:
        return ("-" + decimal(-value, not up)).replace("-~", "~-")
    text = show(value)
    if len(text) <= (18 if value.denominator == 1 else 5):
        return text
    exponent = mpz(value.numerator).num_digits() - mpz(value.denominator).num_digits() + 1
    while value < mpq(10) ** exponent:
        exponent -= 1
    scaled = value * mpq(10) ** (_DIGITS - 1 - exponent)
    digits = str(-(-scaled // 1) if up else scaled // 1)
    exponent += len(digits) - _DIGITS  # rounding up may carry into a new digit
    point = exponent + 1 if -5 < exponent < _DIGITS else 1
    padded = "0" * (1 - point) + digits
    text = f"{padded[: max(point, 1)]}.{padded[max(point, 1) :]}".rstrip("0").rstrip(".")
    suffix = "" if point == exponent + 1 else f"e{exponent}"
    return "~" * (scaled.denominator != 1) + text + suffix


def problem(instance: Instance) -> str:
    """The kind of problem and its size."""
    rows, p = instance.rows, instance.violations
    others = len(instance.other_rows)
    if instance.continuous:
        kind = "covering LP"
    elif others == 0 and rows:
        kind = "vertex cover"
    elif others == 1 and not p:
        kind = "minimum knapsack" + " with forcing edges" * (sum(map(bool, rows.demands)) > 1)
    elif set(rows.coefficients) | set(rows.demands) == {1}:
        kind = "set cover"
    else:
        kind = "covering 0-1 program"
    size = f"{_count(len(rows), 'row')}, {_count(len(instance.costs), 'column')}"
    budget = f", at most {_count(p, 'row')} violated" if p else ""
    return f"{instance.name}: " * bool(instance.name) + f"{kind}, {size}{budget}"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def figures(instance: Instance, verdict: Verdict) -> list[tuple[str, str]]:
    """The labelled lines under the headline. Each decimal errs on the side that stays true."""
    lines = [("problem", problem(instance))]
    if verdict.algorithm:
        lines.append(("algorithm", verdict.algorithm))
    if verdict.cost is not None:
        cost = decimal(verdict.cost, up=True)
        if verdict.run_cost is not None and verdict.run_cost != verdict.cost:
            cost += f" (improved from the run's {decimal(verdict.run_cost, up=True)})"
        lines.append(
            ("rival's cost" if verdict and verdict.claim == "refutation" else "cost", cost)
        )
    if verdict.lower_bound is not None:
        lines.append(("lower bound", decimal(verdict.lower_bound, up=False)))
    if verdict.ratio is not None:
        ratio = decimal(verdict.ratio, up=True) + ", optimal" * (verdict.ratio == 1)
        if verdict.guarantee is not None:
            ratio += f" (the theorem guarantees {decimal(verdict.guarantee, up=True)})"
        lines.append(("proved ratio", ratio))
    if verdict.cost is not None and instance.objective != Objective():
        lines.append(("original", _original(instance.objective, verdict.cost, verdict.lower_bound)))
    if verdict.solution is not None:
        shown = [
            name if not instance.continuous else f"{name} = {decimal(value, up=True)}"
            for name, value in islice(verdict.solution.items(), 8)
        ]
        more = len(verdict.solution) - len(shown)
        label = "left out" if instance.objective.complemented else "solution"
        lines.append((label, (", ".join(shown) or "no column") + f" and {more} more" * (more > 0)))
    if verdict.checks:
        lines.append(("checked", "; ".join(verdict.checks)))
    return lines


def _original(objective: Objective, cost: Number, bound: Number | None) -> str:
    maximise = objective.maximise
    text = f"objective {decimal(objective.value(cost), up=not maximise)}"
    if bound is not None:
        limit = "maximum at most" if maximise else "minimum at least"
        text += f", {limit} {decimal(objective.value(bound), up=maximise)}"
    change = "complemented" if objective.complemented else "shifted or negated"
    return f"{text}; the file was {change}, and the ratio is that of the covering problem only"


def headline(verdict: Verdict) -> str:
    if verdict.status == "infeasible":
        return "INFEASIBLE: proved that no solution exists"
    status = "VERIFIED REFUTATION" if verdict and verdict.claim == "refutation" else verdict.status
    return status.upper() + (f": {verdict.reason}" if verdict.reason else "")


def as_text(instance: Instance, verdict: Verdict, notes: tuple[str, ...] = ()) -> str:
    lines = [printable(headline(verdict))]
    for label, value in [*figures(instance, verdict), *(("note", note) for note in notes)]:
        first, rest = f"  {label:<14}", " " * 16
        lines += textwrap.wrap(
            printable(value),
            100,
            initial_indent=first,
            subsequent_indent=rest,
            break_on_hyphens=False,
        )
    return "\n".join(lines)


def as_json(instance: Instance | None, verdict: Verdict) -> dict[str, Any]:
    """Every number as a string. `original` is the file's own view of a transformed problem."""

    def text(value: Number | None) -> str | None:
        return None if value is None else show(value)

    solution = {name: show(x) for name, x in (verdict.solution or {}).items()}
    original = None
    if instance and instance.objective != Objective() and verdict.cost is not None:
        objective, bound, chosen = instance.objective, verdict.lower_bound, solution
        if objective.complemented:
            names = map(instance.column_name, range(len(instance.costs)))
            chosen = {name: "1" for name in names if name not in chosen}
        original = {
            "sense": "max" if objective.maximise else "min",
            "complemented": objective.complemented,
            "objective": show(objective.value(verdict.cost)),
            "bound": None if bound is None else show(objective.value(bound)),
            "solution": chosen,
        }
    return {
        "status": verdict.status,
        "claim": verdict.claim,
        "reason": verdict.reason,
        "algorithm": verdict.algorithm,
        **{key: text(getattr(verdict, key)) for key in _FIGURES},
        "solution": None if verdict.solution is None else solution,
        "original": original,
        "checks": list(verdict.checks),
        "instance": instance.digest if instance else None,
    }
