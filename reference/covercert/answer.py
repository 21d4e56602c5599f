"""A cover with a bound, on its way to becoming a certificate."""

from dataclasses import dataclass

from gmpy2 import mpq

from covercert import facts
from covercert.runs import Run
from covercheck import certificate
from covercheck.certificate import Dual, DualLeaf, Node, Point, RatioClaim
from covercheck.exact import Number
from covercheck.model import Instance


@dataclass(frozen=True)
class Bound:
    """The proof shows that no solution costs less than `value`, rounded up to the grain."""

    value: Number
    proof: tuple[Node, ...]


NO_BOUND = Bound(0, (DualLeaf(Dual()),))


@dataclass(frozen=True)
class Answer:
    """`run` is the run as the certificate states it, and `record` the same for Python users.

    `guesses` counts those of an enumeration: how many were run, and how many there are.
    """

    solution: Point
    bound: Bound
    algorithm: str | None = None
    run: certificate.Run | None = None
    record: Run | None = None
    guesses: tuple[int, int] | None = None


def as_claim(instance: Instance, answer: Answer) -> RatioClaim:
    cost = facts.cost(instance, answer.solution)
    bound = facts.round_up(answer.bound.value, facts.grain(instance))
    ratio = mpq(cost, bound) if cost else 1
    proof = answer.bound.proof
    return RatioClaim(answer.solution, cost, bound, ratio, proof, answer.algorithm, answer.run)
