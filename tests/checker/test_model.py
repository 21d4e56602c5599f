"""Instances from Python data."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from scipy import sparse

from covercert import InputError, Instance, solve
from covercheck.rows import Rows
from support import q


@pytest.mark.parametrize(
    "tenth",
    [
        "0.1",
        "1/10",
        " 1e-1 ",
        0.1,
        Decimal("0.1"),
        Fraction(1, 10),
        sympy.Rational(1, 10),
        sympy.Float("0.1"),
        np.float64(0.1),
        np.float32(0.1),
    ],
    ids=repr,
)
def test_every_kind_of_number_is_exact(tenth):
    assert q(Instance([tenth]).costs[0]) == Fraction(1, 10)


@pytest.mark.parametrize(
    "bad",
    [float("inf"), np.nan, Decimal("NaN"), -1, True, None, 1j, sympy.sqrt(2), "1_0", "0x10"],
    ids=repr,
)
def test_anything_else_is_refused(bad):
    with pytest.raises(InputError, match=r"^costs\[1\]: "):
        Instance([1, bad])


@pytest.mark.parametrize(
    "build",
    [
        list,
        np.array,
        np.float32,
        sparse.csr_array,
        sparse.coo_matrix,
        lambda m: sparse.csc_array(np.float32(m)),
    ],
)
def test_matrices(build):
    instance = Instance.from_matrix(
        np.array([1, 2]), build([[0.1, 0], [3, 4]]), [0.1, 2], violations=1
    )
    assert instance == Instance([1, 2], [({0: "1/10"}, "1/10"), ([3, 4], 2)], violations=1)
    with pytest.raises(InputError):
        Instance.from_matrix([1, 2, 3], build([[1, 0], [3, 4]]), [1, 2])


def test_boolean_matrices_and_graphs():
    assert Instance.from_matrix([1, 1], np.array([[True, True]]), [1]) == Instance(
        [1, 1], edges=np.array([[0, 1]])
    )
    graph = nx.MultiGraph([("hub", 1), ("hub", (2, 3)), (1, 1)])
    graph.nodes["hub"]["weight"] = 2.5
    assert solve(Instance.from_graph(graph)).solution == {"1": 1, "(2, 3)": 1}


@pytest.mark.parametrize(
    "parts",
    [
        ((0, 2), (1, 0), (1, 1), (1,)),
        ((0, 2), (0, 0), (1, 1), (1,)),
        ((0, 1), (-1,), (1,), (1,)),
        ((0, 1), (0,), (0,), (1,)),
        ((0, 1), (0,), (1,), (-1,)),
        ((0, 1), (0,), (), (1,)),
        ((0,), (), (), (1,)),
        ((0, 2, 1), (0,), (1,), (1, 1)),
        ((0, 1), (5,), (1,), (1,)),
    ],
)
def test_the_model_holds_its_own_invariants(parts):
    with pytest.raises(InputError):
        Instance([1, 1], Rows(*parts))
