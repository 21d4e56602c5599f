"""The one model: minimise c.x over rows a_i.x >= b_i, of which at most p may be violated."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, islice
from operator import ge, le, sub
from typing import Any, Self, TypeVar

from covercheck import plaindata
from covercheck.errors import InputError, quote
from covercheck.exact import Number

T = TypeVar("T")
_EDGES = (1, 1), (1,)


@dataclass(frozen=True, repr=False)
class Rows:
    """Row i holds the entries from offsets[i] up to offsets[i + 1].

    Within a row the columns ascend strictly, and every coefficient is positive.
    """

    offsets: tuple[int, ...] = (0,)
    columns: tuple[int, ...] = ()
    coefficients: tuple[Number, ...] = ()
    demands: tuple[Number, ...] = ()

    def __post_init__(self) -> None:
        # The kernel's soundness rests on these, so no reader is taken at its word.
        offsets, columns = self.offsets, self.columns
        if not (
            len(offsets) == len(self.demands) + 1
            and (offsets[0], offsets[-1], len(self.coefficients)) == (0, len(columns), len(columns))
            and all(map(le, offsets, islice(offsets, 1, None)))
            and self._ascending()
            and min(columns, default=0) >= 0
            and min(self.coefficients, default=1) > 0
            and min(self.demands, default=0) >= 0
        ):
            raise InputError("rows need ascending columns, positive coefficients and demands >= 0")

    def _ascending(self) -> bool:
        falls = bytearray(chain([0], map(ge, self.columns, islice(self.columns, 1, None)), [0]))
        for start in self.offsets:
            falls[start] = 0
        return 1 not in falls

    @classmethod
    def of(cls, rows: Sequence[dict[int, Number]], demands: Iterable[Number]) -> Self:
        """From one dictionary a row, column to coefficient. Zeros are left out."""
        supports = [sorted(filter(row.__getitem__, row)) for row in rows]
        values = (map(row.__getitem__, js) for row, js in zip(rows, supports, strict=True))
        offsets = tuple(accumulate(map(len, supports), initial=0))
        columns = tuple(chain.from_iterable(supports))
        return cls(offsets, columns, tuple(chain.from_iterable(values)), tuple(demands))

    @classmethod
    def of_sets(cls, sets: Sequence[Sequence[int]]) -> Self:
        """From sets of columns, each in ascending order, of which one must be chosen."""
        columns = tuple(chain.from_iterable(sets))
        offsets = tuple(accumulate(map(len, sets), initial=0))
        return cls(offsets, columns, (1,) * len(columns), (1,) * len(sets))

    @classmethod
    def of_edges(cls, edges: Iterable[Sequence[int]]) -> Self:
        """One row x_u + x_v >= 1 an edge. A loop forces its vertex."""
        columns, offsets = list[int](), [0]
        for u, v in edges:
            columns += (u, v) if u < v else (v, u) if v < u else (u,)
            offsets.append(len(columns))
        return cls(tuple(offsets), tuple(columns), (1,) * len(columns), (1,) * (len(offsets) - 1))

    def __add__(self, other: "Rows") -> "Rows":
        if not self or not other:
            return self or other
        return Rows(
            self.offsets + tuple(map(len(self.columns).__add__, other.offsets[1:])),
            self.columns + other.columns,
            self.coefficients + other.coefficients,
            self.demands + other.demands,
        )

    def __len__(self) -> int:
        return len(self.demands)

    def entries(self, i: int) -> Iterator[tuple[int, Number]]:
        """The pairs (j, a_ij) of row i."""
        start, stop = self.offsets[i], self.offsets[i + 1]
        return zip(self.columns[start:stop], self.coefficients[start:stop], strict=True)

    def split(self, values: Sequence[T]) -> Iterator[Sequence[T]]:
        """Cut a sequence with one value an entry into rows."""
        return map(values.__getitem__, map(slice, self.offsets, islice(self.offsets, 1, None)))

    def lengths(self) -> Iterator[int]:
        return map(sub, islice(self.offsets, 1, None), self.offsets)


@dataclass(frozen=True)
class Objective:
    """How the file's own objective follows from the covering problem's cost.

    Its value is `constant - cost` if the file maximises, and `constant + cost` if not. In a
    complemented file, column j of the covering problem stands for 1 - x_j.
    """

    constant: Number = 0
    maximise: bool = False
    complemented: bool = False

    def value(self, cost: Number) -> Number:
        return self.constant - cost if self.maximise else self.constant + cost


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A covering problem with nonnegative rational data. The arguments mirror the JSON format.

    A row is `(coefficients, demand)` or a dictionary with those keys, and its coefficients are a
    full list or a dictionary by column. Edges become rows, numbered after `rows`.

    >>> Instance([3, "1/2", 0.1], [({0: 2, 2: 5}, 4)], edges=[(0, 1)])
    <Instance: 2 rows, 3 columns, binary, p = 0>
    """

    costs: tuple[Number, ...]
    rows: Rows
    violations: int
    domain: str
    columns: tuple[str, ...]
    row_names: tuple[str, ...]
    name: str
    objective: Objective

    def __init__(
        self,
        costs: Iterable[object],
        rows: Rows | Iterable[object] = (),
        *,
        edges: Iterable[Sequence[int]] = (),
        violations: int | str = 0,
        domain: str = "binary",
        columns: Iterable[str] = (),
        row_names: Iterable[str] = (),
        name: str = "",
        objective: Objective | None = None,
    ) -> None:
        prices = plaindata.numbers(costs, "costs")
        names = plaindata.column_names(columns, len(prices))
        labels = plaindata.names(row_names, "row_names")
        if not isinstance(rows, Rows):
            coefficients, demands, inline = plaindata.rows(rows, len(prices), names)
            rows, labels = Rows.of(coefficients, demands), labels or inline
        if pairs := plaindata.edges(edges, len(prices)):
            rows += Rows.of_edges(pairs)
        if max(rows.columns, default=-1) >= len(prices) or len(labels) > len(rows):
            raise InputError("the rows do not match the costs or the row names in size")
        if domain not in ("binary", "continuous"):
            raise InputError(f'{quote(domain)} is not "binary" or "continuous"', keys=("domain",))
        if objective and objective.complemented and domain != "binary":
            raise InputError("a complemented packing problem cannot be made continuous")
        if not isinstance(name, str):
            raise InputError(f"{quote(name)} is not text", keys=("name",))
        vars(self).update(
            costs=prices,
            rows=rows,
            violations=plaindata.budget(violations, sum(map(bool, rows.demands))),
            domain=domain,
            columns=names,
            row_names=labels,
            name=name,
            objective=objective or Objective(),
        )

    @classmethod
    def from_matrix(
        cls, costs: Iterable[object], matrix: Any, demands: Iterable[object], **options: Any
    ) -> Self:
        """From a list of lists, a numpy array or a scipy sparse matrix, one row a demand."""
        prices, needs = plaindata.numbers(costs, "costs"), plaindata.numbers(demands, "demands")
        rows = plaindata.matrix_rows(matrix, len(needs), len(prices))
        return cls(prices, zip(rows, needs, strict=True), **options)

    @classmethod
    def from_graph(cls, graph: Any, weight: str | None = "weight", **options: Any) -> Self:
        """Vertex cover of a networkx graph. A node without the attribute `weight` costs 1."""
        index = {node: j for j, node in enumerate(graph.nodes)}
        costs = [graph.nodes[node].get(weight, 1) for node in index]
        edges = [(index[u], index[v]) for u, v in graph.edges()]
        return cls(costs, edges=edges, **{"columns": list(map(str, index)), **options})

    @property
    def continuous(self) -> bool:
        return self.domain == "continuous"

    def column_name(self, j: int) -> str:
        return self.columns[j] if self.columns else str(j)

    def given_row_name(self, i: int) -> str:
        """Empty for a row without a name: `row_names` may stop short of the last row."""
        return self.row_names[i] if i < len(self.row_names) else ""

    def row_name(self, i: int) -> str:
        """The file's name for the row; failing that its index, with the ends of an edge."""
        if name := self.given_row_name(i):
            return name
        if self.is_edge(i):
            ends = [self.column_name(j) for j, _ in self.rows.entries(i)]
            return f"{i} (edge {ends[0]}-{ends[-1]})"
        return str(i)

    def is_edge(self, i: int) -> bool:
        """Whether row i reads x_u + x_v >= 1, or x_u >= 1 for a loop."""
        start, stop = self.rows.offsets[i], self.rows.offsets[i + 1]
        return self.rows.demands[i] == 1 and self.rows.coefficients[start:stop] in _EDGES

    @cached_property
    def other_rows(self) -> tuple[int, ...]:
        """The rows that have a positive demand and are not edges."""
        rows = self.rows
        if {*rows.coefficients, *rows.demands} == {1} and set(rows.lengths()) <= {1, 2}:
            return ()
        lines = enumerate(zip(rows.demands, rows.split(rows.coefficients), strict=True))
        return tuple(i for i, (b, values) in lines if b and (b != 1 or values not in _EDGES))

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the canonical form, which docs/certificate.md defines. Names stay out."""
        rows = self.rows
        head = ("covercert", 1, self.domain, self.violations)
        lengths, digest = tuple(rows.lengths()), hashlib.sha256()
        for line in head, self.costs, rows.demands, lengths, rows.columns, rows.coefficients:
            if line and line.count(line[0]) == len(line):  # as most lines of a graph are
                text = f"{line[0]} " * len(line)
            else:
                text = "%s " * len(line) % line  # three times as fast as a join
            digest.update(text[:-1].encode() + b"\n")
        return digest.hexdigest()

    def __repr__(self) -> str:
        size = f"{len(self.rows)} rows, {len(self.costs)} columns"
        return f"<Instance: {size}, {self.domain}, p = {self.violations}>"
