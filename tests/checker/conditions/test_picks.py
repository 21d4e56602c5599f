"""A named run must be one that its algorithm could make, even where its lemma holds anyway."""

import pytest

from covercheck import Instance, verify
from support.forgeries import bounded, leaf, loops, named

TWO_EDGES = Instance([0, 1, 1, 1], edges=[(0, 1), (2, 3)])
FREE_END = Instance([0, 0], edges=[(0, 1)])
TWICE = Instance([2, 2], edges=[(0, 1), (0, 1)])
PATH = Instance([1, 3, 2, 3], edges=[(0, 1), (2, 3), (0, 2)])

apart = bounded(TWO_EDGES, [0, 2], 1, 1, leaf((1, [], 1)))
free = bounded(FREE_END, [0, 1], 0, 0, leaf())
twice = bounded(TWICE, [0], 2, 2, leaf((0, [], 2)))
path = bounded(PATH, [0, 2], 3, 3, leaf((0, [], 1), (1, [], 2)))

IMPOSSIBLE = {
    "column 1 is picked when all its rows are met": named(free, "primal-dual", [0, 1]),
    "term 1 raises row 1 (edge 0-1), but this step has raised row 0 (edge 0-1) already": named(
        twice, "forcing-knapsack", [0], (0, 0, 1), (1, 0, 1)
    ),
    "term 0 raises row 1 (edge 2-3), but this step's pick, column 0, is not in it": named(
        apart, "row-by-row", [0, 2], (1, 0, 1)
    ),
    "term 2 raises row 2 (edge 0-2), but the first 1 picks meet it already": named(
        path, "forcing-knapsack", [0, 2], (0, 0, 1), (1, 1, 2), (2, 1, 5)
    ),
    "after 0 picks, the unmet rows do not all rise alike": named(
        loops, "partial-primal-dual", [0, 1], (0, 0, 1), (1, 0, 2), (2, 0, 2), z=2
    ),
}


@pytest.mark.parametrize("reason", IMPOSSIBLE)
def test_an_impossible_run_is_rejected(reason):
    case = IMPOSSIBLE[reason]
    assert verify(case.instance, case.data).reason == f"run: {reason}"
    assert verify(case.instance, case.but(None, algorithm=None, run=None).data)


def test_a_step_of_chapter_4_must_raise_every_unmet_row():
    terms = (0, 0, 1), (1, 0, 1), (1, 1, 1), (2, 1, 2)
    case = named(loops, "partial-primal-dual", [0, 1], *terms, z=2)
    assert "do not all rise alike" in verify(case.instance, case.data).reason


@pytest.mark.parametrize(
    "case",
    [
        named(apart, "row-by-row", [0, 2], (1, 1, 1)),
        named(twice, "forcing-knapsack", [0], (1, 0, 1), (1, 0, 1), (0, 0, 0)),
        named(path, "forcing-knapsack", [0, 2], (0, 0, 1), (1, 1, 2), (2, 1, 0)),
        named(free.but(None, solution=[1]), "primal-dual", [1]),
    ],
)
def test_zero_multipliers_and_split_terms_are_no_fault(case):
    assert verify(case.instance, case.data)
