"""Solve a dense square system with FLINT, in a process of its own if that may take long.

One call to FLINT can last minutes and hears no signal, but a process can be ended. That process
runs this file as a script, so the file imports nothing of the project and starts in a moment.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from flint import fmpq, fmpq_mat

Ratio = tuple[int, int]
"""A numerator and a denominator."""

_POLL_SECONDS = 0.05


def solve_here(augmented: list[list[Ratio]]) -> list[Ratio] | None:
    """Each row ends in its right-hand side. None if the matrix is singular."""
    matrix = fmpq_mat([[fmpq(*entry) for entry in row[:-1]] for row in augmented])
    right = fmpq_mat([[fmpq(*row[-1])] for row in augmented])
    try:
        solution = matrix.solve(right)
    except ZeroDivisionError:
        return None
    return [(int(solution[k, 0].p), int(solution[k, 0].q)) for k in range(len(augmented))]


def solve_apart(augmented: list[list[Ratio]], check: Callable[[], None]) -> list[Ratio] | None:
    """The same. `check` is called while it runs, and ends it by raising."""
    command, pipe = [sys.executable, "-P", __file__], subprocess.PIPE
    # A session of its own keeps the terminal's Ctrl-C away from it.
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True) as child,
        ThreadPoolExecutor(1) as thread,
    ):
        try:
            exchange = thread.submit(child.communicate, pickle.dumps(augmented))
            while not wait([exchange], _POLL_SECONDS).done:
                check()
        finally:
            child.kill()
    if child.returncode != 0:
        raise OSError(f"the process that solves the exact LP ended with code {child.returncode}")
    solution: list[Ratio] | None = pickle.loads(exchange.result()[0])
    return solution


if __name__ == "__main__":
    pickle.dump(solve_here(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
