"""Measure the speed targets, each beside its peer: `python tests/benchmarks [GROUP ...]`."""

import platform
import sys

import algorithms
import reading
import suite
import tightening
from measure import DATA

GROUPS = {
    "algorithms": algorithms.run,
    "reading": reading.run,
    "default": tightening.default_effort,
    "optimal": tightening.optimality,
    "suite": suite.run,
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(GROUPS)
    if not set(names) <= GROUPS.keys() or not DATA.is_dir():
        sys.exit(f"The groups are {', '.join(GROUPS)}. They need the public files in {DATA}.")
    print(f"Python {platform.python_version()} on {platform.machine()}")
    for name in names:
        print(f"\n## {name}\n")
        GROUPS[name]()
