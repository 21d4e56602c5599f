"""Which variable to branch on: pseudocosts, each seeded by trying the branch once.

A variable is an index into the z_i of all rows followed by the relaxation's columns.
"""

from dataclasses import replace

import numpy as np

from covercert.lp import highs
from covercert.lp.highs import Floats, Indices
from covercert.lp.relaxation import Box
from covercert.lp.warm import WarmLp

_TRIALS, _TRIAL_ITERATIONS = 12, 60


def decide(box: Box, variable: int, value: int) -> None:
    """Fix a column to the value; or hold a row (0) or drop it (1)."""
    if (column := variable - len(box.held)) >= 0:
        box.lower[column] = box.upper[column] = value
    else:
        (box.dropped if value else box.held)[variable] = True


class Pseudocosts:
    """For each variable and direction, the mean rise of the bound per unit that it moved."""

    def __init__(self, size: int) -> None:
        self.rise, self.count = np.zeros((2, size)), np.zeros((2, size))

    def record(self, variable: int, value: int, was: float, rise: float) -> None:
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
                    trial = replace(box, **{key: part.copy() for key, part in vars(box).items()})
                    decide(trial, variable, value)
                    lp.run(trial, _TRIAL_ITERATIONS)
                    reached = (
                        target if highs.is_infeasible(lp.solver) else lp.solver.getObjectiveValue()
                    )
                    self.record(variable, value, point[variable], min(target, reached) - bound)
        return int(candidates[self._scores(candidates, point).argmax()])

    def _scores(self, variables: Indices, point: Floats) -> Floats:
        count = self.count[:, variables]
        usual = (self.rise.sum(axis=1) + 1e-6) / (self.count.sum(axis=1) + 1e-6)
        mean = np.where(count > 0, self.rise[:, variables] / np.maximum(count, 1), usual[:, None])
        down, up = mean[0] * point[variables], mean[1] * (1 - point[variables])
        scores: Floats = np.maximum(down, 1e-7) * np.maximum(up, 1e-7)
        return scores
