"""The ratio that is claimed for a solver, on one instance."""

from covercert.thesis.choice import guarantees
from covercheck.exact import Number, nonnegative
from covercheck.model import Instance
from covercheck.plaindata import at


def claimed_ratio(instance: Instance, ratio: object) -> Number:
    """From a number, or from the name of an algorithm for its guarantee."""
    factors = guarantees(instance)
    if isinstance(ratio, str) and ratio in factors:
        return factors[ratio]
    return at("ratio", nonnegative, ratio)
