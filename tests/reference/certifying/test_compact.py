"""Compact certificates."""

from fractions import Fraction

import pytest

from covercert import Instance, solve
from covercert.generators.seeded import random_instance
from covercheck import verify
from support import ALGORITHMS, q


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_compact_drops_the_run_and_still_proves_the_guarantee(algorithm):
    instance = random_instance(ALGORITHMS[algorithm], 1, 40, 25, 10, 10**6)
    exact, short = solve(instance, algorithm), solve(instance, algorithm, compact=True)
    verdict = verify(instance, short.data)
    assert len(short.data) < len(exact.data)
    assert (verdict.algorithm, verdict.guarantee, verdict.cost) == (None, None, exact.cost)
    assert (short.algorithm, short.guarantee) == (algorithm, exact.guarantee)
    assert (
        q(exact.lower_bound) * Fraction(999_999, 10**6)
        <= q(verdict.lower_bound)
        <= q(exact.lower_bound)
    )


def test_compact_stays_exact_when_rounding_would_lose_the_guarantee():
    cost = Fraction(10**50, 3**70)
    result = solve(
        Instance([cost], edges=[(0, 0)], domain="continuous"), "lp-rounding", compact=True
    )
    assert (result.ratio, result.certificate["algorithm"]) == (1, "lp-rounding")
