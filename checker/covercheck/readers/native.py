"""The native JSON instance."""

import json
from typing import Any

from covercheck.errors import InputError, quote
from covercheck.exact import Number, number, show
from covercheck.model import Instance, Objective
from covercheck.plaindata import at, fields
from covercheck.readers import jsontext
from covercheck.readers.scanner import Scanner

VERSION = 1
_OPTIONAL = ("rows", "edges", "violations", "domain", "columns", "name", "version", "objective")


def read_json(scanner: Scanner) -> Instance:
    return jsontext.load(scanner.text, "", _instance)


def write_json(instance: Instance) -> str:
    """The instance in the native format, one row a line."""

    def plain(value: Number) -> int | str:
        return value if isinstance(value, int) else show(value)

    def row(i: int) -> str:
        name = {"name": given} if (given := instance.given_row_name(i)) else {}
        coefficients = {str(j): plain(a) for j, a in instance.rows.entries(i)}
        demand = plain(instance.rows.demands[i])
        return "\n  " + json.dumps({**name, "coefficients": coefficients, "demand": demand})

    # Edges are numbered after the rows, so only a final run of them can be written as edges.
    split = len(instance.rows)
    while split and instance.is_edge(split - 1) and not instance.given_row_name(split - 1):
        split -= 1
    offsets, columns = instance.rows.offsets, instance.rows.columns
    objective = {**vars(instance.objective), "constant": plain(instance.objective.constant)}
    members = {
        "version": VERSION,
        "name": instance.name or None,
        "domain": instance.domain,
        "violations": instance.violations,
        "objective": None if instance.objective == Objective() else objective,
        "columns": instance.columns or None,
        "costs": list(map(plain, instance.costs)),
        "edges": [
            (columns[offsets[i]], columns[offsets[i + 1] - 1])
            for i in range(split, len(instance.rows))
        ]
        or None,
    }
    lines = [
        f' "{key}": {json.dumps(value)}' for key, value in members.items() if value is not None
    ]
    lines.insert(
        len(lines) - bool(members["edges"]), f' "rows": [{",".join(map(row, range(split)))}]'
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _instance(document: object) -> Instance:
    parts = fields(document, ("costs",), _OPTIONAL)
    version = parts.pop("version", VERSION)
    if type(version) is not int or version != VERSION:
        raise InputError(
            f"only version {VERSION} is known, not {quote(version)}", keys=("version",)
        )
    objective = at("objective", _objective, parts.pop("objective", {}))
    return Instance(**parts, objective=objective)


def _objective(value: object) -> Objective:
    parts: dict[str, Any] = fields(value, (), ("constant", "maximise", "complemented"))
    constant = at("constant", number, parts.pop("constant", 0))
    for key, flag in parts.items():
        if not isinstance(flag, bool):
            raise InputError(f"expected true or false, found {quote(flag)}", keys=(key,))
    return Objective(constant, **parts)
