"""One line on standard error that says what a long run is doing."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SILENT_SECONDS, _REFRESH_SECONDS = 1.0, 0.25


@contextmanager
def showing(status: Callable[[], str]) -> Iterator[None]:
    """Show the status after the first second, and wipe it at the end."""
    done = threading.Event()
    ticker = threading.Thread(target=_tick, args=(status, done), daemon=True)
    ticker.start()
    try:
        yield
    finally:
        done.set()
        ticker.join()


def _tick(status: Callable[[], str], done: threading.Event) -> None:
    started, shown = time.monotonic(), ""
    while not done.wait(_REFRESH_SECONDS if shown else _SILENT_SECONDS):
        line = f"[{time.monotonic() - started:.0f} s] {status()}"
        line = line[: shutil.get_terminal_size().columns - 1]
        print("\r" + line.ljust(len(shown)), end="", file=sys.stderr, flush=True)
        shown = line
    if shown:
        print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr, flush=True)
