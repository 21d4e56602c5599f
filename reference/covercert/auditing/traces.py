"""Read the trace of someone's run of a 0-1 algorithm."""

from dataclasses import dataclass
from functools import partial

from covercheck.errors import InputError, quote
from covercheck.exact import Number, number
from covercheck.model import Instance
from covercheck.plaindata import at, each, fields


@dataclass(frozen=True)
class Trace:
    """Their run. `duals` and `rows` have one entry a pick, if they are given."""

    picks: list[int]
    duals: list[Number] | None
    rows: list[int] | None
    guess: tuple[int, ...]


def read_trace(instance: Instance, document: object) -> Trace:
    parts = fields(document, ["picks"], ["duals", "rows", "guess"])
    columns = {instance.column_name(j): j for j in range(len(instance.costs))}
    rows = {instance.given_row_name(i) or str(i): i for i in range(len(instance.rows))}

    def named(key: str, kind: str, index: dict[str, int]) -> list[int]:
        def find(name: object) -> int:
            if str(name) not in index:
                whole = "instance" if instance.origin is None else "model's covering problem"
                raise InputError(f"the {whole} has no {kind} {quote(str(name))}")
            return index[str(name)]

        return at(key, partial(each, find), parts.get(key, []))

    trace = Trace(
        picks=named("picks", "column", columns),
        duals=at("duals", partial(each, number), parts["duals"]) if "duals" in parts else None,
        rows=named("rows", "row", rows) if "rows" in parts else None,
        guess=tuple(sorted(set(named("guess", "column", columns)))),
    )
    for key, values in ("duals", trace.duals), ("rows", trace.rows):
        if values is not None and len(values) != len(trace.picks):
            raise InputError(f"{len(values)} entries for {len(trace.picks)} picks", keys=(key,))
    return trace
