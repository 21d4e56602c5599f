"""Families of sets, matrices and graphs from Python, as the arguments of an `Instance`."""

from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from typing import Any

from covercheck import labels, plaindata
from covercheck.errors import InputError, quote
from covercheck.plaindata import at

Arguments = dict[str, Any]


def of_sets(sets: Any, costs: object, demands: object) -> Arguments:
    has_labels = isinstance(sets, Mapping) or labels.is_series(sets)
    if hasattr(sets, "columns"):
        how = 'frame.groupby("set")["element"].apply(list), or use from_matrix'
        raise InputError(f"a DataFrame is no mapping of sets: pass {how}")
    pairs = list(sets.items() if has_labels else enumerate(at("sets", plaindata.sequence, sets)))
    rows: dict[Hashable, dict[int, object]] = {k: {} for k in labels.carried_by(demands) or ()}
    if isinstance(demands, Mapping):
        rows = {element: {} for element in demands}
    for j, (label, members) in enumerate(pairs):
        for element, amount in at("sets", partial(at, str(label), _amounts), members).items():
            rows.setdefault(element, {})[j] = amount
    if labels.is_many(demands) and not (isinstance(demands, Mapping) or labels.is_series(demands)):
        raise InputError("give one number for all, or a mapping by element", keys=("demands",))
    columns, elements = [label for label, _ in pairs], list(rows)
    needs = _each("demands", demands, elements, default=1)
    return {
        "costs": _each("costs", costs, columns),
        "rows": list(zip(rows.values(), needs, strict=True)),
        "columns": columns,
        "row_names": elements,
    }


def _amounts(members: Any) -> dict[Hashable, object]:
    if isinstance(members, Mapping):
        return dict(members)
    if not labels.is_many(members):
        raise InputError(f"expected the set's elements, as in a list, found {quote(members)}")
    try:
        return dict.fromkeys(labels.in_order(members), 1)
    except TypeError:
        raise InputError("an element must be hashable, as a tuple is and a list is not") from None


def _each(key: str, values: object, wanted: labels.Labels, **options: Any) -> list[Any]:
    """One value a label: from one for all, from a list, or by label."""
    if not labels.is_many(values):
        return [values] * len(wanted)
    found = at(
        key, plaindata.sequence, at(key, partial(labels.aligned, labels=wanted, **options), values)
    )
    if len(found) != len(wanted):
        raise InputError(f"{len(found)} values where {len(wanted)} are needed", keys=(key,))
    return found


def of_matrix(costs: object, matrix: Any, demands: object, options: Arguments) -> Arguments:
    """A DataFrame's labels come first; failing those, any that the costs or the demands have."""
    if not hasattr(matrix, "shape"):
        matrix = at("matrix", plaindata.sequence, matrix)
    m = matrix.shape[0] if hasattr(matrix, "shape") else len(matrix)
    is_frame = hasattr(matrix, "columns") and hasattr(matrix, "index")
    columns = _axis(matrix.columns if is_frame else None, costs, options.get("columns"))
    rows = _axis(matrix.index if is_frame else None, demands, options.get("row_names"))
    if not labels.is_many(costs):
        width = matrix.shape[-1] if hasattr(matrix, "shape") else len(matrix[0]) if matrix else 0
        costs = [costs] * width
    prices = plaindata.numbers(_by_label("costs", costs, columns, spare=True), "costs")
    demands = demands if labels.is_many(demands) else [demands] * m
    needs = plaindata.numbers(_by_label("demands", demands, rows, spare=False), "demands")
    entries = plaindata.matrix_rows(matrix, len(needs), len(prices))
    named = {"columns": columns or (), "row_names": rows or ()}
    return {"costs": prices, "rows": zip(entries, needs, strict=True)} | named | options


def _axis(index: Any, values: object, given: Iterable[Hashable] | None) -> list[Hashable] | None:
    """The labels along one side of a matrix, in its order."""
    if index is not None and (labels.of_index(index) or not index.is_monotonic_increasing):
        found: list[Hashable] = index.tolist()
        return found
    return list(given) if given is not None else labels.carried_by(values)


def _by_label(key: str, values: Any, wanted: labels.Labels | None, spare: bool) -> Any:
    return at(key, partial(labels.aligned, labels=wanted or (), spare=spare), values)


def of_graph(graph: Any, weight: object) -> Arguments:
    if hasattr(graph, "nodes") and hasattr(graph, "edges"):
        nodes, pairs = list(graph.nodes), list(graph.edges())
        attributes = graph.nodes
    else:
        pairs = at("graph", partial(plaindata.each, _pair), graph)
        nodes = list(dict.fromkeys(end for pair in pairs for end in pair))
        attributes = {node: {} for node in nodes}
    if labels.is_many(weight):
        costs = _each("weight", weight, nodes)
    else:
        costs = [attributes[node].get(weight, 1) for node in nodes]
    index = {node: j for j, node in enumerate(nodes)}
    return {"costs": costs, "edges": [(index[u], index[v]) for u, v in pairs], "columns": nodes}


def _pair(value: object) -> list[Hashable]:
    if len(ends := plaindata.sequence(value)) != 2:
        raise InputError(f"an edge has 2 ends, not {len(ends)}")
    return ends
