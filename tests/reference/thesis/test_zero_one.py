"""The 0-1 algorithms: fast against plain, and both against brute force."""

import random
from fractions import Fraction

import pytest

from covercert import Instance, plain, read, solve
from covercert.generators.seeded import random_instance
from support import ALGORITHMS, DATA, PLAIN, needs_data, optimum, q, small, table

ZERO_ONE = [name for name, problem in ALGORITHMS.items() if problem != "pclp"]


def theorem(instance, algorithm, best, k=2):
    """The guarantee, and the most that the theorem lets the algorithm pay."""
    densities = sorted((sum(map(bool, a)) for a, b in table(instance) if b), reverse=True)
    (f, f2), m, p = [max(1, d) for d in [*densities, 1, 1][:2]], len(densities), instance.violations
    alpha, c_max = f - Fraction(f - 1, m or 1), max(map(q, instance.costs))
    if algorithm == "partial-primal-dual":
        return None, max(f, p + 1) * best + c_max
    factor = {
        "forcing-knapsack": 2,
        "row-by-row": max(2, f2),
        "primal-dual": f,
        "enumerate": max(alpha, 1 + Fraction(1, k)),
        "partial-enumerate": max(f, p + 1),
    }[algorithm]
    return factor, min(
        factor * best, alpha * best + c_max
    ) if algorithm == "primal-dual" else factor * best


@pytest.mark.parametrize("algorithm", ZERO_ONE)
@pytest.mark.parametrize(
    "scales",
    [(1,), (1, Fraction(1, 10**30), 10**30, 1 + Fraction(1, 10**25))],
    ids=["ties", "scaled"],
)
def test_fast_and_plain_make_the_same_run_within_the_guarantee(algorithm, scales):
    for seed in range(150):
        instance = small(seed, ALGORITHMS[algorithm], scales)
        result, best = solve(instance, algorithm), optimum(instance)
        assert result.run == PLAIN[algorithm](instance), seed
        if best is None:
            assert result.status == "infeasible"
            continue
        factor, most = theorem(instance, algorithm, best)
        assert result.status == "verified", result.reason
        assert q(result.lower_bound) <= best <= q(result.cost) <= most
        assert (result.guarantee and q(result.guarantee)) == factor
        assert result.dual_value == result.run.value


@pytest.mark.parametrize("k", [1, 3, 9])
def test_every_k_gives_the_plain_winner(k):
    for seed in range(60):
        instance = small(seed, "mkpfc" if seed % 2 else "cip")
        result = solve(instance, "enumerate", k=k)
        assert result.run == plain.enumeration(instance, k)
        if result:
            assert q(result.cost) <= theorem(instance, "enumerate", optimum(instance), k)[1]


@pytest.mark.parametrize("algorithm", ZERO_ONE)
def test_same_run_where_numbers_grow_and_guesses_are_skipped(algorithm):
    size = 16 if algorithm == "enumerate" else 40
    for seed in range(4):
        instance = random_instance(
            ALGORITHMS[algorithm], seed, size, size // 2, 8, (3, 1000)[seed % 2]
        )
        result = solve(instance, algorithm)
        assert result.run == PLAIN[algorithm](instance)
        assert result.guesses is None or result.guesses[0] < result.guesses[1]


@pytest.mark.parametrize("scale", [1, 10**400])
def test_a_long_row_is_ranked_exactly(scale):
    rng = random.Random(0)
    costs = [(10**20 + rng.randint(0, 3)) * scale for _ in range(1100)]
    instance = Instance(costs, [([rng.randint(1, 3) for _ in costs], 40)])
    assert solve(instance, "forcing-knapsack").run == plain.forcing_knapsack(instance)


def test_a_tree_proves_what_one_dual_cannot():
    result = solve(Instance([100, 101], [([3, 6], 2), ([5, 6], 10)]), "enumerate")
    assert result.cost > result.guarantee * result.dual_value
    assert result.ratio <= result.guarantee
    assert [node["rule"] for node in result.certificate["proof"]] == [
        "column",
        "dual",
        "infeasible",
    ]


def test_row_duals_are_those_of_the_thesis():
    instance = Instance([4, 9], [([1, 3], 2), ([0, 1], 1)])
    duals = [
        (i, taken, q(y)) for i, taken, y in solve(instance, "primal-dual").run.row_duals(instance)
    ]
    assert duals == [(0, (), Fraction(9, 4)), (1, (), Fraction(9, 2))]
    assert list(plain.row_by_row(instance).row_duals(instance)) == [(1, (), 9)]


@needs_data
@pytest.mark.parametrize(
    ("name", "p", "algorithm", "cost", "dual", "places"),
    [
        ("scp41.txt", 0, "primal-dual", 488, "632950673/1814400", None),
        ("scp41.txt", 0, "row-by-row", 548, "369", None),
        ("scp41.txt", 20, "partial-primal-dual", 259, "190.6516", 4),
        ("rail507.txt.gz", 0, "primal-dual", 320, "143.498", 3),
    ],
)
def test_values_of_an_independent_transcription(name, p, algorithm, cost, dual, places):
    result = solve(read(DATA / "setcover" / name, violations=p), algorithm)
    value = q(result.dual_value)
    assert (result.status, result.cost) == ("verified", cost)
    assert (round(value, places) if places else value) == q(dual)
