"""The tables and the curve that explain a certificate which the checker has accepted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from covercert.arithmetic.duals import weigh
from covercert.explain.curve import Totals, curve_of
from covercert.explain.meanings import meaning
from covercert.thesis.engines.guesses import free_after
from covercheck import Instance, Verdict
from covercheck import certificate as c
from covercheck.decimals import decimal
from covercheck.exact import Number, show
from covercheck.reports.text import figures

Cells = Sequence[str]
_LOAD_HEADER = "column", "role", "load", "cost", "slack"
_TERMS_SHOWN = 12


@dataclass(frozen=True)
class Table:
    """`total` counts the rows that there are; `rows` may hold fewer."""

    title: str
    header: Cells
    rows: list[Cells]
    total: int

    def note_on_omissions(self) -> str:
        if len(self.rows) == self.total:
            return ""
        return f"{len(self.rows)} of {self.total} rows; --limit 0 shows all."


@dataclass(frozen=True)
class Explanation:
    """`curve` is empty unless there is a 0-1 run."""

    verdict: Verdict
    figures: list[tuple[str, str]]
    tables: list[Table]
    curve: list[Totals]


def explain(
    instance: Instance, verdict: Verdict, claim: c.Claim | None, limit: int | None
) -> Explanation:
    """At most `limit` rows a table. A rejected certificate has no claim to explain."""
    tables, curve = list[Table](), list[Totals]()

    def add(title: str, header: Cells, rows: Iterable[Cells], total: int, cut: bool = True) -> None:
        if total:
            tables.append(Table(title, header, list(islice(rows, limit if cut else None)), total))

    def add_dual(owner: str, dual: c.Dual, roles: dict[int, str]) -> None:
        title = f"Duals of the {owner}"
        if dual.z:
            title += f", z = {_short(dual.z)}"
        header: Cells = "row", "multiplier", "next pick", "set A"
        add(title, header, _terms(instance, dual), len(dual.terms))
        title, header = f"Loads under the duals of the {owner}", _LOAD_HEADER
        add(title, header, _loads(instance, dual, roles), len(instance.costs))

    conditions = [(name, meaning(name)) for name in verdict.checks]
    add("Conditions that hold", ("condition", "meaning"), conditions, len(conditions), cut=False)
    if isinstance(claim, c.RatioClaim):
        run, run_dual, root = claim.run, claim.run_dual, claim.proof[0]
        if run_dual is not None:
            add_dual("run", run_dual, _chosen(run_dual, claim) | _guessed(instance, claim))
        if isinstance(root, c.DualLeaf | c.Fix) and root.dual != run_dual:
            add_dual("bound", root.dual, _chosen(root.dual, claim))
        if isinstance(run, c.PrimalDualRun):
            curve = curve_of(instance, run)
        if isinstance(run, c.CheapestRowsRun):
            pairs = _pairs(instance, run)
            add("Each row on its own", ("row", "column", "x", "y", "d"), pairs, len(run.pairs))
    if isinstance(claim, c.RatioClaim | c.InfeasibleClaim):
        nodes = _nodes(instance, claim.proof)
        add("The proof", ("node", "depth", "case", "rule"), nodes, len(claim.proof))
    lines = [(label, text) for label, text in figures(instance, verdict) if label != "checked"]
    return Explanation(verdict, lines, tables, curve)


def _short(value: Number) -> str:
    exact = show(value)
    return exact if len(exact) <= 15 else decimal(value, up=False)


def _terms(instance: Instance, dual: c.Dual) -> Iterator[Cells]:
    for row, taken, y in dual.terms:
        members = dual.order[:taken] if isinstance(taken, int) else taken
        has_next_pick = isinstance(taken, int) and taken < len(dual.order)
        next_pick = instance.column_name(dual.order[len(members)]) if has_next_pick else ""
        where = "all unmet rows" if row is None else instance.row_name(row)
        names = ", ".join(map(instance.column_name, members))
        yield where, _short(y), next_pick, f"{{{names}}}"


def _pairs(instance: Instance, run: c.CheapestRowsRun) -> Iterator[Cells]:
    for i, j, x, y in run.pairs:
        numbers = map(_short, (x, y, instance.costs[j] * x))
        yield instance.row_name(i), instance.column_name(j), *numbers


def _chosen(dual: c.Dual, claim: c.RatioClaim) -> dict[int, str]:
    return dict.fromkeys(dual.order or claim.solution, "chosen")


def _guessed(instance: Instance, claim: c.RatioClaim) -> dict[int, str]:
    """The columns that an enumeration's guess fixes. The dual's constraints leave them out."""
    if not isinstance(claim.run, c.PrimalDualRun) or not claim.run.guess:
        return {}
    guess = claim.run.dual.order[: claim.run.guess]
    free = free_after(instance, str(claim.algorithm), guess)
    fixed = (j for j in range(len(instance.costs)) if j not in free)
    return {j: "guessed" if j in guess else "ruled out" for j in fixed}


def _loads(instance: Instance, dual: c.Dual, roles: dict[int, str]) -> Iterator[Cells]:
    """The cover first, then the free columns from the tightest, then those that are ruled out."""
    load, costs = weigh(instance, dual).load, instance.costs
    cover = [j for j, role in roles.items() if role != "ruled out"]
    rest = set(range(len(costs))).difference(cover)
    for j in *cover, *sorted(rest, key=lambda j: (j in roles, costs[j] - load[j], j)):
        numbers = map(_short, (load[j], costs[j], costs[j] - load[j]))
        yield instance.column_name(j), roles.get(j, ""), *numbers


def _inequality(instance: Instance, lemma: c.Lemma) -> str:
    names = [(instance.column_name(j), a) for j, a in lemma.g.items()]
    names += [(f"unmet({instance.row_name(i)})", a) for i, a in lemma.h.items()]
    terms = [name if a == 1 else f"{_short(a)} {name}" for name, a in names[:_TERMS_SHOWN]]
    if len(names) > _TERMS_SHOWN:
        terms.append(f"{len(names) - _TERMS_SHOWN} more terms")
    return f"{' + '.join(terms) or 0} >= {_short(lemma.d)}"


def _nodes(instance: Instance, proof: Sequence[c.Node]) -> Iterator[Cells]:
    cases = [(0, "every solution")]
    for place, node in enumerate(proof):
        depth, case = cases.pop()
        if isinstance(node, c.ColumnBranch):
            name = instance.column_name(node.column)
            rule = f"branch on column {name}"
            cases += (depth + 1, f"column {name} = 0"), (depth + 1, f"column {name} = 1")
        elif isinstance(node, c.RowBranch):
            name = instance.row_name(node.row)
            rule = f"branch on row {name}"
            cases += (depth + 1, f"row {name} dropped"), (depth + 1, f"row {name} held")
        elif isinstance(node, c.Lemma):
            rule = f"lemma: {_inequality(instance, node)}"
            # A lemma's second child goes on at its depth, or thousands would make a staircase.
            cases += (depth, f"with the lemma of node {place}"), (depth + 1, "its proof")
        elif isinstance(node, c.Fix):
            rule = f"fix {len(node.zeros)} columns to 0 and {len(node.ones)} to 1"
            cases.append((depth + 1, "with those fixed"))
        elif isinstance(node, c.DualLeaf):
            rule = f"a dual of {len(node.dual.terms)} terms reaches the bound"
        elif node.rows:
            rule = f"infeasible: row {', '.join(map(instance.row_name, node.rows))} cannot be met"
        else:
            rule = "more than p rows are dropped"
        yield str(place), str(depth), case, rule
