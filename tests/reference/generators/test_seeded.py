"""Seeded instances."""

import json

from covercert.generators.seeded import random_instance
from support import run


def test_generate_is_the_same_everywhere():
    digests = [
        random_instance(problem, 7).digest[:12] for problem in ("mkpfc", "cip", "pcip", "pclp")
    ]
    assert digests == ["cc02c572aab7", "ed4aff61522d", "827a9976eb91", "daa2cd8a7175"]
    assert json.loads(run("covercert", "generate", "cip", "--seed", "7").stdout)["costs"] == list(
        random_instance("cip", 7).costs
    )
