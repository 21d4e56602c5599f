"""Which variable to branch on: pseudocosts, each seeded by trying the branch once.

A variable is an index into the z_i of all rows followed by the relaxation's columns.
"""

from typing import NamedTuple

import numpy as np

from covercert.lp import highs
from covercert.lp.highs import Floats, Indices
from covercert.lp.relaxation import Box
from covercert.lp.warm import WarmLp

_TRIALS, _TRIAL_ITERATIONS = 12, 60


class Branch(NamedTuple):
    """A variable is given a value, and it `was` something else in the LP before.

    A row at 0 is held, and at 1 dropped.
    """

    variable: int
    value: int
    was: float

    def apply(self, box: Box) -> None:
        column = self.variable - len(box.held)
        if column >= 0:
            box.lower[column] = box.upper[column] = self.value
        elif self.value == 1:
            box.dropped[self.variable] = True
        else:
            box.held[self.variable] = True


class Pseudocosts:
    """For each variable and direction, the mean rise of the bound per unit that it moved."""

    def __init__(self, size: int) -> None:
        self.rise, self.count = np.zeros((2, size)), np.zeros((2, size))

    def record(self, branch: Branch, rise: float) -> None:
        variable, value, was = branch
        self.rise[value, variable] += max(rise, 0) / max(abs(value - was), 1e-6)
        self.count[value, variable] += 1

    def choose(
        self, lp: WarmLp, box: Box, candidates: Indices, point: Floats, bound: float, target: float
    ) -> int:
        if len(candidates) > 1:
            untried = candidates[self.count[:, candidates].min(axis=0) == 0]
            promise = self._scores(untried, point)
            for variable in untried[np.argsort(-promise, kind="stable")[:_TRIALS]].tolist():
                for value in 0, 1:
                    branch = Branch(variable, value, point[variable])
                    self.record(branch, min(target, _bound_after(lp, box, branch)) - bound)
        return int(candidates[self._scores(candidates, point).argmax()])

    def _scores(self, variables: Indices, point: Floats) -> Floats:
        count = self.count[:, variables]
        usual = (self.rise.sum(axis=1) + 1e-6) / (self.count.sum(axis=1) + 1e-6)
        mean = np.where(count > 0, self.rise[:, variables] / np.maximum(count, 1), usual[:, None])
        down, up = mean[0] * point[variables], mean[1] * (1 - point[variables])
        scores: Floats = np.maximum(down, 1e-7) * np.maximum(up, 1e-7)
        return scores


def _bound_after(lp: WarmLp, box: Box, branch: Branch) -> float:
    """Where a few iterations take the LP on this branch."""
    trial = box.copy()
    branch.apply(trial)
    lp.run(trial, _TRIAL_ITERATIONS)
    return np.inf if highs.is_infeasible(lp.solver) else lp.solver.getObjectiveValue()
