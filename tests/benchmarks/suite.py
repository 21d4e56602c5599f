"""Proving optima beside HiGHS and SCIP, each as a whole process on one thread at zero gap.

Ours reads the published file, and checks its certificate. The peers get the covering problem as an
MPS file, which is written beforehand.
"""

import csv
import json
import math
import statistics
import subprocess
import sys
import time
import warnings
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from measure import DATA, SCRATCH, header, row

from covercert.writers import WRITERS
from covercheck import read
from covercheck.problem.objective import Objective

SECONDS = 20

HIGHS = """
import highspy, sys
solver = highspy.Highs()
options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
for option, value in (options | {"time_limit": float(sys.argv[2])}).items():
    solver.setOptionValue(option, value)
solver.readModel(sys.argv[1])
solver.run()
closed, info = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal, solver.getInfo()
print(closed, info.objective_function_value, info.mip_dual_bound)
"""
SCIP = """
import pyscipopt, sys
model = pyscipopt.Model()
model.hideOutput()
model.readProblem(sys.argv[1])
model.setParam("limits/time", float(sys.argv[2]))
model.optimize()
print(model.getStatus() == "optimal", model.getPrimalbound(), model.getDualbound())
"""


class Outcome(NamedTuple):
    """`ratio` is cost over bound, in the covering problem."""

    seconds: float
    optimal: bool
    ratio: float

    @property
    def closed(self):
        return self.optimal and self.seconds <= SECONDS

    def __str__(self):
        gap = "" if self.optimal else f", open at {self.ratio:.3f}"
        return f"{self.seconds:.1f} s{gap}"


def timed(*args):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *map(str, args)], capture_output=True, text=True)
    return time.perf_counter() - start, done.stdout


def ours(path, flags):
    limits = "--gap", 0, "--time-limit", SECONDS, "--json"
    seconds, output = timed("-m", "covercert", "solve", path, *flags, *limits)
    ratio = Fraction(json.loads(output)["ratio"])
    return Outcome(seconds, ratio == 1, float(ratio))


def peer(script, model):
    seconds, output = timed("-c", script, model, SECONDS)
    optimal, cost, bound = output.split()
    ratio = float(cost) / float(bound) if float(bound) > 0 else math.inf
    return Outcome(seconds, optimal == "True", ratio)


def as_mps(path, flags):
    violations = flags[flags.index("--violations") + 1] if "--violations" in flags else None
    instance = read(path, violations=violations, continuous="--continuous" in flags)
    with warnings.catch_warnings(action="ignore"):
        text = WRITERS["mps"](replace(instance, objective=Objective()))
    (SCRATCH / "model.mps").write_text(text)
    return SCRATCH / "model.mps"


def run():
    header("Instance", "covercert", "HiGHS", "SCIP")
    results = []
    with (DATA / "reach/suite.csv").open() as file:
        for entry in csv.DictReader(file):
            path, flags = DATA / "reach" / entry["file"], entry["flags"].split()
            model = as_mps(path, flags)
            results.append((ours(path, flags), peer(HIGHS, model), peer(SCIP, model)))
            row(" ".join([path.name.removesuffix(".gz"), *flags]), *map(str, results[-1]))
    by_solver = list(zip(*results, strict=True))
    row(f"Closed in {SECONDS} s", *(sum(o.closed for o in of_one) for of_one in by_solver))
    easy = zip(*(three for three in results if three[1].closed), strict=True)
    means = [statistics.geometric_mean(o.seconds + 1 for o in of_one) for of_one in easy]
    row("Geometric mean of seconds + 1, where HiGHS closes", *means)
