import os

import pytest

import feed


@pytest.fixture(autouse=True)
def built():
    if not feed.CHECKER.exists():
        stop = pytest.fail if "COVERCERT_FULL" in os.environ else pytest.skip
        stop("the proofs are not built: run proofs/build, which needs Coq")
