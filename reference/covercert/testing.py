"""Test a covering solver with pytest and Hypothesis.

@given(instances("vertex-cover"))
def test_my_cover(instance):
    assert_within(instance, my_cover(instance), ratio=2)
"""

from hypothesis import strategies as st

from covercert.auditing.audit import audit
from covercert.auditing.problems import claimed_ratio, require_problem
from covercheck import Instance
from covercheck.readers.native import write_json

__all__ = ["assert_within", "instances"]


def instances(
    problem: str, *, max_columns: int = 8, max_rows: int = 8, max_value: int = 20
) -> st.SearchStrategy[Instance]:
    """Feasible instances with integers from 0 to `max_value`.

    The problem is one of the four, `mkpfc`, `cip`, `pcip` and `pclp`, or one of the special cases
    `vertex-cover`, `knapsack` and `set-cover`. Graphs are simple.
    """
    require_problem(problem)
    numbers = st.integers(0, max_value)

    @st.composite
    def build(draw: st.DrawFn) -> Instance:
        n = draw(st.integers(1, max_columns))
        costs, column = draw(st.lists(numbers, min_size=n, max_size=n)), st.integers(0, n - 1)

        def row() -> tuple[dict[int, int], int]:
            if problem == "set-cover":
                return dict.fromkeys(draw(st.sets(column, min_size=1)), 1), 1
            sizes = draw(st.lists(numbers, min_size=n, max_size=n))
            return dict(enumerate(sizes)), draw(st.integers(min(1, sum(sizes)), sum(sizes)))

        edges = []
        if problem in ("vertex-cover", "mkpfc") and n > 1:
            pairs = [(u, v) for v in range(n) for u in range(v)]
            edges = draw(st.lists(st.sampled_from(pairs), max_size=max_rows, unique=True))
        fixed = {"vertex-cover": 0, "knapsack": 1, "mkpfc": 1}
        m = fixed[problem] if problem in fixed else draw(st.integers(1, max_rows))
        return Instance(
            costs,
            [row() for _ in range(m)],
            edges=edges,
            violations=draw(st.integers(0, m)) if problem in ("pcip", "pclp") else 0,
            domain="continuous" if problem == "pclp" else "binary",
        )

    return build()


def assert_within(instance: Instance, solution: object, ratio: object) -> None:
    """Fail unless the solution is proved feasible and within the ratio of the optimum.

    The ratio is a number, or the name of an algorithm for the guarantee of its theorem.
    """
    __tracebackhide__ = True
    result = audit(instance, solution, claimed_ratio(instance, ratio))
    if not result:
        raise AssertionError(f"{result}\non the instance\n{write_json(instance)}")
