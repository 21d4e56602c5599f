"""Chapter 5: fast against plain, and both against brute force."""

import pytest

from covercert import InputError, Instance, solve
from support import PLAIN, dot, optimum, q, small, table


@pytest.mark.parametrize("algorithm", ["lp-rounding", "cheapest-rows"])
def test_within_the_guarantee_of_the_true_optimum(algorithm):
    for seed in range(150):
        instance = small(seed, "pclp")
        result, best = solve(instance, algorithm), optimum(instance)
        assert result.status == ("infeasible" if best is None else "verified"), result.reason
        if result:
            m, p = sum(b > 0 for _, b in table(instance)), instance.violations
            assert result.guarantee == (p + 1 if algorithm == "lp-rounding" else max(1, m - p))
            assert q(result.lower_bound) <= best <= q(result.cost) <= result.guarantee * best


CONTINUOUS = "lp-rounding", "cheapest-rows"


@pytest.mark.parametrize("algorithm", CONTINUOUS)
def test_fast_and_plain_give_the_same_solution(algorithm):
    for seed in range(150):
        instance = small(seed, "pclp")
        result, run = solve(instance, algorithm), PLAIN[algorithm](instance)
        assert (run is None) == (result.status == "infeasible")
        if run is not None:
            assert {str(j): x for j, x in run.solution.items()} == result.solution
            assert run.value == result.dual_value
            x = [q(run.solution.get(j, 0)) for j in range(len(instance.costs))]
            unmet = {i for i, (a, b) in enumerate(table(instance)) if dot(a, x) < b}
            assert unmet <= set(run.violated)
            assert len(run.violated) <= instance.violations


@pytest.mark.parametrize("algorithm", CONTINUOUS)
def test_plain_versions_refuse_a_binary_instance(algorithm):
    with pytest.raises(InputError, match="needs a continuous instance"):
        PLAIN[algorithm](Instance([1], edges=[(0, 0)]))
