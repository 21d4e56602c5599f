"""The checker rejects each forgery for its own reason, and accepts nothing false."""

from collections import Counter

import pytest

import corpus
from covercheck import verify
from forgeries import FORGERIES, GENUINE
from support import cost_of, is_feasible, optimum, q, vector


@pytest.mark.parametrize("name", GENUINE)
def test_genuine_certificate_is_accepted(name):
    case = GENUINE[name]
    verdict = verify(case.instance, case.data)
    assert verdict.status == ("infeasible" if name == "infeasible" else "verified"), verdict.reason


@pytest.mark.parametrize("name", FORGERIES)
def test_forgery_is_rejected_for_its_reason(name):
    case = FORGERIES[name]
    verdict = verify(case.instance, case.data)
    assert verdict.status == "rejected"
    assert not verdict
    assert verdict.reason.startswith(case.reason)


@pytest.mark.parametrize("start", range(0, 400, 100))
def test_whatever_is_accepted_is_true(start):
    seen, optima = Counter(), {}
    for case in corpus.cases(range(start, start + 100)):
        instance, verdict = case.instance, verify(case.instance, case.data)
        seen[verdict.status] += 1
        if instance.digest not in optima:
            optima[instance.digest] = optimum(instance)
        best = optima[instance.digest]
        if verdict.status == "infeasible":
            assert best is None
        elif verdict:
            x = vector(instance, verdict.solution)
            assert is_feasible(instance, x)
            assert q(verdict.lower_bound) <= best <= q(verdict.cost) == cost_of(instance, x)
            assert q(verdict.cost) <= min(q(verdict.ratio), q(case.certificate["ratio"])) * best
            if verdict.guarantee:
                assert q(verdict.cost) <= q(verdict.run_cost) <= q(verdict.guarantee) * best
    assert seen["verified"] > 300
    assert seen["rejected"] > 1000
    assert seen["infeasible"] > 10
