"""Other solvers' duals become an exact bound."""

from dataclasses import replace

import pytest

from covercert import audit, read, solve
from covercert.generators.seeded import random_instance
from covercert.writers import WRITERS
from support import q
from support.peers import by_highs
from support.solutions import TRIANGLE


def test_sparse_duals_are_not_a_vector(write):
    loops = write("4 4\n1 1 1 1\n1 1\n1 2\n1 3\n1 4\n", "loops")
    assert audit(read(loops, "orlib-scp"), [1, 2, 3, 4], duals=write("1 1\n2 1\n")).dual_bound == 2


@pytest.mark.parametrize(
    "duals",
    [
        "0.5000001 1.4999999\n2.5",
        "-.5\n-1.5\n-2.5\n",
        '{"0": 0.5, "1": 1.5, "2": 2.5}',
        "2 2.5\n1 1.5\n0 .5",
    ],
)
def test_their_duals_become_an_exact_bound(duals, write):
    assert audit(TRIANGLE, ["x1", "x2"], duals=write(duals)).dual_bound == 5
    relaxed = audit(replace(TRIANGLE, domain="continuous"), [0.5] * 3, duals=write(duals))
    assert q("4.4999") < q(relaxed.dual_bound) <= q("4.5")


def test_duals_really_written_by_highs(write, tmp_path):
    instance = replace(random_instance("pclp", 4, 8, 10, violations=0), columns=list("abcdfghi"))
    highs, path = (
        by_highs(write(WRITERS["mps"](instance), "model.mps")),
        str(tmp_path / "answer.sol"),
    )
    highs.run()
    highs.writeSolution(path, 0)
    best = solve(instance)
    assert (
        1 - q("1e-9") < q(audit(instance, best.solution, duals=path).dual_bound) / q(best.cost) <= 1
    )
