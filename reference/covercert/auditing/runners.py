"""Run someone's solver on one instance, in another process and under a time limit."""

import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path

from covercert.auditing.submission import Submission, from_python, from_text
from covercheck import InputError, Instance
from covercheck.readers.source import decode

_OUTPUT_BYTES = 2**20


@dataclass(frozen=True)
class Outcome:
    """`fault` is "crash", "hang" or "unreadable", if the output has no reading."""

    output: str
    readings: Sequence[Submission] = ()
    fault: str | None = None
    reason: str = ""


def run_command(
    command: Sequence[str], instance: Instance, text: str, suffix: str, seconds: float
) -> Outcome:
    """`{instance}` and `{solution}` in the arguments become paths. No shell is involved."""
    with tempfile.TemporaryDirectory() as folder:
        given, answer, out, err = (
            Path(folder, name) for name in (f"instance.{suffix}", "solution.sol", "out", "err")
        )
        given.write_text(text, encoding="utf-8")
        words = (
            list(command) if any("{instance}" in w for w in command) else [*command, "{instance}"]
        )
        argv = [
            w.replace("{instance}", str(given)).replace("{solution}", str(answer)) for w in words
        ]
        with given.open("rb") as stdin, out.open("wb") as stdout, err.open("wb") as stderr:
            try:
                child = subprocess.Popen(
                    argv, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
                )
            except OSError as error:
                raise InputError(f"cannot run it: {error.strerror}", command[0]) from None
        try:
            code = child.wait(seconds)
        except subprocess.TimeoutExpired:
            code = None
        finally:
            # The whole group, so that nothing that the solver started outlives it.
            with suppress(OSError):
                os.killpg(child.pid, signal.SIGKILL) if hasattr(os, "killpg") else child.kill()
            child.wait()
        source = answer if any("{solution}" in word for word in words) else out
        data, log = _head(source), _head(err).decode(errors="replace")
        output = data.decode(errors="replace")
        if code is None:
            return Outcome(output + log, fault="hang", reason=f"no answer in {seconds:g} s")
        if code or not source.exists():
            reason = f"exit code {code}" if code else "no solution file was written"
            return Outcome(output + log, fault="crash", reason=reason)
    try:
        return Outcome(output, from_text(instance, decode(data, "output"), "output"))
    except InputError as error:
        return Outcome(output, fault="unreadable", reason=str(error))


def _head(path: Path) -> bytes:
    with suppress(OSError), path.open("rb") as file:
        return file.read(_OUTPUT_BYTES)
    return b""


class Worker:
    """A Python callable in a child process, which is replaced after a hang or a hard crash."""

    def __init__(self, solver: Callable[[Instance], object]) -> None:
        self.solver = solver
        self.child: tuple[BaseProcess, Connection] | None = None

    def run(self, instance: Instance, seconds: float) -> Outcome:
        if self.child is None:
            # Forking lets the solver be a lambda. Where it is unsafe, it must be importable.
            context = (
                multiprocessing.get_context("fork")
                if sys.platform == "linux"
                else multiprocessing.get_context("spawn")
            )
            ours, theirs = context.Pipe()
            self.child = context.Process(target=_serve, args=(self.solver, theirs, ours)), ours
            self.child[0].start()
            theirs.close()
        process, pipe = self.child
        try:
            pipe.send(instance)
            if pipe.poll(seconds):
                outcome: Outcome = pipe.recv()
                return outcome
        except (EOFError, OSError):
            self.close()
            return Outcome("", fault="crash", reason=f"exit code {process.exitcode}")
        self.close()
        return Outcome("", fault="hang", reason=f"no answer in {seconds:g} s")

    def close(self) -> None:
        if self.child:
            process, pipe = self.child
            process.kill()
            process.join()
            pipe.close()
            self.child = None


def _serve(solver: Callable[[Instance], object], pipe: Connection, parent_end: Connection) -> None:
    parent_end.close()
    with suppress(EOFError, KeyboardInterrupt):
        while True:
            pipe.send(_call(solver, pipe.recv()))


def _call(solver: Callable[[Instance], object], instance: Instance) -> Outcome:
    try:
        answer = solver(instance)
    except Exception as error:
        return Outcome(traceback.format_exc(), fault="crash", reason=repr(error))
    try:
        return Outcome(
            repr(answer), [Submission(None)] if answer is None else from_python(instance, answer)
        )
    except InputError as error:
        return Outcome(repr(answer), fault="unreadable", reason=str(error))
