"""Shorten a certificate: drop the run, and round long multipliers down."""

from dataclasses import replace

from gmpy2 import mpq

from covercert import facts
from covercert.answer import Answer, Bound
from covercheck.certificate import Dual, DualLeaf, Node
from covercheck.exact import Number

_LOSS = mpq(1, 10**12)


def round_down(value: Number, loss: Number) -> Number:
    """A short number that is at most `value`, and less by at most the share `loss` of it."""
    if not value:
        return 0
    step = facts.power_below(value * loss)
    return min(value, value // step * step, key=_bits)


def compact(answer: Answer, violations: int) -> Answer:
    """A smaller multiplier loads no column more, and takes at most its share of L + p z from L."""
    value, proof = answer.bound.value, answer.bound.proof
    z = max((node.dual.z for node in proof if isinstance(node, DualLeaf)), default=0)
    loss = _LOSS * value / (value + violations * z) if value else _LOSS

    def shorten(number: Number) -> Number:
        return round_down(number, loss) if _bits(number) > 128 else number

    def leaf(node: Node) -> Node:
        if not isinstance(node, DualLeaf):
            return node
        terms = tuple(term._replace(y=shorten(term.y)) for term in node.dual.terms if term.y)
        return DualLeaf(Dual(terms, node.dual.order, shorten(node.dual.z)))

    duals = [node.dual for node in proof if isinstance(node, DualLeaf)]
    if any(_bits(y) > 128 for dual in duals for y in (dual.z, *(term.y for term in dual.terms))):
        value = round_down(value * (1 - _LOSS), _LOSS)
    return replace(answer, bound=Bound(value, tuple(map(leaf, proof))), algorithm=None, run=None)


def _bits(value: Number) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()
