"""Short forms of rows and cuts below a fix."""

import pytest

from covercert import solve
from covercert.certifying import restating
from covercert.generators.seeded import random_instance


@pytest.mark.parametrize("problem", ["mkpfc", "cip", "pcip"])
def test_a_proof_holds_with_every_inequality_restated(problem, monkeypatch):
    monkeypatch.setattr(restating, "_FEWEST_USES", 1)
    monkeypatch.setattr(restating, "_COST_OF_A_LEMMA_ENTRY", 0)
    restated = 0
    for seed in range(25):
        result = solve(random_instance(problem, seed, 25, 16, 6), gap=0)
        assert (result.status, result.ratio) == ("verified", 1), result.reason
        rules = [node["rule"] for node in result.certificate["proof"]]
        restated += "fix" in rules and rules[rules.index("fix") + 1] == "lemma"
    assert restated >= 3
