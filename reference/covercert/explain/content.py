"""The tables and the curve that explain a certificate which the checker has accepted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice

from gmpy2 import mpq

from covercert import duals
from covercert.thesis.guesses import guesses_of
from covercheck import Instance, Verdict, report
from covercheck import certificate as c
from covercheck.exact import Number, show

_TERM = "row", "multiplier", "next pick", "set A"
_LOAD = "column", "role", "load", "cost", "slack"
_MEANINGS = {
    "instance": "the certificate names this very problem, budget and domain included",
    "feasibility": "the solution leaves at most p rows unmet",
    "cost": "the solution costs what is stated",
    "lower bound": "every leaf of the proof reaches the bound, so no solution costs less",
    "ratio": "the cost is at most the ratio times the bound",
    "infeasibility": "every leaf of the proof shows rows that cannot be met",
    "refutation": "the claim that was made of the solution is false",
    "dual feasibility": "no free column is loaded beyond its cost",
    "slackness (2.7) a": "each pick is loaded with exactly its cost",
    "slackness (2.14) a": "each pick is loaded with exactly its cost",
    "slackness (Lemma 3.3.2 a)": "each pick is loaded with exactly its cost",
    "slackness (Lemma 4.3.2 a-1)": "each pick before the last is loaded with exactly its cost",
    "slackness (Lemma 4.3.2 a-2)": "each row that is unmet before the last pick is worth z",
    "slackness": "the picks overshoot no raised inequality by more than the lemma's factor",
    "last pick": "the last pick is loaded with exactly its cost",
    "guarantee with": "the run costs at most the theorem's factor times the bound, plus c_max",
    "guarantee": "the run costs at most the theorem's factor times the bound",
    "LP feasibility": "x is feasible for the LP",
    "LP slackness": "x and the dual are complementary, so both are optimal",
    "delta": "delta is the factor that meets all rows but p, and is at most p + 1",
    "one-row feasibility": "each row's own pair is feasible",
    "one-row slackness": "each row's own pair has equal objectives",
    "the m - p": "the rows are in the order of their own optima",
}


@dataclass(frozen=True)
class Table:
    """`total` counts the rows that there are; `rows` may hold fewer."""

    title: str
    header: Sequence[str]
    rows: list[Sequence[str]]
    total: int


@dataclass(frozen=True)
class Explanation:
    """`curve` has the cost and the dual objective after each pick of a run."""

    verdict: Verdict
    figures: list[tuple[str, str]]
    tables: list[Table]
    curve: list[tuple[Number, Number]]


def explain(
    instance: Instance, verdict: Verdict, claim: c.Claim | None, limit: int | None
) -> Explanation:
    """At most `limit` rows a table. A rejected certificate has no claim to explain."""
    figures = [line for line in report.figures(instance, verdict) if line[0] != "checked"]
    tables, curve = list[Table](), list[tuple[Number, Number]]()

    def add(title: str, header: Sequence[str], rows: Iterable[Sequence[str]], total: int) -> None:
        if total:
            tables.append(Table(title, header, list(islice(rows, limit)), total))

    conditions = ((name, _meaning(name)) for name in verdict.checks)
    tables.append(
        Table(
            "Conditions that hold", ("condition", "meaning"), list(conditions), len(verdict.checks)
        )
    )
    if isinstance(claim, c.RatioClaim):
        of_run, of_bound = getattr(claim.run, "dual", None), getattr(claim.proof[0], "dual", None)
        for owner, dual in ("run", of_run), ("bound", None if of_bound == of_run else of_bound):
            if dual:
                title = f"Duals of the {owner}" + f", z = {_short(dual.z)}" * bool(dual.z)
                add(title, _TERM, _terms(instance, dual), len(dual.terms))
                roles = dict.fromkeys(dual.order or claim.solution, "chosen")
                loads = _loads(
                    instance, dual, roles | (_guessed(instance, claim) if owner == "run" else {})
                )
                add(f"Loads under the duals of the {owner}", _LOAD, loads, len(instance.costs))
        if isinstance(claim.run, c.PrimalDualRun):
            curve = _curve(instance, claim.run)
        if isinstance(claim.run, c.CheapestRowsRun):
            pairs = (
                (
                    instance.row_name(i),
                    instance.column_name(j),
                    _short(x),
                    _short(y),
                    _short(instance.costs[j] * x),
                )
                for i, j, x, y in claim.run.pairs
            )
            add(
                "Each row on its own", ("row", "column", "x", "y", "d"), pairs, len(claim.run.pairs)
            )
    if isinstance(claim, c.RatioClaim | c.InfeasibleClaim):
        add(
            "The proof",
            ("node", "depth", "case", "rule"),
            _nodes(instance, claim.proof),
            len(claim.proof),
        )
    return Explanation(verdict, figures, [table for table in tables if table.total], curve)


def _meaning(check: str) -> str:
    return next((text for start, text in _MEANINGS.items() if check.startswith(start)), "")


def _short(value: Number) -> str:
    return text if len(text := show(value)) <= 15 else report.decimal(value, up=False)


def _terms(instance: Instance, dual: c.Dual) -> Iterator[Sequence[str]]:
    for row, taken, y in dual.terms:
        members = dual.order[:taken] if isinstance(taken, int) else taken
        pick = dual.order[taken : taken + 1] if isinstance(taken, int) else ()
        where = "all unmet rows" if row is None else instance.row_name(row)
        names = ", ".join(map(instance.column_name, members))
        yield where, _short(y), "".join(map(instance.column_name, pick)), f"{{{names}}}"


def _guessed(instance: Instance, claim: c.RatioClaim) -> dict[int, str]:
    """The columns that an enumeration's guess fixes. The dual's constraints leave them out."""
    if not isinstance(claim.run, c.PrimalDualRun) or not claim.run.guess:
        return {}
    guess = claim.run.dual.order[: claim.run.guess]
    free = set(guesses_of(instance, len(guess), claim.algorithm == "partial-enumerate").free(guess))
    fixed = (j for j in range(len(instance.costs)) if j not in free)
    return {j: "guessed" if j in guess else "ruled out" for j in fixed}


def _loads(instance: Instance, dual: c.Dual, roles: dict[int, str]) -> Iterator[Sequence[str]]:
    """The cover first, then the free columns from the tightest, then those that are ruled out."""
    load, costs = duals.weigh(instance, dual)[1], instance.costs
    cover = [j for j, role in roles.items() if role != "ruled out"]
    rest = set(range(len(costs))).difference(cover)
    for j in *cover, *sorted(rest, key=lambda j: (j in roles, costs[j] - load[j], j)):
        numbers = map(_short, (load[j], costs[j], costs[j] - load[j]))
        yield instance.column_name(j), roles.get(j, ""), *numbers


def _curve(instance: Instance, run: c.PrimalDualRun) -> list[tuple[Number, Number]]:
    """A guessed column adds its cost to both sides."""
    order, rows = run.dual.order, instance.rows
    uses: dict[int, list[tuple[int, Number]]] = {j: [] for j in order}
    for i in range(len(rows)):
        for j, a in rows.entries(i):
            if j in uses:
                uses[j].append((i, a))
    terms: dict[object, list[c.Term]] = {}
    for term in run.dual.terms:
        terms.setdefault(term.taken, []).append(term)
    residuals, unmet, gains = list(rows.demands), sum(map(bool, rows.demands)), list[Number]()
    for k, j in enumerate(order):
        raised = terms.get(k, [])
        gain = sum(y * (unmet if i is None else max(residuals[i], mpq(0))) for i, _, y in raised)
        # z rises with the rows that stay unmet, and the budget charges p times that.
        rise = max((y * (1 if i is None else residuals[i]) for i, _, y in raised), default=0)
        gains.append(instance.costs[j] if k < run.guess else gain - instance.violations * rise)
        for i, a in uses[j]:
            unmet -= 0 < residuals[i] <= a
            residuals[i] -= a
    costs = accumulate((instance.costs[j] for j in order), initial=0)
    return list(zip(costs, accumulate(gains, initial=0), strict=True))


def _nodes(instance: Instance, proof: Sequence[c.Node]) -> Iterator[Sequence[str]]:
    cases = [(0, "every solution")]
    for place, node in enumerate(proof):
        depth, case = cases.pop()
        if isinstance(node, c.ColumnBranch):
            rule = f"branch on column {(name := instance.column_name(node.column))}"
            cases += (depth + 1, f"column {name} = 0"), (depth + 1, f"column {name} = 1")
        elif isinstance(node, c.RowBranch):
            rule = f"branch on row {(name := instance.row_name(node.row))}"
            cases += (depth + 1, f"row {name} dropped"), (depth + 1, f"row {name} held")
        elif isinstance(node, c.Fix):
            rule = f"fix {len(node.zeros)} columns to 0 and {len(node.ones)} to 1"
            cases.append((depth + 1, "with those fixed"))
        elif isinstance(node, c.DualLeaf):
            rule = f"a dual of {len(node.dual.terms)} terms reaches the bound"
        else:
            rows = ", ".join(map(instance.row_name, node.rows))
            rule = (
                f"infeasible: row {rows} cannot be met" if rows else "more than p rows are dropped"
            )
        yield str(place), str(depth), case, rule
