"""When to stop, and what to show meanwhile."""

import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from covercheck.errors import InputError


@dataclass
class Budget:
    """`cut` becomes the reason once a limit has ended some work early."""

    deadline: float = float("inf")
    interrupted: bool = False
    cut: str | None = None
    doing: str = "solving"
    started: float = field(default_factory=time.monotonic)

    def left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.deadline - time.monotonic())

    def spent(self) -> bool:
        """Ask only where the answer True abandons work: it marks the result as cut."""
        if not self.left():
            self.cut = "interrupted" if self.interrupted else "the time limit was reached"
        return self.cut is not None


@contextmanager
def limited(seconds: float | None, progress: bool = False) -> Iterator[Budget]:
    """A budget that a first Ctrl-C also ends. A second one interrupts as usual."""
    if seconds is not None and not seconds >= 0:
        raise InputError("the time limit must be a number of seconds, 0 or more")
    budget = Budget() if seconds is None else Budget(time.monotonic() + seconds)

    def interrupt(*_: object) -> None:
        budget.interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    main = threading.current_thread() is threading.main_thread()
    ours = main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    done = threading.Event()
    ticker = threading.Thread(target=_show, args=(budget, done), daemon=True)
    if ours:
        signal.signal(signal.SIGINT, interrupt)
    if progress:
        ticker.start()
    try:
        yield budget
    finally:
        done.set()
        if progress:
            ticker.join()
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _show(budget: Budget, done: threading.Event) -> None:
    shown = ""
    while not done.wait(0.25 if shown else 1.0):
        line = f"[{time.monotonic() - budget.started:.0f} s] {budget.doing}"
        line = line[: shutil.get_terminal_size().columns - 1]
        print("\r" + line.ljust(len(shown)), end="", file=sys.stderr, flush=True)
        shown = line
    if shown:
        print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr, flush=True)
