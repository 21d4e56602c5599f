"""Write a claim as the JSON of docs/certificate.md."""

import json
from collections.abc import Mapping

from covercheck import certificate as c
from covercheck.exact import show
from covercheck.model import Instance

_CLAIMS = {
    c.RatioClaim: "ratio",
    c.InfeasibleClaim: "infeasible",
    c.Violated: "violated",
    c.Miscounted: "miscounted",
    c.Beaten: "beaten",
}


def dumps(instance: Instance, claim: c.Claim) -> bytes:
    """One member a line, and one node of the proof a line, so that a diff stays readable."""
    members: dict[str, object] = {
        "version": c.VERSION,
        "instance": instance.digest,
        "claim": _CLAIMS[type(claim)],
    }
    run = claim.run if isinstance(claim, c.RatioClaim) else None
    for key, value in vars(claim).items():
        if key in ("solution", "rival"):
            members[key] = _point(value)
        elif key in ("cost", "bound", "ratio"):
            members[key] = show(value)
    if isinstance(claim, c.RatioClaim) and run:
        members |= {"algorithm": claim.algorithm, "run": _run(run)}
    lines = [f' "{key}": {_dense(value)}' for key, value in members.items()]
    if isinstance(claim, c.RatioClaim | c.InfeasibleClaim):
        nodes = ",\n  ".join(_dense(_node(node, run)) for node in claim.proof)
        lines.append(f' "proof": [\n  {nodes}\n ]')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _dense(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), check_circular=False)


def _point(x: c.Point) -> object:
    if set(x.values()) <= {1}:
        return sorted(x)
    return {str(j): show(x[j]) for j in sorted(x)}


def _dual(dual: c.Dual) -> Mapping[str, object]:
    terms = [("all" if row is None else row, taken, show(y)) for row, taken, y in dual.terms]
    members = {"order": dual.order, "terms": terms, "z": dual.z and show(dual.z)}
    return {key: value for key, value in members.items() if value}


def _run(run: c.Run) -> Mapping[str, object]:
    if isinstance(run, c.RoundingRun):
        return {"delta": show(run.delta), "x": _point(run.x), "dual": _dual(run.dual)}
    if isinstance(run, c.CheapestRowsRun):
        return {"pairs": [(row, column, show(x), show(y)) for row, column, x, y in run.pairs]}
    members = {"k": run.k, "guess": run.guess}
    return {key: value for key, value in members.items() if value} | {"dual": _dual(run.dual)}


def _node(node: c.Node, run: c.Run | None) -> Mapping[str, object]:
    if isinstance(node, c.InfeasibleLeaf):
        return {"rule": "infeasible", "rows": node.rows}
    if isinstance(node, c.ColumnBranch):
        return {"rule": "column", "column": node.column}
    if isinstance(node, c.RowBranch):
        return {"rule": "row", "row": node.row}
    dual = "run" if node.dual == getattr(run, "dual", None) else _dual(node.dual)
    if isinstance(node, c.DualLeaf):
        return {"rule": "dual", "dual": dual}
    return {"rule": "fix", "dual": dual, "zeros": node.zeros, "ones": node.ones}
