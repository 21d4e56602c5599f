"""A verdict for a person to read. Each decimal errs on the side that stays true."""

import textwrap
from itertools import islice

from covercheck.exact import Number
from covercheck.model import Instance, Objective
from covercheck.reports.wording import counted, decimal, printable
from covercheck.verdict import Verdict

_WIDTH, _LABEL_WIDTH = 100, 14
_COLUMNS_SHOWN = 8


def as_text(instance: Instance, verdict: Verdict, notes: tuple[str, ...] = ()) -> str:
    lines = [printable(headline(verdict))]
    for label, value in [*figures(instance, verdict), *(("note", note) for note in notes)]:
        lines += textwrap.wrap(
            printable(value),
            _WIDTH,
            initial_indent=f"  {label:<{_LABEL_WIDTH}}",
            subsequent_indent=" " * (2 + _LABEL_WIDTH),
            break_on_hyphens=False,
        )
    return "\n".join(lines)


def headline(verdict: Verdict) -> str:
    if verdict.status == "infeasible":
        return "INFEASIBLE: proved that no solution exists"
    status = "VERIFIED REFUTATION" if _confirms_refutation(verdict) else verdict.status.upper()
    return f"{status}: {verdict.reason}" if verdict.reason else status


def figures(instance: Instance, verdict: Verdict) -> list[tuple[str, str]]:
    """The labelled lines under the headline."""
    lines = [("problem", describe_problem(instance))]
    if verdict.algorithm:
        lines.append(("algorithm", verdict.algorithm))
    if verdict.cost is not None:
        label = "rival's cost" if _confirms_refutation(verdict) else "cost"
        lines.append((label, _cost(verdict.cost, verdict.run_cost)))
    if verdict.lower_bound is not None:
        lines.append(("lower bound", decimal(verdict.lower_bound, up=False)))
    if verdict.ratio is not None:
        lines.append(("proved ratio", _ratio(verdict.ratio, verdict.guarantee)))
    if verdict.cost is not None and instance.objective != Objective():
        lines.append(("original", _original(instance.objective, verdict.cost, verdict.lower_bound)))
    if verdict.solution is not None:
        label = "left out" if instance.objective.complemented else "solution"
        lines.append((label, _solution(verdict.solution, with_values=instance.continuous)))
    if verdict.checks:
        lines.append(("checked", "; ".join(verdict.checks)))
    return lines


def describe_problem(instance: Instance) -> str:
    """The kind of problem and its size."""
    parts = [
        _kind(instance),
        counted(len(instance.rows), "row"),
        counted(len(instance.costs), "column"),
    ]
    if instance.violations:
        parts.append(f"at most {counted(instance.violations, 'row')} violated")
    text = ", ".join(parts)
    return f"{instance.name}: {text}" if instance.name else text


def _kind(instance: Instance) -> str:
    rows = instance.rows
    if instance.continuous:
        return "covering LP"
    if rows and not instance.other_rows:
        return "vertex cover"
    if len(instance.other_rows) == 1 and not instance.violations:
        has_edges = rows.count_demanding() > 1
        return "minimum knapsack with forcing edges" if has_edges else "minimum knapsack"
    if {*rows.coefficients, *rows.demands} == {1}:
        return "set cover"
    return "covering 0-1 program"


def _confirms_refutation(verdict: Verdict) -> bool:
    return verdict.status == "verified" and verdict.claim == "refutation"


def _cost(cost: Number, run_cost: Number | None) -> str:
    text = decimal(cost, up=True)
    if run_cost is not None and run_cost != cost:
        text += f" (improved from the run's {decimal(run_cost, up=True)})"
    return text


def _ratio(ratio: Number, guarantee: Number | None) -> str:
    text = "1, optimal" if ratio == 1 else decimal(ratio, up=True)
    if guarantee is not None:
        text += f" (the theorem guarantees {decimal(guarantee, up=True)})"
    return text


def _original(objective: Objective, cost: Number, bound: Number | None) -> str:
    maximise = objective.maximise
    text = f"objective {decimal(objective.value(cost), up=not maximise)}"
    if bound is not None:
        limit = "maximum at most" if maximise else "minimum at least"
        text += f", {limit} {decimal(objective.value(bound), up=maximise)}"
    change = "complemented" if objective.complemented else "shifted or negated"
    return f"{text}; the file was {change}, and the ratio is that of the covering problem only"


def _solution(solution: dict[str, Number], with_values: bool) -> str:
    shown = [
        f"{name} = {decimal(value, up=True)}" if with_values else name
        for name, value in islice(solution.items(), _COLUMNS_SHOWN)
    ]
    text = ", ".join(shown) or "no column"
    if len(solution) > len(shown):
        text += f" and {len(solution) - len(shown)} more"
    return text
