"""How many of the planted bugs a hunt with default settings finds, and how soon."""

import statistics
import time

from measure import header, row

from covercert import hunt
from support.mutants import MUTANTS

SEEDS, SECONDS = (0, 1, 2), 20


def run():
    header("Seed", "Caught", "Median, s", "Slowest caught, s", "Missed")
    for seed in SEEDS:
        times, missed = [], []
        for name, mutant in MUTANTS.items():
            start = time.perf_counter()
            outcome = hunt(
                mutant.solver, mutant.problem, mutant.ratio, seed=seed, time_limit=SECONDS
            )
            if outcome.finding is None:
                missed.append(name)
            else:
                times.append(time.perf_counter() - start)
        caught = f"{len(times)} of {len(MUTANTS)}"
        row(seed, caught, f"{statistics.median(times):.1f}", f"{max(times):.1f}", "; ".join(missed))
