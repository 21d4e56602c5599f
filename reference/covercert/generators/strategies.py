"""Small instances for Hypothesis to draw."""

from hypothesis import strategies as st

from covercert.generators.classes import SUBCLASSES, require_class
from covercheck import Instance

_OTHER_ROWS = {"vertex-cover": 0, "knapsack": 1, "mkpfc": 1}
"""The classes that fix the number of rows that are not edges."""


def instances(
    problem: str, *, max_columns: int = 8, max_rows: int = 8, max_value: int = 20
) -> st.SearchStrategy[Instance]:
    """A Hypothesis strategy that draws feasible instances of one class and its subclasses.

    Args:
        problem: One of the thesis's four: "mkpfc" (minimum knapsack with forcing edges), "cip"
            (covering 0-1 program), "pcip" (the same with violations) and "pclp" (covering LP with
            violations). Or a special case: "vertex-cover", on simple graphs, "knapsack" and
            "set-cover".
        max_columns: The most columns.
        max_rows: The most rows, or the most edges.
        max_value: Costs and coefficients are integers from 0 to this.

    Raises:
        InputError: If the class is not known.

    Example:
        >>> from hypothesis import find
        >>> find(instances("vertex-cover"), lambda instance: len(instance.rows) == 1)
        <Instance: 1 rows, 2 columns, binary, p = 0>
    """
    require_class(problem)
    numbers = st.integers(0, max_value)

    @st.composite
    def build(draw: st.DrawFn) -> Instance:
        kind = draw(st.sampled_from(list(dict.fromkeys(SUBCLASSES[problem]))))
        n = draw(st.integers(1, max_columns))
        costs, column = draw(st.lists(numbers, min_size=n, max_size=n)), st.integers(0, n - 1)
        # A theorem's factor grows with the densest row, so sparse rows test it hardest.
        members = st.sets(column, min_size=1, max_size=draw(st.sampled_from([n, 2, 3])))

        def row() -> tuple[dict[int, int], int]:
            if kind == "set-cover":
                return dict.fromkeys(draw(members), 1), 1
            columns = sorted(draw(members)) if kind == "cip" else range(n)
            sizes = {j: draw(numbers) for j in columns}
            total = sum(sizes.values())
            return sizes, draw(st.integers(min(1, total), total))

        edges = []
        if kind in ("vertex-cover", "mkpfc") and n > 1:
            pairs = [(u, v) for v in range(n) for u in range(v)]
            # Where the edges count as rows, the knapsack row counts with them.
            most = max_rows - 1 if kind == "mkpfc" and problem != kind else max_rows
            edges = draw(st.lists(st.sampled_from(pairs), max_size=most, unique=True))
        m = _OTHER_ROWS[kind] if kind in _OTHER_ROWS else draw(st.integers(1, max_rows))
        return Instance(
            costs,
            [row() for _ in range(m)],
            edges=edges,
            violations=draw(st.integers(0, m + len(edges))) if problem in ("pcip", "pclp") else 0,
            domain="continuous" if problem == "pclp" else "binary",
        )

    return build()
